import type { Command } from 'commander';
import { Budget, LimitReached } from '../../checker/core/budget.js';
import { readDimacs } from '../../checker/sat/dimacs.js';
import { type Satisfiability, satisfy, type SolverName } from '../../checker/sat/satisfy.js';
import { readSource } from '../../io/files.js';
import { writeAtomically } from '../../io/output-file.js';
import { addBasicOptions, type CommonFlags, solverOption } from '../options/options.js';
import { untilInterrupted } from '../terminal/interrupt.js';
import { withTerminal } from '../terminal/terminal.js';
import { EXIT_STATUS, jsonDocument } from './shared/outcome.js';

interface Flags extends CommonFlags {
  readonly proof?: string;
  readonly solver: SolverName;
}

const STATUS = { SATISFIABLE: 10, UNSATISFIABLE: 20, UNKNOWN: EXIT_STATUS.unknown };
const LITERALS_PER_LINE = 16;

function solveFile(path: string, flags: Flags): Partial<Satisfiability> & { reason?: string } {
  const formula = readDimacs(readSource(path));
  const solve = (writeProof?: (line: string) => void): Satisfiability =>
    untilInterrupted(() => satisfy(formula, flags.solver, new Budget(flags), writeProof));
  try {
    return flags.proof === undefined
      ? solve()
      : writeAtomically(flags.proof, (write) => solve((line) => write(`${line}\n`)));
  } catch (error) {
    if (error instanceof LimitReached) return { reason: error.message };
    throw error;
  }
}

export function addSat(program: Command): void {
  const command = program
    .command('sat')
    .description('Solve a formula in DIMACS form; exits 10 if it is satisfiable, and 20 if not')
    .argument('<cnf>', 'a DIMACS file')
    .option('--proof <file>', 'write an LRAT proof, which `railcheck certify` can check')
    .addOption(solverOption());
  addBasicOptions(command, 'railcheck sat problem.cnf --proof problem.lrat').action((path: string, flags: Flags) =>
    withTerminal(flags, (terminal) => {
      const outcome = solveFile(path, flags);
      const { model, reason, decisions, conflicts } = outcome;
      const answer = reason !== undefined ? 'UNKNOWN' : model === undefined ? 'UNSATISFIABLE' : 'SATISFIABLE';
      process.exitCode = STATUS[answer];
      if (flags.json) return terminal.print(jsonDocument([], { answer: answer.toLowerCase(), ...outcome }));
      terminal.warn(`c ${reason ?? `${decisions} decisions, ${conflicts} conflicts`}`);
      terminal.print(`s ${answer}`);
      const values = model === undefined ? [] : [...model, 0];
      for (let i = 0; i < values.length; i += LITERALS_PER_LINE)
        terminal.print(`v ${values.slice(i, i + LITERALS_PER_LINE).join(' ')}`);
    }),
  );
}
