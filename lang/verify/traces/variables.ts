// A state as typed variables, for the formats and pictures that need more than its text.

import type { Update, Value } from '../../../checker/core/trace.js';
import type { Module, Rewrite } from '../../parse/flat/module.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Sort } from '../../parse/signature/sorts.js';
import { textFromBytes } from '../../parse/syntax/literals.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { isMessage, type Part } from './changes.js';

export class StateVariables {
  private readonly containers = new Map<Sort, Operator | undefined>();

  constructor(private readonly evaluator: Evaluator) {}

  of(parts: readonly Part[]): Update[] {
    const { evaluator } = this;
    const loose = parts.filter(({ attribute }) => attribute === undefined);
    const texts = (attribute: string, wanted: boolean): Update[] => {
      const list = loose
        .filter(({ term }) => isMessage(evaluator, term) === wanted)
        .map(({ subject, term }) => (subject === undefined ? '' : `${subject}: `) + evaluator.printer.print(term));
      return list.length === 0 ? [] : [{ attribute, value: { list } }];
    };
    return [
      ...parts.flatMap(({ subject, attribute, term, sort }) =>
        attribute === undefined ? [] : { subject, attribute, value: this.valueOf(term, sort) },
      ),
      ...texts('messages', true),
      ...texts('components', false),
    ];
  }

  /** A set of one is the same term as its element, so the declared sort decides. */
  private valueOf(term: number, sort: Sort | undefined): Value {
    const { store } = this.evaluator;
    const container = sort && this.containerOf(sort);
    if (container === undefined) return this.scalarOf(term);
    const elements = store.elementsOf(container, term);
    const arrow = store.signature.operators.find(({ name, range }) => name === '_|->_' && range === container.range);
    if (arrow !== undefined && elements.every((element) => store.operatorOf(element) === arrow))
      return {
        map: elements.map((entry) => store.argumentsOf(entry).map((each) => this.scalarOf(each)) as [Value, Value]),
      };
    const values = elements.map((element) => this.scalarOf(element));
    return container.comm && new Set(elements).size === elements.length ? { set: values } : { list: values };
  }

  private containerOf(sort: Sort): Operator | undefined {
    if (!this.containers.has(sort))
      this.containers.set(
        sort,
        this.evaluator.store.signature.operators.find(
          ({ assoc, identity, ranks }) => assoc && identity && ranks.some(({ range }) => range === sort),
        ),
      );
    return this.containers.get(sort);
  }

  private scalarOf(term: number): Value {
    const { store, builtins, printer } = this.evaluator;
    if (term === builtins.true || term === builtins.false) return term === builtins.true;
    const integer = store.integerOf(term);
    if (integer !== undefined)
      return Number.isSafeInteger(Number(integer)) ? Number(integer) : { integer: String(integer) };
    const literal = store.literalOf(term);
    return literal?.family === 'string' ? textFromBytes(literal.value) : printer.print(term);
  }
}

export function constantsOf({ statements }: Module): Record<string, number> {
  return Object.fromEntries(
    statements
      .filter((statement): statement is Rewrite => statement.type === 'equation')
      .sort((a, b) => Number(b.owise) - Number(a.owise))
      .flatMap(({ left, right, condition }) =>
        condition.length === 0 &&
        left.type === 'application' &&
        left.args.length === 0 &&
        right.type === 'literal' &&
        right.literal.family === 'integer' &&
        Number.isSafeInteger(Number(right.literal.value))
          ? [[left.operator.name, Number(right.literal.value)]]
          : [],
      ),
  );
}
