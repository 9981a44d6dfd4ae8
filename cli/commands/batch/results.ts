// The results of a batch, as --json prints them and results.json stores them. schemas/batch-1.json has the shape.

import type { Finding, Outcome, Result } from '../../../checker/core/result.js';
import { groupBy } from '../../../io/groups.js';
import { readJson } from '../../../io/json.js';
import { counted, listed, type SourceText } from '../../../io/text.js';
import { countFindings } from '../../text/finding.js';
import { EXIT_STATUS } from '../shared/outcome.js';
import { CHECK_STATUSES, type CheckStatus, type JobAnswer } from './job.js';
import type { CheckRequest } from './request.js';

const MAX_VIOLATIONS_NAMED = 3;

export interface CheckRecord extends CheckRequest, Pick<JobAnswer, 'status' | 'seconds' | 'warnings' | 'output'> {
  readonly name: string;
  readonly hash?: string;
  /** Whether an earlier batch found the answer. */
  readonly kept?: boolean;
  /** The paths of its page and of its trace, from the folder of the results. */
  readonly report?: string;
  readonly trace?: string;
}

export interface BatchResults {
  readonly format: 1;
  readonly tool: { readonly name: string; readonly version: string; readonly build: string };
  readonly project: string;
  readonly checks: readonly CheckRecord[];
  /** The results and the findings of all the checks. Each has the name of its check. */
  readonly results: readonly (Outcome & Partial<Result> & { readonly check: string })[];
  readonly findings: readonly (Finding & { readonly check: string })[];
}

/** A check's record, together with its own results and findings. */
export type FullCheck = CheckRecord & Pick<BatchResults, 'results' | 'findings'>;

export function readBatchResults(source: SourceText): BatchResults {
  return readJson<BatchResults>(source, 'batch-1.json').value;
}

export function fullChecksOf(batch: BatchResults): FullCheck[] {
  const results = groupBy(batch.results, ({ check }) => [check]);
  const findings = groupBy(batch.findings, ({ check }) => [check]);
  return batch.checks.map((check) => ({
    ...check,
    results: results.get(check.name) ?? [],
    findings: findings.get(check.name) ?? [],
  }));
}

const EXIT_STATUS_OF: Record<CheckStatus, number> = {
  error: EXIT_STATUS.badInput,
  violated: EXIT_STATUS.violated,
  unknown: EXIT_STATUS.unknown,
  clean: EXIT_STATUS.holds,
  holds: EXIT_STATUS.holds,
};

/** The worst check decides. */
export function exitStatusOfBatch({ checks }: BatchResults): number {
  const worst = CHECK_STATUSES.find((status) => checks.some((check) => check.status === status));
  return EXIT_STATUS_OF[worst ?? 'unknown'];
}

const TALLY_WORDS: Record<CheckStatus, string> = {
  error: 'with bad input',
  violated: 'violated',
  unknown: 'unknown',
  clean: 'clean',
  holds: 'hold',
};

/** Such as "5 checks: 1 violated, 4 hold". */
export function tallyOf({ checks }: BatchResults): string {
  const parts: string[] = [];
  for (const status of CHECK_STATUSES) {
    const count = checks.filter((check) => check.status === status).length;
    if (count > 0) parts.push(`${count} ${TALLY_WORDS[status]}`);
  }
  return `${counted(checks.length, 'check')}: ${parts.join(', ')}`;
}

function violatedNames(results: readonly Outcome[]): string {
  const names = results.filter(({ verdict }) => verdict === 'violated').map(({ name }) => name);
  return listed(names, MAX_VIOLATIONS_NAMED);
}

function verdictSummary({ status, results }: FullCheck): string | undefined {
  if (status === 'holds') return results.length === 1 ? '1 property' : `${results.length} properties`;
  if (status === 'violated') return violatedNames(results);
  if (status === 'unknown') return results.find(({ verdict }) => verdict === 'unknown')?.reason;
  return 'no property';
}

/** Says in one line why a check has its status. */
export function groundsOfCheck(check: FullCheck): string {
  if (check.status === 'error') return check.output.split('\n')[0];
  const parts = [verdictSummary(check)];
  for (const severity of ['error', 'warning'] as const) {
    const count = countFindings(check.findings, severity);
    if (count > 0) parts.push(counted(count, severity));
  }
  return parts.filter(Boolean).join('; ');
}
