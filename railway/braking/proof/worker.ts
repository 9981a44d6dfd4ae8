// The child process in which Z3 runs. Z3's nonlinear procedure may not heed a time limit, but a process can be killed.
// It says when it is ready, and then answers each query that solver.ts sends.

import { loadLibrary } from '../../../io/libraries.js';
import type { SmtAnswer, SmtQuery } from './solver.js';

/** The little that is used of `z3-solver`, which need not be installed when this is compiled. */
interface Z3Package {
  init(): Promise<{ Context(name: string): Z3Context }>;
}

interface Z3Context {
  Real: { const(name: string): unknown };
  Solver: new (logic: string) => {
    fromString(text: string): void;
    check(): Promise<SmtAnswer['status']>;
    model(): { eval(term: unknown, complete: boolean): { asDecimal?(digits: number): string } };
  };
}

const z3 = await loadLibrary<Z3Package>('z3-solver').init();

async function solve({ text, names }: SmtQuery): Promise<SmtAnswer> {
  const context = z3.Context('main');
  const solver = new context.Solver('QF_NRA');
  solver.fromString(text);
  const status = await solver.check();
  if (status !== 'sat') return { status, values: {} };
  const valueOf = (name: string): number => {
    const value = solver.model().eval(context.Real.const(name), true);
    return parseFloat(value.asDecimal?.(20) ?? '');
  };
  return { status, values: Object.fromEntries(names.map((name) => [name, valueOf(name)])) };
}

process.on('message', async (query: SmtQuery) => {
  const answer = await solve(query);
  process.send?.(answer);
});
// This process must not outlive its parent.
process.on('disconnect', () => process.kill(process.pid));
process.send?.('ready');
