import type * as Pool from 'piscina';
import { loadLibrary } from '../../../io/libraries.js';
import { packagePath } from '../../../io/package.js';
import { type Answer, type Job, undecided } from './job.js';

export interface ThreadFlags {
  readonly jobs: number;
  readonly maxMemory?: number;
}

/** Where jobs are run. */
export interface Runner {
  /** The hash stands for the job. */
  run(job: Job, hash: string): Promise<Answer>;
  /** Abandons what is under way. */
  close(): Promise<void>;
}

export function threadRunner({ jobs, maxMemory }: ThreadFlags): Runner {
  const pool = new (loadLibrary<typeof Pool>('piscina').Piscina)<{ job: Job; maxMemory?: number }, Answer>({
    filename: packagePath('dist', 'cli', 'commands', 'batch', 'job.js'),
    name: 'runJob',
    minThreads: 0,
    maxThreads: jobs,
    idleTimeout: 10_000,
  });
  return {
    run: (job) =>
      pool.run({ job, maxMemory }).catch((error: Error) => undecided(`its thread failed: ${error.message}`)),
    close: () => pool.destroy(),
  };
}
