// The error for bits or fields that break the ETCS language, and the search for a system version in which they do not.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { Version } from './variables.js';

export class CodingError extends InputError {
  constructor(
    readonly reason: string,
    readonly bit: number,
    location?: Location,
  ) {
    super(`at bit ${bit}: ${reason}`, location);
  }
}

/** Gives a coding error in place of the result. Any other error, as for text that is not hexadecimal, is thrown. */
export function catchCodingError<Result>(work: () => Result): Result | CodingError {
  try {
    return work();
  } catch (error) {
    if (error instanceof CodingError) return error;
    throw error;
  }
}

/**
 * Makes an attempt in the given version, or else in each, and gives the results of those that succeed, the newest
 * first. If none does, it throws the error that came furthest.
 */
export function tryVersions<Result>(version: Version | undefined, attempt: (version: Version) => Result): Result[] {
  const versions: Version[] = version ? [version] : [2, 1];
  const results: Result[] = [];
  const errors: CodingError[] = [];
  for (const each of versions) {
    const outcome = catchCodingError(() => attempt(each));
    if (outcome instanceof CodingError) errors.push(outcome);
    else results.push(outcome);
  }
  if (results.length === 0) throw errors.reduce((furthest, error) => (error.bit > furthest.bit ? error : furthest));
  return results;
}
