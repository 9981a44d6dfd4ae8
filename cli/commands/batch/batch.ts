// Takes a project's checks from the plan to the results. Each check becomes a job. A job whose answer an earlier batch
// kept is not run again, and the others go to a `JobRunner`.

import { dirname } from 'node:path';
import { InputError } from '../../../io/diagnostic.js';
import { readSource } from '../../../io/files.js';
import { buildHash, manifest } from '../../../io/package.js';
import { ResultFolder } from './folder.js';
import { ProjectFiles } from './inputs.js';
import { badInputAnswer, type Job, type JobAnswer, jobHash, type JobRunner, undecidedAnswer } from './job.js';
import { type PlannedCheck, readProject } from './project.js';
import type { BatchResults, CheckRecord } from './results.js';

/** A check, with what is known of it so far. */
interface Entry extends PlannedCheck {
  answer: Omit<JobAnswer, 'page' | 'trace'>;
  /** Where its answer and its reports are in the folder of results. */
  stored?: Pick<CheckRecord, 'hash' | 'kept' | 'report' | 'trace'>;
}

/** Checks that differ only in name share a job. */
interface PendingJob {
  readonly job: Job;
  readonly entries: Entry[];
}

function recordOf({ name, request, stored, answer }: Entry): CheckRecord {
  const { status, seconds, warnings, output } = answer;
  return { name, status, ...request, ...stored, seconds, warnings, output };
}

export class Batch {
  readonly build = buildHash();
  /** The jobs that have no answer yet, by their hashes. */
  private readonly pending = new Map<string, PendingJob>();
  private readonly entries: Entry[];
  private readonly files: ProjectFiles;
  private readonly folder: ResultFolder;

  /** Reads the project and all its inputs. With `fresh`, no kept answer is used. */
  constructor(
    private readonly projectPath: string,
    outputFolder: string,
    private readonly fresh = false,
  ) {
    const checks = readProject(readSource(projectPath));
    this.entries = checks.map((check) => ({ ...check, answer: undecidedAnswer('it was not finished') }));
    this.files = new ProjectFiles(dirname(projectPath));
    this.folder = new ResultFolder(outputFolder, (name) => this.files.pathOf(name));
    // If this batch is killed, the last one's results must not pass for its own.
    this.writeResults();
    for (const entry of this.entries) this.schedule(entry);
  }

  get pendingCount(): number {
    return this.pending.size;
  }

  /** Runs the pending jobs until all have answers, or `signal` is aborted. An answer that comes later is not used. */
  async run(
    runner: JobRunner,
    signal: AbortSignal,
    onAnswer: (name: string, answer: JobAnswer) => void,
  ): Promise<void> {
    const runs = [...this.pending].map(async ([hash, { job, entries }]) => {
      const answer = await runner.run(job, hash);
      if (signal.aborted) return;
      this.folder.keepAnswer(hash, answer);
      for (const entry of entries) this.settle(entry, answer, { hash, kept: false });
      this.pending.delete(hash);
      onAnswer(entries[0].name, answer);
    });
    const aborted = new Promise((resolve) => signal.addEventListener('abort', resolve));
    await Promise.race([Promise.all(runs), aborted]);
  }

  /** Writes and returns the results so far, with `unknown` for the rest. */
  writeResults(): BatchResults {
    const { entries, build } = this;
    const results: BatchResults = {
      format: 1,
      tool: { name: 'railcheck', version: manifest().version, build },
      project: this.projectPath,
      checks: entries.map(recordOf),
      results: entries.flatMap(({ name, answer }) => answer.results.map((result) => ({ check: name, ...result }))),
      findings: entries.flatMap(({ name, answer }) => answer.findings.map((finding) => ({ check: name, ...finding }))),
    };
    this.folder.writeResults(results);
    return results;
  }

  /** Answers a check at once if its files cannot be read or its answer is kept. Otherwise its job becomes pending. */
  private schedule(entry: Entry): void {
    let job: Job;
    try {
      job = this.files.jobOf(entry);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      entry.answer = badInputAnswer(error);
      return;
    }
    const hash = jobHash(job, this.build);
    const keptAnswer = this.fresh ? undefined : this.folder.keptAnswer(hash);
    if (keptAnswer !== undefined) {
      this.settle(entry, keptAnswer, { hash, kept: true });
      return;
    }
    const sharers = this.pending.get(hash)?.entries ?? [];
    this.pending.set(hash, { job, entries: [...sharers, entry] });
  }

  /** Gives a check its answer. The page and the trace go to disk, since thousands of them need not stay in memory. */
  private settle(entry: Entry, answer: JobAnswer, origin: { hash: string; kept: boolean }): void {
    entry.stored = { ...origin, ...this.folder.writeReports(entry.name, origin.hash, answer) };
    const { status, results, findings, warnings, output, seconds } = answer;
    entry.answer = { status, results, findings, warnings, output, seconds };
  }
}
