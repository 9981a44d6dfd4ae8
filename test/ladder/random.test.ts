import { expect, test } from 'vitest';
import { readAuditInput } from '../../api/inputs/audit-input.js';
import { Budget } from '../../checker/core/budget.js';
import { CircuitSimulator } from '../../checker/symbolic/simulation.js';
import { isChosenEachScan } from '../../ladder/model/program.js';
import { Run } from '../../ladder/model/scan.js';
import { booleanScan, Translation } from '../../ladder/translation/translation.js';
import { Dice, outcomes, randomProgram, read, report, subsets } from '../support/ladder.js';

const subjectOf = ({ text, ...options }) => readAuditInput({ text }, options, new Budget());

test('the circuit and the interpreter agree, scan by scan', () => {
  const dice = new Dice(5);
  for (let round = 0; round < 400; round++) {
    const { program, requirements } = subjectOf(randomProgram(dice, 6, 8));
    const { circuit, scan, properties } = new Translation(booleanScan(program, requirements), new Budget());
    const coils = program.variables.filter(({ role }) => role === 'coil');
    const [run, simulation] = [new Run(program), new CircuitSimulator(circuit)];
    let chosen = new Set();
    for (let step = 0; step < 40; step++) {
      chosen = new Set(
        program.variables.filter((each) => isChosenEachScan(each) && chosen.has(each) !== (dice.below(3) === 0)),
      );
      run.scan(chosen);
      const names = [...chosen].map(({ name }) => name);
      for (const { name, node } of circuit.inputs) simulation.words[node] = -names.includes(name);
      simulation.evaluate();
      const symbolic = [...coils.map((coil) => scan.valueOf(coil)), ...properties.map(({ literal }) => literal)].map(
        (signal) => simulation.wordOf(signal) & 1,
      );
      const plain = [
        ...coils.map(({ index }) => run.states.at(-1)[index]),
        ...requirements.conditions.map(({ expression }) => Number(run.valueOf(expression))),
      ];
      expect(symbolic.join(''), `round ${round}, scan ${step}`).toBe(plain.join(''));
      simulation.advance();
    }
  }
});

/** Breadth first over the interpreters' runs, all given the same inputs. `visit` says whether to go on from there. */
function explore(programs, history, visit) {
  const names = [
    ...new Set(programs.flatMap(({ variables }) => variables.filter(isChosenEachScan).map(({ name }) => name))),
  ];
  const seen = new Set();
  const queue = [[]];
  for (const past of queue) {
    for (const on of subsets(names)) {
      const runs = programs.map((program) => new Run(program));
      for (const run of runs)
        for (const each of [...past, on])
          run.scan(new Set(run.program.variables.filter(({ name }) => each.includes(name))));
      const key = runs
        .map((run) => [
          run.states
            .slice(-history)
            .map((values) =>
              values.filter((_, i) => !['wire', 'expiry'].includes(run.program.variables[i].role)).join(''),
            ),
          [...run.counts.values()],
          [...run.startedAt.values()].map((time) => Math.min(30_000, run.scans * (run.program.scanTime ?? 0) - time)),
        ])
        .join('|');
      if (!visit(runs) || seen.has(key)) continue;
      queue.push([...past, on]);
      seen.add(key);
    }
  }
}

test('every engine finds what a search on the interpreter finds', () => {
  const dice = new Dice(6);
  const kinds = new Set();
  for (let round = 0; round < 120; round++) {
    const { text, always, assume, scanTime } = randomProgram(dice);
    const { program, requirements } = subjectOf({ text, always, assume, scanTime });
    const expected = always.map(() => 'holds');
    explore([program], 2, ([run]) => {
      if (!requirements.assumptions.every(({ expression }) => run.valueOf(expression))) return false;
      requirements.conditions.forEach(
        ({ expression }, i) => expected[i] === 'holds' && !run.valueOf(expression) && (expected[i] = run.scans),
      );
      return true;
    });
    for (const engine of ['auto', 'pdr', 'induction'])
      expect(outcomes(text, always, { assume, scanTime, engine }), `${engine}\n${text}`).toEqual(expected);
    expect(outcomes(text, always, { assume, scanTime, engine: 'bmc', maxDepth: 15 })).toEqual(
      expected.map((each) => (each === 'holds' ? 'unknown' : each)),
    );
    if (round % 6 === 0) {
      const { results } = report(text, { ltl: always.map((each) => `G (${each})`), assume, scanTime });
      expect(
        results.map(({ verdict }) => verdict),
        text,
      ).toEqual(expected.map((each) => (each === 'holds' ? each : 'violated')));
    }
    for (const each of expected) kinds.add(each);
  }
  expect([...kinds]).toEqual(expect.arrayContaining(['holds', 1, 2, 3, 4]));
});

test('two versions differ in the scan in which a search on both interpreters first finds them to', () => {
  const dice = new Dice(7);
  const kinds = new Set();
  for (let round = 0; round < 200; round++) {
    const { lines, rung } = randomProgram(dice);
    const changed = lines.with(2 + dice.below(5), rung(dice.pick(['c1', 'c2', 'c3'])));
    const texts = [changed, lines].map(
      (each) => `${each.join('\n')}\noutput c0\nset c1, set c2, set c3, set c0 := false`,
    );
    let expected = 'holds';
    explore(
      texts.map((text) => read(text, { scanTime: '10ms' })),
      1,
      (runs) => {
        const [now, before] = runs.map(({ states, program }) => states.at(-1)[program.variableNamed('c0').index]);
        if (now !== before && expected === 'holds') expected = runs[0].scans;
        return expected === 'holds';
      },
    );
    expect(outcomes(texts[0], [], { against: { text: texts[1] }, scanTime: '10ms' }), texts.join('\n\n')).toEqual([
      expected,
    ]);
    kinds.add(expected);
  }
  expect([...kinds]).toEqual(expect.arrayContaining(['holds', 1, 2, 3]));
});
