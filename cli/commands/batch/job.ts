// A job is one check together with every file that it reads, so that it gives the same answer on any thread or machine.
// This file has the types that the parts of a batch pass to each other.

import { createHash } from 'node:crypto';
import type { TraceFile } from '../../../api/traces/trace-file.js';
import type { Finding, Outcome } from '../../../checker/core/result.js';
import type { InputError } from '../../../io/diagnostic.js';
import type { CheckRequest } from './request.js';

export interface Job extends CheckRequest {
  /** The contents in base 64, by the files' names in the project. */
  readonly files: Readonly<Record<string, string>>;
}

/** From the worst to the best. A check that has no property to decide, and finds no error, is `clean`. */
export const CHECK_STATUSES = ['error', 'violated', 'unknown', 'clean', 'holds'] as const;
export type CheckStatus = (typeof CHECK_STATUSES)[number];

export interface JobAnswer {
  readonly status: CheckStatus;
  readonly results: readonly Outcome[];
  readonly findings: readonly Finding[];
  readonly warnings: readonly string[];
  /** What the command would print. */
  readonly output: string;
  readonly seconds: number;
  /** The HTML report. Only a job that ran to its end has one. */
  readonly page?: string;
  /** The first counterexample. */
  readonly trace?: TraceFile;
}

/** Where jobs are run: on local threads, or by the workers of a queue. */
export interface JobRunner {
  /** `hash` is the job's `jobHash`. */
  run(job: Job, hash: string): Promise<JobAnswer>;
  /** Abandons the jobs that are under way. */
  close(): Promise<void>;
}

/** The answer for a job that did not end. It has a result, so that a reader of the results alone sees no success. */
export function undecidedAnswer(reason: string): JobAnswer {
  const result: Outcome = { name: 'the whole check', verdict: 'unknown', reason, assumptions: [], notes: [] };
  return { status: 'unknown', results: [result], findings: [], warnings: [], output: reason, seconds: 0 };
}

export function badInputAnswer(error: InputError): JobAnswer {
  const { message, file, line } = error;
  const findings: Finding[] = [{ rule: 'bad-input', severity: 'error', message, file, line }];
  return { ...undecidedAnswer(message), status: 'error', findings, output: error.toString() };
}

function sortedEntries(record: object): unknown[] {
  return Object.entries(record).sort(([first], [second]) => (first < second ? -1 : 1));
}

/**
 * The key under which a job's answer is kept for later batches. Reusing an answer is right only if the key covers all
 * that it depends on: railcheck's build, the request, and each file. test/cli/batch.test.ts holds it to that.
 */
export function jobHash({ command, file, options, files }: Job, build: string): string {
  const identity = [build, command, file, sortedEntries(options), sortedEntries(files)];
  return createHash('sha256').update(JSON.stringify(identity)).digest('hex');
}
