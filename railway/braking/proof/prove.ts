// The braking theorems for all real values of their parameters.

import { type Outcome, overallVerdict, type Verdict } from '../../../checker/core/result.js';
import { InputError } from '../../../io/diagnostic.js';
import { sourceText } from '../../../io/text.js';
import { formula, type RealFormula, isCondition, quantitiesIn, parseRealFormula } from '../formulas/formula.js';
import { MODEL_NAMES, type ModelName, MODELS } from '../models/catalogue.js';
import { earlinessObligations, type ProofObligation, obligationsOf } from './obligations.js';
import { type Overshoot, overshootWith, plausibly } from './overshoot.js';
import { smtText } from './smt.js';
import { type SmtAnswer, SmtSolver } from './solver.js';

export interface ProofOptions {
  /** By default all. */
  readonly model?: readonly ModelName[];
  /** A formula in place of the model's own margin. */
  readonly margin?: string;
  /** The braking distance alone as the margin. */
  readonly withoutReaction?: boolean;
  /** In seconds, for everything together. */
  readonly timeout?: number;
}

export interface Theorem {
  readonly name: string;
  readonly theorem: string;
  readonly model: ModelName;
  readonly margin: RealFormula;
  readonly obligations: readonly ProofObligation[];
}

export interface ProofResult extends Outcome {
  readonly theorem: string;
  readonly obligations: readonly { readonly name: string; readonly verdict: Verdict }[];
  readonly overshoot?: Overshoot;
}

const SECONDS_FOR_AN_OBLIGATION = 20;

function marginOf(model: ModelName, { margin, withoutReaction }: ProofOptions): RealFormula {
  if (margin === undefined) return withoutReaction ? MODELS[model].brakingDistance : MODELS[model].margin;
  const source = sourceText('--margin', margin);
  const read = parseRealFormula(source, [...quantitiesIn(MODELS[model].margin)]);
  if (isCondition(read)) throw new InputError('a margin is a distance, and this is a condition', { source, offset: 0 });
  return read;
}

export function theoremsOf(options: ProofOptions): Theorem[] {
  if (options.margin !== undefined && (options.model?.length !== 1 || options.withoutReaction))
    throw new InputError('--margin needs one --model, and excludes --without-reaction');
  const isChanged = options.margin !== undefined || options.withoutReaction;
  return [...new Set(options.model ?? MODEL_NAMES)].flatMap((model) => {
    const margin = marginOf(model, options);
    const theorem = MODELS[model].theorem + (isChanged ? ', with another margin' : '');
    const safety = { name: model, theorem, model, margin, obligations: obligationsOf(model, margin) };
    return model !== 'delayed' || isChanged
      ? [safety]
      : [
          safety,
          {
            ...safety,
            name: 'delayed-earliness',
            theorem: "Mitsch et al.'s Theorem 3",
            obligations: earlinessObligations(),
          },
        ];
  });
}

const failureOf = ({ premise, conclusion }: ProofObligation): RealFormula => formula`${premise} & !${conclusion}`;

export function smtOf({ theorem }: Theorem, obligation: ProofObligation, failure = failureOf(obligation)): string {
  return smtText(`${theorem}: ${obligation.name}. It holds if this is unsatisfiable.`, failure, obligation.isSealed);
}

export async function prove(
  theorems: readonly Theorem[],
  timeout = Infinity,
  onProgress?: (activity: string) => void,
): Promise<ProofResult[]> {
  const solver = new SmtSolver();
  const deadline = performance.now() + 1000 * timeout;
  const answers = new Map<string, SmtAnswer>();
  const ask = async (theorem: Theorem, obligation: ProofObligation, failure: RealFormula): Promise<SmtAnswer> => {
    const text = smtOf(theorem, obligation, failure).replace(/^;.*/, '');
    const seconds = Math.min(
      timeout === Infinity ? SECONDS_FOR_AN_OBLIGATION : Infinity,
      (deadline - performance.now()) / 1000,
    );
    onProgress?.(`${theorem.name}: ${obligation.name}`);
    if (!answers.has(text) && seconds > 0)
      answers.set(text, await solver.ask({ text, names: [...quantitiesIn(failure)] }, seconds));
    return answers.get(text) ?? { status: 'unknown', values: {} };
  };
  const resultOf = async (theorem: Theorem): Promise<ProofResult> => {
    const obligations: { name: string; verdict: Verdict }[] = [];
    let overshoot: Overshoot | undefined;
    let reason: string | undefined;
    for (const obligation of theorem.obligations) {
      const failure = failureOf(obligation);
      const answer = await ask(theorem, obligation, failure);
      for (const { status, values } of answer.status === 'unsat' || obligation.name !== 'driving'
        ? []
        : [await ask(theorem, obligation, plausibly(failure)), answer])
        if (status === 'sat') overshoot ??= overshootWith(MODELS[theorem.model], theorem.margin, values);
      const verdict =
        answer.status === 'unsat' ? 'holds' : overshoot && obligation.name === 'driving' ? 'violated' : 'unknown';
      if (verdict === 'unknown')
        reason ??=
          answer.status === 'sat'
            ? `the step \`${obligation.name}\` fails, but no run was found that overshoots`
            : `Z3 did not decide \`${obligation.name}\` in time`;
      obligations.push({ name: obligation.name, verdict });
    }
    const verdict = overallVerdict(obligations.map((each) => each.verdict));
    const assumptions = MODELS[theorem.model].assumptions.map(({ premise }) => premise);
    return {
      name: theorem.name,
      theorem: theorem.theorem,
      verdict,
      reason: verdict === 'unknown' ? reason : undefined,
      assumptions,
      notes: [],
      obligations,
      overshoot,
    };
  };
  try {
    const results: ProofResult[] = [];
    for (const theorem of theorems) results.push(await resultOf(theorem));
    return results;
  } finally {
    solver.close();
  }
}
