// How a command tells other programs what it found: its exit status, and the document that `--json` prints.

import { type Outcome, overallVerdict } from '../../../checker/core/result.js';

export const EXIT_STATUS = { holds: 0, violated: 1, badInput: 2, unknown: 3 } as const;

export function exitStatusOf(results: readonly Outcome[]): number {
  return EXIT_STATUS[overallVerdict(results.map((result) => result.verdict))];
}

/** Even if all holds, a check has not succeeded unless it wrote the certificate that was asked for. */
export function exitStatusWithCertificate(results: readonly Outcome[], certified: boolean | undefined): number {
  const status = exitStatusOf(results);
  return status === EXIT_STATUS.holds && certified === false ? EXIT_STATUS.unknown : status;
}

/** `extra` has the fields that are the command's own. */
export function jsonDocument(results: readonly Outcome[] | undefined, extra: object = {}): string {
  return JSON.stringify({ format: 1, results, ...extra }, undefined, 2);
}
