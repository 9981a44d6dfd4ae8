import { Budget, LimitReached } from '../../../checker/core/budget.js';
import { type Path, statesOf, STUTTER } from '../../../checker/core/system.js';
import {
  ExplicitChecker,
  type ExplicitDecision,
  NO_DEADLOCK,
  type Property,
  type Strategy,
} from '../../../checker/explicit/decide.js';
import { closeIntoLasso } from '../../../checker/explicit/walk.js';
import { violates } from '../../../checker/ltl/evaluate.js';
import { Formulas, propositionsOf } from '../../../checker/ltl/formula.js';
import type { Operator } from '../../parse/signature/operator.js';
import { bytesOf } from '../../parse/syntax/literals.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { Interpreter } from '../../rewrite/interpreter/interpreter.js';
import type { RuleSet } from '../../rewrite/interpreter/rules.js';
import { StateSpace } from '../../search/states/state-space.js';
import { type Timing, withElapsed } from '../../search/time/clock.js';
import { Propositions } from './propositions.js';
import { mismatch, Replay } from './replay.js';

/** A search that has used up its time or memory has still found what it found, and that must be replayed. */
const REPLAY_SECONDS = 300;

/** One initial state with its rules and propositions, ready to be asked about. */
export class Model {
  readonly propositions: Propositions;
  readonly space: StateSpace;

  constructor(
    readonly engine: Evaluator,
    rules: RuleSet,
    initial: number,
    readonly timing?: Timing,
  ) {
    this.propositions = new Propositions(engine, new Formulas());
    this.space = new StateSpace(engine, rules, initial, timing);
  }

  /** A violation is reported only once the plain interpreter has confirmed it. */
  decide(
    properties: readonly Property[],
    strategy: Strategy,
    report: (index: number, decision: ExplicitDecision, replay?: Replay) => void,
  ): void {
    const { propositions, space, engine } = this;
    if (this.timing?.clocked === false && propositions.readClock) {
      engine.environment.warn(
        'an untimed check has no elapsed time, so the equations for `|=` that read it do not apply',
      );
    }
    this.prepareTests();
    new ExplicitChecker(space, propositions.formulas, engine.store.budget, strategy).decide(
      properties,
      (index, decision) => {
        if (decision.path === undefined) return report(index, decision);
        let replay: Replay;
        try {
          replay = this.confirm(decision.path, properties[index]);
        } catch (error) {
          if (!(error instanceof LimitReached)) throw error;
          return report(index, {
            ...decision,
            verdict: 'unknown',
            path: undefined,
            reason: `a violation was found but could not be replayed: ${error.message}`,
          });
        }
        report(index, decision, replay);
      },
    );
  }

  /** Lets the state space answer for every proposition met so far. */
  prepareTests(): void {
    const { propositions, space, engine } = this;
    for (let index = space.tests.length; index < propositions.all.length; index++)
      space.tests.push(propositions.testOf(index, engine));
  }

  replay(path: Path): Replay {
    const { engine } = this;
    const interpreter = new Interpreter(engine.theory, {
      ...engine.environment,
      budget: new Budget({ timeout: REPLAY_SECONDS }),
    });
    return new Replay(interpreter, engine, this.space, path, this.timing);
  }

  /** Maude's `counterexample(lead-in, loop)`. */
  counterexampleTerm(violation: Path): number {
    const { engine, space } = this;
    const { store } = engine;
    const path = closeIntoLasso(space, violation, store.budget);
    const build = (builtin: string, args: readonly number[]): number =>
      store.make(store.signature.builtin(builtin) as Operator, args);
    const states = statesOf(path);
    const transitions = path.moves.map(({ label }, index) => {
      const name = label === STUTTER ? undefined : space.rules.statementOf(label).label;
      const rule =
        name === undefined
          ? build(label === STUTTER ? 'deadlock' : 'unlabeled', [])
          : store.literal({ family: 'qid', value: bytesOf(name) });
      const [term, elapsed] = [space.termOf(states[index]), space.elapsedAt(states[index])];
      return build('transition', [elapsed === undefined ? term : withElapsed(engine, term, elapsed), rule]);
    });
    return build('counterexample', [
      build('transitions', transitions.slice(0, path.loop)),
      build('transitions', transitions.slice(path.loop)),
    ]);
  }

  /** Throws unless the plain interpreter finds that the path violates the property. */
  confirm(path: Path, property: Property): Replay {
    const { propositions } = this;
    const replay = this.replay(path);
    const confirmed =
      property === NO_DEADLOCK
        ? replay.endsInDeadlock
        : violates(replay.run(propositions, propositionsOf([property])), propositions.formulas, property);
    if (!confirmed)
      throw mismatch('on the plain interpreter, the run that the search found does not violate the property');
    return replay;
  }
}
