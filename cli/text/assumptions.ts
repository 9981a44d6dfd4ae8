// The assumptions that are listed below a table of verdicts.

import type { Outcome } from '../../checker/core/result.js';

/** A line for each assumption that any of the results makes. */
export function assumptionText(results: readonly Outcome[]): string[] {
  const assumptions = new Set(results.flatMap((result) => result.assumptions));
  return [...assumptions].map((assumption) => `assuming: ${assumption}`);
}
