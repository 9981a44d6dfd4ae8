// The folder that a batch writes: kept answers, reports, and the results in each format.

import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { withPaths } from '../../../api/traces/provenance.js';
import { traceFileLines } from '../../../api/traces/trace-file.js';
import { fileError } from '../../../io/files.js';
import { writeLines } from '../../terminal/terminal.js';
import type { Answer } from './job.js';
import { junitOf } from './junit.js';
import type { BatchResults, CheckRecord } from './results.js';
import { sarifOf } from './sarif.js';
import { indexPage } from './summary.js';

export class ResultFolder {
  /** `pathOf` gives an input's place from its name in the project. */
  constructor(
    private readonly path: string,
    private readonly pathOf: (name: string) => string,
  ) {
    try {
      for (const name of ['kept', 'reports']) mkdirSync(join(path, name), { recursive: true });
    } catch (error) {
      throw fileError('write', path, error);
    }
  }

  /** An answer that is missing or damaged is worked out again. */
  kept(hash: string): Answer | undefined {
    try {
      const stored = JSON.parse(readFileSync(this.keptPath(hash), 'utf8')) as { hash: string; answer?: Answer };
      return stored.hash === hash && stored.answer?.page !== undefined ? stored.answer : undefined;
    } catch {
      return undefined;
    }
  }

  keep(hash: string, answer: Answer): void {
    // How much memory was left depended on the other checks.
    const isFinal = answer.page !== undefined && !answer.results.some(({ reason = '' }) => /memory|heap/.test(reason));
    if (isFinal) writeLines([JSON.stringify({ format: 1, hash, answer })], this.keptPath(hash));
  }

  /** The names have the hash in them, so an older report never passes for a newer one. */
  writeReports(name: string, hash: string, { page, trace }: Answer): Pick<CheckRecord, 'report' | 'trace'> {
    const stem = `reports/${[...(name.match(/\w+/g) ?? [])].join('-').slice(0, 60)}-${hash.slice(0, 12)}`;
    const [pagePath, tracePath] = ['html', 'json'].map((ending) => join(this.path, `${stem}.${ending}`));
    if (page !== undefined) writeLines([page], pagePath);
    if (trace !== undefined) {
      const places = trace.inputs.map((input) => this.pathOf(input.name));
      writeLines(traceFileLines({ ...trace, inputs: withPaths(trace.inputs, tracePath, places) }), tracePath);
    }
    return { report: page && `${stem}.html`, trace: trace && `${stem}.json` };
  }

  writeResults(batch: BatchResults): void {
    const files = {
      'results.json': JSON.stringify(batch, undefined, 2),
      'junit.xml': junitOf(batch),
      'findings.sarif': sarifOf(batch, this.pathOf),
      'index.html': indexPage(batch),
    };
    for (const [name, text] of Object.entries(files)) writeLines([text], join(this.path, name));
  }

  private keptPath(hash: string): string {
    return join(this.path, 'kept', `${hash}.json`);
  }
}
