// The limits and listeners that every entry point takes.

import { Budget, type Limits, type Progress } from '../../checker/core/budget.js';
import { positionOf } from '../../io/text.js';
import type { Environment } from '../../lang/rewrite/interpreter/evaluator.js';
import { modelCheckOperator } from '../../lang/verify/checking/model-check.js';

export interface CommonOptions extends Limits {
  /** The most equations that may apply one after another at one place in a term. By default 100 million. */
  readonly maxRewrites?: number;
  readonly onProgress?: (progress: Progress) => void;
  readonly onWarning?: (message: string) => void;
}

export function environmentOf(options: CommonOptions): Environment {
  const given = new Set<string>();
  return {
    budget: new Budget(options, options.onProgress),
    maxRewrites: options.maxRewrites,
    extensions: { 'model-check': modelCheckOperator() },
    warn(message, location) {
      const position = location && positionOf(location);
      const text = `${position ? `${position.file}:${position.line}:${position.column}: ` : ''}warning: ${message}`;
      if (!given.has(text)) options.onWarning?.(text);
      given.add(text);
    },
  };
}
