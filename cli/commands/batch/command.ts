import { createHash } from 'node:crypto';
import { availableParallelism, hostname } from 'node:os';
import { join, parse, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError } from '../../../io/diagnostic.js';
import { readSource } from '../../../io/files.js';
import { buildHash } from '../../../io/package.js';
import { Batch } from './batch.js';
import { queueRunner, serve } from './queue.js';
import { type BatchResults, exitStatusOfBatch, readBatchResults } from './results.js';
import { summaryText } from './summary.js';
import { type Runner, type ThreadFlags, threadRunner } from './threads.js';
import { bytes, type CommonFlags, positiveNumber, withExample, withOutputOptions } from '../../options/options.js';
import { Terminal } from '../../terminal/terminal.js';

interface Flags extends CommonFlags, ThreadFlags {
  readonly output?: string;
  readonly fresh?: boolean;
  readonly stored?: boolean;
  readonly redis?: string;
}

const BAR_WIDTH = 24;

/** Commander's own error would repeat the URL, and the password in it. */
function redisUrl(text: string): string {
  if (!/^rediss?:\/\/[^/]/.test(text) || !URL.canParse(text))
    throw new InputError('--redis needs a URL such as redis://localhost:6379');
  return text;
}

function withThreadOptions(command: Command): Command {
  return command
    .addOption(
      new Option('-j, --jobs <count>', 'how many checks run at once')
        .argParser(positiveNumber)
        .default(availableParallelism(), 'one for each core'),
    )
    .option('--max-memory <size>', 'for all of them together: megabytes, or 4G (default: 80% of the machine)', bytes);
}

function runnerOf({ build }: Batch, output: string, flags: Flags, { warn }: Terminal): Runner | Promise<Runner> {
  if (flags.redis === undefined) return threadRunner(flags);
  const id = createHash('sha256')
    .update(`${hostname()} ${resolve(output)}`)
    .digest('hex');
  return queueRunner({ url: flags.redis, build, warn }, id.slice(0, 16));
}

async function runBatch(project: string, output: string, flags: Flags, terminal: Terminal): Promise<BatchResults> {
  const batch = new Batch(project, output, flags.fresh);
  const total = batch.pending.size;
  if (total === 0) return batch.write();
  const runner = await runnerOf(batch, output, flags, terminal);
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interruption.abort());
  const show = (event?: string): void => {
    const done = total - batch.pending.size;
    const bar = '█'.repeat((BAR_WIDTH * done) / total).padEnd(BAR_WIDTH, '░');
    if (terminal.isWatched) terminal.status(`${bar} ${done}/${total}`);
    else if (event !== undefined) terminal.warn(`${done}/${total} ${event}`);
  };
  try {
    show();
    await batch.run(runner, interruption.signal, (name, { status }) => show(`${status}: ${name}`));
    return batch.write();
  } finally {
    interruption.abort();
    await runner.close();
  }
}

export function addBatch(program: Command): void {
  const command = program
    .command('batch')
    .description(
      "Run a project's checks side by side; what has not changed since it was last finished is not run again",
    )
    .argument('<project>', 'a list of checks in YAML')
    .option(
      '-o, --output <folder>',
      'for reports, JUnit XML, SARIF and kept results (default: PROJECT-results beside it)',
    )
    .option('--fresh', 'run every check, even if its result is kept')
    .addOption(
      new Option('--redis <url>', 'leave the checks to workers on this server')
        .argParser(redisUrl)
        .conflicts(['jobs', 'maxMemory']),
    )
    .addOption(
      new Option('--stored', 'run nothing: the file is the results.json of an earlier batch, to be shown').conflicts([
        'output',
        'fresh',
        'redis',
      ]),
    );
  withOutputOptions(withThreadOptions(command), 'railcheck batch examples/project.yaml').action(
    async (project: string, flags: Flags) => {
      const terminal = new Terminal(flags.quiet);
      const { output = join(parse(project).dir, `${parse(project).name}-results`) } = flags;
      const batch = flags.stored
        ? readBatchResults(readSource(project))
        : await runBatch(project, output, flags, terminal);
      for (const { name, warnings } of batch.checks)
        for (const warning of warnings) terminal.warn(`${name}: ${warning}`);
      const closing = flags.stored
        ? 'These are stored results; nothing was checked.'
        : `See ${join(output, 'index.html')}`;
      for (const line of flags.json ? [JSON.stringify(batch, undefined, 2)] : [...summaryText(batch), closing])
        terminal.print(line);
      terminal.flush();
      process.exitCode = exitStatusOfBatch(batch);
    },
  );
}

export function addWorker(program: Command): void {
  const command = program
    .command('worker')
    .description('Run the checks that `batch --redis` asks for, until stopped')
    .requiredOption('--redis <url>', 'the server that the batches use', redisUrl)
    .option('-q, --quiet', 'print nothing');
  withExample(withThreadOptions(command), 'railcheck worker --redis redis://localhost:6379').action(
    async (flags: Flags & { redis: string }) => {
      const { warn } = new Terminal(flags.quiet);
      const [threads, build] = [threadRunner(flags), buildHash()];
      await serve({ url: flags.redis, build, warn }, flags.jobs, async (job) => {
        const name = JSON.stringify(`${job.command} ${job.file ?? ''}`);
        warn(`started ${name}`);
        const answer = await threads.run(job, '');
        warn(`finished ${name}: ${answer.status}`);
        return answer;
      });
      warn(`waiting for jobs of build ${build.slice(0, 8)}`);
      await new Promise(() => {});
    },
  );
}
