// The entry point for model-checking specifications in the rewriting language.

import type { Result } from '../checker/core/result.js';
import type { Input } from '../io/files.js';
import { type CheckOptions, prepareCheck } from './inputs/specification.js';

/** The verdict on each model-checking command, or on each formula given. Throws `InputError` on bad input. */
export function check(inputs: Input | readonly Input[], options: CheckOptions = {}): Result[] {
  return prepareCheck(inputs, options).run();
}
