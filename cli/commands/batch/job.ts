// One check with all that it needs, so that it gives the same answer on any thread or machine.

import { stripVTControlCharacters } from 'node:util';
import { provenanceOf } from '../../../api/traces/provenance.js';
import type { TraceFile } from '../../../api/traces/trace-file.js';
import { LimitReached } from '../../../checker/core/budget.js';
import type { Finding, Outcome } from '../../../checker/core/result.js';
import { withCarriedFiles } from '../../../io/carried.js';
import { InputError } from '../../../io/diagnostic.js';
import { spellOptionsWith } from '../../../io/option-names.js';
import { notingReads, type Reads } from '../../../io/reads.js';
import { withNaming } from '../shared/checking.js';
import { flagOf } from '../../options/flags.js';
import { EXIT_STATUS } from '../shared/outcome.js';
import { pageOf, traceFilesOf } from '../shared/record.js';
import { MAX_TRACES } from '../../report/report.js';
import { flagsOf, preparationOf, type Request } from './request.js';

// A thread starts in this file, and its messages go to the command line too.
spellOptionsWith(flagOf);

export interface Job extends Request {
  /** In base 64, by their names in the project. */
  readonly files: Readonly<Record<string, string>>;
}

/** From the worst to the best. A check that has no property to decide, and finds no error, is `clean`. */
export const STATUSES = ['error', 'violated', 'unknown', 'clean', 'holds'] as const;
export type Status = (typeof STATUSES)[number];

export interface Answer {
  readonly status: Status;
  readonly results: readonly Outcome[];
  readonly findings: readonly Finding[];
  readonly warnings: readonly string[];
  /** What the command prints. */
  readonly output: string;
  readonly seconds: number;
  /** Only a job that ran to its end has one. */
  readonly page?: string;
  readonly trace?: TraceFile;
}

/** It has a result, so that a reader of the results alone does not take it for a success. */
export function undecided(reason: string): Answer {
  const result: Outcome = { name: 'the whole check', verdict: 'unknown', reason, assumptions: [], notes: [] };
  return { status: 'unknown', results: [result], findings: [], warnings: [], output: reason, seconds: 0 };
}

export function refused(error: InputError): Answer {
  const { message, file, line } = error;
  const findings: Finding[] = [{ rule: 'bad-input', severity: 'error', message, file, line }];
  return { ...undecided(message), status: 'error', findings, output: error.toString() };
}

function answerTo(job: Job, maxMemory?: number): Omit<Answer, 'seconds'> {
  const warnings: string[] = [];
  const flags = withNaming(flagsOf(job));
  const reads: Reads = new Map();
  const options = { ...flags, maxMemory, onWarning: (message: string) => void warnings.push(message) };
  const prepared = notingReads(reads, () => preparationOf(job)(job.file as string, options));
  const conclusion = prepared.run();
  const { results, findings = [], status } = conclusion;
  const provenance = provenanceOf(prepared.kind, job.file === undefined ? [] : [job.file], flags, reads);
  const traces = traceFilesOf(provenance, conclusion, MAX_TRACES);
  const passed = results.length === 0 ? 'clean' : 'holds';
  return {
    status: status === 0 ? passed : status === EXIT_STATUS.violated ? 'violated' : 'unknown',
    results,
    findings,
    warnings,
    output: stripVTControlCharacters(conclusion.text().join('\n')),
    page: pageOf(provenance, flags, conclusion, traces),
    trace: traces[0],
  };
}

export function runJob({ job, maxMemory }: { job: Job; maxMemory?: number }): Answer {
  const started = performance.now();
  const files = new Map(Object.entries(job.files).map(([name, bytes]) => [name, Buffer.from(bytes, 'base64')]));
  try {
    const answer = withCarriedFiles(files, () => answerTo(job, maxMemory));
    return { ...answer, seconds: Math.round(performance.now() - started) / 1000 };
  } catch (error) {
    if (error instanceof InputError) return refused(error);
    if (error instanceof LimitReached) return undecided(error.message);
    throw error;
  }
}
