// The results of a batch, as --json prints them and results.json stores them. schemas/batch-1.json has the shape.

import type { Finding, Outcome, Result } from '../../../checker/core/result.js';
import { groupBy } from '../../../io/groups.js';
import { readJson } from '../../../io/json.js';
import { counted, type SourceText } from '../../../io/text.js';
import { EXIT_STATUS } from '../shared/outcome.js';
import { findingCounts } from '../../text/finding.js';
import { type Answer, type Status, STATUSES } from './job.js';
import type { Request } from './request.js';

export interface CheckRecord extends Request, Pick<Answer, 'status' | 'seconds' | 'warnings' | 'output'> {
  readonly name: string;
  readonly hash?: string;
  /** Whether an earlier batch found the answer. */
  readonly kept?: boolean;
  /** Paths from the folder of the results. */
  readonly report?: string;
  readonly trace?: string;
}

export interface BatchResults {
  readonly format: 1;
  readonly tool: { readonly name: string; readonly version: string; readonly build: string };
  readonly project: string;
  readonly checks: readonly CheckRecord[];
  readonly results: readonly (Outcome & Partial<Result> & { readonly check: string })[];
  readonly findings: readonly (Finding & { readonly check: string })[];
}

export type FullCheck = CheckRecord & Pick<BatchResults, 'results' | 'findings'>;

export function readBatchResults(source: SourceText): BatchResults {
  return readJson<BatchResults>(source, 'batch-1.json').value;
}

export function checksOf(batch: BatchResults): FullCheck[] {
  const results = groupBy(batch.results, ({ check }) => [check]);
  const findings = groupBy(batch.findings, ({ check }) => [check]);
  return batch.checks.map((check) => ({
    ...check,
    results: results.get(check.name) ?? [],
    findings: findings.get(check.name) ?? [],
  }));
}

const EXIT_STATUS_OF: Record<Status, number> = { ...EXIT_STATUS, clean: 0, error: EXIT_STATUS.badInput };

export function exitStatusOfBatch({ checks }: BatchResults): number {
  return EXIT_STATUS_OF[STATUSES.find((each) => checks.some(({ status }) => status === each)) ?? 'unknown'];
}

export function tallyOf({ checks }: BatchResults): string {
  const having = groupBy(checks, ({ status }) => [status]);
  const counts = STATUSES.filter((each) => having.has(each)).map(
    (each) => `${having.get(each)?.length} ${{ holds: 'hold', error: 'with bad input' }[each as string] ?? each}`,
  );
  return `${counted(checks.length, 'check')}: ${counts.join(', ')}`;
}

/** In a line, why a check has its status. */
export function groundsOf({ status, results, findings, output }: FullCheck): string {
  if (status === 'error') return output.split('\n')[0];
  const concerned = results.filter(({ verdict }) => verdict === status);
  const names = concerned.slice(0, 3).map(({ name }) => name);
  const verdicts = {
    holds: `${results.length} ${results.length === 1 ? 'property' : 'properties'}`,
    violated: `${names.join(', ')}${concerned.length > names.length ? ` and ${concerned.length - names.length} more` : ''}`,
    unknown: concerned[0]?.reason,
    clean: 'no property',
  }[status];
  const counts = findingCounts(findings).filter((each) => !/^0|note/.test(each));
  return [verdicts, ...counts].filter(Boolean).join('; ');
}
