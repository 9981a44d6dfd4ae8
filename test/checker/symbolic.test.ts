import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { aigerBytes, readAiger } from '../../checker/circuit/aiger.js';
import { Circuit } from '../../checker/circuit/circuit.js';
import { Budget } from '../../checker/core/budget.js';
import { Prover } from '../../checker/symbolic/prover.js';
import { audit, certify } from '../../index.js';
import { Dice, subsets } from '../support/ladder.js';
import { errorOf, temporary } from '../support/specifications.js';

function randomCircuit(dice) {
  const circuit = new Circuit(new Budget());
  const signals = dice.times(1 + dice.below(2), (index) => circuit.input(`i${index}`));
  const latches = dice.times(2 + dice.below(5), (index) =>
    circuit.latch(`l${index}`, dice.pick([false, false, false, false, true, undefined])),
  );
  const any = () => dice.pick(signals) ^ dice.below(2);
  signals.push(...latches.map(({ node }) => 2 * node));
  dice.times(dice.below(20), () =>
    signals.push(dice.pick([circuit.and, circuit.and, circuit.same]).call(circuit, any(), any())),
  );
  // Shifting makes runs long.
  latches.forEach(
    (latch, index) =>
      (latch.next = index > 0 && dice.below(2) ? circuit.and(2 * latches[index - 1].node, any() | 1) : any()),
  );
  if (dice.below(3) === 0) circuit.constraints.push({ name: 'c', literal: circuit.or(any(), any()) });
  const bad = dice.times(3, (index) => ({
    name: `b${index}`,
    literal: circuit.all(
      dice.times(1 + dice.below(3), () => (2 * dice.pick(latches).node) ^ Number(dice.below(4) === 0)),
    ),
  }));
  return { circuit, bad };
}

/** The steps of the shortest run that makes the signal true, by breadth-first search. */
function shortestRun(circuit, bad) {
  const { latches, inputs, left, right, constraints } = circuit;
  const starts = subsets(latches).filter((on) =>
    latches.every((latch) => (latch.initial ?? on.includes(latch)) === on.includes(latch)),
  );
  const depths = new Map(starts.map((on) => [latches.map((latch) => Number(on.includes(latch))).join(''), 1]));
  for (const [state, depth] of depths) {
    for (const on of subsets(inputs)) {
      const values = new Uint8Array(circuit.size);
      const valueOf = (signal) => values[signal >> 1] ^ (signal & 1);
      latches.forEach(({ node }, index) => (values[node] = Number(state[index])));
      for (const { node } of on) values[node] = 1;
      for (const node of left.keys())
        if (circuit.isGate(node)) values[node] = valueOf(left[node]) & valueOf(right[node]);
      if (!constraints.every(({ literal }) => valueOf(literal))) continue;
      if (valueOf(bad)) return depth;
      const next = latches.map((latch) => valueOf(latch.next)).join('');
      if (!depths.has(next)) depths.set(next, depth + 1);
    }
  }
  return 'holds';
}

test.each([
  { engine: 'auto' },
  { engine: 'pdr' },
  { engine: 'induction' },
  { engine: 'bmc' },
  { engine: 'pdr', solver: 'dpll' },
])('%j agrees with explicit search on random circuits', (options) => {
  const dice = new Dice(3);
  const seen = new Set();
  for (let round = 0; round < 400; round++) {
    const { circuit, bad } = randomCircuit(dice);
    const budget = new Budget({ maxDepth: options.engine === 'bmc' ? 20 : undefined });
    const decisions = new Prover(
      circuit,
      { properties: bad.map(({ literal }) => literal ^ 1), tidy: round % 2 === 0 },
      options,
      budget,
    ).run();
    const expected = bad.map(({ literal }) => shortestRun(circuit, literal));
    expect(
      decisions.map(({ verdict, witness }) => witness?.inputs.length ?? verdict),
      `round ${round}`,
    ).toEqual(expected.map((each) => (each === 'holds' && options.engine === 'bmc' ? 'unknown' : each)));
    for (const each of expected) seen.add(each);
  }
  expect([...seen]).toEqual(expect.arrayContaining(['holds', 1, 2, 3, 4, 5, 6]));
});

test.each(['auto', 'induction', 'pdr'])(
  'what %s proves of a random circuit, read back from AIGER, is certified',
  (engine) => {
    const dice = new Dice(4);
    const folder = dirname(temporary({ x: '' }));
    for (let round = 0; round < 120; round++) {
      const { circuit, bad } = randomCircuit(dice);
      circuit.constraints.forEach((constraint) => (constraint.literal = circuit.or(constraint.literal, 2)));
      const file = temporary({ 'c.aig': aigerBytes(circuit, bad, round % 2 === 0) });
      const { results } = audit(file, { engine, certificate: join(folder, 'proofs') });
      expect(results.map(({ verdict, trace }) => trace?.steps.length ?? verdict)).toEqual(
        bad.map(({ literal }) => shortestRun(circuit, literal)),
      );
      expect(certify(join(folder, 'proofs'))).toMatchObject({
        proved: results.filter(({ verdict }) => verdict === 'holds').map(({ name }) => name),
      });
    }
  },
);

test('gates may come in any order, and symbols name the results', () => {
  const { results } = audit({ text: 'aag 5 1 1 1 2\n2\n4 10\n4\n10 8 2\n8 2 5\ni0 go\no0 lit\nc\nanything' });
  expect(results).toMatchObject([
    { name: 'lit', verdict: 'violated', trace: { steps: [{ inputs: ['go'] }, { inputs: [] }] } },
  ]);
});

test.each([
  ['aag 1 1 0 0 0\n2\n', /nothing to check/],
  ['aag 1 1 0 0 0 0 0 1\n2\n1\n2\n', /justice/],
  ['aag 2 1 0 1 0\n2\n4\n', /4 is not defined/],
  ['aag 2 0 0 1 2\n2\n2 4 1\n4 2 1\n', /cycle/],
  ['aag 2 1 0 1 1\n2\n2\n2 1 1\n', /defined already/],
  ['aag 3 1 0 1 2\n2\n2\n4 2 2\n', /ends where a gate/],
  ['aag 1 1 0 1 0\n2\n2\n2 2 2\n', /expected the name/],
  ['aig 4000000000 0 0 1 4000000000\n2\n', /too large/],
  ['aig 2 1 0 1 1\n4\n\x02', /ends within its gates/],
  ['aig 2 1 0 1 1\n4\n\x7f\x00', /below 0/],
])('%j is refused', (text, message) => {
  expect(errorOf(() => readAiger('f', Buffer.from(text), new Budget()))).toMatchObject({
    line: expect.any(Number),
    message: expect.stringMatching(message),
  });
});
