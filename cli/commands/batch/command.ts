// `railcheck batch`: runs a project's checks side by side, shows their progress, and prints a summary.

import { createHash } from 'node:crypto';
import { hostname } from 'node:os';
import { join, parse, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { readSource } from '../../../io/files.js';
import { addOutputOptions, type CommonFlags } from '../../options/options.js';
import { Terminal } from '../../terminal/terminal.js';
import { Batch } from './batch.js';
import type { JobRunner } from './job.js';
import { parseRedisUrl, queueRunner } from './queue.js';
import { type BatchResults, exitStatusOfBatch, readBatchResults } from './results.js';
import { summaryText } from './summary.js';
import { addThreadOptions, type ThreadFlags, threadRunner } from './threads.js';

interface Flags extends CommonFlags, ThreadFlags {
  readonly output?: string;
  readonly fresh?: boolean;
  readonly stored?: boolean;
  readonly redis?: string;
}

const BAR_WIDTH = 24;

export function addBatch(program: Command): void {
  const redis = new Option('--redis <url>', 'leave the checks to workers on this server');
  const stored = new Option('--stored', 'run nothing: the file is the results.json of an earlier batch, to be shown');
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
    .addOption(redis.argParser(parseRedisUrl).conflicts(['jobs', 'maxMemory']))
    .addOption(stored.conflicts(['output', 'fresh', 'redis']));
  addThreadOptions(command);
  addOutputOptions(command, 'railcheck batch examples/project.yaml');
  command.action(runBatch);
}

async function runBatch(path: string, flags: Flags): Promise<void> {
  const terminal = new Terminal(flags.quiet);
  if (flags.stored) {
    const results = readBatchResults(readSource(path));
    reportResults(results, 'These are stored results; nothing was checked.', flags, terminal);
    return;
  }
  const outputFolder = flags.output ?? defaultOutputFolder(path);
  const results = await runProject(path, outputFolder, flags, terminal);
  reportResults(results, `See ${join(outputFolder, 'index.html')}`, flags, terminal);
}

function defaultOutputFolder(projectPath: string): string {
  const { dir, name } = parse(projectPath);
  return join(dir, `${name}-results`);
}

/** After Ctrl-C or SIGTERM, the results so far are still written. */
async function runProject(path: string, outputFolder: string, flags: Flags, terminal: Terminal): Promise<BatchResults> {
  const batch = new Batch(path, outputFolder, flags.fresh);
  const total = batch.pendingCount;
  if (total === 0) return batch.writeResults();
  const runner = await openRunner(batch, outputFolder, flags, terminal);
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interruption.abort());
  try {
    showProgress(terminal, 0, total);
    await batch.run(runner, interruption.signal, (name, { status }) =>
      showProgress(terminal, total - batch.pendingCount, total, `${status}: ${name}`),
    );
    return batch.writeResults();
  } finally {
    interruption.abort();
    await runner.close();
  }
}

async function openRunner(batch: Batch, outputFolder: string, flags: Flags, terminal: Terminal): Promise<JobRunner> {
  if (flags.redis === undefined) return threadRunner(flags);
  return queueRunner({ url: flags.redis, build: batch.build, warn: terminal.warn }, batchIdOf(outputFolder));
}

/** A batch that is started again on the same machine, with the same folder, has the same id. */
function batchIdOf(outputFolder: string): string {
  const identity = `${hostname()} ${resolve(outputFolder)}`;
  return createHash('sha256').update(identity).digest('hex').slice(0, 16);
}

/** A terminal shows a bar. A log gets a line for each job that ends. */
function showProgress(terminal: Terminal, done: number, total: number, event?: string): void {
  const bar = '█'.repeat((BAR_WIDTH * done) / total).padEnd(BAR_WIDTH, '░');
  if (terminal.isWatched) terminal.status(`${bar} ${done}/${total}`);
  else if (event !== undefined) terminal.warn(`${done}/${total} ${event}`);
}

function reportResults(results: BatchResults, closingLine: string, { json }: Flags, terminal: Terminal): void {
  for (const { name, warnings } of results.checks) {
    for (const warning of warnings) terminal.warn(`${name}: ${warning}`);
  }
  if (json) terminal.print(JSON.stringify(results, undefined, 2));
  else terminal.printLines([...summaryText(results), closingLine]);
  terminal.flush();
  process.exitCode = exitStatusOfBatch(results);
}
