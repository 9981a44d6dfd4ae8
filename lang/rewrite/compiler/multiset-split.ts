// Compiles the matching of two variables that split a multiset, as in `delta(C D) = delta(C) delta(D)`.
//
// Nearly always, any split will do. So the code first tries the cheapest, which is the first element and all the
// others, and starts the complete matcher only if the clause asks for another solution.
//
// The sort of the second variable must be one that a multiset has whenever its elements do.
// test/lang/rewrite/engine.test.ts folds over multisets in this way.

import type { Pattern, PatternApplication, PatternVariable } from '../matching/pattern.js';
import { ARGUMENTS, COUNT } from '../terms/node.js';
import type { MatchWriter } from './match-writer.js';
import {
  buildRemainder,
  canMask,
  firstIndexLeft,
  forEachLeft,
  goneCount,
  maskWithout,
  type Remainder,
} from './remainder.js';

/** The two variables of the pattern, and the names under which generated code keeps their values. */
interface Split {
  readonly leftVariable: PatternVariable;
  readonly rightVariable: PatternVariable;
  readonly left: string;
  readonly right: Remainder;
}

/** Writes the match and returns true, if the pattern is two different variables that are not bound yet. */
export function tryMatchSplit(writer: MatchWriter, pattern: PatternApplication, subject: Remainder): boolean {
  const { code, unit } = writer;
  const { operator, args } = pattern;
  const isUnbound = (argument: Pattern): argument is PatternVariable =>
    argument.type === 'variable' && !argument.extension && !writer.bindings.has(argument);
  if (args.length !== 2 || !args.every(isUnbound)) return false;
  const [leftVariable, rightVariable] = args;
  if (leftVariable === rightVariable || !unit.shapes.isClosed(operator, rightVariable.sort)) return false;

  const needsTwoElements = !args.some((variable) => unit.shapes.mayBeIdentity(operator, variable));
  if (needsTwoElements) code.require(unit.hasOperator(subject.term, operator));
  const round = code.freshName();
  const solutions = code.declare('null');
  const bindings = code.declare('null');
  code.open(`for (let ${round} = 0; ; ${round}++)`);
  const left = code.declare(0);
  const right = { operator, term: code.declare(subject.term), mask: code.declare(0) };
  code.block(`if (${round} === 0)`, () => splitOffFirst(writer, subject, { leftVariable, rightVariable, left, right }));
  code.block('else', () => {
    const whole = buildRemainder(code, subject);
    code.line(`${solutions} ??= engine.matcher.match(${unit.object(pattern)}, ${whole}, ${bindings} = []);`);
    code.line(`if (${solutions}.next().done) break;`);
    code.line(`${left} = ${bindings}[${leftVariable.index}];`);
    code.line(`${right.term} = ${bindings}[${rightVariable.index}];`);
  });
  writer.bindings.set(leftVariable, { value: () => left });
  writer.bindRemainder(rightVariable, right);
  return true;
}

/** Writes the first round, which goes on to the next if the first element and the others do not have the sorts. */
function splitOffFirst({ code, unit }: MatchWriter, subject: Remainder, split: Split): void {
  const { operator, term } = subject;
  const { leftVariable, rightVariable, left, right } = split;
  code.line(`if (!(${unit.hasOperator(term, operator)})) continue;`);
  const first = code.declare(firstIndexLeft(subject));
  const othersFit = code.declare('true');
  code.line(`${left} = words[${term} + ${ARGUMENTS} + ${first}];`);
  forEachLeft(code, subject, (element, index) => {
    code.line(`if (${index} !== ${first} && !(${unit.hasSort(element, rightVariable.sort)})) ${othersFit} = false;`);
  });
  code.line(`if (!${othersFit} || !(${unit.hasSort(left, leftVariable.sort)})) continue;`);

  const otherCount = `words[${term} + ${COUNT}] - ${goneCount(subject)} - 1`;
  code.line(`if (${canMask(term, otherCount)}) ${right.mask} = ${maskWithout(subject, [first])};`);
  code.block('else', () => {
    code.line('store.begin();');
    forEachLeft(code, subject, (element, index) => code.line(`if (${index} !== ${first}) store.push(${element});`));
    code.line(`${right.term} = store.finishList(${operator.id});`);
  });
}
