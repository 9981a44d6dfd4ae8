// Jobs on a BullMQ queue: the side of a batch, and the side of a worker.

import { setTimeout as sleep } from 'node:timers/promises';
import type * as Bull from 'bullmq';
import { InputError } from '../../../io/diagnostic.js';
import { loadLibrary, requireOptional } from '../../../io/libraries.js';
import { type Answer, type Job, undecided } from './job.js';
import type { Runner } from './threads.js';

const MILLISECONDS = {
  betweenPolls: 200,
  beforeWarning: 5000,
  toConnect: 10_000,
  ofLock: 10_000,
  betweenStallChecks: 2000,
};
/** A job that brings down this many workers is given up. */
const MAX_LOST_WORKERS = 5;
/** What a batch has not collected stays for a week. */
const KEPT = { age: 7 * 24 * 3600 };

export interface Link {
  readonly url: string;
  /** Only a worker of the same build gives the answer that a job's hash stands for. */
  readonly build: string;
  readonly warn: (message: string) => void;
}

function bull(): typeof Bull {
  requireOptional('bullmq', 'Without --redis, a batch runs on local threads.');
  return loadLibrary<typeof Bull>('bullmq');
}

const queueName = ({ build }: Link): string => `railcheck-${build.slice(0, 16)}`;

/** A server that is lost later is waited for. Messages give only its host, since the URL may hold a password. */
async function connected(client: Bull.Queue | Bull.Worker, { url, warn }: Link): Promise<void> {
  const said = (error: Error & { code?: string }): string =>
    `Redis at ${new URL(url).host}: ${error.message || error.code}`;
  const failure = await new Promise<Error | undefined>((resolve) => {
    setTimeout(() => resolve(new Error('it does not answer')), MILLISECONDS.toConnect).unref();
    (client as Bull.Queue).on('error', resolve);
    client.waitUntilReady().then(() => resolve(undefined), resolve);
  });
  if (failure !== undefined) throw new InputError(`cannot use ${said(failure)}`);
  const given = new Set<string>();
  (client as Bull.Queue).on('error', (error) => {
    if (!given.has(said(error))) warn(`warning: ${said(error)}; trying again`);
    given.add(said(error));
  });
}

/** `batch` is in each job's id, so that a batch finds its own jobs again, and takes no other's. */
export async function queueRunner(link: Link, batch: string): Promise<Runner> {
  const queue = new (bull().Queue)(queueName(link), { connection: { url: link.url } });
  await connected(queue, link);
  const awaited = new Map<string, { job: Job; resolve: (answer: Answer) => void }>();
  let isOpen = true;
  let warnAfter = performance.now() + MILLISECONDS.beforeWarning;

  // Polling needs no event to arrive, and it puts back what a restarted server has lost.
  const poll = async (): Promise<void> => {
    const present = new Set(await queue.getRanges(['waiting', 'active', 'completed', 'failed'], 0, -1));
    for (const [jobId, { job }] of awaited)
      if (!present.has(jobId)) await queue.add('check', job, { jobId, removeOnComplete: KEPT, removeOnFail: KEPT });
    for (const id of await queue.getRanges(['completed', 'failed'], 0, -1)) {
      const ended = awaited.has(id) ? await queue.getJob(id) : undefined;
      if (ended === undefined) continue;
      awaited
        .get(id)
        ?.resolve((ended.returnvalue as Answer | null) ?? undecided(`no worker finished it: ${ended.failedReason}`));
      awaited.delete(id);
      await ended.remove();
    }
    if (performance.now() < warnAfter || (await queue.getWorkersCount()) > 0) return;
    link.warn(`warning: waiting for a worker of build ${link.build.slice(0, 8)}; start one with \`railcheck worker\``);
    warnAfter = Infinity;
  };
  const polling = (async () => {
    while (isOpen) {
      await poll().catch((error: Error) => queue.emit('error', error));
      await sleep(MILLISECONDS.betweenPolls);
    }
  })();
  return {
    run: (job, hash) => new Promise((resolve) => awaited.set(`${batch}-${hash}`, { job, resolve })),
    async close() {
      isOpen = false;
      await Promise.race([polling, sleep(MILLISECONDS.betweenStallChecks)]);
    },
  };
}

/** This thread only renews the locks. If it dies they run out, and other workers take the jobs. */
export async function serve(link: Link, concurrency: number, run: (job: Job) => Promise<Answer>): Promise<void> {
  const worker = new (bull().Worker)<Job, Answer>(queueName(link), ({ data }) => run(data), {
    connection: { url: link.url },
    concurrency,
    lockDuration: MILLISECONDS.ofLock,
    stalledInterval: MILLISECONDS.betweenStallChecks,
    maxStalledCount: MAX_LOST_WORKERS,
  });
  await connected(worker, link);
}
