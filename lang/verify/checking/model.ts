// Joins a specification to the explicit checker: the state space from one initial state, with its propositions.
//
// The search runs on the compiled engine, with all its caches. So a counterexample is reported only after the plain
// interpreter has followed it and found that it violates the property.

import { Budget, LimitReached } from '../../../checker/core/budget.js';
import type { Path } from '../../../checker/core/system.js';
import {
  ExplicitChecker,
  type ExplicitDecision,
  NO_DEADLOCK,
  type Property,
  type Strategy,
} from '../../../checker/explicit/decide.js';
import { violates } from '../../../checker/ltl/evaluate.js';
import { Formulas, propositionsOf } from '../../../checker/ltl/formula.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { Interpreter } from '../../rewrite/interpreter/interpreter.js';
import { StateSpace } from '../../search/states/state-space.js';
import type { Timing } from '../../search/time/clock.js';
import type { InitialState } from './initial-state.js';
import { Propositions } from './propositions.js';
import { Replay, replayMismatch } from './replay.js';

/** A replay has a budget of its own, since a search may find a violation just as its time or memory runs out. */
const REPLAY_SECONDS = 300;

/** Receives the decision on the property with this index. A violation comes with its replay. */
type ReportDecision = (index: number, decision: ExplicitDecision, replay?: Replay) => void;

export class Model {
  readonly engine: Evaluator;
  readonly timing: Timing | undefined;
  readonly propositions: Propositions;
  readonly space: StateSpace;

  constructor({ engine, term, rules, timing }: InitialState) {
    this.engine = engine;
    this.timing = timing;
    this.propositions = new Propositions(engine, new Formulas());
    this.space = new StateSpace(engine, rules, term, timing);
  }

  /** Calls `report` once for each property, as soon as it is decided. */
  decide(properties: readonly Property[], strategy: Strategy, report: ReportDecision): void {
    const { propositions, space, engine } = this;
    if (this.timing?.clocked === false && propositions.readsClock) {
      engine.environment.warn(
        'an untimed check has no elapsed time, so the equations for `|=` that read it do not apply',
      );
    }
    this.prepareTests();
    const checker = new ExplicitChecker(space, propositions.formulas, engine.store.budget, strategy);
    checker.decide(properties, (index, found) => {
      const { decision, replay } = this.confirmDecision(found, properties[index]);
      report(index, decision, replay);
    });
  }

  /** Lets the state space answer for every proposition that has been added so far. */
  prepareTests(): void {
    const { propositions, space, engine } = this;
    for (let index = space.tests.length; index < propositions.all.length; index++) {
      space.tests.push(propositions.testOf(index, engine));
    }
  }

  /** Follows a path on a new plain interpreter, and throws if that cannot take its steps. */
  replay(path: Path): Replay {
    const { engine } = this;
    const budget = new Budget({ timeout: REPLAY_SECONDS });
    const interpreter = new Interpreter(engine.theory, { ...engine.environment, budget });
    return new Replay(interpreter, engine, this.space, path, this.timing);
  }

  /** Replays a path, and throws unless the plain interpreter too finds that it violates the property. */
  confirmOnInterpreter(path: Path, property: Property): Replay {
    const replay = this.replay(path);
    if (!this.isViolation(replay, property)) {
      throw replayMismatch('on the plain interpreter, the run that the search found does not violate the property');
    }
    return replay;
  }

  private isViolation(replay: Replay, property: Property): boolean {
    if (property === NO_DEADLOCK) return replay.endsInDeadlock;
    const { propositions } = this;
    const run = replay.evaluatePropositions(propositions, propositionsOf([property]));
    return violates(run, propositions.formulas, property);
  }

  /** A violation whose replay reaches a limit is not confirmed, so its verdict becomes `unknown`. */
  private confirmDecision(
    decision: ExplicitDecision,
    property: Property,
  ): { decision: ExplicitDecision; replay?: Replay } {
    if (decision.path === undefined) return { decision };
    try {
      return { decision, replay: this.confirmOnInterpreter(decision.path, property) };
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      const reason = `a violation was found but could not be replayed: ${error.message}`;
      return { decision: { ...decision, verdict: 'unknown', path: undefined, reason } };
    }
  }
}
