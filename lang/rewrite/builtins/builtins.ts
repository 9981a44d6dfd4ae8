import { Fraction } from '../../../checker/core/fraction.js';
import type { Operator } from '../../parse/signature/operator.js';
import { unsupported } from '../../parse/syntax/keywords.js';
import { NO_TERM } from '../terms/node.js';
import type { TermStore } from '../terms/store.js';
import { CONVERSIONS } from './conversions.js';
import { FLOATS } from './floats.js';
import { NUMBERS } from './numbers.js';
import { STRINGS } from './strings.js';
import type { Computation, Construction, Value } from './values.js';

/** A built-in operator that works on terms. It gives undefined to leave the term as it is. */
export type TermComputation = (builtins: Builtins, args: readonly number[], operator: Operator) => number | undefined;

const COMPUTATIONS: Readonly<Record<string, Computation>> = { ...NUMBERS, ...FLOATS, ...STRINGS, ...CONVERSIONS };

const ON_TERMS: Readonly<Record<string, TermComputation>> = {
  equal: (builtins, [left, right]) => builtins.truth(left === right),
  unequal: (builtins, [left, right]) => builtins.truth(left !== right),
  if: (builtins, [test, yes, no]) => (test === builtins.true ? yes : test === builtins.false ? no : undefined),
  'sort-test': (builtins, [term], { ranks }) => {
    const { store } = builtins;
    const { sorts } = store.signature;
    return builtins.truth(sorts.leq(sorts.all[store.sortOf(term)], ranks[0].domain[0]));
  },
  unsupported: (_builtins, _args, { name }) => {
    throw unsupported(name, "a solver that is part of Maude's own code");
  },
};

/** The operators of the prelude that are computed and not rewritten. */
export class Builtins {
  readonly true: number;
  readonly false: number;
  private readonly onTerms: Readonly<Record<string, TermComputation | undefined>>;

  constructor(
    readonly store: TermStore,
    private readonly literalsReduce: boolean,
    extensions: Readonly<Record<string, TermComputation>> = {},
  ) {
    const constant = (name: string): number =>
      store.signature.builtin(name) ? store.fromTree(store.signature.build(name)) : NO_TERM;
    this.true = constant('true');
    this.false = constant('false');
    store.pin();
    this.onTerms = { ...ON_TERMS, ...extensions };
  }

  computes({ builtin }: Operator): boolean {
    return builtin !== undefined && (builtin in COMPUTATIONS || builtin in this.onTerms);
  }

  truth(value: boolean): number {
    return value ? this.true : this.false;
  }

  evaluate(operator: Operator, args: readonly number[]): number | undefined {
    const { builtin } = operator;
    if (builtin === undefined) return undefined;
    const compute = COMPUTATIONS[builtin] as Computation | undefined;
    if (compute === undefined) return this.onTerms[builtin]?.(this, args, operator);
    const values = args.map((term) => this.valueOf(term));
    if (!operator.assoc) {
      const result = values.includes(undefined) ? undefined : compute(...(values as Value[]));
      return result === undefined ? undefined : this.termOf(result);
    }
    // The numbers in a sum are added up even if there are other terms in it.
    const fits = values.map((value) => value !== undefined && compute(value, value) !== undefined);
    const operands = values.filter((_, i) => fits[i]) as Value[];
    if (operands.length < 2) return undefined;
    const total = operands.reduce((left, right) => compute(left, right) as Value);
    return this.store.make(operator, [this.termOf(total), ...args.filter((_, i) => !fits[i])]);
  }

  /** Whether what `evaluate` gave is sure to be in normal form. */
  isFinal(operator: Operator, result: number): boolean {
    const { store } = this;
    const isPartial = operator.assoc && store.operatorOf(result) === operator;
    return !isPartial && operator.strategy === undefined && !this.literalsReduce;
  }

  private valueOf(term: number): Value | undefined {
    const literal = this.store.literalOf(term);
    if (literal === undefined) return this.store.fractionOf(term);
    return literal.family === 'integer'
      ? new Fraction(literal.value)
      : literal.family === 'qid'
        ? { qid: literal.value }
        : literal.value;
  }

  private termOf(value: Value | Construction): number {
    const { store } = this;
    if (typeof value === 'boolean') return this.truth(value);
    if (typeof value === 'number') return store.literal({ family: 'float', value });
    if (typeof value === 'string') return store.literal({ family: 'string', value });
    if (value instanceof Fraction) return store.fraction(value);
    if ('qid' in value) return store.literal({ family: 'qid', value: value.qid });
    return store.make(
      store.signature.builtin(value.builtin) as Operator,
      value.args.map((each) => this.termOf(each)),
    );
  }
}
