// Passes jobs to other machines through a BullMQ queue on a Redis server. A batch adds jobs and polls for their answers,
// and workers take the jobs and run them.

import type { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as Bull from 'bullmq';
import { InputError } from '../../../io/diagnostic.js';
import { loadLibrary, requireOptional } from '../../../io/libraries.js';
import { type Job, type JobAnswer, type JobRunner, undecidedAnswer } from './job.js';

const MILLISECONDS = {
  betweenPolls: 200,
  beforeWarningOfNoWorker: 5000,
  toConnect: 10_000,
  toClose: 2000,
  ofLock: 10_000,
  betweenStallChecks: 2000,
};
/** A job that brings down this many workers is given up. */
const MAX_LOST_WORKERS = 5;
/** An answer that no batch has collected stays on the server for a week. The age is in seconds. */
const RETENTION = { age: 7 * 24 * 3600 };

export interface QueueSettings {
  readonly url: string;
  /** Each build has its own queue, since only a worker of the same build gives the answer that a job's hash stands for. */
  readonly build: string;
  readonly warn: (message: string) => void;
}

/** The parser of `--redis`. It throws an `InputError`, since Commander's own would repeat the URL and its password. */
export function parseRedisUrl(text: string): string {
  if (!/^rediss?:\/\/[^/]/.test(text) || !URL.canParse(text))
    throw new InputError('--redis needs a URL such as redis://localhost:6379');
  return text;
}

function loadBull(): typeof Bull {
  requireOptional('bullmq', 'Without --redis, a batch runs on local threads.');
  return loadLibrary<typeof Bull>('bullmq');
}

function queueName({ build }: QueueSettings): string {
  return `railcheck-${build.slice(0, 16)}`;
}

/** What a queue and a worker have in common. */
interface Client extends Pick<EventEmitter, 'on'> {
  waitUntilReady(): Promise<unknown>;
}

/** Gives only the server's host, since the URL may hold a password. */
function describeFailure(url: string, error: Error & { code?: string }): string {
  return `Redis at ${new URL(url).host}: ${error.message || error.code}`;
}

/** Waits for the first connection, and gives the error that prevented it, if any. */
function firstConnectionError(client: Client): Promise<Error | undefined> {
  return new Promise((resolve) => {
    setTimeout(() => resolve(new Error('it does not answer')), MILLISECONDS.toConnect).unref();
    client.on('error', resolve);
    client.waitUntilReady().then(() => resolve(undefined), resolve);
  });
}

/** A server that cannot be reached at first is bad input. One that is lost later is waited for, with a warning. */
async function connect(client: Client, { url, warn }: QueueSettings): Promise<void> {
  const failure = await firstConnectionError(client);
  if (failure !== undefined) throw new InputError(`cannot use ${describeFailure(url, failure)}`);
  const warned = new Set<string>();
  client.on('error', (error: Error) => {
    const description = describeFailure(url, error);
    if (!warned.has(description)) warn(`warning: ${description}; trying again`);
    warned.add(description);
  });
}

/** The batch's side. It polls, since that needs no event to arrive and puts back what a restarted server has lost. */
class QueueRunner implements JobRunner {
  /** The jobs that have no answer yet, by their ids in the queue. */
  private readonly awaited = new Map<string, { job: Job; resolve: (answer: JobAnswer) => void }>();
  private readonly polling: Promise<void>;
  private isOpen = true;
  private warnOfNoWorkerAt = performance.now() + MILLISECONDS.beforeWarningOfNoWorker;

  constructor(
    private readonly queue: Bull.Queue,
    private readonly settings: QueueSettings,
    private readonly batchId: string,
  ) {
    this.polling = this.pollUntilClosed();
  }

  /** The next poll sends the job. */
  run(job: Job, hash: string): Promise<JobAnswer> {
    return new Promise((resolve) => this.awaited.set(`${this.batchId}-${hash}`, { job, resolve }));
  }

  /** A poll never ends while the server is gone, so it is waited for only a short while. */
  async close(): Promise<void> {
    this.isOpen = false;
    await Promise.race([this.polling, sleep(MILLISECONDS.toClose)]);
  }

  private async pollUntilClosed(): Promise<void> {
    while (this.isOpen) {
      await this.poll().catch((error: Error) => this.queue.emit('error', error));
      await sleep(MILLISECONDS.betweenPolls);
    }
  }

  private async poll(): Promise<void> {
    await this.addMissingJobs();
    await this.collectAnswers();
    await this.warnOnceIfNoWorker();
  }

  private async addMissingJobs(): Promise<void> {
    const present = new Set(await this.queue.getRanges(['waiting', 'active', 'completed', 'failed'], 0, -1));
    for (const [jobId, { job }] of this.awaited) {
      if (present.has(jobId)) continue;
      await this.queue.add('check', job, { jobId, removeOnComplete: RETENTION, removeOnFail: RETENTION });
    }
  }

  private async collectAnswers(): Promise<void> {
    for (const jobId of await this.queue.getRanges(['completed', 'failed'], 0, -1)) {
      if (!this.awaited.has(jobId)) continue;
      const ended = await this.queue.getJob(jobId);
      if (ended === undefined) continue;
      const answer: JobAnswer = ended.returnvalue ?? undecidedAnswer(`no worker finished it: ${ended.failedReason}`);
      this.awaited.get(jobId)?.resolve(answer);
      this.awaited.delete(jobId);
      await ended.remove();
    }
  }

  private async warnOnceIfNoWorker(): Promise<void> {
    if (performance.now() < this.warnOfNoWorkerAt) return;
    if ((await this.queue.getWorkersCount()) > 0) return;
    const { warn, build } = this.settings;
    warn(`warning: waiting for a worker of build ${build.slice(0, 8)}; start one with \`railcheck worker\``);
    this.warnOfNoWorkerAt = Infinity;
  }
}

/** `batchId` is part of each job's id, so that a restarted batch finds its own jobs again, and takes no other's. */
export async function queueRunner(settings: QueueSettings, batchId: string): Promise<JobRunner> {
  const { Queue } = loadBull();
  const queue = new Queue(queueName(settings), { connection: { url: settings.url } });
  await connect(queue, settings);
  return new QueueRunner(queue, settings, batchId);
}

/**
 * The worker's side: starts to take jobs, and returns once it is connected. `run` must leave this thread free to renew
 * the locks on the jobs. If the worker dies the locks run out, and other workers take the jobs.
 */
export async function serveQueue(
  settings: QueueSettings,
  concurrency: number,
  run: (job: Job) => Promise<JobAnswer>,
): Promise<void> {
  const { Worker } = loadBull();
  const worker = new Worker<Job, JobAnswer>(queueName(settings), ({ data }) => run(data), {
    connection: { url: settings.url },
    concurrency,
    lockDuration: MILLISECONDS.ofLock,
    stalledInterval: MILLISECONDS.betweenStallChecks,
    maxStalledCount: MAX_LOST_WORKERS,
  });
  await connect(worker, settings);
}
