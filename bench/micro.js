// Times the inner loops on their own, for work on them. It needs no peer.
// usage: npm run bench:micro

import Benchmark from 'benchmark';
import { Budget } from '../dist/checker/core/budget.js';
import { Random } from '../dist/checker/core/random.js';
import { satisfy } from '../dist/checker/sat/satisfy.js';
import { hashOf, StateTable } from '../dist/checker/storage/state-table.js';

const random = new Random(1);
const literal = (variables) => (1 + random.below(variables)) * (random.below(2) ? 1 : -1);
const threeSat = (variables) => ({
  variables,
  clauses: Array.from({ length: Math.round(4.26 * variables) }, () => [1, 2, 3].map(() => literal(variables))),
});
const formulas = Array.from({ length: 10 }, () => threeSat(70));
const vectors = Array.from({ length: 100_000 }, () => Int32Array.from({ length: 6 }, () => random.below(8)));

const suite = new Benchmark.Suite();
for (const solver of ['cdcl', 'dpll'])
  suite.add(`${solver}: ten random formulas of 70 variables`, () =>
    formulas.map((formula) => satisfy(formula, solver, new Budget())),
  );
suite.add('state table: 100,000 look-ups', () => {
  const table = new StateTable(new Budget());
  for (const vector of vectors) table.intern(vector, 0, vector.length, hashOf(vector, vector.length));
});
suite.on('cycle', ({ target }) => console.log(String(target))).run();
