// A sweep asks the same questions for each value of a constant, by giving the constant a new equation each time.

import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import type { Statement } from '../../parse/flat/module.js';
import { apply, integerTerm } from '../../parse/flat/term.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Signature } from '../../parse/signature/signature.js';
import type { Question } from '../script/command.js';
import { Context } from '../script/context.js';

/** The values of a constant from `from` to `to`, both included. */
export interface Sweep {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

export interface SweptQuestion {
  readonly question: Question;
  /** The value that the constant has in the question's module. */
  readonly sweep: { readonly name: string; readonly value: number };
}

const MAX_SWEPT_VALUES = 10_000;

/** All the questions for the first value, then all for the second, and so on. */
export function sweepQuestions(questions: readonly Question[], { name, from, to }: Sweep): SweptQuestion[] {
  const isValid = from <= to && to - from < MAX_SWEPT_VALUES;
  if (!isValid) throw new InputError(`a sweep must go upwards, over at most ${MAX_SWEPT_VALUES} values`);
  const values = Array.from({ length: to - from + 1 }, (_, index) => from + index);
  return values.flatMap((value) => questionsAt(questions, name, value));
}

/** Questions that shared a context still do afterwards, so that they can still share their states. */
function questionsAt(questions: readonly Question[], name: string, value: number): SweptQuestion[] {
  const changedContexts = new Map<Context, Context>();
  return questions.map((question) => {
    const context = changedContexts.get(question.context) ?? withConstant(question.context, name, value);
    changedContexts.set(question.context, context);
    return { question: { ...question, context }, sweep: { name, value } };
  });
}

/** The module with a constant defined to be a number, whatever its own equations say. */
export function withConstant(context: Context, name: string, value: number): Context {
  const { module, signature } = context;
  const constant = findNumericConstant(context, name);
  if (!canHaveValue(signature, constant, value)) {
    const sort = constant.ranks[0].range.name;
    throw new InputError(`\`${name}\` is of sort ${sort}, so it cannot be ${value}`, constant.location);
  }
  const definesIt = ({ type, left }: Statement): boolean =>
    type === 'equation' && left.type === 'application' && signature.resolve(left.operator) === constant;
  const others = module.statements.filter((statement) => !definesIt(statement));
  return Context.of({ ...module, statements: [...others, equationFor(constant, value)] });
}

function findNumericConstant({ module, signature }: Context, name: string): Operator {
  const numberKind = signature.builtin('zero')?.range;
  const constants = signature.operators.filter(({ arity, builtin }) => arity === 0 && builtin === undefined);
  const constant = constants.find((each) => each.name === name && each.range === numberKind);
  if (constant !== undefined) return constant;
  const otherNames = constants.map((each) => each.name).filter((each) => each !== name);
  const message = `${module.name} has no numeric constant \`${name}\` to sweep`;
  throw new InputError(message, undefined, didYouMean(name, otherNames));
}

/** Whether the constant's sort includes the integers of this sign. */
function canHaveValue(signature: Signature, constant: Operator, value: number): boolean {
  const constructor = integerConstructor(signature, value);
  if (constructor === undefined) return false;
  return constant.ranks.some(({ range }) => signature.sorts.leq(constructor.ranks[0].range, range));
}

/** The operator at the top of an integer, if the module has it. */
function integerConstructor(signature: Signature, value: number): Operator | undefined {
  if (value === 0) return signature.builtin('zero');
  return signature.builtin(value < 0 ? 'negate' : 'successor');
}

function equationFor(constant: Operator, value: number): Statement {
  return {
    type: 'equation',
    left: apply(constant.reference),
    right: integerTerm(BigInt(value)),
    condition: [],
    owise: false,
    nonexec: false,
    location: constant.location,
    text: `eq ${constant.name} = ${value} .`,
  };
}
