// Gives a state as typed variables, for the trace formats and the pictures that need more than its text.
// These are the variables of a trace, such as a train's speed, and not the variables of a pattern.

import type { Update, Value } from '../../../checker/core/trace.js';
import type { Module, Rewrite } from '../../parse/flat/module.js';
import type { Term } from '../../parse/flat/term.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Sort } from '../../parse/signature/sorts.js';
import { textFromBytes } from '../../parse/syntax/literals.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { isMessage, type StatePart } from './parts.js';

export class StateVariables {
  /** The answers of `collectionOperatorOf` so far. */
  private readonly collectionOperators = new Map<Sort, Operator | undefined>();

  constructor(private readonly evaluator: Evaluator) {}

  /**
   * A variable for each attribute. The other parts are listed as text, in the variables `messages` and `components`.
   */
  valuesIn(parts: readonly StatePart[]): Update[] {
    const attributes = parts.flatMap(({ subject, attribute, term, sort }) =>
      attribute === undefined ? [] : [{ subject, attribute, value: this.valueOf(term, sort) }],
    );
    const unnamed = parts.filter(({ attribute }) => attribute === undefined);
    const messages = unnamed.filter(({ term }) => isMessage(this.evaluator, term));
    const others = unnamed.filter(({ term }) => !isMessage(this.evaluator, term));
    return [...attributes, ...this.listAsText('messages', messages), ...this.listAsText('components', others)];
  }

  /** One variable that lists the parts, or none if there are no parts. */
  private listAsText(attribute: string, parts: readonly StatePart[]): Update[] {
    if (parts.length === 0) return [];
    const list = parts.map(({ subject, term }) => {
      const text = this.evaluator.printer.print(term);
      return subject === undefined ? text : `${subject}: ${text}`;
    });
    return [{ attribute, value: { list } }];
  }

  /**
   * A term as a map, a set, a list or a scalar. A set of one element is the same term as that element, so only the
   * attribute's declared sort can tell whether it is a collection.
   */
  private valueOf(term: number, sort: Sort | undefined): Value {
    const { store } = this.evaluator;
    const collection = sort && this.collectionOperatorOf(sort);
    if (collection === undefined) return this.scalarOf(term);

    const elements = store.elementsOf(collection, term);
    if (this.areMapEntries(elements, collection)) return { map: elements.map((entry) => this.entryOf(entry)) };
    const values = elements.map((element) => this.scalarOf(element));
    // A trace has no multisets, so one with a repeated element is given as a list.
    const isSet = collection.comm && new Set(elements).size === elements.length;
    return isSet ? { set: values } : { list: values };
  }

  /** The associative operator with an identity that builds the terms of a sort, if there is one. */
  private collectionOperatorOf(sort: Sort): Operator | undefined {
    if (!this.collectionOperators.has(sort)) {
      const operator = this.evaluator.store.signature.operators.find(
        ({ assoc, identity, ranks }) => assoc && identity && ranks.some(({ range }) => range === sort),
      );
      this.collectionOperators.set(sort, operator);
    }
    return this.collectionOperators.get(sort);
  }

  private areMapEntries(elements: readonly number[], collection: Operator): boolean {
    const { store } = this.evaluator;
    const mapsTo = store.signature.operators.find(({ name, range }) => name === '_|->_' && range === collection.range);
    return mapsTo !== undefined && elements.every((element) => store.operatorOf(element) === mapsTo);
  }

  private entryOf(entry: number): [key: Value, value: Value] {
    const [key, value] = this.evaluator.store.argumentsOf(entry);
    return [this.scalarOf(key), this.scalarOf(value)];
  }

  /** A truth value, an integer or a string is itself. Any other term is given as it prints. */
  private scalarOf(term: number): Value {
    const { store, builtins, printer } = this.evaluator;
    if (term === builtins.true) return true;
    if (term === builtins.false) return false;
    const integer = store.integerOf(term);
    if (integer !== undefined) {
      return Number.isSafeInteger(Number(integer)) ? Number(integer) : { integer: String(integer) };
    }
    const literal = store.literalOf(term);
    return literal?.family === 'string' ? textFromBytes(literal.value) : printer.print(term);
  }
}

/**
 * The constants that a module defines by an equation such as `eq segments = 5`. A trace records them, so that
 * railway/diagram/ can draw its track and trains to scale. Nothing is evaluated, so `eq segments = 2 + 3` is left out.
 */
export function integerConstantsOf({ statements }: Module): Record<string, number> {
  const equations = statements.filter((statement): statement is Rewrite => statement.type === 'equation');
  // The `owise` equations go first, so that any other equation for the same constant overrides them.
  const ordered = [...equations.filter(({ owise }) => owise), ...equations.filter(({ owise }) => !owise)];
  const constants = new Map<string, number>();
  for (const { left, right, condition } of ordered) {
    if (condition.length > 0 || left.type !== 'application' || left.args.length > 0) continue;
    const value = safeIntegerOf(right);
    if (value !== undefined) constants.set(left.operator.name, value);
  }
  return Object.fromEntries(constants);
}

function safeIntegerOf(term: Term): number | undefined {
  if (term.type !== 'literal' || term.literal.family !== 'integer') return undefined;
  const value = Number(term.literal.value);
  return Number.isSafeInteger(value) ? value : undefined;
}
