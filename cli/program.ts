import { Command, CommanderError } from 'commander';
import { LimitReached } from '../checker/core/budget.js';
import { InputError } from '../io/diagnostic.js';
import { spellOptionsWith } from '../io/option-names.js';
import { manifest } from '../io/package.js';
import { addAudit } from './commands/audit.js';
import { addBatch, addWorker } from './commands/batch/command.js';
import { addBrake } from './commands/brake/brake.js';
import { addCertify } from './commands/certify.js';
import { addCheck } from './commands/check.js';
import { addEtcs } from './commands/etcs/etcs.js';
import { addExport } from './commands/export.js';
import { addInit } from './commands/init.js';
import { addLint } from './commands/lint.js';
import { addRoutes } from './commands/routes.js';
import { addRun } from './commands/run/run.js';
import { addSat } from './commands/sat.js';
import { addSimulate } from './commands/simulate.js';
import { addReplay, addTrace } from './commands/trace.js';
import { flagOf } from './options/flags.js';
import { EXIT_STATUS } from './commands/shared/outcome.js';
import { Terminal, writeOutput } from './terminal/terminal.js';

spellOptionsWith(flagOf);

const { version, description } = manifest();

const program = new Command('railcheck')
  .description(description)
  .version(version)
  .exitOverride()
  .configureOutput({ writeOut: writeOutput, writeErr: (text) => new Terminal().error(text.trimEnd()) })
  .addHelpText('after', '\nExit status: 0 all holds, 1 something is violated, 2 bad input, 3 something is unknown.')
  .addHelpText('after', '\nExample:\n  railcheck check examples/pentagon.rtmaude');
for (const add of [
  addInit,
  addCheck,
  addAudit,
  addRoutes,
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
])
  add(program);

function exitStatusAfter(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_STATUS.badInput;
  const terminal = new Terminal();
  if (error instanceof InputError) terminal.error(error.toString());
  else if (error instanceof LimitReached) terminal.error(`stopped: ${error.message}`);
  else
    terminal.error(
      `railcheck failed, which is a fault of its own:\n${error instanceof Error ? error.stack : String(error)}`,
    );
  // Node's own status for an exception is 1, which would read as a violation.
  return error instanceof InputError ? EXIT_STATUS.badInput : EXIT_STATUS.unknown;
}

// All output is written at once, so none is lost. A connection to a server that is gone would keep the process alive.
void program
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = exitStatusAfter(error)))
  .then(() => process.exit());
