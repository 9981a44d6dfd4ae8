// Runs jobs on a pool of threads on this machine. `batch` and `worker` both use it.

import { availableParallelism } from 'node:os';
import { type Command, Option } from 'commander';
import type * as Pool from 'piscina';
import { loadLibrary } from '../../../io/libraries.js';
import { packagePath } from '../../../io/package.js';
import { parseMemorySize, parsePositiveNumber } from '../../options/values.js';
import { type Job, type JobAnswer, type JobRunner, undecidedAnswer } from './job.js';
import type { ThreadTask } from './run-job.js';

const IDLE_MILLISECONDS_BEFORE_EXIT = 10_000;

export interface ThreadFlags {
  readonly jobs: number;
  readonly maxMemory?: number;
}

/** Unlike a queue, the pool has no use for a job's hash. */
interface ThreadRunner extends JobRunner {
  run(job: Job): Promise<JobAnswer>;
}

export function addThreadOptions(command: Command): void {
  const jobs = new Option('-j, --jobs <count>', 'how many checks run at once')
    .argParser(parsePositiveNumber)
    .default(availableParallelism(), 'one for each core');
  command
    .addOption(jobs)
    .option(
      '--max-memory <size>',
      'for all of them together: megabytes, or 4G (default: 80% of the machine)',
      parseMemorySize,
    );
}

/** If a thread fails, its job is undecided and the others go on. */
export function threadRunner({ jobs, maxMemory }: ThreadFlags): ThreadRunner {
  const { Piscina } = loadLibrary<typeof Pool>('piscina');
  const pool = new Piscina<ThreadTask, JobAnswer>({
    filename: packagePath('dist', 'cli', 'commands', 'batch', 'run-job.js'),
    name: 'runJob',
    minThreads: 0,
    maxThreads: jobs,
    idleTimeout: IDLE_MILLISECONDS_BEFORE_EXIT,
  });
  const answerFailure = (error: Error): JobAnswer => undecidedAnswer(`its thread failed: ${error.message}`);
  return {
    run: (job) => pool.run({ job, maxMemory }).catch(answerFailure),
    close: () => pool.destroy(),
  };
}
