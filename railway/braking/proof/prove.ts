// Proves the braking theorems for all real values of their parameters. Each obligation goes to Z3 negated, and holds if
// that is unsatisfiable. If the driving step fails, Z3's numbers are tried as a run that overshoots.

import { type Outcome, overallVerdict, type Verdict } from '../../../checker/core/result.js';
import { InputError } from '../../../io/diagnostic.js';
import { optionName } from '../../../io/option-names.js';
import { sourceText } from '../../../io/text.js';
import { isCondition, quantitiesIn, type RealFormula } from '../formulas/formula.js';
import { formula, parseRealFormula } from '../formulas/parser.js';
import { MODEL_NAMES, type ModelName, MODELS } from '../models/catalogue.js';
import { DRIVING_STEP, earlinessObligations, type ProofObligation, safetyObligations } from './obligations.js';
import { findOvershoot, type Overshoot, withPlausibleValues } from './overshoot.js';
import { smtScript } from './smt.js';
import { NO_SMT_ANSWER, type SmtAnswer, SmtSolver } from './solver.js';

export interface ProofOptions {
  /** The models to prove. By default they all are. */
  readonly model?: readonly ModelName[];
  /** A formula in place of the model's own margin. */
  readonly margin?: string;
  /** Whether to try the braking distance alone as the margin. */
  readonly withoutReaction?: boolean;
  /** In seconds, for everything together. */
  readonly timeout?: number;
}

export interface Theorem {
  /** The name of its result. */
  readonly name: string;
  /** Where it is published. */
  readonly theorem: string;
  readonly model: ModelName;
  readonly margin: RealFormula;
  readonly obligations: readonly ProofObligation[];
}

export interface ProofResult extends Outcome {
  readonly theorem: string;
  readonly obligations: readonly { readonly name: string; readonly verdict: Verdict }[];
  /** The run that refutes it, if it is violated. */
  readonly overshoot?: Overshoot;
}

/** What became of one obligation. It has a reason if it is unknown, and an overshoot if it is violated. */
interface Attempt {
  readonly name: string;
  readonly verdict: Verdict;
  readonly reason?: string;
  readonly overshoot?: Overshoot;
}

/** The limit for each query, where there is none for the whole proof. */
const DEFAULT_QUERY_SECONDS = 20;

/** The theorems that the options ask for. */
export function theoremsOf(options: ProofOptions): Theorem[] {
  if (options.margin !== undefined && (options.model?.length !== 1 || options.withoutReaction)) {
    const [margin, model, withoutReaction] = ['margin', 'model', 'withoutReaction'].map(optionName);
    throw new InputError(`${margin} needs one ${model}, and excludes ${withoutReaction}`);
  }
  const models = new Set(options.model ?? MODEL_NAMES);
  return [...models].flatMap((model) => theoremsOn(model, options));
}

/** Every model has a theorem on its safety. The delayed model also has one on its earliness, with its own margin. */
function theoremsOn(model: ModelName, options: ProofOptions): Theorem[] {
  const otherMargin = otherMarginFor(model, options);
  const margin = otherMargin ?? MODELS[model].margin;
  const theorem = MODELS[model].theorem + (otherMargin ? ', with another margin' : '');
  const safety = { name: model, theorem, model, margin, obligations: safetyObligations(model, margin) };
  if (model !== 'delayed' || otherMargin) return [safety];
  const obligations = earlinessObligations();
  return [safety, { name: 'delayed-earliness', theorem: "Mitsch et al.'s Theorem 3", model, margin, obligations }];
}

/** The margin that the options put in the place of the model's own, if they do. It may use the same quantities. */
function otherMarginFor(model: ModelName, { margin, withoutReaction }: ProofOptions): RealFormula | undefined {
  if (margin === undefined) return withoutReaction ? MODELS[model].brakingDistance : undefined;
  const source = sourceText(optionName('margin'), margin);
  const parsed = parseRealFormula(source, [...quantitiesIn(MODELS[model].margin)]);
  if (isCondition(parsed))
    throw new InputError('a margin is a distance, and this is a condition', { source, offset: 0 });
  return parsed;
}

function negationOf({ premise, conclusion }: ProofObligation): RealFormula {
  return formula`${premise} & !${conclusion}`;
}

/** An obligation as a file for any SMT solver. */
export function smtOf({ theorem }: Theorem, obligation: ProofObligation): string {
  const title = `; ${theorem}: ${obligation.name}. It holds if this is unsatisfiable.`;
  return `${title}\n${smtScript(negationOf(obligation), obligation.isSealed)}`;
}

/** Proves theorems one after another. `timeout` is in seconds, for all of them together. */
export async function prove(
  theorems: readonly Theorem[],
  timeout = Infinity,
  onProgress?: (activity: string) => void,
): Promise<ProofResult[]> {
  const solver = new SmtSolver();
  try {
    const session = new ProofSession(solver, timeout, onProgress);
    const results: ProofResult[] = [];
    for (const theorem of theorems) results.push(await session.prove(theorem));
    return results;
  } finally {
    solver.close();
  }
}

class ProofSession {
  private readonly deadline: number;
  /**
   * Models share lemmas and steps, so answers are kept by the whole text of their query, on which alone they depend.
   * test/slow/braking-proofs.test.ts compares models that are proved together with the same proved apart.
   */
  private readonly answers = new Map<string, SmtAnswer>();

  constructor(
    private readonly solver: SmtSolver,
    timeout: number,
    private readonly onProgress?: (activity: string) => void,
  ) {
    this.deadline = performance.now() + 1000 * timeout;
  }

  async prove(theorem: Theorem): Promise<ProofResult> {
    const attempts: Attempt[] = [];
    for (const obligation of theorem.obligations) attempts.push(await this.attempt(theorem, obligation));
    const verdict = overallVerdict(attempts.map((attempt) => attempt.verdict));
    return {
      name: theorem.name,
      theorem: theorem.theorem,
      verdict,
      reason: verdict === 'unknown' ? attempts.find(({ reason }) => reason)?.reason : undefined,
      assumptions: MODELS[theorem.model].assumptions.map(({ premise }) => premise),
      notes: [],
      obligations: attempts.map((attempt) => ({ name: attempt.name, verdict: attempt.verdict })),
      overshoot: attempts.find(({ overshoot }) => overshoot)?.overshoot,
    };
  }

  private async attempt(theorem: Theorem, obligation: ProofObligation): Promise<Attempt> {
    const { name } = obligation;
    const answer = await this.ask(theorem, obligation, negationOf(obligation));
    if (answer.status === 'unsat') return { name, verdict: 'holds' };
    const overshoot = name === DRIVING_STEP ? await this.seekOvershoot(theorem, obligation, answer) : undefined;
    if (overshoot !== undefined) return { name, verdict: 'violated', overshoot };
    const reason =
      answer.status === 'sat'
        ? `the step \`${name}\` fails, but no run was found that overshoots`
        : `Z3 did not decide \`${name}\` in time`;
    return { name, verdict: 'unknown', reason };
  }

  /** Numbers that look like a real train's make a better example, so those are tried before the first answer's. */
  private async seekOvershoot(
    theorem: Theorem,
    obligation: ProofObligation,
    firstAnswer: SmtAnswer,
  ): Promise<Overshoot | undefined> {
    const tryRun = ({ status, values }: SmtAnswer): Overshoot | undefined =>
      status === 'sat' ? findOvershoot(MODELS[theorem.model], theorem.margin, values) : undefined;
    const plausibleAnswer = await this.ask(theorem, obligation, withPlausibleValues(negationOf(obligation)));
    return tryRun(plausibleAnswer) ?? tryRun(firstAnswer);
  }

  /** Asks whether a condition can be true. */
  private async ask(theorem: Theorem, obligation: ProofObligation, condition: RealFormula): Promise<SmtAnswer> {
    const text = smtScript(condition, obligation.isSealed);
    const seconds = this.secondsForQuery();
    this.onProgress?.(`${theorem.name}: ${obligation.name}`);
    if (!this.answers.has(text) && seconds > 0) {
      const answer = await this.solver.ask({ text, names: [...quantitiesIn(condition)] }, seconds);
      this.answers.set(text, answer);
    }
    return this.answers.get(text) ?? NO_SMT_ANSWER;
  }

  private secondsForQuery(): number {
    return this.deadline === Infinity ? DEFAULT_QUERY_SECONDS : (this.deadline - performance.now()) / 1000;
  }
}
