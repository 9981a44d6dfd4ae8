// Takes a state apart into the things that an engineer speaks of: the attributes of objects, the messages, and whatever
// else is in it. A trace tells its steps in terms of these parts.

import type { Sort } from '../../parse/signature/sorts.js';
import { nodesOf } from '../../parse/syntax/tree.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { type Frame, NO_HOLE, type StateShape } from '../../search/states/shape.js';

/** The two ends of a radio channel, as their names print. */
export interface Channel {
  readonly from: string;
  readonly to: string;
}

/** One fact about a state. A part with neither subject nor attribute is a loose component, such as a message. */
export interface StatePart {
  /** The name of the object that it belongs to. */
  readonly subject?: string;
  readonly attribute?: string;
  readonly term: number;
  /** The sort with which the attribute is declared. */
  readonly sort?: Sort;
  /** Where it is, if it is a message in a channel. */
  readonly channel?: Channel;
}

/** An object's class is given as an attribute of this name. It is the first of the object's parts. */
export const CLASS_ATTRIBUTE = 'class';

/** How the operator of an attribute ends, as in `speed :_`. */
const ATTRIBUTE_SUFFIX = ':_';

/** The sides of the frames, each as an attribute of no object, and then what is in the body. */
export function partsOfState(evaluator: Evaluator, shape: StateShape, state: number): StatePart[] {
  const { store } = evaluator;
  const sides: StatePart[] = [];
  let body = state;
  for (const frame of shape.frames) {
    if (store.operatorOf(body) !== frame.operator) return [{ term: state }];
    const args = store.argumentsOf(body);
    for (const { index, name, sort } of sidesOf(frame)) sides.push({ attribute: name, term: args[index], sort });
    if (frame.hole === NO_HOLE) return sides;
    body = args[frame.hole];
  }
  // The order of a list matters, so only a multiset is taken apart.
  const elements = shape.body?.comm ? store.elementsOf(shape.body, body) : [body];
  const inBody = elements.flatMap((each) => messagesInChannel(evaluator, each) ?? partsOfComponent(evaluator, each));
  return [...sides, ...inBody];
}

/** A name for each side of each frame, in the order in which a state vector holds them. */
export function sideNames({ frames }: StateShape): string[] {
  return frames.flatMap(sidesOf).map(({ name }) => name);
}

/** The arguments of a frame other than its hole. Each is named after its sort, and numbered if it shares that sort. */
function sidesOf({ operator, hole }: Frame): { index: number; name: string; sort: Sort }[] {
  const { domain } = operator.ranks[0];
  return domain.flatMap((sort, index) => {
    if (index === hole) return [];
    const isShared = domain.filter((other) => other === sort).length > 1;
    return [{ index, name: isShared ? `${sort.name} ${index + 1}` : sort.name, sort }];
  });
}

/** An object gives its class and its attributes. Any other component is one loose part. */
export function partsOfComponent(evaluator: Evaluator, term: number): StatePart[] {
  const { store, printer } = evaluator;
  if (store.operatorOf(term)?.builtin !== 'object') return [{ term }];
  const [identifier, objectClass, attributeSet] = store.argumentsOf(term);
  const subject = printer.print(identifier);
  const comma = store.signature.builtin('attributes');
  const attributes = comma === undefined ? [] : store.elementsOf(comma, attributeSet);
  return [
    { subject, attribute: CLASS_ATTRIBUTE, term: objectClass },
    ...attributes.map((attribute) => partOfAttribute(evaluator, subject, attribute)),
  ];
}

/** An attribute of the usual form `name : value` has a name. Any other is kept whole. */
function partOfAttribute({ store }: Evaluator, subject: string, attribute: number): StatePart {
  const operator = store.operatorOf(attribute);
  if (operator?.arity !== 1 || !operator.name.endsWith(ATTRIBUTE_SUFFIX)) return { subject, term: attribute };
  return {
    subject,
    attribute: operator.name.slice(0, -ATTRIBUTE_SUFFIX.length).trim(),
    term: store.argumentsOf(attribute)[0],
    sort: operator.ranks[0].domain[0],
  };
}

/**
 * The messages in the radio module's `channel(From, To, Signals)`, or undefined for any other term. The rest of a
 * channel is left out, so that a message does not show as a change each time that it grows older.
 */
function messagesInChannel(evaluator: Evaluator, term: number): StatePart[] | undefined {
  const { store, printer } = evaluator;
  const operator = store.operatorOf(term);
  if (operator?.name !== 'channel') return undefined;
  const argumentSorts = operator.ranks[0].domain.map(({ name }) => name);
  if (argumentSorts.join() !== 'Oid,Oid,Signals') return undefined;

  const [from, to, signals] = store.argumentsOf(term);
  const channel = { from: printer.print(from), to: printer.print(to) };
  const childrenOf = (each: number): number[] =>
    store.isLiteral(each) || isMessage(evaluator, each) ? [] : store.argumentsOf(each);
  return nodesOf(signals, childrenOf)
    .filter((each) => isMessage(evaluator, each))
    .map((message) => ({ term: message, channel }));
}

export function isMessage({ store }: Evaluator, term: number): boolean {
  const { sorts } = store.signature;
  const messageSort = sorts.find('Msg');
  return messageSort !== undefined && sorts.leq(sorts.all[store.sortOf(term)], messageSort);
}

/** Whether two parts are in the same channel, or both in none. */
export function inSameChannel(first: StatePart, second: StatePart): boolean {
  return first.channel?.from === second.channel?.from && first.channel?.to === second.channel?.to;
}
