// `rewrite` is fair to rules: the outermost place first, and at each operator the rules take turns.
// `frewrite` is fair to places: pass after pass, from the leaves up. Sections 5.4.1 and 5.4.2 of the Maude manual.

import { Fraction, meets } from '../../../checker/core/fraction.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import { type SubtermPosition, Stepper } from '../../rewrite/interpreter/stepper.js';
import { runTask, type Task } from '../../rewrite/interpreter/tasks.js';
import { NO_TERM } from '../../rewrite/terms/node.js';
import { splitTick, timeValue, withElapsed } from '../../search/time/clock.js';
import { Answers, type Resumable } from './answers.js';
import type { RewriteCommand } from '../script/command.js';
import { launch, type Launch } from '../checking/initial-state.js';

export class Rewriting implements Resumable {
  private readonly start: Launch;
  private readonly stepper: Stepper;
  /** At each operator, the rule whose turn it is. */
  private readonly turns = new Map<Operator | undefined, number>();
  private term: number;
  private elapsed = Fraction.ZERO;
  private taken = 0;
  private allowed = 0;
  private counter = 0n;
  /** Whether the last pass ran out of steps below the top. */
  private stoppedInside = false;

  constructor(
    private readonly command: RewriteCommand,
    environment: Environment,
  ) {
    this.start = launch(command, environment);
    this.stepper = new Stepper(this.start.engine, this.start.rules);
    this.term = this.start.initial;
    environment.budget.beginSearch();
  }

  resume(count = Infinity, print: (line: string) => void): void {
    const { engine, timing } = this.start;
    const { store } = engine;
    const mark = store.top;
    this.allowed = this.taken + count;
    this.stoppedInside = false;
    for (let before = -1; this.taken > before && this.taken < this.allowed;) {
      before = this.taken;
      const roots = [
        this.command.gas === undefined ? this.stepOutermost() : runTask(this.pass(this.term), store.budget),
      ];
      if (store.isWorthCollecting(mark)) store.collect(mark, roots);
      [this.term] = roots;
    }
    const answers = new Answers(engine);
    if (timing !== undefined) print(answers.result(withElapsed(engine, this.term, this.elapsed)));
    else
      print(
        this.stoppedInside ? `result (sort not calculated): ${answers.term(this.term)}` : answers.result(this.term),
      );
  }

  private stepOutermost(): number {
    const positions: SubtermPosition[] = [{ term: this.term, index: 0 }];
    for (const position of positions) {
      const result = this.stepAt(position);
      if (result !== undefined) return result;
      this.stepper.addChildren(position, positions);
    }
    return this.term;
  }

  private *pass(term: number): Task {
    const { engine } = this.start;
    const children: SubtermPosition[] = [];
    this.stepper.addChildren({ term, index: 0 }, children, true);
    if (children.length > 0) {
      const before = this.taken;
      const args = engine.store.argumentsOf(term);
      for (const child of children) if (this.taken < this.allowed) args[child.index] = yield this.pass(child.term);
      if (this.taken > before) term = engine.apply(engine.store.operatorOf(term) as Operator, args);
      this.stoppedInside = this.taken === this.allowed;
    }
    for (let gas = this.command.gas ?? 1; gas > 0 && this.taken < this.allowed; gas--) {
      const result = this.stepAt({ term, index: 0 });
      if (result === undefined) break;
      term = result;
    }
    return term;
  }

  /** The whole term after the first rule that applies at this place. */
  private stepAt(position: SubtermPosition): number | undefined {
    const { engine, rules, timing } = this.start;
    const operator = engine.store.operatorOf(position.term);
    if (operator?.builtin === 'counter')
      return this.count(this.stepper.replace(position, engine.normalize(engine.store.integer(this.counter++))));
    const candidates = rules.at(operator);
    let next: number | undefined;
    const take = (result: number, label: number, written: number): boolean => {
      const [state, durationTerm] = timing === undefined ? [result, NO_TERM] : splitTick(engine, result, written);
      if (durationTerm !== NO_TERM) {
        const duration = timeValue(
          engine,
          durationTerm,
          'the duration of this tick',
          rules.statementOf(label).location,
        );
        const later = this.elapsed.plus(duration);
        if (duration.sign === 0 || (timing?.deadline !== undefined && !meets(later, timing.deadline))) return false;
        this.elapsed = later;
      }
      next = state;
      return true;
    };
    for (let tried = 0, turn = this.turns.get(operator) ?? 0; tried < candidates.length; tried++) {
      const rule = candidates[turn];
      turn = (turn + 1) % candidates.length;
      if (!this.stepper.rewriteAt(position, [rule], take)) continue;
      this.turns.set(operator, turn);
      return this.count(next as number);
    }
    return undefined;
  }

  private count(result: number): number {
    const { budget } = this.start.engine.store;
    if (this.taken >= budget.maxDepth) throw budget.depthLimit();
    budget.depth = ++this.taken;
    budget.countState();
    return result;
  }
}
