// A project's checks, from the plan to the results.

import { dirname } from 'node:path';
import { InputError } from '../../../io/diagnostic.js';
import { readSource } from '../../../io/files.js';
import { buildHash, manifest } from '../../../io/package.js';
import { ResultFolder } from './folder.js';
import { hashOf, ProjectFiles } from './inputs.js';
import { type Answer, type Job, refused, undecided } from './job.js';
import { type PlannedCheck, readProject } from './project.js';
import type { BatchResults, CheckRecord } from './results.js';
import type { Runner } from './threads.js';

interface Entry extends PlannedCheck {
  answer: Omit<Answer, 'page' | 'trace'>;
  stored?: Pick<CheckRecord, 'hash' | 'kept' | 'report' | 'trace'>;
}

export class Batch {
  readonly build = buildHash();
  /** By hash. Checks that differ only in name share a job. */
  readonly pending = new Map<string, { job: Job; entries: Entry[] }>();
  private readonly entries: Entry[];
  private readonly folder: ResultFolder;

  /** With `fresh`, no kept answer is used. */
  constructor(
    private readonly project: string,
    output: string,
    fresh = false,
  ) {
    const files = new ProjectFiles(dirname(project));
    this.entries = readProject(readSource(project)).map((check) => ({
      ...check,
      answer: undecided('it was not finished'),
    }));
    this.folder = new ResultFolder(output, (name) => files.pathOf(name));
    // If this batch is killed, the last one's results must not pass for its own.
    this.write();
    for (const entry of this.entries) {
      let job: Job;
      try {
        job = files.jobOf(entry);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        entry.answer = refused(error);
        continue;
      }
      const hash = hashOf(job, this.build);
      const kept = fresh ? undefined : this.folder.kept(hash);
      if (kept !== undefined) this.settle(entry, hash, kept, true);
      else this.pending.set(hash, { job, entries: [...(this.pending.get(hash)?.entries ?? []), entry] });
    }
  }

  /** What comes after `signal` is aborted is not used. */
  async run(runner: Runner, signal: AbortSignal, onAnswer: (name: string, answer: Answer) => void): Promise<void> {
    const runs = [...this.pending].map(async ([hash, { job, entries }]) => {
      const answer = await runner.run(job, hash);
      if (signal.aborted) return;
      this.folder.keep(hash, answer);
      for (const entry of entries) this.settle(entry, hash, answer, false);
      this.pending.delete(hash);
      onAnswer(entries[0].name, answer);
    });
    await Promise.race([Promise.all(runs), new Promise((resolve) => signal.addEventListener('abort', resolve))]);
  }

  /** The results so far, and `unknown` for the rest. */
  write(): BatchResults {
    const { entries, project, build } = this;
    const results: BatchResults = {
      format: 1,
      tool: { name: 'railcheck', version: manifest().version, build },
      project,
      checks: entries.map(({ name, request, stored, answer: { status, seconds, warnings, output } }) => ({
        name,
        status,
        ...request,
        ...stored,
        seconds,
        warnings,
        output,
      })),
      results: entries.flatMap(({ name, answer }) => answer.results.map((result) => ({ check: name, ...result }))),
      findings: entries.flatMap(({ name, answer }) => answer.findings.map((finding) => ({ check: name, ...finding }))),
    };
    this.folder.writeResults(results);
    return results;
  }

  private settle(entry: Entry, hash: string, answer: Answer, kept: boolean): void {
    entry.stored = { hash, kept, ...this.folder.writeReports(entry.name, hash, answer) };
    // Thousands of pages need not stay in memory.
    const { status, results, findings, warnings, output, seconds } = answer;
    entry.answer = { status, results, findings, warnings, output, seconds };
  }
}
