import { describe, expect, test } from 'vitest';
import { checkRefutation, Rejection } from '../../checker/certificates/lrat.js';
import { Budget } from '../../checker/core/budget.js';
import { fromDimacs, readDimacs, toDimacs } from '../../checker/sat/dimacs.js';
import { satisfy, SOLVERS } from '../../checker/sat/satisfy.js';
import { Dice } from '../support/ladder.js';
import { errorOf } from '../support/specifications.js';

const literal = (dice, variables) => (1 + dice.below(variables)) * dice.pick([1, -1]);
const clause = (dice, variables) =>
  dice.times(dice.pick([1, 2, 2, 3, 3, 3, 3, 3, 3, 4]), () => literal(dice, variables));

function hasModel(clauses, variables) {
  for (let bits = 0; bits < 2 ** variables; bits++)
    if (clauses.every((each) => each.some((one) => ((bits >> (Math.abs(one) - 1)) & 1) === Number(one > 0))))
      return true;
  return false;
}

function pigeons(holes) {
  const sits = (pigeon, hole) => pigeon * holes + hole + 1;
  const clauses = [];
  for (let pigeon = 0; pigeon <= holes; pigeon++) {
    clauses.push(Array.from({ length: holes }, (_, hole) => sits(pigeon, hole)));
    for (let other = 0; other < pigeon; other++)
      for (let hole = 0; hole < holes; hole++) clauses.push([-sits(pigeon, hole), -sits(other, hole)]);
  }
  return { variables: holes * (holes + 1), clauses };
}

function proofOf(formula, name) {
  const lines = [];
  return { ...satisfy(formula, name, new Budget(), (line) => lines.push(line)), lines };
}

describe.each(['cdcl', 'dpll'])('%s', (name) => {
  test('agrees with brute force, and each refutation has a proof', () => {
    const dice = new Dice(1);
    const seen = [0, 0];
    for (let round = 0; round < 1500; round++) {
      const variables = 1 + dice.below(10);
      const clauses = dice.times(dice.below(5 * variables), () => (round % 200 === 7 ? [] : clause(dice, variables)));
      const { model, lines } = proofOf({ variables, clauses }, name);
      expect(model !== undefined).toBe(hasModel(clauses, variables));
      if (model === undefined) checkRefutation(clauses, lines, 'proof');
      seen[Number(model === undefined)]++;
    }
    expect(Math.min(...seen)).toBeGreaterThan(300);
  });

  test('takes clauses between questions, and its cores are contradictory', () => {
    const dice = new Dice(2);
    const solver = new SOLVERS[name](new Budget());
    for (let round = 0; round < 150; round++) {
      const clauses = [];
      solver.reset();
      dice.times(9, () => solver.newVariable());
      for (let question = 0; question < 12; question++) {
        for (const each of dice.times(2, () => clause(dice, 9)))
          solver.addClause(clauses[clauses.push(each) - 1].map(fromDimacs));
        const assumptions = dice.times(dice.below(5), () => literal(dice, 9));
        const answer = solver.solve(assumptions.map(fromDimacs));
        const withUnits = (units) => [...clauses, ...units.map((unit) => [unit])];
        if (answer === 'satisfiable')
          expect(withUnits(assumptions).every((each) => each.some((one) => solver.isTrue(fromDimacs(one))))).toBe(true);
        else {
          expect(assumptions).toEqual(expect.arrayContaining(solver.core.map(toDimacs)));
          expect(hasModel(withUnits(solver.core.map(toDimacs)), 9)).toBe(false);
        }
      }
    }
  });
});

test('a long proof, with clauses deleted, is accepted; damaged ones are not', () => {
  const formula = pigeons(7);
  const { lines } = proofOf(formula, 'cdcl');
  expect(lines.some((line) => line.includes(' d '))).toBe(true);
  checkRefutation(formula.clauses, lines, 'proof');
  const damaged = [
    lines.slice(0, -1),
    lines.slice(1),
    lines.with(0, lines[0].replace(/ \d+ 0$/, ' 0')),
    ['999 0 1 0'],
    ['999 0 -1 0'],
    ['999 0'],
    ['x'],
    [],
  ];
  for (const proof of damaged) expect(() => checkRefutation(formula.clauses, proof, 'proof')).toThrow(Rejection);
  expect(() => checkRefutation(formula.clauses.with(0, [...formula.clauses[0], 99]), lines, 'proof')).toThrow(
    Rejection,
  );
});

test('learning saves work where only a small part of a formula is contradictory', () => {
  const { variables, clauses } = pigeons(3);
  const padded = {
    variables: variables + 10,
    clauses: clauses.map((each) => each.map((one) => one + 10 * Math.sign(one))),
  };
  const [learning, plain] = ['cdcl', 'dpll'].map((name) => satisfy(padded, name, new Budget()).conflicts);
  expect(plain).toBeGreaterThan(100 * learning);
});

test("DIMACS may have comments, clauses over several lines, and SATLIB's ending", () => {
  expect(readDimacs({ name: 'f', text: 'c a\n\np cnf 3  2\n1 -2\n3 0 c b\n-1 0\n%\n0\n' }).clauses).toEqual([
    [1, -2, 3],
    [-1],
  ]);
});

test.each([
  ['1 2 0', 1, /expected the header/],
  ['p cnf 2 1\n1 3 0', 2, /only 2 variables/],
  ['p cnf 2 2\n1 0', 1, /promises 2 clauses/],
  ['p cnf 2 1\n1 0\n2 0', 3, /only 1 clauses/],
  ['p cnf 2 1\n1 x 0', 2, /not a literal/],
  ['p cnf 2 1\n1 2', 2, /does not end with 0/],
  ['p cnf 9999999999 1\n1 0', 1, /more than/],
])('%j is refused', (text, line, message) => {
  expect(errorOf(() => readDimacs({ name: 'f', text }))).toMatchObject({
    line,
    message: expect.stringMatching(message),
  });
});
