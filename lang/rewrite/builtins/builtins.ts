// Evaluates the operators of the prelude that are computed and not rewritten. Most of them work on values, so this
// file turns terms into values, looks up the computation, and turns its result back into a term.

import { Fraction } from '../../../checker/core/fraction.js';
import type { Operator } from '../../parse/signature/operator.js';
import { unsupported } from '../../parse/syntax/keywords.js';
import { NO_TERM } from '../terms/node.js';
import type { TermStore } from '../terms/store.js';
import { CONVERSION_OPERATORS } from './conversions.js';
import { FLOAT_OPERATORS } from './floats.js';
import { NUMBER_OPERATORS } from './numbers.js';
import { STRING_OPERATORS } from './strings.js';
import { type BuiltinValue, type Computation, type Computations, type Construction, isQid } from './values.js';

/** A built-in operator that works on any terms, and not on values. It gives undefined to leave the term as it is. */
export type TermComputation = (builtins: Builtins, args: readonly number[], operator: Operator) => number | undefined;

type TermComputations = Readonly<Record<string, TermComputation | undefined>>;

const ON_VALUES: Computations = {
  ...NUMBER_OPERATORS,
  ...FLOAT_OPERATORS,
  ...STRING_OPERATORS,
  ...CONVERSION_OPERATORS,
};

const ON_TERMS: TermComputations = {
  equal: (builtins, [left, right]) => builtins.truth(left === right),
  unequal: (builtins, [left, right]) => builtins.truth(left !== right),
  if: (builtins, [test, ifTrue, ifFalse]) => {
    if (test === builtins.true) return ifTrue;
    return test === builtins.false ? ifFalse : undefined;
  },
  'sort-test': (builtins, [term], { ranks }) => {
    const { store } = builtins;
    const { sorts } = store.signature;
    const testedSort = ranks[0].domain[0];
    return builtins.truth(sorts.leq(sorts.all[store.sortOf(term)], testedSort));
  },
  unsupported: (_builtins, _args, { name }) => {
    throw unsupported(name, "a solver that is part of Maude's own code");
  },
};

export class Builtins {
  /** The terms `true` and `false`, or NO_TERM in a module that has no truth values. */
  readonly true: number;
  readonly false: number;
  private readonly onTerms: TermComputations;

  /** `literalsReduce` says whether the module has equations for literals. `hooks` are further built-in operators. */
  constructor(
    readonly store: TermStore,
    private readonly literalsReduce: boolean,
    hooks: TermComputations = {},
  ) {
    const { signature } = store;
    this.true = signature.builtin('true') ? store.fromTree(signature.build('true')) : NO_TERM;
    this.false = signature.builtin('false') ? store.fromTree(signature.build('false')) : NO_TERM;
    store.pin();
    this.onTerms = { ...ON_TERMS, ...hooks };
  }

  /** Whether `evaluate` has a computation for this operator. */
  computes({ builtin }: Operator): boolean {
    return builtin !== undefined && (builtin in ON_VALUES || builtin in this.onTerms);
  }

  /** The term for a truth value. */
  truth(value: boolean): number {
    return value ? this.true : this.false;
  }

  /** The result of applying the operator, or undefined if it is not computed for these arguments. */
  evaluate(operator: Operator, args: readonly number[]): number | undefined {
    const { builtin } = operator;
    if (builtin === undefined) return undefined;
    const compute = ON_VALUES[builtin];
    if (compute === undefined) return this.onTerms[builtin]?.(this, args, operator);
    if (operator.assoc) return this.evaluateList(operator, compute, args);
    const values = args.map((term) => this.valueOf(term));
    if (!values.every((value) => value !== undefined)) return undefined;
    const result = compute(...values);
    return result === undefined ? undefined : this.termOf(result);
  }

  /** Whether what `evaluate` gave is sure to be in normal form. */
  isFinal(operator: Operator, result: number): boolean {
    const isPartial = operator.assoc && this.store.operatorOf(result) === operator;
    return !isPartial && operator.strategy === undefined && !this.literalsReduce;
  }

  /** Combines the values in a list even if there are other terms in it, so that `1 + X + 2` becomes `3 + X`. */
  private evaluateList(operator: Operator, compute: Computation, args: readonly number[]): number | undefined {
    const operands: BuiltinValue[] = [];
    const others: number[] = [];
    for (const term of args) {
      const value = this.valueOf(term);
      const isInDomain = value !== undefined && compute(value, value) !== undefined;
      if (isInDomain) operands.push(value);
      else others.push(term);
    }
    if (operands.length < 2) return undefined;
    // An associative operator is closed on its domain, so each step gives a value that the next can take.
    const total = operands.reduce((left, right) => compute(left, right) as BuiltinValue);
    return this.store.make(operator, [this.termOf(total), ...others]);
  }

  private valueOf(term: number): BuiltinValue | undefined {
    const literal = this.store.literalOf(term);
    if (literal === undefined) return this.store.fractionOf(term);
    if (literal.family === 'integer') return new Fraction(literal.value);
    if (literal.family === 'qid') return { qid: literal.value };
    return literal.value;
  }

  private termOf(value: BuiltinValue | Construction): number {
    const { store } = this;
    if (typeof value === 'boolean') return this.truth(value);
    if (typeof value === 'number') return store.literal({ family: 'float', value });
    if (typeof value === 'string') return store.literal({ family: 'string', value });
    if (value instanceof Fraction) return store.fraction(value);
    if (isQid(value)) return store.literal({ family: 'qid', value: value.qid });
    const operator = store.signature.requireBuiltin(value.builtin);
    const args = value.args.map((argument) => this.termOf(argument));
    return store.make(operator, args);
  }
}
