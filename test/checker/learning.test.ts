// The parts of the invariant learner, each against brute force on seeded random input.

import { describe, expect, test } from 'vitest';
import { Circuit, isNegated, nodeOf, not } from '../../checker/circuit/circuit.js';
import { Budget } from '../../checker/core/budget.js';
import { definitionsOf } from '../../checker/learning/definitions.js';
import { InvariantLearner } from '../../checker/learning/learner.js';
import { LocalSolver } from '../../checker/learning/local-solver.js';
import { shrinkWitness } from '../../checker/learning/shrinking.js';
import { findStages } from '../../checker/learning/stages.js';
import { CdclSolver } from '../../checker/sat/cdcl.js';
import { complement, varOf, withSign } from '../../checker/sat/literal.js';
import { proveGuesses } from '../../checker/symbolic/guessed-invariants.js';
import { replayWitness } from '../../checker/symbolic/simulation.js';
import { eitherWay, randomMachine, StateGraph } from '../support/circuits.js';
import { Dice } from '../support/ladder.js';

const patternsOf = (inputs) => ({ groups: [{ inputs, rates: [1 / 2, 1 / 4, 1 / 16] }], themes: [] });

/** How often each outcome has been seen, so that a test can tell that its random cases were of every kind. */
class Tally {
  counts = {};

  add(outcome) {
    this.counts[outcome] = (this.counts[outcome] ?? 0) + 1;
  }

  expectAtLeast(minimum, outcomes) {
    for (const outcome of outcomes) expect(this.counts[outcome] ?? 0, outcome).toBeGreaterThanOrEqual(minimum);
  }
}

/** A local solver on a random formula, beside a record of what it has been told. */
class RandomFormula {
  clauses = [];
  hypotheses = new Map();
  hypothesesMade = 0;

  constructor(dice) {
    this.dice = dice;
    this.variables = 6 + dice.below(35);
    this.base = Uint8Array.from(dice.times(this.variables, () => (dice.below(2) ? [1, 0] : [0, 1])).flat());
    this.solver = new LocalSolver(this.base, new Budget());
    dice.times(this.variables * (1 + dice.below(4)), () => this.addClause());
  }

  literals(count) {
    return this.dice.times(count, () => withSign(this.dice.below(this.variables), this.dice.below(2)));
  }

  /** The base satisfies it. */
  newClause(sizes) {
    const drawn = this.literals(this.dice.pick(sizes));
    const clause = [...new Map(drawn.map((literal) => [varOf(literal), literal])).values()];
    return clause.some((literal) => this.base[literal] === 1) ? clause : this.newClause(sizes);
  }

  addClause() {
    const clause = this.newClause([3, 3, 3, 3, 3, 3, 3, 2, 4, 5]);
    this.clauses.push(clause);
    this.solver.addClause(clause);
  }

  addHypothesis(clause = this.newClause([1, 2, 2, 3, 3, 3, 3, 3, 3, 4])) {
    this.hypotheses.set(this.hypothesesMade, clause);
    this.solver.addHypothesis(clause, this.hypothesesMade);
    this.hypothesesMade++;
  }

  /** As the learner does, this adds a hypothesis that the last model breaks. */
  blockModel() {
    const departures = this.solver.departures();
    if (departures.length === 0) return;
    const chosen = this.dice.times(1 + this.dice.below(4), () => this.dice.pick(departures));
    this.addHypothesis([...new Set(chosen)].map(complement));
  }

  withdraw() {
    const number = this.dice.below(this.hypothesesMade + 1);
    this.hypotheses.delete(number);
    this.solver.withdraw(number);
  }

  ordinaryAnswer(question, hypotheses) {
    const solver = new CdclSolver(new Budget());
    this.dice.times(this.variables, () => solver.newVariable());
    for (const clause of [...this.clauses, ...hypotheses]) solver.addClause([...clause]);
    return solver.solve(question);
  }

  /** Requires a true model, or else a refutation from the used hypotheses alone. */
  expectRightAnswer(question) {
    const { solver, hypotheses } = this;
    const answer = solver.solve(question, Infinity);
    if (answer === 'satisfiable') {
      const all = [...this.clauses, ...hypotheses.values(), ...question.map((literal) => [literal])];
      expect(all.filter((clause) => !clause.some((literal) => solver.isTrue(literal)))).toEqual([]);
      const departures = [...this.base.keys()].filter((literal) => solver.isTrue(literal) && this.base[literal] === 0);
      expect(solver.departures().sort()).toEqual(departures.sort());
    } else {
      expect([...solver.used].filter((number) => !hypotheses.has(number))).toEqual([]);
      const used = [...solver.used].map((number) => hypotheses.get(number));
      expect([answer, this.ordinaryAnswer(question, used)]).toEqual(['unsatisfiable', 'unsatisfiable']);
    }
    return answer;
  }
}

describe('the local solver', () => {
  test('answers rightly while clauses and hypotheses come and go', () => {
    const dice = new Dice(1);
    const tally = new Tally();
    for (let round = 0; round < 100; round++) {
      const formula = new RandomFormula(dice);
      let question = [];
      for (let turn = 0; turn < 30; turn++) {
        const change = () => formula[dice.pick(['addHypothesis', 'addHypothesis', 'withdraw', 'addClause'])]();
        dice.times(dice.below(4), change);
        if (dice.below(2) === 0) question = formula.literals(1 + dice.below(4));
        tally.add(formula.expectRightAnswer(question));
        if (formula.solver.used.size > 0) tally.add('refuted by hypotheses');
      }
    }
    tally.expectAtLeast(300, ['satisfiable', 'unsatisfiable', 'refuted by hypotheses']);
  });

  test('takes a question up again as its models are ruled out, and forgets what is withdrawn', () => {
    const dice = new Dice(2);
    const tally = new Tally();
    for (let round = 0; round < 600; round++) {
      const formula = new RandomFormula(dice);
      dice.times(dice.below(12), () => formula.addHypothesis());
      const question = formula.literals(2 + dice.below(3));
      if (question.every((literal) => formula.base[literal] === 1)) continue;
      while (formula.expectRightAnswer(question) === 'satisfiable') {
        dice.times(1 + dice.below(2), () => formula.blockModel());
        tally.add('asked again');
      }
      if (formula.solver.used.size > 1) tally.add('refuted by several');
      while (formula.hypotheses.size > 0) formula.withdraw();
      expect(formula.expectRightAnswer(question)).toBe(formula.ordinaryAnswer(question, []));
    }
    tally.expectAtLeast(100, ['asked again', 'refuted by several']);
  });

  test('gives up when its patience runs out, and is none the worse for it', () => {
    const dice = new Dice(3);
    const tally = new Tally();
    for (let round = 0; round < 600; round++) {
      const formula = new RandomFormula(dice);
      dice.times(5, () => formula.addHypothesis());
      const question = formula.literals(3);
      const hasty = formula.solver.solve(question, 1);
      expect(['undecided', formula.expectRightAnswer(question)]).toContain(hasty);
      tally.add(hasty);
    }
    tally.expectAtLeast(20, ['undecided']);
  });

  test('leaves alone what a question does not touch', () => {
    const [a, b, c, d] = [0, 1, 2, 3].map((variable) => withSign(variable, 0));
    const solver = new LocalSolver(Uint8Array.of(0, 1, 0, 1, 0, 1, 0, 1), new Budget());
    solver.addClause([complement(a), b]);
    solver.addClause([complement(c), a, d]);
    expect([solver.solve([a], Infinity), solver.departures()]).toEqual(['satisfiable', [a, b]]);
  });
});

const randomClause = (dice, literals) => dice.times(1 + dice.below(3), () => eitherWay(dice, dice.pick(literals)));

/** A learner for three properties of a random circuit. Most of their parts are picked for being true. */
function randomLearner(dice) {
  const { circuit, inputs, state, facts, wires } = randomMachine(dice);
  const candidates = dice.times(30, () => circuit.any(randomClause(dice, dice.pick([state, state, wires]))));
  const before = new StateGraph(circuit);
  const subtle = candidates.filter((literal) => before.isAlwaysTrue(literal) && !before.implies([], literal));
  const part = () => dice.pick(subtle.length > 0 && dice.below(4) > 0 ? subtle : candidates);
  const task = {
    properties: dice.times(3, () => dice.times(1 + dice.below(2), part)),
    guesses: [
      ...dice.times(dice.below(8), () => randomClause(dice, dice.pick([state, [...state, ...facts], wires]))),
      ...(dice.below(2) === 0 ? definitionsOf(circuit, circuit.latches) : []),
    ],
    features: dice.pick([[], facts, wires]),
    weights: new Map(),
    inputs: patternsOf(inputs.map((input) => eitherWay(dice, input))),
  };
  const wholes = task.properties.map((parts) => circuit.all(parts));
  const learner = new InvariantLearner(circuit, task, new Budget());
  return { circuit, wholes, learner, graph: new StateGraph(circuit) };
}

/** Requires that what the learner claims of a property is so, and gives its verdict. */
function checkedVerdict({ circuit, wholes, learner, graph }, property) {
  const witness = learner.witnessAgainst(property);
  if (witness !== undefined) expect(replayWitness(circuit, witness, wholes[property])).toBe(true);
  if (!learner.isProved(property)) return witness === undefined ? 'open' : 'violated';
  expect(graph.isAlwaysTrue(wholes[property])).toBe(true);
  expect(graph.implies(learner.invariant, wholes[property])).toBe(true);
  return 'proved';
}

describe('the learner', () => {
  test.each([
    { samples: 'many', steps: 32, maxOpen: 0.05 },
    { samples: 'hardly any', steps: 2, maxOpen: 0.15 },
  ])('agrees with explicit search on random circuits, from $samples samples', ({ steps, maxOpen }) => {
    const dice = new Dice(steps);
    const tally = new Tally();
    const rounds = 200;
    for (let round = 0; round < rounds; round++) {
      const subject = randomLearner(dice);
      const { learner, graph, wholes } = subject;
      dice.times(1 + dice.below(3), () => learner.simulate(steps));
      for (const property of wholes.keys()) learner.learnProofOf(property, 2e4);
      learner.tryHarder();
      for (const property of wholes.keys()) learner.learnProofOf(property, 2e4);
      expect(graph.survivorsOf(learner.invariant), `round ${round}`).toEqual(learner.invariant);
      for (const property of wholes.keys()) tally.add(checkedVerdict(subject, property));
    }
    tally.expectAtLeast(100, ['proved', 'violated']);
    expect(tally.counts.open ?? 0).toBeLessThan(maxOpen * 3 * rounds);
  });

  test('has an inductive invariant whenever its effort runs out, and goes on from there', () => {
    const dice = new Dice(5);
    const tally = new Tally();
    for (let round = 0; round < 100; round++) {
      const subject = randomLearner(dice);
      const { learner, graph } = subject;
      learner.simulate(4);
      const verdicts = dice.times(24, (turn) => {
        if (turn % 8 === 7) learner.simulate(4);
        learner.learnProofOf(turn % 3, dice.below(30));
        expect(graph.survivorsOf(learner.invariant), `round ${round}`).toEqual(learner.invariant);
        return checkedVerdict(subject, turn % 3);
      });
      tally.add(`${verdicts[0]}, then ${verdicts.at(-3)}`);
    }
    tally.expectAtLeast(10, ['open, then proved']);
  });

  test('does not prove what fails only after more steps than any sample has', () => {
    const circuit = new Circuit(new Budget());
    const tick = circuit.input('tick');
    let carry = tick;
    for (let bit = 0; bit < 9; bit++) {
      const latch = circuit.latch(`bit ${bit}`, false);
      latch.next = not(circuit.same(latch.current, carry));
      carry = circuit.and(carry, latch.current);
    }
    const neverHigh = not(circuit.latches[8].current);
    const task = { properties: [[neverHigh]], guesses: [[neverHigh]], features: [], weights: new Map() };
    const learner = new InvariantLearner(circuit, { ...task, inputs: patternsOf([tick]) }, new Budget());
    learner.simulate(8);
    expect(learner.witnessAgainst(0)).toBeUndefined();
    learner.learnProofOf(0, 1e6);
    expect([learner.isProved(0), learner.invariant]).toEqual([false, []]);
  });
});

describe('guesses', () => {
  test('are cut down to their largest inductive subset, in whatever tiers they come', () => {
    const dice = new Dice(6);
    const tally = new Tally();
    for (let round = 0; round < 200; round++) {
      const { circuit, inputs, state, wires } = randomMachine(dice);
      const fact = () => [...new Map(randomClause(dice, state).map((each) => [nodeOf(each), each])).values()];
      const tiers = dice.times(3, () => dice.times(dice.below(15), fact));
      const aboutInputs = [[inputs[0]], [not(inputs[0]), state[0]]];
      const goals = dice.times(8, () => circuit.any(randomClause(dice, wires)));
      const groups = [
        { clauses: tiers[0], isEarly: true },
        { clauses: tiers[1], isWide: true },
        { clauses: [...tiers[2], ...aboutInputs] },
      ];
      const proved = proveGuesses(circuit, groups, goals, new Budget());
      const graph = new StateGraph(circuit);
      const expected = graph.largestInductiveSubset(tiers.flat());
      expect(proved.clauses, `round ${round}`).toEqual(expected);
      expect(proved.consequences).toEqual(new Set(goals.filter((goal) => graph.implies(expected, goal))));
      if (expected.length > 0) tally.add('some kept');
      if ([...proved.consequences].some((goal) => !graph.implies([], goal))) tally.add('of use');
    }
    tally.expectAtLeast(50, ['some kept', 'of use']);
  });

  test('from the definitions of latches are true after every step', () => {
    const dice = new Dice(7);
    const tally = new Tally();
    for (let round = 0; round < 100; round++) {
      const { circuit } = randomMachine(dice);
      const guesses = definitionsOf(circuit, circuit.latches);
      const graph = new StateGraph(circuit);
      const later = [...new Set(graph.steps.map(({ next }) => graph.stepsFrom(next)[0]))];
      expect(guesses.filter((clause) => !later.every(({ isTrue }) => clause.some(isTrue)))).toEqual([]);
      if (guesses.length > 0) tally.add('some found');
    }
    tally.expectAtLeast(20, ['some found']);
  });
});

/** A one-hot ring of stages, of which the first is its rest. Each hands over to the next on an input of its own. */
function addOneHotMachine(circuit, name, length) {
  const inputs = Array.from({ length }, (_, index) => circuit.input(`${name} leaves ${index}`));
  const stages = inputs.map((_, index) => circuit.latch(`${name} in ${index}`, index === 0));
  for (const [index, stage] of stages.entries()) {
    const enters = circuit.and(stages.at(index - 1).current, inputs.at(index - 1));
    stage.next = circuit.or(enters, circuit.and(stage.current, not(inputs[index])));
  }
  return { inputs, stages };
}

describe('stages', () => {
  test('of two one-hot machines are found in order, and are not mixed up', () => {
    const circuit = new Circuit(new Budget());
    const machines = [addOneHotMachine(circuit, 'a', 5), addOneHotMachine(circuit, 'b', 3)];
    const inputs = patternsOf(machines.flatMap((machine) => machine.inputs));
    const { features, guesses } = findStages(circuit, circuit.latches, inputs, new Budget());
    const latchesOf = (literal) => circuit.latches.filter(({ node }) => circuit.cone([literal], false).has(node));
    expect(features.map((feature) => latchesOf(feature).map(({ name }) => name))).toEqual([
      ['a in 1', 'a in 2'],
      ['a in 1', 'a in 2', 'a in 3'],
      ['a in 1', 'a in 2', 'a in 3', 'a in 4'],
      ['b in 1', 'b in 2'],
    ]);
    const anyOf = (latches) => circuit.any(latches.map(({ current }) => current));
    expect(features).toEqual(features.map((feature) => anyOf(latchesOf(feature))));
    const [, first, second, third] = machines[0].stages;
    expect(guesses).toHaveLength(features.length);
    expect(guesses).toContainEqual([not(third.current), not(anyOf([first, second]))]);
  });

  test('are not found in a shift register, whose latches may be on together', () => {
    const circuit = new Circuit(new Budget());
    const input = circuit.input('in');
    for (const name of 'abcd') circuit.latch(name, false).next = circuit.latches.at(-2)?.current ?? input;
    const found = findStages(circuit, circuit.latches, patternsOf([input]), new Budget());
    expect(found).toEqual({ features: [], guesses: [] });
  });
});

/** The runs that have one step less, or one input less active in one step. */
function simplerRuns({ start, inputs: steps }, activeInputs) {
  const withRest = (nodes, active) => {
    const others = nodes.filter((node) => node !== nodeOf(active));
    return isNegated(active) ? [...others, nodeOf(active)] : others;
  };
  const quieter = steps.flatMap((nodes, step) =>
    activeInputs
      .map((active) => withRest(nodes, active))
      .filter(({ length }) => length !== nodes.length)
      .map((changed) => steps.with(step, changed)),
  );
  const shorter = steps.map((_, step) => steps.toSpliced(step, 1)).filter(({ length }) => length > 0);
  return [...quieter, ...shorter].map((inputs) => ({ start, inputs }));
}

describe('a shrunk witness', () => {
  test('still breaks the property, and no single step or action can be left out of it', () => {
    const dice = new Dice(8);
    const tally = new Tally();
    for (let round = 0; round < 1500; round++) {
      const { circuit, inputs, state } = randomMachine(dice);
      const property = circuit.any(randomClause(dice, state));
      const someOf = (items) => items.filter(() => dice.below(2) === 0);
      const witness = {
        start: someOf(circuit.latches.filter(({ initial }) => initial === undefined)).map(({ node }) => node),
        inputs: dice.times(1 + dice.below(50), () => someOf(inputs).map(nodeOf)),
      };
      if (!replayWitness(circuit, witness, property)) continue;
      const active = inputs.map((input) => eitherWay(dice, input));
      const shrunk = shrinkWitness(circuit, property, witness, active, new Budget());
      expect(replayWitness(circuit, shrunk, property), `round ${round}`).toBe(true);
      expect(simplerRuns(shrunk, active).filter((run) => replayWitness(circuit, run, property))).toEqual([]);
      if (shrunk.inputs.length > 2) tally.add('of several steps');
    }
    tally.expectAtLeast(30, ['of several steps']);
  });

  test('has only the inputs that drive a machine to its last stage', () => {
    const circuit = new Circuit(new Budget());
    const { inputs, stages } = addOneHotMachine(circuit, 'a', 4);
    const all = [...inputs, ...addOneHotMachine(circuit, 'b', 40).inputs];
    const witness = { start: [], inputs: Array.from({ length: 100 }, () => all.map(nodeOf)) };
    const shrunk = shrinkWitness(circuit, not(stages[3].current), witness, all, new Budget());
    expect(shrunk.inputs).toEqual([...inputs.slice(0, 3).map((input) => [nodeOf(input)]), []]);
  });
});
