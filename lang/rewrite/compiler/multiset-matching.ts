import { isNumberOperator } from '../../parse/signature/operator.js';
import { isExtension, type Pattern, type PatternApplication, type PatternVariable } from '../matching/pattern.js';
import { ARGUMENTS, COUNT } from '../terms/node.js';
import { ListView } from './list-view.js';
import type { MatchWriter } from './match-writer.js';
import { build, canMask, eachLeft, goneCount, isGone, maskWithout, type Remainder } from './remainder.js';

/**
 * Matching under an associative and commutative operator, where the pattern is some elements and at most
 * one rest: a loop for each element. Says whether the pattern has a shape that this can do.
 */
export function matchMultiset(writer: MatchWriter, pattern: PatternApplication, subject: string, mask = '0'): boolean {
  const { code, target } = writer;
  const { operator, args } = pattern;
  const remainder = { operator, term: subject, mask };
  const rests = args.filter((argument) => isExtension(argument) || !target.shapes.isElement(operator, argument));
  if (rests.length > 1) return matchHalves(writer, pattern, remainder);
  const view = new ListView(writer, pattern, subject, goneCount(remainder));
  const taken: string[] = [];
  const tops: (number | undefined)[] = [];
  const isTaken = (index: string, rivals: readonly string[]): string =>
    `(${[isGone(remainder, index), ...rivals.map((other) => `${other} === ${index}`)].join(' || ')})`;
  const indexOf = new Map<Pattern, string>();
  // Elements are sorted by operator, so each search can start where that for an earlier operator ended.
  let passed = { operator: -1, start: '0', next: '0' };
  for (const element of inSearchOrder(
    writer,
    args.filter((argument) => !rests.includes(argument)),
  )) {
    const twin = indexOf.get(element);
    const index = twin === undefined ? code.name() : code.declare(`${twin} + 1`);
    const top = sortedTop(element);
    if (top !== undefined && top > passed.operator)
      passed = { operator: top, start: passed.next, next: `${index} + 1` };
    const start = top === passed.operator ? passed.start : '0';
    if (twin !== undefined) code.require(`${index} < ${view.end}`);
    else code.open(`for (let ${index} = ${start}; ${index} < ${view.end}; ${index}++)`);
    const value = code.declare(view.at(index));
    if (top !== undefined) {
      code.open(`if (!(${target.hasOperator(value, (element as PatternApplication).operator)}))`);
      code.line(
        `if (${value} > 0 && H[${value}] > ${top} && H[${value}] < ${target.store.largeIntegerId}) break;\n} else {`,
      );
    }
    // Of equal elements only the first that is free is tried, so the taken ones always lead their run.
    const rivals = taken.filter((_, i) => top === undefined || tops[i] === undefined || tops[i] === top);
    const leads = `${index} === 0 || H[${subject} + ${ARGUMENTS - 1} + ${index}] !== ${value} || ${isTaken(`(${index} - 1)`, rivals)}`;
    if (twin === undefined) code.require(`!${isTaken(index, rivals)} && (${leads})`);
    writer.matchElement(element, value);
    taken.push(index);
    tops.push(top);
    if (element.type === 'variable') indexOf.set(element, index);
  }
  if (rests.length === 0) return true;
  const size = `(${view.size} - ${taken.length})`;
  const each = (write: (element: string) => void): void =>
    code.enclose(() => {
      code.require(`${size} > 0`);
      eachLeft(code, remainder, (element, index) => {
        code.require(taken.map((other) => `${index} !== ${other}`).join(' && '));
        write(element);
      });
    });
  const push = (): void => each((element) => code.line(`S.push(${element});`));
  const masked = { term: subject, mask: maskWithout(mask, taken), when: canMask(subject, size) };
  view.matchPortion(rests[0], { size, push, each, masked });
  return true;
}

/** The operator by which the element is sorted among the others, if the pattern tells. */
function sortedTop(element: Pattern): number | undefined {
  if (element.type !== 'application' || element.operator.collapses) return undefined;
  return isNumberOperator(element.operator) ? undefined : element.operator.id;
}

/** Known values first, unknown variables last; a variable that occurs twice is matched twice in a row. */
function inSearchOrder(writer: MatchWriter, elements: readonly Pattern[]): Pattern[] {
  const key = (element: Pattern): number =>
    element.type === 'variable'
      ? (writer.bindings.has(element) ? -(2 ** 30) : 2 ** 30) + element.index
      : (sortedTop(element) ?? -1);
  return elements.toSorted((a, b) => key(a) - key(b));
}

/**
 * Two fresh variables that split the multiset, as in `delta(C D) = delta(C) delta(D)`. The first element and the
 * others are nearly always what is wanted, so the complete matcher is started only if that does not do.
 */
function matchHalves(writer: MatchWriter, pattern: PatternApplication, remainder: Remainder): boolean {
  const { code, target } = writer;
  const { operator, args } = pattern;
  const { term, mask } = remainder;
  const isFresh = (argument: Pattern): argument is PatternVariable =>
    argument.type === 'variable' && !argument.extension && !writer.bindings.has(argument);
  if (
    args.length !== 2 ||
    !args.every(isFresh) ||
    args[0] === args[1] ||
    !target.shapes.isClosed(operator, args[1].sort)
  )
    return false;
  if (!args.some((half) => target.shapes.mayBeIdentity(operator, half)))
    code.require(target.hasOperator(term, operator));
  const [round, solutions, bindings] = [code.name(), code.declare('null'), code.declare('null')];
  code.open(`for (let ${round} = 0; ; ${round}++)`);
  const [first, others, othersMask] = [code.declare(0), code.declare(term), code.declare(0)];
  code.enclose(() => {
    code.open(`if (${round} === 0)`);
    code.line(`if (!(${target.hasOperator(term, operator)})) continue;`);
    const [index, fits] = [code.declare(`31 - Math.clz32(~${mask} & ${mask} + 1)`), code.declare('true')];
    code.line(`${first} = H[${term} + ${ARGUMENTS} + ${index}];`);
    eachLeft(code, remainder, (element, other) =>
      code.line(`if (${other} !== ${index} && !(${target.hasSort(element, args[1].sort)})) ${fits} = false;`),
    );
    code.line(`if (!${fits} || !(${target.hasSort(first, args[0].sort)})) continue;`);
    code.line(
      `if (${canMask(term, `H[${term} + ${COUNT}] - ${goneCount(remainder)} - 1`)}) ${othersMask} = ${maskWithout(mask, [index])};`,
    );
    code.open('else');
    code.line('S.begin();');
    eachLeft(code, remainder, (element, other) => code.line(`if (${other} !== ${index}) S.push(${element});`));
    code.line(`${others} = S.finishList(${operator.id});`);
  });
  code.enclose(() => {
    code.open('else');
    code.line(
      `${solutions} ??= E.matcher.match(${target.object(pattern)}, ${build(code, remainder)}, ${bindings} = []);`,
    );
    code.line(`if (${solutions}.next().done) break;`);
    code.line(`${first} = ${bindings}[${args[0].index}]; ${others} = ${bindings}[${args[1].index}];`);
  });
  writer.bindings.set(args[0], { value: () => first });
  writer.bindRemainder(args[1], { operator, term: others, mask: othersMask });
  return true;
}
