// How a command tells other programs what it found: its exit status, and the document that `--json` prints.

import { type Outcome, overallVerdict } from '../../../checker/core/result.js';

export const EXIT_STATUS = { holds: 0, violated: 1, badInput: 2, unknown: 3 } as const;

export function exitStatusOf(results: readonly Outcome[]): number {
  return EXIT_STATUS[overallVerdict(results.map((result) => result.verdict))];
}

/** `extra` has the fields that are the command's own. */
export function jsonDocument(results: readonly Outcome[] | undefined, extra: object = {}): string {
  return JSON.stringify({ format: 1, results, ...extra }, undefined, 2);
}
