// Tells an engineer what a step did: which attribute of which object went from what to what, which messages came and went.

import type { Change } from '../../../checker/core/trace.js';
import type { Sort } from '../../parse/signature/sorts.js';
import { nodesOf } from '../../parse/syntax/tree.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import type { Layout } from '../../search/states/shape.js';

/** One fact about a state. Those with neither subject nor attribute are loose components, such as messages. */
export interface Part {
  readonly subject?: string;
  readonly attribute?: string;
  readonly term: number;
  /** As the attribute is declared. */
  readonly sort?: Sort;
  /** Of a message in a channel: its sender and its receiver. */
  readonly ends?: readonly [from: string, to: string];
}

export const CLASS_ATTRIBUTE = 'class';
const LARGEST_SET_SHOWN = 3;

/** A component as the attributes of an object, or else as itself. */
export function partsOfComponent({ store, printer }: Evaluator, term: number): Part[] {
  if (store.operatorOf(term)?.builtin !== 'object') return [{ term }];
  const [identifier, objectClass, attributeSet] = store.argumentsOf(term);
  const subject = printer.print(identifier);
  const separator = store.signature.builtin('attributes');
  const attributes = (separator ? store.elementsOf(separator, attributeSet) : []).map((attribute) => {
    const operator = store.operatorOf(attribute);
    const isNamed = operator?.arity === 1 && operator.name.endsWith(':_');
    return isNamed
      ? {
          subject,
          attribute: operator.name.slice(0, -2).trim(),
          term: store.argumentsOf(attribute)[0],
          sort: operator.ranks[0].domain[0],
        }
      : { subject, term: attribute };
  });
  return [{ subject, attribute: CLASS_ATTRIBUTE, term: objectClass }, ...attributes];
}

export function isMessage({ store }: Evaluator, term: number): boolean {
  const { sorts } = store.signature;
  const sort = sorts.find('Msg');
  return sort !== undefined && sorts.leq(sorts.all[store.sortOf(term)], sort);
}

/** The radio's `channel(From, To, Signals)` as its messages, so that their growing older is no change. */
function partsOfChannel(evaluator: Evaluator, term: number): Part[] | undefined {
  const { store, printer } = evaluator;
  const operator = store.operatorOf(term);
  if (operator?.name !== 'channel' || operator.ranks[0].domain.map(({ name }) => name).join() !== 'Oid,Oid,Signals')
    return undefined;
  const [from, to, signals] = store.argumentsOf(term);
  const ends = [printer.print(from), printer.print(to)] as const;
  const below = (each: number): number[] =>
    store.isLiteral(each) || isMessage(evaluator, each) ? [] : store.argumentsOf(each);
  return nodesOf(signals, below).flatMap((each) => (isMessage(evaluator, each) ? { term: each, ends } : []));
}

/** A name for each argument of the frames that is not on the way to the body. */
export function sideNames({ frames }: Layout): string[] {
  return frames.flatMap(({ operator, hole }) =>
    operator.ranks[0].domain.flatMap((sort, i, domain) =>
      i === hole ? [] : domain.filter((other) => other === sort).length > 1 ? [`${sort.name} ${i + 1}`] : [sort.name],
    ),
  );
}

export function partsOfState(evaluator: Evaluator, layout: Layout, state: number): Part[] {
  const { store } = evaluator;
  const sides: Part[] = [];
  let term = state;
  for (const { operator, hole } of layout.frames) {
    if (store.operatorOf(term) !== operator) return [{ term: state }];
    const args = store.argumentsOf(term);
    sides.push(...args.flatMap((side, i) => (i === hole ? [] : { term: side, sort: operator.ranks[0].domain[i] })));
    term = args[hole];
  }
  const names = sideNames(layout);
  const elements = layout.body?.comm ? store.elementsOf(layout.body, term) : term === undefined ? [] : [term];
  return [
    ...sides.map((side, i) => ({ ...side, attribute: names[i] })),
    ...elements.flatMap((element) => partsOfChannel(evaluator, element) ?? partsOfComponent(evaluator, element)),
  ];
}

/** A map as one part for each key, so that a change to one entry does not show them all. */
function entriesOf({ store, printer }: Evaluator, part: Part): Part[] {
  const operator = store.operatorOf(part.term);
  const entries = operator?.assoc && operator.comm ? store.argumentsOf(part.term) : [part.term];
  if (part.attribute === undefined || entries.some((entry) => store.operatorOf(entry)?.name !== '_|->_')) return [part];
  return entries.map((entry) => {
    const [key, term] = store.argumentsOf(entry);
    return { subject: part.subject, attribute: `${part.attribute}[${printer.print(key)}]`, term };
  });
}

/** Of a large set, only the elements that went and came. */
function setChanges(
  { store, printer }: Evaluator,
  old: Part,
  { subject, attribute, term }: Part,
): Change[] | undefined {
  const operator = [old.term, term].map((each) => store.operatorOf(each)).find((each) => each?.assoc && each.comm);
  const [before, after] = [old.term, term].map((each) => (operator ? store.elementsOf(operator, each) : []));
  if (operator === undefined || Math.max(before.length, after.length) <= LARGEST_SET_SHOWN) return undefined;
  const without = (list: readonly number[], other: readonly number[]): string[] => {
    const left = [...other];
    return list
      .filter((each) => !left.includes(each) || !left.splice(left.indexOf(each), 1))
      .map((each) => printer.print(each));
  };
  const [from, to] = [without(before, after).join(', '), without(after, before).join(', ')];
  return [...(from ? [{ subject, attribute, from }] : []), ...(to ? [{ subject, attribute, to }] : [])];
}

export function changesBetween(evaluator: Evaluator, earlier: readonly Part[], later: readonly Part[]): Change[] {
  const [before, after] = [earlier, later].map((parts) => parts.flatMap((part) => entriesOf(evaluator, part)));
  const { printer } = evaluator;
  const samePlace = (a: Part, b: Part): boolean =>
    a.subject === b.subject && a.attribute === b.attribute && a.ends?.join() === b.ends?.join();
  const gone = [...before];
  const take = (matches: (old: Part) => boolean): Part | undefined => {
    const index = gone.findIndex(matches);
    return index === -1 ? undefined : gone.splice(index, 1)[0];
  };
  const fresh = after.filter((part) => take((old) => old.term === part.term && samePlace(old, part)) === undefined);
  const changes = fresh.flatMap((part): Change | Change[] => {
    const old = part.attribute === undefined ? undefined : take((each) => samePlace(each, part));
    return (
      (old && setChanges(evaluator, old, part)) ?? {
        subject: part.subject,
        attribute: part.attribute,
        from: old && printer.print(old.term),
        to: printer.print(part.term),
      }
    );
  });
  return [
    ...gone.map(({ subject, attribute, term }) => ({ subject, attribute, from: printer.print(term) })),
    ...changes,
  ];
}
