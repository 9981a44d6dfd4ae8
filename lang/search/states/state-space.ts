// The states that rules reach from a term, in the form that the explicit checker searches: each state is an integer.
//
// A state is stored as a vector of components (state-codec.ts). Its steps are found in one of two ways. Where it can,
// local-steps.ts gives the steps of local rules from its caches, and only the other rules, called global here, are
// applied to the state's term. Otherwise every rule is applied to the term.
//
// Successors are first written to a batch, and numbered only when they are asked for, so that the look-ups of several
// states can wait for memory together. The numbers must not depend on what was anticipated;
// test/lang/search/state-space.test.ts checks that they do not.

import type { Fraction } from '../../../checker/core/fraction.js';
import type { ExplicitSystem, Transitions } from '../../../checker/core/system.js';
import { hashOf, StateTable } from '../../../checker/storage/state-table.js';
import { TransitionBatch } from '../../../checker/storage/transition-batch.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import type { IndexedRule, RuleSet } from '../../rewrite/interpreter/rules.js';
import { Stepper, type SubtermPosition } from '../../rewrite/interpreter/stepper.js';
import { asLimit } from '../../rewrite/interpreter/tasks.js';
import { ARGUMENTS, NO_TERM } from '../../rewrite/terms/node.js';
import { CONTINUE } from '../callbacks.js';
import { Clock, NO_TIME, PAST_TIME_BOUND, tickDuration, tickTarget, type Timing } from '../time/clock.js';
import { Components } from './components.js';
import { allowsLocalSteps, localRulesOf } from './local-rules.js';
import { LocalSteps } from './local-steps.js';
import { guessStateShape, type StateShape } from './shape.js';
import { StateCodec } from './state-codec.js';

export const INITIAL_STATE = 0;

/** The position of the elapsed time in the vector of a clocked state. */
const ELAPSED = 0;

/** Whether a proposition holds in a state, given as a term and, if the state is clocked, the elapsed time. */
export type StateTest = (term: number, elapsed: Fraction | undefined) => boolean;

/** The states whose steps are in the batch, in the order in which they are expected to be asked for. */
interface BatchedStates {
  readonly states: number[];
  /** Where the steps of each end in the batch. */
  readonly ends: number[];
  /** The term of each if it had to be built, and otherwise NO_TERM. */
  readonly terms: number[];
  /** How much of the arrays is in use. They are never shortened. */
  count: number;
  /** The index of the state that is expected next. */
  next: number;
}

/** The state whose vector is in `table.vector`. */
interface LoadedState {
  state: number;
  length: number;
  /** NO_TERM until it is needed. */
  term: number;
}

export class StateSpace implements ExplicitSystem {
  readonly initialStates = [INITIAL_STATE];
  readonly labelCount: number;
  readonly shape: StateShape;
  readonly components: Components;
  readonly table: StateTable;
  readonly codec: StateCodec;
  /** The test of each proposition, by the number that `holds` is given. */
  readonly tests: StateTest[] = [];

  private readonly clock: Clock;
  private readonly stepper: Stepper;
  private readonly local: LocalSteps | undefined;
  /** For each frame, and then the body: the rules that apply at its top and are not local. */
  private readonly globalRules: (readonly IndexedRule[])[];
  /** Whether any step can happen that `local` does not give. If none can, a state's term need not be built. */
  private readonly hasGlobalSteps: boolean;
  /** Whether an equation may apply to a state even though each of its components is in normal form. */
  private readonly hasEquationsOnSpine: boolean;

  private readonly batch: TransitionBatch;
  private readonly batched: BatchedStates = { states: [], ends: [], terms: [], count: 0, next: 0 };
  private readonly loaded: LoadedState = { state: -1, length: 0, term: NO_TERM };
  /** An exception may leave the caches half written, so it is kept here and thrown again at every later question. */
  private failure: unknown;

  /** Without `timing`, tick rules are rules like any other. */
  constructor(
    private readonly evaluator: Evaluator,
    readonly rules: RuleSet,
    initial: number,
    private readonly timing?: Timing,
  ) {
    const { store, theory } = evaluator;
    this.labelCount = rules.clauses.length;
    this.shape = guessStateShape(store, initial);
    this.components = new Components(store);
    this.codec = new StateCodec(store, this.components, this.shape, timing?.clocked ? ELAPSED + 1 : 0);
    this.table = new StateTable(store.budget);
    this.batch = new TransitionBatch(this.table, store.budget);
    this.clock = new Clock(evaluator, timing?.timeBound);
    this.stepper = new Stepper(evaluator, rules);

    const spine = spineOf(this.shape);
    this.hasEquationsOnSpine = spine.some((operator) => theory.equationsOf(operator).length > 0);
    this.local = this.makeLocalSteps(spine);
    this.globalRules = spine.map((operator, level) => this.globalRulesAt(operator, level));
    this.hasGlobalSteps = this.globalRules.some((each) => each.length > 0) || mayRewriteSides(this.shape, rules);

    const length = this.codec.encode(initial);
    this.table.intern(this.codec.vector, 0, length, hashOf(this.codec.vector, length));
  }

  /** The term is valid only until `successors` or `anticipate` is next called, since they may collect it. */
  termOf(state: number): number {
    const { loaded, batched } = this;
    if (this.isNextInBatch(state) && batched.terms[batched.next] !== NO_TERM) return batched.terms[batched.next];
    this.load(state);
    if (loaded.term === NO_TERM) loaded.term = this.codec.decode(this.table.vector, loaded.length);
    return loaded.term;
  }

  /** The time since the start, if states are clocked. */
  elapsedAt(state: number): Fraction | undefined {
    if (!this.timing?.clocked) return undefined;
    this.load(state);
    return this.clock.times[this.table.vector[ELAPSED]];
  }

  timeOf(duration: number): Fraction {
    return this.clock.times[duration];
  }

  holds(state: number, proposition: number): boolean {
    if (this.failure !== undefined) throw this.failure;
    try {
      return this.tests[proposition](this.termOf(state), this.elapsedAt(state));
    } catch (error) {
      this.fail(error);
    }
  }

  successors(state: number, out: Transitions): void {
    const { batched } = this;
    if (!this.isNextInBatch(state)) {
      this.startBatch();
      this.addToBatch(state);
    }
    const index = batched.next;
    batched.next++;
    const start = index === 0 ? 0 : batched.ends[index - 1];
    this.batch.resolve(start, batched.ends[index], out);
  }

  anticipate(states: Int32Array): void {
    this.startBatch();
    for (let index = 0; index < states.length; index++) this.addToBatch(states[index]);
    this.batch.prefetch();
  }

  /** Puts a state's vector in `table.vector`, and returns its length. */
  load(state: number): number {
    const { loaded } = this;
    if (loaded.state !== state) {
      loaded.state = state;
      loaded.length = this.table.read(state);
      loaded.term = NO_TERM;
    }
    return loaded.length;
  }

  private makeLocalSteps(spine: readonly Operator[]): LocalSteps | undefined {
    const { evaluator, rules } = this;
    const { frames, body } = this.shape;
    if (!body?.comm || !allowsLocalSteps(evaluator, rules, spine)) return undefined;
    const localRules = localRulesOf(evaluator.theory, rules, frames, body);
    return new LocalSteps(evaluator, this.stepper, this.components, this.codec, body, localRules, this.addLocalStep);
  }

  private globalRulesAt(operator: Operator, level: number): IndexedRule[] {
    const localHere = this.local?.rules.filter((rule) => rule.level === level) ?? [];
    return this.rules.at(operator).filter(({ label }) => !localHere.some((rule) => rule.label === label));
  }

  private fail(error: unknown): never {
    this.failure = asLimit(error);
    throw this.failure;
  }

  private isNextInBatch(state: number): boolean {
    const { batched } = this;
    return batched.next < batched.count && batched.states[batched.next] === state;
  }

  /** Empties the batch. No term is in use then, so this is where the heap is collected. */
  private startBatch(): void {
    if (this.failure !== undefined) throw this.failure;
    this.batch.end = 0;
    this.batched.count = 0;
    this.batched.next = 0;
    const collected = this.components.collectIfDue();
    if (collected) this.loaded.term = NO_TERM;
  }

  private addToBatch(state: number): void {
    const { local, table, batched } = this;
    const length = this.load(state);
    try {
      if (local !== undefined && this.codec.fitsShape(table.vector, length) && local.load(table.vector, length)) {
        if (this.hasGlobalSteps) this.addGlobalSteps(this.termOf(state));
        local.expand();
      } else {
        this.stepper.rewrite(this.termOf(state), this.addStep);
      }
    } catch (error) {
      this.fail(error);
    }
    batched.states[batched.count] = state;
    batched.ends[batched.count] = this.batch.end;
    batched.terms[batched.count] = this.loaded.term;
    batched.count++;
  }

  /** Walks from the top of a state to its body, and adds the steps of global rules and the steps inside the sides. */
  private addGlobalSteps(term: number): void {
    const { stepper, globalRules, addStep } = this;
    const { store } = this.evaluator;
    const { frames, body } = this.shape;
    let parent: SubtermPosition = { term, parent: undefined, index: 0 };
    for (let level = 0; level < frames.length; level++) {
      const { operator, hole } = frames[level];
      stepper.rewriteAt(parent, globalRules[level], addStep);
      for (let index = 0; index < operator.arity; index++) {
        if (index === hole || !this.rules.mayRewrite(operator.domain[index])) continue;
        stepper.rewriteFrom({ term: store.words[parent.term + ARGUMENTS + index], parent, index }, addStep);
      }
      parent = { term: store.words[parent.term + ARGUMENTS + hole], parent, index: hole };
    }
    // A body of one element has no operator of its own, and `local` gives all the steps of that element.
    const hasSeveralElements = store.operatorIdOf(parent.term) === body?.id;
    if (hasSeveralElements) stepper.rewriteAt(parent, globalRules[frames.length], addStep);
  }

  /** Adds a step from the loaded state, as the stepper gives it. */
  private readonly addStep = (result: number, label: number, givenDuration: number): boolean => {
    const { evaluator, timing } = this;
    const duration = timing === undefined ? NO_TERM : tickDuration(evaluator, result, givenDuration);
    if (duration === NO_TERM) this.addTransition(result, this.table.vector[ELAPSED], label, NO_TIME);
    else this.addTick(tickTarget(evaluator, result, givenDuration), label, duration);
    return CONTINUE;
  };

  /** A tick of length zero is left out. So is one that passes the time bound, unless it is to become a loop. */
  private addTick(target: number, label: number, durationTerm: number): void {
    const { clock, table, timing } = this;
    const duration = clock.durationOf(durationTerm, this.rules.statementOf(label).location);
    if (duration === NO_TIME) return;
    const elapsed = timing?.clocked ? clock.advance(table.vector[ELAPSED], duration) : NO_TIME;
    if (elapsed !== PAST_TIME_BOUND) this.addTransition(target, elapsed, label, duration);
    else if (timing?.loopsAtTimeBound) this.batch.add(table.vector, this.loaded.length, label, NO_TIME);
  }

  /** `elapsed` is the time at the target. It is ignored unless states are clocked. */
  private addTransition(target: number, elapsed: number, label: number, duration: number): void {
    const { codec } = this;
    if (this.timing?.clocked) codec.vector[ELAPSED] = elapsed;
    const length = codec.encode(target);
    this.batch.add(codec.vector, length, label, duration);
  }

  /** Adds a step that `local` has written to the codec's vector. Its term is built only if an equation may apply. */
  private readonly addLocalStep = (length: number, label: number): void => {
    const { codec } = this;
    if (this.hasEquationsOnSpine) this.addStep(codec.decode(codec.vector, length, this.reduce), label, NO_TERM);
    else this.batch.add(codec.vector, length, label, NO_TIME);
  };

  private readonly reduce = (operator: Operator, args: number[]): number => this.evaluator.apply(operator, args);
}

/** The operators from the top of a state to its body, the body's own included. */
function spineOf({ frames, body }: StateShape): Operator[] {
  const operators = frames.map((frame) => frame.operator);
  return body === undefined ? operators : [...operators, body];
}

/** Whether a rule may apply inside an argument of a frame other than its hole. */
function mayRewriteSides({ frames }: StateShape, rules: RuleSet): boolean {
  return frames.some(({ operator, hole }) =>
    operator.domain.some((kind, index) => index !== hole && rules.mayRewrite(kind)),
  );
}
