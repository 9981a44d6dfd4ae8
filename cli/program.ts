// The command line: puts the commands together, runs the one that is asked for, and turns errors into exit statuses.

import { Command, CommanderError } from 'commander';
import { LimitReached } from '../checker/core/budget.js';
import { InputError } from '../io/diagnostic.js';
import { spellOptionsWith } from '../io/option-names.js';
import { manifest } from '../io/package.js';
import { addAudit } from './commands/audit.js';
import { addBatch } from './commands/batch/command.js';
import { addWorker } from './commands/batch/worker.js';
import { addBindings } from './commands/bindings.js';
import { addBrake } from './commands/brake/brake.js';
import { addCertify } from './commands/certify.js';
import { addCheck } from './commands/check.js';
import { addEtcs } from './commands/etcs/etcs.js';
import { addExport } from './commands/export.js';
import { addInit } from './commands/init.js';
import { addLint } from './commands/lint.js';
import { addReplay } from './commands/replay.js';
import { addRoutes } from './commands/routes.js';
import { addRun } from './commands/run/run.js';
import { addSat } from './commands/sat.js';
import { EXIT_STATUS } from './commands/shared/outcome.js';
import { addSimulate } from './commands/simulate.js';
import { addTrace } from './commands/trace.js';
import { flagOf } from './options/flags.js';
import { writeOutput } from './terminal/output.js';
import { Terminal } from './terminal/terminal.js';

/** In the order in which the help lists them. */
const COMMANDS = [
  addInit,
  addCheck,
  addAudit,
  addRoutes,
  addBindings,
  addLint,
  addRun,
  addSimulate,
  addTrace,
  addReplay,
  addBrake,
  addEtcs,
  addCertify,
  addExport,
  addSat,
  addBatch,
  addWorker,
];

function printError(message: string): void {
  new Terminal().error(message);
}

function buildProgram(): Command {
  const { version, description } = manifest();
  const program = new Command('railcheck')
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: writeOutput, writeErr: (text) => printError(text.trimEnd()) })
    .addHelpText('after', '\nExit status: 0 all holds, 1 something is violated, 2 bad input, 3 something is unknown.')
    .addHelpText('after', '\nExample:\n  railcheck check examples/pentagon.rtmaude');
  for (const addCommand of COMMANDS) addCommand(program);
  return program;
}

function messageOf(error: unknown): string {
  if (error instanceof InputError) return error.toString();
  if (error instanceof LimitReached) return `stopped: ${error.message}`;
  return `railcheck failed, which is a fault of its own:\n${error instanceof Error ? error.stack : String(error)}`;
}

function reportError(error: unknown): void {
  if (error instanceof CommanderError) {
    // Commander has printed its own message. It also throws after --help and --version, with a status of 0.
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_STATUS.badInput;
    return;
  }
  printError(messageOf(error));
  // Node's own status for an exception is 1, which would read as a violation.
  process.exitCode = error instanceof InputError ? EXIT_STATUS.badInput : EXIT_STATUS.unknown;
}

async function main(): Promise<void> {
  spellOptionsWith(flagOf);
  const program = buildProgram();
  await program.parseAsync().catch(reportError);
  // A connection to a server that is gone would keep the process alive. Output is written at once, so none is lost.
  process.exit();
}

void main();
