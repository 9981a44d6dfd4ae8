import { Fraction, meets } from '../../../checker/core/fraction.js';
import { type Path, statesOf, STUTTER } from '../../../checker/core/system.js';
import { type Step, type Trace, type Update, updatesBetween } from '../../../checker/core/trace.js';
import type { Run } from '../../../checker/ltl/evaluate.js';
import { InputError } from '../../../io/diagnostic.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import type { Interpreter } from '../../rewrite/interpreter/interpreter.js';
import { Stepper } from '../../rewrite/interpreter/stepper.js';
import { NO_TERM } from '../../rewrite/terms/node.js';
import type { StateSpace } from '../../search/states/state-space.js';
import { splitTick, type Timing } from '../../search/time/clock.js';
import { changesBetween, type Part, partsOfState } from '../traces/changes.js';
import { Correspondence } from '../traces/messages.js';
import type { Propositions } from './propositions.js';
import { constantsOf, StateVariables } from '../traces/variables.js';

export function mismatch(message: string): InputError {
  const hint = 'Either the equations give different results in different orders, or this is a fault in railcheck.';
  return new InputError(message, undefined, hint);
}

interface PlainStep {
  readonly term: number;
  readonly label: number;
  readonly duration: Fraction;
}

/** A path of the engine's, followed step by step on the plain interpreter. Making one throws if it cannot be. */
export class Replay {
  private readonly terms: number[];
  private readonly times = [Fraction.ZERO];
  private readonly stepper: Stepper;
  private readonly trueNames: string[][] = [];

  constructor(
    private readonly interpreter: Interpreter,
    engine: Evaluator,
    private readonly space: StateSpace,
    private readonly path: Path,
    private readonly timing: Timing | undefined,
  ) {
    this.stepper = new Stepper(interpreter, space.rules);
    this.terms = statesOf(path).map((state) => interpreter.store.copyFrom(engine.store, space.termOf(state)));
    for (const [index, { label, duration }] of path.moves.entries()) {
      const time = space.timeOf(duration);
      const steps = this.stepsFrom(index);
      const follows = (step: PlainStep): boolean =>
        step.term === this.terms[index + 1] && step.label === label && step.duration.compare(time) === 0;
      if (
        !(label === STUTTER ? steps.length === 0 && this.terms[index] === this.terms[index + 1] : steps.some(follows))
      ) {
        throw mismatch(`the plain interpreter cannot take step ${index + 1} of the run that the search found`);
      }
      this.times.push(this.times[index].plus(time));
    }
    if (path.loop !== undefined && this.terms[path.loop] !== this.terms.at(-1))
      throw mismatch('the loop that the search found does not close');
  }

  get endsInDeadlock(): boolean {
    return this.stepsFrom(this.terms.length - 1).length === 0;
  }

  /** Whether a tick from the last state would pass the time bound. */
  get reachedDeadline(): boolean {
    const last = this.terms.length - 1;
    return this.stepsFrom(last, true).length > this.stepsFrom(last, false).length;
  }

  /** The run as the interpreter sees it, with the given propositions evaluated anew. */
  run(propositions: Propositions, indexes: readonly number[]): Run {
    const tests = indexes.map((index) => propositions.testOf(index, this.interpreter));
    const truths = this.terms.map((term, position) => {
      const truth = new Uint8Array(propositions.all.length);
      indexes.forEach(
        (index, i) => (truth[index] = tests[i](term, this.timing?.clocked ? this.times[position] : undefined) ? 1 : 0),
      );
      this.trueNames[position] = indexes
        .filter((index) => truth[index] === 1)
        .map((index) => propositions.all[index].name);
      return truth;
    });
    return { truths, delays: this.path.moves.map((move) => this.space.timeOf(move.duration)), loop: this.path.loop };
  }

  trace(): Trace {
    const { interpreter, path, space } = this;
    const [variables, correspondence] = [new StateVariables(interpreter), new Correspondence(interpreter)];
    let before: { parts: readonly Part[]; values: readonly Update[] } = { parts: [], values: [] };
    const steps = this.terms.map((term, index): Step => {
      const parts = partsOfState(interpreter, space.layout, term);
      const values = variables.of(parts);
      const [changes, updates] = [
        changesBetween(interpreter, before.parts, parts),
        updatesBetween(before.values, values),
      ];
      before = { parts, values };
      const label = path.moves[index - 1]?.label;
      correspondence.note(index, parts, changes, label >= 0 ? space.rules.statementOf(label) : undefined);
      const time = this.timing && this.times[index];
      return {
        rule: label === undefined ? undefined : label === STUTTER ? 'deadlock' : space.rules.nameOf(label),
        time: time?.toNumber(),
        exactTime: time === undefined || time.isInteger ? undefined : time.toString(),
        state: interpreter.printer.print(term),
        propositions: this.trueNames[index] ?? [],
        changes,
        updates,
      };
    });
    return {
      steps,
      loop: path.loop,
      messages: correspondence.messages,
      constants: constantsOf(interpreter.theory.module),
    };
  }

  private stepsFrom(index: number, loopsAtDeadline = this.timing?.loopsAtDeadline): PlainStep[] {
    const { interpreter, timing } = this;
    const steps: PlainStep[] = [];
    this.stepper.rewrite(this.terms[index], (result, label, written) => {
      const [term, durationTerm] = timing === undefined ? [result, NO_TERM] : splitTick(interpreter, result, written);
      const duration = durationTerm === NO_TERM ? undefined : interpreter.store.fractionOf(durationTerm);
      if (duration === undefined) steps.push({ term, label, duration: Fraction.ZERO });
      else if (duration.sign === 0) return false;
      else if (timing?.deadline === undefined || meets(this.times[index].plus(duration), timing.deadline))
        steps.push({ term, label, duration });
      else if (loopsAtDeadline) steps.push({ term: this.terms[index], label, duration: Fraction.ZERO });
      return false;
    });
    return steps;
  }
}
