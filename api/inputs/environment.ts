// The limits and listeners that every entry point takes, and the environment that the engines get from them.

import { Budget, type Limits, type Progress } from '../../checker/core/budget.js';
import { type Location, positionOf } from '../../io/text.js';
import type { Environment } from '../../lang/rewrite/interpreter/evaluator.js';
import { modelCheckOperator } from '../../lang/verify/checking/model-check.js';

export interface CommonOptions extends Limits {
  /** The most equations that may apply one after another at one place in a term. By default 100 million. */
  readonly maxRewrites?: number;
  readonly onProgress?: (progress: Progress) => void;
  readonly onWarning?: (message: string) => void;
}

export function environmentOf(options: CommonOptions): Environment {
  const warnings = new Set<string>();
  return {
    budget: new Budget(options, options.onProgress),
    maxRewrites: options.maxRewrites,
    extensions: { 'model-check': modelCheckOperator() },
    // A warning may arise many times over, and is passed on only once.
    warn(message, location) {
      const text = warningText(message, location);
      if (!warnings.has(text)) options.onWarning?.(text);
      warnings.add(text);
    },
  };
}

function warningText(message: string, location: Location | undefined): string {
  if (location === undefined) return `warning: ${message}`;
  const { file, line, column } = positionOf(location);
  return `${file}:${line}:${column}: warning: ${message}`;
}
