import { LimitReached } from '../../../checker/core/budget.js';
import type { Result } from '../../../checker/core/result.js';
import type { Fairness } from '../../../checker/ltl/fairness.js';
import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import { termKey } from '../../parse/flat/term.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import { ruleName, type RuleSet } from '../../rewrite/interpreter/rules.js';
import { asLimit } from '../../rewrite/interpreter/tasks.js';
import type { Question } from '../script/command.js';
import type { Context } from '../script/context.js';
import { propertyOf } from './claims.js';
import { launch } from './initial-state.js';
import { Model } from './model.js';
import { resultOf, unknownResult } from './results.js';
import { withConstant } from './sweep.js';

export interface VerificationOptions {
  /** Labels of rules that, if always enabled from some point on, are taken again and again. `all` is each rule. */
  readonly weakFairness?: readonly string[];
  /** Labels of rules that, if enabled again and again, are taken again and again. */
  readonly strongFairness?: readonly string[];
  readonly coverage?: boolean;
  /** Check everything for each value of a constant, `from` and `to` included. */
  readonly sweep?: { readonly name: string; readonly from: number; readonly to: number };
  /** Take this many random walks in place of a search. The verdict is then never `holds`. */
  readonly walks?: number;
  readonly seed?: number;
}

interface Entry {
  readonly question: Question;
  readonly sweep?: Result['sweep'];
  result?: Result;
}

const MAX_SWEPT_VALUES = 10_000;

/** Answers questions. Those with the same start share their states. */
export class Verification {
  private readonly entries: Entry[];
  private underWay: readonly Entry[] = [];

  constructor(
    questions: readonly Question[],
    private readonly options: VerificationOptions,
    private readonly environment: Environment,
  ) {
    const { sweep } = options;
    if (sweep !== undefined && !(sweep.from <= sweep.to && sweep.to - sweep.from < MAX_SWEPT_VALUES)) {
      throw new InputError(`a sweep must go upwards, over at most ${MAX_SWEPT_VALUES} values`);
    }
    this.entries = sweep === undefined ? questions.map((question) => ({ question })) : sweptEntries(questions, sweep);
    const labels = new Set(
      questions.flatMap(({ context }) => context.module.statements.filter(({ type }) => type === 'rule').map(ruleName)),
    );
    const stray = [...(options.weakFairness ?? []), ...(options.strongFairness ?? [])].find(
      (label) => label !== 'all' && !labels.has(label),
    );
    if (stray !== undefined)
      throw new InputError(`no rule has the label \`${stray}\``, undefined, didYouMean(stray, labels));
  }

  run(): Result[] {
    for (const entry of this.entries) {
      if (entry.result !== undefined) continue;
      this.underWay = this.entries.filter(
        (other) => other.result === undefined && sameStart(entry.question, other.question),
      );
      this.environment.budget.beginSearch();
      try {
        this.answer(this.underWay);
      } catch (thrown) {
        const error = asLimit(thrown);
        if (!(error instanceof LimitReached)) throw error;
        this.giveUp(this.underWay, error.message);
      }
    }
    return this.results();
  }

  /** The results so far, and `unknown` for the rest. */
  abandon(reason: string): Result[] {
    this.giveUp(this.entries, reason);
    return this.results();
  }

  private giveUp(entries: readonly Entry[], reason: string): void {
    for (const entry of entries) {
      const progress = this.underWay.includes(entry) ? this.environment.budget : { states: 0, depth: 0 };
      entry.result ??= unknownResult(entry.question.name, reason, progress, entry.question);
    }
  }

  private results(): Result[] {
    const fairness = (['weak', 'strong'] as const).flatMap((strength) => {
      const labels = this.options[`${strength}Fairness`] ?? [];
      return labels.length > 0 ? [`${strength} fairness of ${labels.join(', ')}`] : [];
    });
    return this.entries.flatMap(({ result, sweep }) =>
      result === undefined ? [] : [{ ...result, assumptions: [...result.assumptions, ...fairness], sweep }],
    );
  }

  private answer(entries: readonly Entry[]): void {
    const { engine, rules, initial, timing } = launch(entries[0].question, this.environment, true);
    const model = new Model(engine, rules, initial, timing);
    const properties = entries.map(({ question }) => propertyOf(question, model));
    const { walks, seed = 1 } = this.options;
    const strategy = {
      fairness: fairnessOf(rules, this.options),
      walks: walks === undefined ? undefined : { count: walks, seed },
    };
    model.decide(properties, strategy, (index, decision, replay) => {
      const { question } = entries[index];
      const finding = { name: question.name, start: question, model, property: properties[index], decision, replay };
      entries[index].result = resultOf({ ...finding, doubtsCount: true, withCoverage: this.options.coverage });
    });
  }
}

export function fairnessOf(rules: RuleSet, options: VerificationOptions): Fairness[] {
  const labels = [...rules.clauses.keys()];
  return (['weak', 'strong'] as const).flatMap((strength) => {
    const asked = options[`${strength}Fairness`] ?? [];
    const names = new Set(asked.includes('all') ? labels.map((label) => rules.nameOf(label)) : asked);
    return [...names].map((name): Fairness => ({
      strength,
      labels: labels.filter((label) => rules.nameOf(label) === name),
    }));
  });
}

function sweptEntries(
  questions: readonly Question[],
  { name, from, to }: NonNullable<VerificationOptions['sweep']>,
): Entry[] {
  return Array.from({ length: to - from + 1 }, (_, i) => from + i).flatMap((value) => {
    const contexts = new Map<Context, Context>();
    return questions.map((question) => {
      const context = contexts.get(question.context) ?? withConstant(question.context, name, value);
      contexts.set(question.context, context);
      return { question: { ...question, context }, sweep: { name, value } };
    });
  });
}

function sameStart(first: Question, second: Question): boolean {
  const keyOf = ({ initial, time }: Question): string =>
    JSON.stringify([termKey(initial.term), time?.clocked, time?.text, time?.sampling.text]);
  return first.context === second.context && keyOf(first) === keyOf(second);
}
