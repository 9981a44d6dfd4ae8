// The process in which Z3 runs. Its nonlinear procedure may not heed a time limit, and a process can be killed.

import { loadLibrary } from '../../../io/libraries.js';
import type { SmtAnswer, SmtQuery } from './solver.js';

/** The little that is used of `z3-solver`, which need not be installed when this is compiled. */
interface Z3 {
  init(): Promise<{ Context(name: string): Context }>;
}

interface Context {
  Real: { const(name: string): unknown };
  Solver: new (logic: string) => {
    fromString(text: string): void;
    check(): Promise<'sat' | 'unsat' | 'unknown'>;
    model(): { eval(term: unknown, complete: boolean): { asDecimal?(digits: number): string } };
  };
}

const z3 = await loadLibrary<Z3>('z3-solver').init();

process.on('message', async ({ text, names }: SmtQuery) => {
  const context = z3.Context('main');
  const solver = new context.Solver('QF_NRA');
  solver.fromString(text);
  const status = await solver.check();
  const valueOf = (name: string): number =>
    parseFloat(solver.model().eval(context.Real.const(name), true).asDecimal?.(20) ?? '');
  const answer: SmtAnswer = {
    status,
    values: status === 'sat' ? Object.fromEntries(names.map((name) => [name, valueOf(name)])) : {},
  };
  process.send?.(answer);
});
process.on('disconnect', () => process.kill(process.pid));
process.send?.('ready');
