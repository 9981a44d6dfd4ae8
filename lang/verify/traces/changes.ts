// Tells an engineer what a step did: which attribute of which object went from what to what, and which messages came
// and went.

import { type Change, type Update, updatesBetween } from '../../../checker/core/trace.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { inSameChannel, type StatePart } from './parts.js';
import { takeFirst } from './take-first.js';
import { StateVariables } from './variables.js';

/** A set with more elements than this is not shown whole when it changes. */
const MAX_SET_SHOWN = 3;

/** Is shown the states of a run one after another, and says how each differs from the one before. */
export class ChangeTracker {
  private readonly variables: StateVariables;
  private lastParts: readonly StatePart[] = [];
  private lastValues: readonly Update[] = [];

  constructor(private readonly evaluator: Evaluator) {
    this.variables = new StateVariables(evaluator);
  }

  /** The changes are for people to read, and the updates for programs. In the first state, everything is new. */
  advanceTo(parts: readonly StatePart[]): { changes: Change[]; updates: Update[] } {
    const values = this.variables.valuesIn(parts);
    const changes = changesBetween(this.evaluator, this.lastParts, parts);
    const updates = updatesBetween(this.lastValues, values);
    this.lastParts = parts;
    this.lastValues = values;
    return { changes, updates };
  }
}

/** First what went away, and then what changed or appeared. */
function changesBetween(evaluator: Evaluator, earlier: readonly StatePart[], later: readonly StatePart[]): Change[] {
  const unpaired = earlier.flatMap((part) => splitMap(evaluator, part));
  const fresh: StatePart[] = [];
  for (const part of later.flatMap((each) => splitMap(evaluator, each))) {
    const unchanged = takeFirst(unpaired, (old) => old.term === part.term && inSamePlace(old, part));
    if (unchanged === undefined) fresh.push(part);
  }

  const changed: Change[] = [];
  for (const part of fresh) {
    // Only an attribute has an old value. A loose part just appears.
    const old = part.attribute === undefined ? undefined : takeFirst(unpaired, (each) => inSamePlace(each, part));
    changed.push(...changesOfPart(evaluator, old, part));
  }

  const gone = unpaired.map(({ subject, attribute, term }) => ({
    subject,
    attribute,
    from: evaluator.printer.print(term),
  }));
  return [...gone, ...changed];
}

function inSamePlace(first: StatePart, second: StatePart): boolean {
  return first.subject === second.subject && first.attribute === second.attribute && inSameChannel(first, second);
}

/** An attribute that is a map becomes one part for each key, so that a change to one entry does not show them all. */
function splitMap({ store, printer }: Evaluator, part: StatePart): StatePart[] {
  if (part.attribute === undefined) return [part];
  const entries = isSetOperator(store.operatorOf(part.term)) ? store.argumentsOf(part.term) : [part.term];
  const isMap = entries.every((entry) => store.operatorOf(entry)?.name === '_|->_');
  if (!isMap) return [part];
  return entries.map((entry) => {
    const [key, value] = store.argumentsOf(entry);
    return { subject: part.subject, attribute: `${part.attribute}[${printer.print(key)}]`, term: value };
  });
}

function isSetOperator(operator: Operator | undefined): boolean {
  return operator !== undefined && operator.assoc && operator.comm;
}

function changesOfPart(evaluator: Evaluator, old: StatePart | undefined, part: StatePart): Change[] {
  const { printer } = evaluator;
  const ofLargeSet = old && changesOfLargeSet(evaluator, old, part);
  if (ofLargeSet !== undefined) return ofLargeSet;
  const { subject, attribute, term } = part;
  return [{ subject, attribute, from: old && printer.print(old.term), to: printer.print(term) }];
}

/** The elements that went and those that came, or undefined if neither value is a large set. */
function changesOfLargeSet({ store, printer }: Evaluator, old: StatePart, part: StatePart): Change[] | undefined {
  const union = [store.operatorOf(old.term), store.operatorOf(part.term)].find(isSetOperator);
  if (union === undefined) return undefined;
  const before = store.elementsOf(union, old.term);
  const after = store.elementsOf(union, part.term);
  if (Math.max(before.length, after.length) <= MAX_SET_SHOWN) return undefined;

  const printAll = (elements: readonly number[]): string => elements.map((each) => printer.print(each)).join(', ');
  const went = multisetDifference(before, after);
  const came = multisetDifference(after, before);
  const { subject, attribute } = part;
  const changes: Change[] = [];
  if (went.length > 0) changes.push({ subject, attribute, from: printAll(went) });
  if (came.length > 0) changes.push({ subject, attribute, to: printAll(came) });
  return changes;
}

function multisetDifference(elements: readonly number[], others: readonly number[]): number[] {
  const unpaired = [...others];
  const difference: number[] = [];
  for (const element of elements) {
    const twin = takeFirst(unpaired, (other) => other === element);
    if (twin === undefined) difference.push(element);
  }
  return difference;
}
