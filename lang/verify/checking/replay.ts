// Follows a path that the search found, step by step, on the plain interpreter, and tells it as a trace.
//
// The interpreter has a store of its own, and uses neither generated code nor the caches of the search. So a fault in
// those cannot make up a counterexample.

import { Fraction } from '../../../checker/core/fraction.js';
import { type Path, statesOf, STUTTER } from '../../../checker/core/system.js';
import type { Step, Trace } from '../../../checker/core/trace.js';
import type { LabelledRun } from '../../../checker/ltl/evaluate.js';
import { InputError } from '../../../io/diagnostic.js';
import type { Statement } from '../../parse/flat/module.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import type { Interpreter } from '../../rewrite/interpreter/interpreter.js';
import { Stepper } from '../../rewrite/interpreter/stepper.js';
import { NO_TERM } from '../../rewrite/terms/node.js';
import { CONTINUE } from '../../search/callbacks.js';
import type { StateSpace } from '../../search/states/state-space.js';
import { isWithinTimeBound, tickDuration, tickTarget, type Timing } from '../../search/time/clock.js';
import { ChangeTracker } from '../traces/changes.js';
import { MessageTracker } from '../traces/messages.js';
import { partsOfState } from '../traces/parts.js';
import { integerConstantsOf } from '../traces/variables.js';
import type { Propositions } from './propositions.js';

/** What a trace gives as the rule of the step by which a deadlocked state repeats. */
export const DEADLOCK_RULE = 'deadlock';

/** The error for a run on which the engine and the interpreter disagree. */
export function replayMismatch(message: string): InputError {
  const hint = 'Either the equations give different results in different orders, or this is a fault in railcheck.';
  return new InputError(message, undefined, hint);
}

/** A step as the interpreter finds it. */
interface PlainStep {
  readonly target: number;
  readonly label: number;
  readonly duration: Fraction;
}

/** A path that the interpreter has followed. The constructor throws if it cannot. */
export class Replay {
  /** The states of the path, as terms in the interpreter's store, and the elapsed time at each. */
  private readonly states: number[];
  private readonly times = [Fraction.ZERO];
  /** For each state, the names of the propositions that `evaluatePropositions` found true in it. */
  private truePropositions: string[][] = [];
  private readonly stepper: Stepper;

  constructor(
    private readonly interpreter: Interpreter,
    engine: Evaluator,
    private readonly space: StateSpace,
    private readonly path: Path,
    private readonly timing: Timing | undefined,
  ) {
    this.stepper = new Stepper(interpreter, space.rules);
    this.states = statesOf(path).map((state) => interpreter.store.copyFrom(engine.store, space.termOf(state)));
    for (const [index, move] of path.moves.entries()) {
      const duration = space.timeOf(move.duration);
      if (!this.canTake(index, { target: this.states[index + 1], label: move.label, duration })) {
        throw replayMismatch(`the plain interpreter cannot take step ${index + 1} of the run that the search found`);
      }
      this.times.push(this.times[index].plus(duration));
    }
    if (path.loop !== undefined && this.states[path.loop] !== this.states.at(-1)) {
      throw replayMismatch('the loop that the search found does not close');
    }
  }

  get endsInDeadlock(): boolean {
    return this.allowedStepsFrom(this.states.length - 1).length === 0;
  }

  /** Whether a tick from the last state would pass the time bound. */
  get endsAtTimeBound(): boolean {
    const last = this.states.length - 1;
    return this.stepsFrom(last).some((step) => this.passesTimeBound(last, step));
  }

  /** Evaluates the propositions with these numbers in each state. The trace then shows which of them are true. */
  evaluatePropositions(propositions: Propositions, indexes: readonly number[]): LabelledRun {
    const tests = indexes.map((index) => ({ index, test: propositions.testOf(index, this.interpreter) }));
    const truths = this.states.map((state, position) => {
      const elapsed = this.timing?.clocked ? this.times[position] : undefined;
      const truth = new Uint8Array(propositions.all.length);
      for (const { index, test } of tests) truth[index] = test(state, elapsed) ? 1 : 0;
      return truth;
    });
    this.truePropositions = truths.map((truth) =>
      indexes.filter((index) => truth[index] === 1).map((index) => propositions.all[index].name),
    );
    const delays = this.path.moves.map((move) => this.space.timeOf(move.duration));
    return { truths, delays, loop: this.path.loop };
  }

  trace(): Trace {
    const { interpreter, path, space } = this;
    const changeTracker = new ChangeTracker(interpreter);
    const messageTracker = new MessageTracker(interpreter);
    const steps: Step[] = [];
    for (const [index, state] of this.states.entries()) {
      const parts = partsOfState(interpreter, space.shape, state);
      const { changes, updates } = changeTracker.advanceTo(parts);
      messageTracker.noteStep(index, parts, changes, this.ruleLeadingTo(index));
      steps.push({ ...this.describeState(index), changes, updates });
    }
    const constants = integerConstantsOf(interpreter.theory.module);
    return { steps, loop: path.loop, messages: messageTracker.messages, constants };
  }

  private describeState(index: number): Omit<Step, 'changes'> {
    const time = this.timing && this.times[index];
    return {
      rule: index === 0 ? undefined : this.ruleNameOf(this.path.moves[index - 1].label),
      time: time?.toNumber(),
      exactTime: time === undefined || time.isInteger ? undefined : time.toString(),
      state: this.interpreter.printer.print(this.states[index]),
      propositions: this.truePropositions[index] ?? [],
    };
  }

  private ruleNameOf(label: number): string {
    return label === STUTTER ? DEADLOCK_RULE : this.space.rules.nameOf(label);
  }

  private ruleLeadingTo(index: number): Statement | undefined {
    if (index === 0) return undefined;
    const { label } = this.path.moves[index - 1];
    return label === STUTTER ? undefined : this.space.rules.statementOf(label);
  }

  private canTake(index: number, { target, label, duration }: PlainStep): boolean {
    const steps = this.allowedStepsFrom(index);
    if (label === STUTTER) return steps.length === 0 && target === this.states[index];
    return steps.some(
      (step) => step.target === target && step.label === label && step.duration.compare(duration) === 0,
    );
  }

  /** The steps from a state of the path. A tick that passes the time bound is dropped, or becomes a loop. */
  private allowedStepsFrom(index: number): PlainStep[] {
    return this.stepsFrom(index).flatMap((step) => {
      if (!this.passesTimeBound(index, step)) return [step];
      const loop = { target: this.states[index], label: step.label, duration: Fraction.ZERO };
      return this.timing?.loopsAtTimeBound ? [loop] : [];
    });
  }

  private passesTimeBound(index: number, { duration }: PlainStep): boolean {
    return duration.sign !== 0 && !isWithinTimeBound(this.times[index].plus(duration), this.timing?.timeBound);
  }

  /**
   * The steps from a state of the path, whatever the time bound. As in the search, a tick of length zero is no step.
   */
  private stepsFrom(index: number): PlainStep[] {
    const { interpreter, timing } = this;
    const steps: PlainStep[] = [];
    this.stepper.rewrite(this.states[index], (result, label, givenDuration) => {
      const durationTerm = timing === undefined ? NO_TERM : tickDuration(interpreter, result, givenDuration);
      if (durationTerm === NO_TERM) {
        steps.push({ target: result, label, duration: Fraction.ZERO });
        return CONTINUE;
      }
      const target = tickTarget(interpreter, result, givenDuration);
      const duration = interpreter.store.fractionOf(durationTerm);
      if (duration?.sign !== 0) steps.push({ target, label, duration: duration ?? Fraction.ZERO });
      return CONTINUE;
    });
    return steps;
  }
}
