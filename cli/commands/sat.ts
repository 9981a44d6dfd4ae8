// `railcheck sat`: runs the SAT solver on a DIMACS file. The output and the exit status are those that SAT solvers
// commonly have: a line `s` with the answer, lines `v` with the model, and `c` before a comment.

import type { Command } from 'commander';
import { Budget, LimitReached } from '../../checker/core/budget.js';
import { readDimacs } from '../../checker/sat/dimacs.js';
import { type Satisfiability, satisfy, type SolverName } from '../../checker/sat/satisfy.js';
import { readSource } from '../../io/files.js';
import { writeAtomically } from '../../io/output-file.js';
import { addBasicOptions, type CommonFlags, solverOption } from '../options/options.js';
import { untilInterrupted } from '../terminal/interrupt.js';
import { type Terminal, withTerminal } from '../terminal/terminal.js';
import { EXIT_STATUS, jsonDocument } from './shared/outcome.js';

interface Flags extends CommonFlags {
  readonly proof?: string;
  readonly solver: SolverName;
}

/** What the solver found, or the `reason` for which it stopped without an answer. */
type Attempt = Partial<Satisfiability> & { readonly reason?: string };

const EXIT_STATUS_OF = { SATISFIABLE: 10, UNSATISFIABLE: 20, UNKNOWN: EXIT_STATUS.unknown };
const LITERALS_PER_LINE = 16;

export function addSat(program: Command): void {
  const command = program
    .command('sat')
    .description('Solve a formula in DIMACS form; exits 10 if it is satisfiable, and 20 if not')
    .argument('<cnf>', 'a DIMACS file')
    .option('--proof <file>', 'write an LRAT proof, which `railcheck certify` can check')
    .addOption(solverOption());
  addBasicOptions(command, 'railcheck sat problem.cnf --proof problem.lrat');
  command.action((path: string, flags: Flags) => withTerminal(flags, (terminal) => runSat(path, flags, terminal)));
}

function runSat(path: string, flags: Flags, terminal: Terminal): void {
  const attempt = solveFile(path, flags);
  const answer = answerOf(attempt);
  process.exitCode = EXIT_STATUS_OF[answer];
  if (flags.json) {
    terminal.print(jsonDocument([], { answer: answer.toLowerCase(), ...attempt }));
    return;
  }
  const { model, reason, decisions, conflicts } = attempt;
  const comment = reason ?? `${decisions} decisions, ${conflicts} conflicts`;
  terminal.warn(`c ${comment}`);
  terminal.print(`s ${answer}`);
  if (model !== undefined) terminal.printLines(modelLines(model));
}

function solveFile(path: string, flags: Flags): Attempt {
  const formula = readDimacs(readSource(path));
  const solve = (writeProofLine?: (line: string) => void): Satisfiability =>
    untilInterrupted(() => satisfy(formula, flags.solver, new Budget(flags), writeProofLine));
  try {
    if (flags.proof === undefined) return solve();
    return writeAtomically(flags.proof, (append) => solve((line) => append(`${line}\n`)));
  } catch (error) {
    if (error instanceof LimitReached) return { reason: error.message };
    throw error;
  }
}

function answerOf({ reason, model }: Attempt): keyof typeof EXIT_STATUS_OF {
  if (reason !== undefined) return 'UNKNOWN';
  return model === undefined ? 'UNSATISFIABLE' : 'SATISFIABLE';
}

/** A 0 ends the list of literals. */
function* modelLines(model: Iterable<number>): Generator<string> {
  const literals = [...model, 0];
  for (let first = 0; first < literals.length; first += LITERALS_PER_LINE)
    yield `v ${literals.slice(first, first + LITERALS_PER_LINE).join(' ')}`;
}
