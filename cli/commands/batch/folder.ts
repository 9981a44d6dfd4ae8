// The folder that a batch writes. `kept/` has answers for later batches to reuse, and `reports/` has each check's page
// and trace. Beside them are the results of the whole batch, in four formats.

import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { withPaths } from '../../../api/traces/provenance.js';
import { type TraceFile, traceFileLines } from '../../../api/traces/trace-file.js';
import { fileError } from '../../../io/files.js';
import { writeLines } from '../../terminal/terminal.js';
import type { JobAnswer } from './job.js';
import { junitOf } from './junit.js';
import type { BatchResults, CheckRecord } from './results.js';
import { sarifOf } from './sarif.js';
import { indexPage } from './summary.js';

const MAX_NAME_CHARACTERS = 60;
const HASH_CHARACTERS_IN_NAME = 12;

/** How much memory was left depended on the other checks, so a job that ran out of it may do better next time. */
function ranOutOfMemory({ results }: JobAnswer): boolean {
  return results.some(({ reason = '' }) => /memory|heap/.test(reason));
}

/** A report's path without its ending. It has the hash in it, so an older report never passes for a newer one. */
function reportStem(checkName: string, hash: string): string {
  const words = checkName.match(/\w+/g) ?? [];
  return `reports/${words.join('-').slice(0, MAX_NAME_CHARACTERS)}-${hash.slice(0, HASH_CHARACTERS_IN_NAME)}`;
}

export class ResultFolder {
  /** `inputPathOf` gives an input's path from its name in the project. */
  constructor(
    private readonly path: string,
    private readonly inputPathOf: (name: string) => string,
  ) {
    try {
      for (const name of ['kept', 'reports']) mkdirSync(join(path, name), { recursive: true });
    } catch (error) {
      throw fileError('write', path, error);
    }
  }

  /** Gives nothing if the answer is missing or damaged, so that it is worked out again. */
  keptAnswer(hash: string): JobAnswer | undefined {
    try {
      const stored: { hash: string; answer?: JobAnswer } = JSON.parse(readFileSync(this.keptPath(hash), 'utf8'));
      return stored.hash === hash && stored.answer?.page !== undefined ? stored.answer : undefined;
    } catch {
      return undefined;
    }
  }

  /** Keeps an answer only if its job ran to the end, with enough memory. */
  keepAnswer(hash: string, answer: JobAnswer): void {
    if (answer.page === undefined || ranOutOfMemory(answer)) return;
    writeLines([JSON.stringify({ format: 1, hash, answer })], this.keptPath(hash));
  }

  /** Writes a check's page and trace, if it has them, and gives their paths within the folder. */
  writeReports(checkName: string, hash: string, { page, trace }: JobAnswer): Pick<CheckRecord, 'report' | 'trace'> {
    const stem = reportStem(checkName, hash);
    const pageName = `${stem}.html`;
    const traceName = `${stem}.json`;
    if (page !== undefined) writeLines([page], join(this.path, pageName));
    if (trace !== undefined) this.writeTrace(trace, join(this.path, traceName));
    return { report: page && pageName, trace: trace && traceName };
  }

  writeResults(batch: BatchResults): void {
    const files = {
      'results.json': JSON.stringify(batch, undefined, 2),
      'junit.xml': junitOf(batch),
      'findings.sarif': sarifOf(batch, this.inputPathOf),
      'index.html': indexPage(batch),
    };
    for (const [name, text] of Object.entries(files)) writeLines([text], join(this.path, name));
  }

  /** The trace is told the way from its own folder to each input, so that `replay` finds them. */
  private writeTrace(trace: TraceFile, path: string): void {
    const inputPaths = trace.inputs.map(({ name }) => this.inputPathOf(name));
    writeLines(traceFileLines({ ...trace, inputs: withPaths(trace.inputs, path, inputPaths) }), path);
  }

  private keptPath(hash: string): string {
    return join(this.path, 'kept', `${hash}.json`);
  }
}
