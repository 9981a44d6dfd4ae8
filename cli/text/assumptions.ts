// The assumptions that are listed below a table of verdicts.

import type { Outcome } from '../../checker/core/result.js';

/** A line for each assumption that any of the results makes. `summaries` has a shorter wording for some. */
export function assumptionText(results: readonly Outcome[], summaries?: ReadonlyMap<string, string>): string[] {
  const assumptions = new Set(results.flatMap((result) => result.assumptions));
  return [...assumptions].map((assumption) => `assuming: ${summaries?.get(assumption) ?? assumption}`);
}
