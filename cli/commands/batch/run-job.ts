// Runs one job, reading only the files that it carries. Each thread of the pool starts in this file.

import { stripVTControlCharacters } from 'node:util';
import { provenanceOf } from '../../../api/traces/provenance.js';
import { LimitReached } from '../../../checker/core/budget.js';
import { withCarriedFiles } from '../../../io/carried.js';
import { InputError } from '../../../io/diagnostic.js';
import { spellOptionsWith } from '../../../io/option-names.js';
import { notingReads, type Reads } from '../../../io/reads.js';
import { flagOf } from '../../options/flags.js';
import { withNaming } from '../../options/options.js';
import { MAX_TRACES } from '../../report/report.js';
import type { Conclusion } from '../shared/checking.js';
import { EXIT_STATUS } from '../shared/outcome.js';
import { reportPageOf, traceFilesOf } from '../shared/record.js';
import { badInputAnswer, type CheckStatus, type Job, type JobAnswer, undecidedAnswer } from './job.js';
import { flagsOf, prepareRequest } from './request.js';

// A thread does not run program.ts, but its messages are read on the command line too.
spellOptionsWith(flagOf);

/** The message that a thread is sent. */
export interface ThreadTask {
  readonly job: Job;
  readonly maxMemory?: number;
}

function statusOf({ exitStatus, results }: Conclusion): CheckStatus {
  if (exitStatus === EXIT_STATUS.holds) return results.length === 0 ? 'clean' : 'holds';
  return exitStatus === EXIT_STATUS.violated ? 'violated' : 'unknown';
}

function answerJob({ job, maxMemory }: ThreadTask): Omit<JobAnswer, 'seconds'> {
  const warnings: string[] = [];
  const onWarning = (message: string): void => {
    warnings.push(message);
  };
  const flags = withNaming(flagsOf(job));
  const reads: Reads = new Map();
  const prepared = notingReads(reads, () => prepareRequest(job, { ...flags, maxMemory, onWarning }));
  const conclusion = prepared.run();

  const provenance = provenanceOf(prepared.kind, job.file === undefined ? [] : [job.file], flags, reads);
  const traces = traceFilesOf(provenance, conclusion, MAX_TRACES);
  return {
    status: statusOf(conclusion),
    results: conclusion.results,
    findings: conclusion.findings ?? [],
    warnings,
    output: stripVTControlCharacters(conclusion.text().join('\n')),
    page: reportPageOf(provenance, flags, conclusion, traces),
    trace: traces[0],
  };
}

/** Bad input and limits give answers. Only a fault in railcheck is thrown. */
export function runJob(task: ThreadTask): JobAnswer {
  const started = performance.now();
  const files = new Map(Object.entries(task.job.files).map(([name, base64]) => [name, Buffer.from(base64, 'base64')]));
  try {
    const answer = withCarriedFiles(files, () => answerJob(task));
    return { ...answer, seconds: Math.round(performance.now() - started) / 1000 };
  } catch (error) {
    if (error instanceof InputError) return badInputAnswer(error);
    if (error instanceof LimitReached) return undecidedAnswer(error.message);
    throw error;
  }
}
