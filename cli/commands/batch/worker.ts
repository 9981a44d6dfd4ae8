// `railcheck worker`: takes the jobs of `batch --redis` from the queue, and runs them on this machine's threads.

import type { Command } from 'commander';
import { buildHash } from '../../../io/package.js';
import { addExample, type CommonFlags } from '../../options/options.js';
import { Terminal } from '../../terminal/terminal.js';
import { parseRedisUrl, serveQueue } from './queue.js';
import { addThreadOptions, type ThreadFlags, threadRunner } from './threads.js';

interface Flags extends CommonFlags, ThreadFlags {
  readonly redis: string;
}

export function addWorker(program: Command): void {
  const command = program
    .command('worker')
    .description('Run the checks that `batch --redis` asks for, until stopped')
    .requiredOption('--redis <url>', 'the server that the batches use', parseRedisUrl)
    .option('-q, --quiet', 'print nothing');
  addThreadOptions(command);
  addExample(command, 'railcheck worker --redis redis://localhost:6379');
  command.action(runWorker);
}

async function runWorker(flags: Flags): Promise<void> {
  const { warn } = new Terminal(flags.quiet);
  const threads = threadRunner(flags);
  const build = buildHash();
  await serveQueue({ url: flags.redis, build, warn }, flags.jobs, async (job) => {
    const name = JSON.stringify(`${job.command} ${job.file ?? ''}`);
    warn(`started ${name}`);
    const answer = await threads.run(job);
    warn(`finished ${name}: ${answer.status}`);
    return answer;
  });
  warn(`waiting for jobs of build ${build.slice(0, 8)}`);
  // The program exits when an action ends, and a worker goes on until it is stopped.
  await new Promise(() => {});
}
