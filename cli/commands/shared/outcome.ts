import { type Outcome, overallVerdict } from '../../../checker/core/result.js';

export const EXIT_STATUS = { holds: 0, violated: 1, badInput: 2, unknown: 3 } as const;

export function exitStatusOf(results: readonly Outcome[]): number {
  return EXIT_STATUS[overallVerdict(results.map((result) => result.verdict))];
}

export function jsonDocument(results: readonly Outcome[] | undefined, more: object = {}): string {
  return JSON.stringify({ format: 1, results, ...more }, undefined, 2);
}
