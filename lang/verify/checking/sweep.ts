import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import type { Statement } from '../../parse/flat/module.js';
import { apply, integerTerm } from '../../parse/flat/term.js';
import { Context } from '../script/context.js';

/** The module with a constant defined to be a number, whatever its own equations say. */
export function withConstant(context: Context, name: string, value: number): Context {
  const { module, signature } = context;
  const constants = signature.operators.filter(({ arity, builtin }) => arity === 0 && builtin === undefined);
  const constant = constants.find((each) => each.name === name && each.range === signature.builtin('zero')?.range);
  if (constant === undefined) {
    throw new InputError(
      `${module.name} has no numeric constant \`${name}\` to sweep`,
      undefined,
      didYouMean(
        name,
        constants.map((each) => each.name).filter((each) => each !== name),
      ),
    );
  }
  const sign = signature.builtin(value < 0 ? 'negate' : value === 0 ? 'zero' : 'successor');
  if (sign === undefined || !constant.ranks.some(({ range }) => signature.sorts.leq(sign.ranks[0].range, range))) {
    throw new InputError(
      `\`${name}\` is of sort ${constant.ranks[0].range.name}, so it cannot be ${value}`,
      constant.location,
    );
  }
  const left = apply(constant.reference);
  const definition: Statement = {
    type: 'equation',
    left,
    right: integerTerm(BigInt(value)),
    condition: [],
    owise: false,
    nonexec: false,
    location: constant.location,
    text: `eq ${name} = ${value} .`,
  };
  const definesIt = ({ type, left: term }: Statement): boolean =>
    type === 'equation' && term.type === 'application' && signature.resolve(term.operator) === constant;
  return Context.of({
    ...module,
    statements: [...module.statements.filter((statement) => !definesIt(statement)), definition],
  });
}
