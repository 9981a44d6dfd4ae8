// Runs `rewrite` and `frewrite` and their timed forms, which follow one run instead of searching them all.
//
// `rewrite` is fair to rules: it rewrites at the outermost place that it can, and at each operator the rules take
// turns.
// `frewrite` is fair to places: it makes pass after pass over the term, from the leaves up.
// See sections 5.4.1 and 5.4.2 of the Maude manual.

import { Fraction } from '../../../checker/core/fraction.js';
import { required } from '../../../io/required.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import { Stepper, type SubtermPosition } from '../../rewrite/interpreter/stepper.js';
import { runTask, type Task } from '../../rewrite/interpreter/tasks.js';
import { NO_TERM } from '../../rewrite/terms/node.js';
import { CONTINUE, STOP } from '../../search/callbacks.js';
import { isWithinTimeBound, tickDuration, tickTarget, timeValue, withElapsed } from '../../search/time/clock.js';
import { type InitialState, prepareInitialState } from '../checking/initial-state.js';
import type { RewriteCommand } from '../script/command.js';
import { Answers } from './answers.js';
import type { PrintLine, Resumable } from './resumable.js';

export class Rewriting implements Resumable {
  private readonly start: InitialState;
  private readonly stepper: Stepper;
  /** At each operator, the index of the rule whose turn it is. */
  private readonly turns = new Map<Operator | undefined, number>();
  private term: number;
  private elapsed = Fraction.ZERO;
  private stepsTaken = 0;
  /** The count of steps at which to stop and print. */
  private stepLimit = 0;
  /** The number that the built-in constant `counter` rewrites to next. */
  private counter = 0n;
  /** Whether a pass of `frewrite` ran out of steps below the top. Maude does not give the sort of such a result. */
  private stoppedInside = false;

  constructor(
    private readonly command: RewriteCommand,
    environment: Environment,
  ) {
    this.start = prepareInitialState(command, environment);
    this.stepper = new Stepper(this.start.engine, this.start.rules);
    this.term = this.start.term;
    environment.budget.beginSearch();
  }

  resume(count = Infinity, print: PrintLine): void {
    const { store } = this.start.engine;
    const { gas } = this.command;
    const mark = store.top;
    this.stepLimit = this.stepsTaken + count;
    this.stoppedInside = false;
    while (this.mayStep) {
      const stepsBefore = this.stepsTaken;
      const next = gas === undefined ? this.stepOutermost() : runTask(this.pass(this.term, gas), store.budget);
      this.term = this.collectAllBut(next, mark);
      if (this.stepsTaken === stepsBefore) break;
    }
    print(this.answer());
  }

  private get mayStep(): boolean {
    return this.stepsTaken < this.stepLimit;
  }

  /** Collects the terms made since the mark if there are enough of them, and returns where the one to keep is then. */
  private collectAllBut(term: number, mark: number): number {
    const { store } = this.start.engine;
    if (!store.isWorthCollecting(mark)) return term;
    const roots = [term];
    store.collect(mark, roots);
    return roots[0];
  }

  private answer(): string {
    const { engine, timing } = this.start;
    const answers = new Answers(engine);
    if (timing !== undefined) return answers.result(withElapsed(engine, this.term, this.elapsed));
    return this.stoppedInside ? `result (sort not calculated): ${answers.term(this.term)}` : answers.result(this.term);
  }

  /** One step of `rewrite`. The places are tried breadth first, and the term is unchanged if no rule applies at any. */
  private stepOutermost(): number {
    const positions: SubtermPosition[] = [{ term: this.term, index: 0 }];
    for (const position of positions) {
      const result = this.stepAt(position);
      if (result !== undefined) return result;
      this.stepper.addChildren(position, positions);
    }
    return this.term;
  }

  /** One pass of `frewrite` over a subterm: first its arguments, and then up to `gas` steps at its top. */
  private *pass(subterm: number, gas: number): Task {
    const { engine } = this.start;
    let term = subterm;
    const children: SubtermPosition[] = [];
    const withEqualArguments = true;
    this.stepper.addChildren({ term, index: 0 }, children, withEqualArguments);
    if (children.length > 0) {
      const stepsBefore = this.stepsTaken;
      const args = engine.store.argumentsOf(term);
      for (const child of children) {
        if (this.mayStep) args[child.index] = yield this.pass(child.term, gas);
      }
      if (this.stepsTaken > stepsBefore) {
        term = engine.apply(required(engine.store.operatorOf(term), 'the operator of a term with arguments'), args);
      }
      this.stoppedInside = this.stepsTaken === this.stepLimit;
    }
    for (let used = 0; used < gas && this.mayStep; used++) {
      const result = this.stepAt({ term, index: 0 });
      if (result === undefined) break;
      term = result;
    }
    return term;
  }

  /** Takes a step at this place if a rule applies there, and returns the whole term after it. */
  private stepAt(position: SubtermPosition): number | undefined {
    const operator = this.start.engine.store.operatorOf(position.term);
    const result = operator?.builtin === 'counter' ? this.replaceCounter(position) : this.applyRule(position, operator);
    if (result !== undefined) this.countStep();
    return result;
  }

  private replaceCounter(position: SubtermPosition): number {
    const { engine } = this.start;
    const value = engine.store.integer(this.counter);
    this.counter++;
    return this.stepper.replace(position, engine.normalize(value));
  }

  /** Tries the operator's rules in a ring, starting after the one that applied last. */
  private applyRule(position: SubtermPosition, operator: Operator | undefined): number | undefined {
    const candidates = this.start.rules.at(operator);
    let next: number | undefined;
    const takeFirst = (result: number, label: number, givenDuration: number): boolean => {
      next = this.tryStep(result, label, givenDuration);
      return next === undefined ? CONTINUE : STOP;
    };
    let turn = this.turns.get(operator) ?? 0;
    for (let tried = 0; tried < candidates.length; tried++) {
      const applied = this.stepper.rewriteAt(position, [candidates[turn]], takeFirst);
      turn = (turn + 1) % candidates.length;
      if (applied) {
        this.turns.set(operator, turn);
        return next;
      }
    }
    return undefined;
  }

  /**
   * Returns the state after a step, and lets its time pass. A tick of length zero or past the time bound is refused.
   */
  private tryStep(result: number, label: number, givenDuration: number): number | undefined {
    const { engine, rules, timing } = this.start;
    if (timing === undefined) return result;
    const durationTerm = tickDuration(engine, result, givenDuration);
    if (durationTerm === NO_TERM) return result;

    const duration = timeValue(engine, durationTerm, 'the duration of this tick', rules.statementOf(label).location);
    const later = this.elapsed.plus(duration);
    if (duration.sign === 0 || !isWithinTimeBound(later, timing.timeBound)) return undefined;
    this.elapsed = later;
    return tickTarget(engine, result, givenDuration);
  }

  /** Each step counts against the limits on depth and on states. */
  private countStep(): void {
    const { budget } = this.start.engine.store;
    if (this.stepsTaken >= budget.maxDepth) throw budget.depthLimit();
    this.stepsTaken++;
    budget.depth = this.stepsTaken;
    budget.countState();
  }
}
