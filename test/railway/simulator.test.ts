// Holds the circuit that proofs run on and the train-by-train simulator to each other, on the same random choices.

import { describe, expect, test } from 'vitest';
import { LOW, nodeOf } from '../../checker/circuit/circuit.js';
import { Budget } from '../../checker/core/budget.js';
import { CircuitSimulator } from '../../checker/symbolic/simulation.js';
import { isChosenEachScan } from '../../ladder/model/program.js';
import { hazardsOf } from '../../railway/safety/model/hazards.js';
import { Railway } from '../../railway/safety/model/railway.js';
import { SAFETY_PROPERTIES } from '../../railway/safety/plan/hazards.js';
import { randomRun } from '../../railway/safety/simulator/random-run.js';
import { RailwaySimulator } from '../../railway/safety/simulator/simulator.js';
import {
  bayInterlocking,
  interlockingFixture,
  planOf,
  relayInterlocking,
  withEachContactDropped,
} from '../support/plans.js';

const STEPS = 80;
const TRAIN = 'examples/braking/passenger.yaml';
const EXAMPLES = ['pentagon', 'junction', 'passing-loop', 'double-junction', 'terminus'];
const RELAY_PROGRAMS = ['junction', 'passing-loop'];
const BAY_PROGRAMS = [
  'bay',
  'normal-call',
  'opposing',
  'stuck-green',
  'track-relays',
  'trapped',
  'turn-back',
  'undetected',
];

const SIGNAL_AT_BORDER = {
  layout: interlockingFixture('edge-signals.yaml'),
  table: interlockingFixture('edge-signals.csv'),
};
const LONG_BORDER_LINE = { layout: interlockingFixture('long-entry.yaml') };
const SHORT_SECTIONS = { layout: interlockingFixture('short-sections.yaml'), train: TRAIN };
const PAST_A_SIGNAL = { ...SHORT_SECTIONS, table: interlockingFixture('past-a-signal.csv') };

/** Every choice, by kind, whether or not the circuit has an input for it. */
function subjectsByKind({ layout }) {
  const ways = [...Array(2 * layout.tracks.length).keys()];
  const kinds = (names, subjects) => names.map((kind) => [kind, subjects]);
  return new Map([
    ...kinds(['arrival', 'enters', 'stop', 'timer', 'turns back', 'comes in'], layout.routeEnds),
    ...kinds(['advances', 'withdraws', 'clears'], ways),
    ...kinds(['finishes'], layout.points),
  ]);
}

/** The facts that are compared after each step. Each has a literal of the circuit, and a way to ask the simulator. */
function factsOf(railway) {
  const { plan, circuit, track, authorities } = railway;
  const { layout } = plan;
  const fact = (name, literal, holds) => ({ name, literal, holds });
  const ofSomeTrain = (name, literal, holds) => fact(name, literal, ({ trains }) => trains.some(holds));
  const coils = plan.program.variables.filter(({ role }) => role === 'coil');
  const coilFacts = coils.map((coil) =>
    fact(coil.name, railway.interlocking.scan.valueOf(coil), ({ interpreter }) => interpreter.isTrue(coil)),
  );
  const hazards = hazardsOf(railway);
  const hazardFact = (property, section) => {
    const here = (hazards.get(property) ?? []).filter((hazard) => hazard.section === section);
    return fact(`${property} in ${section.name}`, circuit.any(here.map(({ happens }) => happens)), (_, found) =>
      found.some((hazard) => hazard.property === property && hazard.section === section),
    );
  };
  return [
    ...coilFacts,
    ...layout.sections.flatMap((section) => [
      fact(`${section.name} occupied`, track.occupied(section, 'after'), (simulator) => simulator.isOccupied(section)),
      ...SAFETY_PROPERTIES.map((property) => hazardFact(property, section)),
    ]),
    ...[...railway.points.states].flatMap(([each, { reverse, moving }]) => [
      fact(reverse.name, reverse.next, ({ points }) => points.get(each).reverse),
      fact(moving.name, moving.next, ({ points }) => points.get(each).isMoving),
    ]),
    ...[...track.ways].flatMap(([way, { front, train, ahead }]) => [
      ofSomeTrain(front.name, front.next, (each) => each.front === way),
      ofSomeTrain(train.name, train.next, ({ ways }) => ways.includes(way)),
      ofSomeTrain(ahead.name, ahead.next, ({ authority }) => authority.has(way)),
    ]),
    ...[...plan.entries].map(([end, entry]) =>
      ofSomeTrain(`${end.name} committed`, authorities.committed(end, 'after'), (each) => each.commitments.has(entry)),
    ),
  ];
}

// The circuit is known to part from the simulator in four kinds of step. A run is compared up to the first difference,
// which is excused only in such a step. Each is told by the entries, the choices, and the trains before and after.

/** In the circuit, that authority outlives the train. */
function leavesWithUnusedAuthority({ before, chooser }) {
  const leaves = ({ ways, front }) => front === undefined && ways.length === 1 && chooser('clears', ways[0]);
  return before.some((train) => train.authority.size > 0 && leaves(train));
}

/** In the circuit, a way has one authority, which any train may use up. */
function entersAuthorityOfAnother({ after }) {
  return after.some((train) => after.some((other) => other !== train && other.authority.has(train.front)));
}

/** In the circuit, a signal has one commitment, which all trains before it share. */
function sharesAnApproach({ entries, before }) {
  const isIn = (approach, way) => approach.way === way || approach.before.some((each) => isIn(each.approach, way));
  return entries.some(({ approach }) => approach && before.filter(({ front }) => isIn(approach, front)).length > 1);
}

/** The train has authority beyond the signal, which has just cleared. In the circuit, it leaves a commitment behind. */
function passesUncommitted({ entries, before, chooser }) {
  const does = ({ front, authority, commitments }, entry) =>
    front === entry.berth && authority.has(entry.end.beyond) && !commitments.has(entry) && chooser('advances', front);
  return before.some((train) => entries.some((entry) => does(train, entry)));
}

/** The last three kinds are excused only once the circuit itself has found that authorities overlap. */
function isKnownParting(step, haveAuthoritiesOverlapped) {
  if (leavesWithUnusedAuthority(step)) return true;
  return (
    haveAuthoritiesOverlapped && (entersAuthorityOfAnother(step) || sharesAnApproach(step) || passesUncommitted(step))
  );
}

/** The circuit of a plan, which can be run beside the simulator. */
class Comparison {
  constructor(plan) {
    this.plan = plan;
    const railway = new Railway(plan, new Budget());
    const { scan } = railway.interlocking;
    this.circuit = railway.circuit;
    const starts = plan.program.variables.map((variable) => ({ variable, node: nodeOf(scan.startOf(variable)) }));
    this.facts = factsOf(railway);
    this.overlaps = this.facts.filter(({ name }) => name.startsWith('no-authority-overlap'));
    this.choices = [...subjectsByKind(plan)]
      .flatMap(([kind, subjects]) => subjects.map((subject) => ({ kind, subject })))
      .map((choice) => ({ ...choice, input: railway.choices.find(choice.kind, choice.subject) }))
      .filter(({ input }) => input !== LOW);
    // A variable that the railway drives has no input of its own.
    const inputNames = new Map(this.circuit.inputs.map(({ node, name }) => [node, name]));
    this.freeInputs = starts.filter(({ variable, node }) => inputNames.get(node) === variable.name);
    this.openCoils = starts.filter(({ variable }) => variable.initial === undefined && !isChosenEachScan(variable));
  }

  /** The facts on which the two first differ in a run. There are none if they agree, or part in a known way. */
  differencesIn({ start, steps }) {
    const simulator = new RailwaySimulator(this.plan, start);
    const simulation = new CircuitSimulator(this.circuit);
    const set = (node, value) => (simulation.words[node] = value ? -1 : 0);
    for (const { variable, node } of this.openCoils) set(node, start.has(variable));
    let haveAuthoritiesOverlapped = false;
    for (const [step, { chooser, freeInputs }] of steps.entries()) {
      for (const { kind, subject, input } of this.choices) set(nodeOf(input), chooser(kind, subject));
      for (const { variable, node } of this.freeInputs) set(node, freeInputs.has(variable));
      simulation.evaluate();
      const before = simulator.trains;
      const hazards = simulator.step(chooser, freeInputs);
      const isTrue = (literal) => simulation.wordOf(literal) !== 0;
      haveAuthoritiesOverlapped ||= this.overlaps.some(({ literal }) => isTrue(literal));
      const differing = this.facts.filter(({ literal, holds }) => isTrue(literal) !== holds(simulator, hazards));
      if (differing.length > 0) {
        const taken = { entries: [...this.plan.entries.values()], before, after: simulator.trains, chooser };
        if (isKnownParting(taken, haveAuthoritiesOverlapped)) return [];
        return differing.map(({ name, literal }) => `step ${step}: the circuit has ${name} ${isTrue(literal)}`);
      }
      simulation.advance();
    }
    return [];
  }
}

/** Requires agreement in some random runs, and returns the properties that were violated in them. */
function expectAgreement(files, runs, firstSeed = 1) {
  const plan = planOf(files);
  const comparison = new Comparison(plan);
  const violated = new Set();
  for (let seed = firstSeed; seed < firstSeed + runs; seed++) {
    const run = randomRun(plan, seed, STEPS);
    expect(comparison.differencesIn(run), `${files.program?.name ?? ''} seed ${seed}`).toEqual([]);
    for (const property of run.firstHazards.keys()) violated.add(property);
  }
  return violated;
}

/** The same files, with a program whose signals and points do whatever its free inputs say. */
function withLawlessProgram(files, { proceed = false, twoCalls = false } = {}) {
  const { layout, table, entries } = planOf(files);
  const pointsCoils = twoCalls ? ['_n', '_r'] : ['_rev'];
  const coils = [
    ...(proceed ? [...entries.keys()].map(({ name }) => `${name}_green`) : []),
    ...table.map(({ id }) => (proceed ? `${id}_set` : `${id}_green`)),
    ...layout.points.flatMap(({ name }) => pointsCoils.map((suffix) => name + suffix)),
  ];
  const text = coils.map((coil) => `input ${coil}_key\ninitially ${coil} = either\n${coil} := ${coil}_key\n`).join('');
  const naming = twoCalls ? { 'call-normal': '{points}_n', 'call-reverse': '!{points}_r' } : {};
  return { ...files, program: { name: 'lawless.ladder', text }, naming };
}

describe('the circuit and the simulator agree', () => {
  test.each(EXAMPLES)('on %s, with its generated program', (name) => {
    expect([...expectAgreement({ layout: `examples/layouts/${name}.yaml` }, 8)]).toEqual([]);
  });

  test.each(RELAY_PROGRAMS)('on the relay program for %s', (name) => {
    expectAgreement(relayInterlocking(name), 16);
  });

  test.each(RELAY_PROGRAMS)('on mutants of the relay program for %s', (name) => {
    const files = relayInterlocking(name);
    const mutants = withEachContactDropped(files.program).filter((_, index) => index % 3 === 0);
    const violated = mutants.flatMap((program, index) => [...expectAgreement({ ...files, program }, 1, index)]);
    expect(violated).not.toEqual([]);
  });

  test.each(BAY_PROGRAMS)('on the bay, with %s.ladder', (name) => {
    expectAgreement(bayInterlocking(name), 12);
  });

  test('on a signal with no route in the table', () => {
    const files = bayInterlocking('stuck-green', 'bay-without-outD');
    expect(planOf(files).unlisted.map(({ entry }) => entry.name)).toEqual(['SD']);
    expect(expectAgreement(files, 16)).toContain('no-authority-overlap');
  });

  test('on inputs and timers that are shared', () => {
    const ioList = ({ names: { sections, posts } }) => [
      {
        role: 'occupied',
        elements: [...sections.get('UB'), ...sections.get('DB')],
        variable: { name: 'UB_TPR', isNegated: true },
      },
      {
        role: 'approach-timer',
        elements: [posts.get('S2'), posts.get('S3')],
        variable: { name: 'S2_JR', isNegated: false },
      },
    ];
    expectAgreement({ ...relayInterlocking('junction'), ioList }, 12);
  });

  test('on the first revision of the model', () => {
    expectAgreement({ ...bayInterlocking('opposing'), revision: 1 }, 12);
  });

  test('on a signal at a border', () => {
    expect([...planOf(SIGNAL_AT_BORDER).entries.values()].some(({ berth }) => berth === undefined)).toBe(true);
    expect(expectAgreement(SIGNAL_AT_BORDER, 16)).toContain('no-collision');
  });

  test('on a border line of several sections', () => {
    expect(planOf(LONG_BORDER_LINE).borders.lines.map(({ sections }) => sections.length)).toEqual([3]);
    expectAgreement(LONG_BORDER_LINE, 16);
  });

  test('on approaches that are longer than the berth', () => {
    expect([...planOf(SHORT_SECTIONS).entries.values()].some(({ approach }) => approach.before.length > 0)).toBe(true);
    expectAgreement(SHORT_SECTIONS, 16);
    expectAgreement({ ...LONG_BORDER_LINE, train: TRAIN }, 8);
    expectAgreement({ layout: interlockingFixture('fast-junction.yaml'), train: TRAIN }, 8);
    expectAgreement({ ...relayInterlocking('passing-loop'), train: TRAIN }, 8);
  });

  test('on a route that runs past a signal', () => {
    expectAgreement(PAST_A_SIGNAL, 16);
  });

  test('on programs that keep no rules, under which every hazard happens', () => {
    const stations = [
      SHORT_SECTIONS,
      SIGNAL_AT_BORDER,
      LONG_BORDER_LINE,
      PAST_A_SIGNAL,
      { ...PAST_A_SIGNAL, train: undefined },
      { layout: 'examples/layouts/terminus.yaml' },
    ];
    const violated = stations.flatMap((files) => [
      ...expectAgreement(withLawlessProgram(files), 8),
      ...expectAgreement(withLawlessProgram(files, { proceed: true, twoCalls: true }), 8),
    ]);
    expect(new Set(violated)).toEqual(new Set(SAFETY_PROPERTIES));
  });
});

describe('random runs', () => {
  /** What the simulator goes through in a run, if one kind of choice is never made. */
  function historyOf(plan, { start, steps }, omittedKind) {
    const simulator = new RailwaySimulator(plan, start);
    const coils = plan.program.variables.filter(({ role }) => role === 'coil');
    return steps.map(({ chooser, freeInputs }) => {
      if (!simulator.hasEnded)
        simulator.step((kind, subject) => kind !== omittedKind && chooser(kind, subject), freeInputs);
      const trains = simulator.trains.map(({ ways, front, commitments }) => [ways, front, commitments.size]);
      return JSON.stringify([
        trains,
        [...simulator.points.values()],
        coils.map((coil) => simulator.interpreter.isTrue(coil)),
      ]);
    });
  }

  test('give every kind of choice an effect, in runs that are compared above', () => {
    const plans = [relayInterlocking('passing-loop'), SIGNAL_AT_BORDER].map(planOf);
    const runs = plans.flatMap((plan) =>
      [1, 2, 3, 4, 5, 6].map((seed) => ({ plan, run: randomRun(plan, seed, STEPS) })),
    );
    const hasEffect = (kind) =>
      runs.some(({ plan, run }) => historyOf(plan, run, kind).join() !== historyOf(plan, run).join());
    expect([...subjectsByKind(plans[0]).keys()].filter((kind) => !hasEffect(kind))).toEqual([]);
  });

  test('are the same for the same seed', () => {
    const plan = planOf(bayInterlocking('bay'));
    expect(historyOf(plan, randomRun(plan, 7, STEPS))).toEqual(historyOf(plan, randomRun(plan, 7, STEPS)));
  });

  test('end at a collision, after which the simulator refuses to go on', () => {
    const plan = planOf(SIGNAL_AT_BORDER);
    const runs = [...Array(16).keys()].map((seed) => randomRun(plan, seed, STEPS));
    const { start, steps, firstHazards } = runs.find((run) => run.firstHazards.has('no-collision'));
    expect(firstHazards.get('no-collision')).toMatchObject({ step: steps.length - 1, section: { name: 'Cross' } });
    const simulator = new RailwaySimulator(plan, start);
    for (const { chooser, freeInputs } of steps) simulator.step(chooser, freeInputs);
    expect(simulator.hasEnded).toBe(true);
    expect(() => simulator.step(() => false, new Set())).toThrow('cannot go on');
  });
});
