import type { Fraction } from '../../../checker/core/fraction.js';
import type { ExplicitSystem, Transitions } from '../../../checker/core/system.js';
import { hashOf, StateTable } from '../../../checker/storage/state-table.js';
import { TransitionBatch } from '../../../checker/storage/transition-batch.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import type { IndexedRule, RuleSet } from '../../rewrite/interpreter/rules.js';
import { type SubtermPosition, Stepper } from '../../rewrite/interpreter/stepper.js';
import { asLimit } from '../../rewrite/interpreter/tasks.js';
import { ARGUMENTS, NO_TERM } from '../../rewrite/terms/node.js';
import { Clock, PAST_DEADLINE, splitTick, type Timing } from '../time/clock.js';
import { Components } from './components.js';
import { type Layout, layoutOf } from './shape.js';
import { type LocalRule, localRulesOf } from './local-rules.js';
import { LocalSteps } from './local-steps.js';
import { StateCodec } from './state-codec.js';

/** Whether a proposition holds in a state, given as a term and, if the clock is part of it, the elapsed time. */
export type StateTest = (term: number, elapsed: Fraction | undefined) => boolean;

/** The states that rules reach from a term, as the checker sees them. State 0 is the initial one. */
export class StateSpace implements ExplicitSystem {
  readonly initialStates = [0];
  readonly labelCount: number;
  readonly layout: Layout;
  readonly components: Components;
  readonly table: StateTable;
  readonly codec: StateCodec;
  /** By the numbers that `holds` is asked about. */
  readonly tests: StateTest[] = [];
  private readonly clock: Clock;
  private readonly stepper: Stepper;
  private readonly local: LocalSteps | undefined;
  /** For each frame, and then the body: the rules at its top that are not local. */
  private readonly globalRules: (readonly IndexedRule[])[] = [];
  private readonly hasGlobalSteps: boolean;
  /** Whether normal components put together can still be reducible. */
  private readonly combinationsReduce: boolean;
  private readonly batch: TransitionBatch;
  /** States whose steps are in the batch: where each one's end, its term if that was built, and whose turn it is. */
  private readonly ahead = { states: [] as number[], ends: [] as number[], terms: [] as number[], count: 0, next: 0 };
  private current = { state: -1, length: 0, term: NO_TERM };
  /** Caches may be half written after an exception, so it is thrown again at every later question. */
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
    const { frames, body } = (this.layout = layoutOf(store, initial));
    this.components = new Components(store);
    this.codec = new StateCodec(store, this.components, this.layout, timing?.clocked ? 1 : 0);
    this.table = new StateTable(store.budget);
    this.batch = new TransitionBatch(this.table, store.budget);
    this.clock = new Clock(evaluator, timing?.deadline);
    this.stepper = new Stepper(evaluator, rules);
    const spine = [...frames.map((frame) => frame.operator), ...(body ? [body] : [])];
    this.combinationsReduce = spine.some((operator) => theory.equationsOf(operator).length > 0);
    const isOpen = spine.every(
      (operator) =>
        operator.attributes.frozen === undefined &&
        operator.strategy === undefined &&
        !evaluator.builtins.computes(operator),
    );
    const ticksInside = rules.clauses.some(
      ({ results, patterns: [left] }) =>
        results.length > 1 && left.type === 'application' && left.operator !== spine[0],
    );
    let localRules: LocalRule[] = [];
    if (body?.comm && isOpen && !ticksInside) {
      localRules = localRulesOf(rules, frames, body, theory.shapes, store.signature.sorts);
      this.local = new LocalSteps(
        evaluator,
        this.stepper,
        this.components,
        this.codec,
        body,
        localRules,
        this.addLocalStep,
      );
    }
    this.globalRules = spine.map((operator, level) =>
      rules
        .at(operator)
        .filter(({ label }) => !localRules.some((rule) => rule.label === label && rule.level === level)),
    );
    this.hasGlobalSteps =
      this.globalRules.some((each) => each.length > 0) ||
      frames.some(({ operator, hole }) => operator.domain.some((kind, i) => i !== hole && rules.mayRewrite(kind)));
    const length = this.codec.encode(initial);
    this.table.intern(this.codec.vector, 0, length, hashOf(this.codec.vector, length));
  }

  /** Valid only until `successors` or `anticipate` is next called, which may collect it. */
  termOf(state: number): number {
    const { current, ahead } = this;
    if (this.isNext(state) && ahead.terms[ahead.next] !== NO_TERM) return ahead.terms[ahead.next];
    this.load(state);
    if (current.term === NO_TERM) current.term = this.codec.decode(this.table.vector, current.length);
    return current.term;
  }

  elapsedAt(state: number): Fraction | undefined {
    if (!this.timing?.clocked) return undefined;
    this.load(state);
    return this.clock.times[this.table.vector[0]];
  }

  timeOf(duration: number): Fraction {
    return this.clock.times[duration];
  }

  holds(state: number, proposition: number): boolean {
    if (this.failure !== undefined) throw this.failure;
    try {
      return this.tests[proposition](this.termOf(state), this.elapsedAt(state));
    } catch (error) {
      throw (this.failure = asLimit(error));
    }
  }

  successors(state: number, out: Transitions): void {
    const { ahead } = this;
    if (!this.isNext(state)) {
      this.startBatch();
      this.addToBatch(state);
    }
    this.batch.resolve(ahead.next === 0 ? 0 : ahead.ends[ahead.next - 1], ahead.ends[ahead.next++], out);
  }

  anticipate(states: Int32Array): void {
    this.startBatch();
    for (let i = 0; i < states.length; i++) this.addToBatch(states[i]);
    this.batch.prefetch();
  }

  /** Puts a state's vector in `table.vector`, and returns its length. */
  load(state: number): number {
    const { current } = this;
    if (current.state !== state) {
      current.state = state;
      current.length = this.table.read(state);
      current.term = NO_TERM;
    }
    return current.length;
  }

  private isNext(state: number): boolean {
    const { ahead } = this;
    return ahead.next < ahead.count && ahead.states[ahead.next] === state;
  }

  private startBatch(): void {
    if (this.failure !== undefined) throw this.failure;
    this.batch.end = this.ahead.count = this.ahead.next = 0;
    if (this.components.collectIfDue()) this.current.term = NO_TERM;
  }

  private addToBatch(state: number): void {
    const { local, table, ahead } = this;
    const length = this.load(state);
    try {
      if (local !== undefined && this.codec.fitsLayout(table.vector, length) && local.load(table.vector, length)) {
        if (this.hasGlobalSteps) this.addGlobalSteps(this.termOf(state));
        local.expand();
      } else this.stepper.rewrite(this.termOf(state), this.addStep);
    } catch (error) {
      throw (this.failure = asLimit(error));
    }
    ahead.states[ahead.count] = state;
    ahead.ends[ahead.count] = this.batch.end;
    ahead.terms[ahead.count++] = this.current.term;
  }

  private addGlobalSteps(term: number): void {
    const { stepper, globalRules, addStep } = this;
    const { store } = this.evaluator;
    const { frames, body } = this.layout;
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
    if (store.operatorIdOf(parent.term) === body?.id) stepper.rewriteAt(parent, globalRules[frames.length], addStep);
  }

  private readonly addStep = (result: number, label: number, durationTerm: number): boolean => {
    const { timing, codec } = this;

    let duration = 0;
    let now = this.table.vector[0];
    if (timing !== undefined) {
      if (durationTerm === NO_TERM) [result, durationTerm] = splitTick(this.evaluator, result, durationTerm);
      if (durationTerm !== NO_TERM) {
        duration = this.clock.durationOf(durationTerm, this.rules.statementOf(label).location);
        if (duration === 0) return false;
        if (timing.clocked && (now = this.clock.advance(now, duration)) === PAST_DEADLINE) {
          if (timing.loopsAtDeadline) this.batch.add(this.table.vector, this.current.length, label, 0);
          return false;
        }
      }
      if (timing.clocked) codec.vector[0] = now;
    }
    const length = codec.encode(result);
    this.batch.add(codec.vector, length, label, duration);
    return false;
  };

  private readonly addLocalStep = (length: number, label: number): void => {
    const { codec } = this;
    if (!this.combinationsReduce) this.batch.add(codec.vector, length, label, 0);
    else this.addStep(codec.decode(codec.vector, length, this.apply), label, NO_TERM);
  };

  private readonly apply = (operator: Operator, args: number[]): number => this.evaluator.apply(operator, args);
}
