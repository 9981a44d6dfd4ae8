import { NO_DEADLOCK, type Property } from '../../../checker/explicit/decide.js';
import { type Formula, hasDeadline } from '../../../checker/ltl/formula.js';
import { InputError } from '../../../io/diagnostic.js';
import type { Goal, Question, Written } from '../script/command.js';
import { goalClause } from './initial-state.js';
import type { Model } from './model.js';

/** What a question asks, in the checker's terms. */
export function propertyOf({ claim, location, initial }: Question, { engine, propositions, timing }: Model): Property {
  if (claim.type === 'no-deadlock') return NO_DEADLOCK;
  const { formulas } = propositions;
  const { signature } = engine.theory;
  const usesPropositions = claim.type === 'formula' || claim.operands.some((operand) => 'term' in operand);
  if (usesPropositions && signature.kindOf(initial.term) !== signature.builtin('satisfies')?.domain[0]) {
    const message = `\`${initial.text}\` is not of sort State, so no proposition applies to it`;
    throw new InputError(message, location, 'Is a `subsort ... < State .` missing?');
  }
  const formulaOf = (operand: Goal | Pick<Written, 'term'>): Formula =>
    'term' in operand
      ? propositions.formulaOf(engine.reduce(operand.term), location)
      : propositions.literal({ name: operand.text, goal: goalClause(signature, operand).clause });
  if (claim.type === 'formula')
    return timedIfBounded(formulaOf({ term: claim.formula }), timing !== undefined, location);
  const [first, second] = claim.operands.map(formulaOf);
  if (claim.type === 'eventually') return formulas.eventually(first);
  const until = formulas.until(first, second);
  return claim.type === 'until'
    ? until
    : formulas.and(until, formulas.always(formulas.or(formulas.not(second), formulas.always(second))));
}

/** Outside timed commands no step takes time, so every deadline would be met. */
export function timedIfBounded(formula: Formula, isTimed: boolean, location?: Question['location']): Formula {
  if (isTimed || !hasDeadline(formula)) return formula;
  throw new InputError(
    '`modelCheck` knows no time, so its formula cannot have a deadline',
    location,
    'Use `mc` with `|=u` or `|=t`.',
  );
}
