// Translates a property as the user stated it into one that the checker can decide: an LTL formula, or no deadlock.

import { NO_DEADLOCK, type Property } from '../../../checker/explicit/decide.js';
import { type Formula, type Formulas, hasDeadline } from '../../../checker/ltl/formula.js';
import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { Goal, ParsedTerm, Question } from '../script/command.js';
import type { Model } from './model.js';

/** The propositions of the property are added to the model's. */
export function propertyOf(question: Question, model: Model): Property {
  const { property, location } = question;
  if (property.type === 'no-deadlock') return NO_DEADLOCK;

  if (property.type === 'formula') {
    requireSortState(question);
    const formula = model.propositions.formulaOf(model.engine.reduce(property.formula), location);
    if (model.timing === undefined) rejectDeadlines(formula, location);
    return formula;
  }

  const usesPropositions = property.operands.some((operand) => 'term' in operand);
  if (usesPropositions) requireSortState(question);
  const { formulas } = model.propositions;
  const [first, second] = property.operands.map((operand) => formulaOfOperand(operand, model, location));
  switch (property.type) {
    case 'eventually':
      return formulas.eventually(first);
    case 'until':
      return formulas.until(first, second);
    case 'untilStable':
      return untilStable(formulas, first, second);
  }
}

/** Outside timed commands no step takes time, so every deadline would be met. */
export function rejectDeadlines(formula: Formula, location?: Location): void {
  if (!hasDeadline(formula)) return;
  throw new InputError(
    '`modelCheck` knows no time, so its formula cannot have a deadline',
    location,
    'Use `mc` with `|=u` or `|=t`.',
  );
}

/** Propositions are defined by equations for `|=`, which apply only to terms of sort State. */
function requireSortState({ context: { signature }, initial, location }: Question): void {
  const stateKind = signature.builtin('satisfies')?.domain[0];
  if (signature.kindOf(initial.term) === stateKind) return;
  const message = `\`${initial.text}\` is not of sort State, so no proposition applies to it`;
  throw new InputError(message, location, 'Is a `subsort ... < State .` missing?');
}

function formulaOfOperand(operand: Goal | ParsedTerm, { engine, propositions }: Model, location: Location): Formula {
  if ('term' in operand) return propositions.formulaOf(engine.reduce(operand.term), location);
  return propositions.formulaOfGoal(operand);
}

/** `first U second`, and once `second` holds it holds for ever. */
function untilStable(formulas: Formulas, first: Formula, second: Formula): Formula {
  const until = formulas.until(first, second);
  const staysTrue = formulas.always(formulas.or(formulas.not(second), formulas.always(second)));
  return formulas.and(until, staysTrue);
}
