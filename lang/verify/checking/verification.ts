// Answers a list of questions with verdicts. This is the work of `check` on a specification.
//
// Questions with the same start are answered on one state space, so that its states are computed only once.

import { LimitReached } from '../../../checker/core/budget.js';
import type { Result } from '../../../checker/core/result.js';
import { termKey } from '../../parse/flat/term.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import { asLimit } from '../../rewrite/interpreter/tasks.js';
import type { Question } from '../script/command.js';
import { prepareInitialState } from './initial-state.js';
import { Model } from './model.js';
import { propertyOf } from './properties.js';
import { resultOfCheck, unknownResult } from './results.js';
import { fairnessAssumptions, fairnessOf, type FairnessOptions, rejectUnknownLabels } from './rule-fairness.js';
import { type Sweep, sweepQuestions } from './sweep.js';

export interface VerificationOptions extends FairnessOptions {
  readonly coverage?: boolean;
  /** Check everything for each value of a constant, `from` and `to` included. */
  readonly sweep?: Sweep;
  /** Take this many random walks in place of a search. The verdict is then never `holds`. */
  readonly walks?: number;
  readonly seed?: number;
}

/** A question, and its result once it has one. */
interface Entry {
  readonly question: Question;
  readonly sweep?: Result['sweep'];
  result?: Result;
}

const NOT_STARTED = { states: 0, depth: 0 };

export class Verification {
  private readonly entries: Entry[];
  /** The entries that the latest search is for. */
  private underWay: readonly Entry[] = [];

  constructor(
    questions: readonly Question[],
    private readonly options: VerificationOptions,
    private readonly environment: Environment,
  ) {
    const { sweep } = options;
    this.entries = sweep === undefined ? questions.map((question) => ({ question })) : sweepQuestions(questions, sweep);
    rejectUnknownLabels(questions, options);
  }

  /** Gives the results in the order of the questions. A limit that stops one search leaves the others to be tried. */
  run(): Result[] {
    for (const { question, result } of this.entries) {
      if (result !== undefined) continue;
      this.underWay = this.entries.filter((other) => other.result === undefined && sameStart(question, other.question));
      this.environment.budget.beginSearch();
      try {
        this.answerTogether(this.underWay);
      } catch (thrown) {
        const error = asLimit(thrown);
        if (!(error instanceof LimitReached)) throw error;
        this.giveUp(this.underWay, error.message);
      }
    }
    return this.results();
  }

  /** For when `run` was interrupted: the results so far, and `unknown` for the rest. */
  abandon(reason: string): Result[] {
    this.giveUp(this.entries, reason);
    return this.results();
  }

  /** The entries must all have the same start. */
  private answerTogether(entries: readonly Entry[]): void {
    const { walks, seed = 1, coverage } = this.options;
    const model = new Model(prepareInitialState(entries[0].question, this.environment, { loopsAtTimeBound: true }));
    const properties = entries.map(({ question }) => propertyOf(question, model));
    const strategy = {
      fairness: fairnessOf(model.space.rules, this.options),
      walks: walks === undefined ? undefined : { count: walks, seed },
    };
    model.decide(properties, strategy, (index, decision, replay) => {
      const { question } = entries[index];
      const checked = { name: question.name, start: question, model, property: properties[index], decision, replay };
      entries[index].result = resultOfCheck(checked, { undefinedIsUnknown: true, withCoverage: coverage });
    });
  }

  private giveUp(entries: readonly Entry[], reason: string): void {
    for (const entry of entries) {
      const progress = this.underWay.includes(entry) ? this.environment.budget : NOT_STARTED;
      entry.result ??= unknownResult(entry.question.name, reason, progress, entry.question);
    }
  }

  private results(): Result[] {
    const fairness = fairnessAssumptions(this.options);
    return this.entries.flatMap(({ result, sweep }) =>
      result === undefined ? [] : [{ ...result, assumptions: [...result.assumptions, ...fairness], sweep }],
    );
  }
}

/** Whether two questions have the same state space: one module, one initial term, and one treatment of time. */
function sameStart(first: Question, second: Question): boolean {
  const keyOf = ({ initial, time }: Question): string =>
    JSON.stringify([termKey(initial.term), time?.clocked, time?.text, time?.sampling.text]);
  return first.context === second.context && keyOf(first) === keyOf(second);
}
