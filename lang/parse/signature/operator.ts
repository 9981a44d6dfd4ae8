// An operator of a signature. It joins all the declarations that share a name and kinds, checks that their attributes
// make sense, and works out what parsing and rewriting need to know about it.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { OperatorDeclaration } from '../flat/module.js';
import type { OperatorReference, Term } from '../flat/term.js';
import { HOLE, syntaxOf } from '../syntax/names.js';
import type { OperatorAttributes } from '../syntax/operator-attributes.js';
import { mergeAttributes } from './overloading.js';
import { gatherOf, precedenceOf } from './precedence.js';
import type { Kind, Sort, SortOrder } from './sorts.js';

/** The sorts of the arguments and the result in one declaration. */
export interface Rank {
  readonly domain: readonly Sort[];
  readonly range: Sort;
}

export class Operator {
  /** Its index in `Signature.operators`, which is also its place in the order of terms. */
  id = 0;
  readonly name: string;
  readonly location: Location;
  readonly reference: OperatorReference;
  readonly arity: number;
  readonly domain: readonly Kind[];
  readonly range: Kind;
  /** One for each declaration. A commutative operator has each with its arguments swapped as well. */
  readonly ranks: readonly Rank[];
  readonly attributes: OperatorAttributes;
  /** For an operator of the prelude, the name by which railcheck's own code knows it. */
  readonly builtin: string | undefined;
  readonly assoc: boolean;
  readonly comm: boolean;
  readonly identity: Term | undefined;
  /** Whether `identity op x` is `x`, and whether `x op identity` is. */
  readonly leftIdentity: boolean;
  readonly rightIdentity: boolean;
  /** Whether a term built with it can turn out to be one of its own arguments. */
  readonly collapses: boolean;
  /** The words and holes of its name. */
  readonly syntax: readonly string[];
  readonly isMixfix: boolean;
  readonly precedence: number;
  /** The highest precedence that each argument may have. */
  readonly gather: readonly number[];
  /**
   * The steps of evaluation: an argument's position, counting from 1, or 0 for trying the equations. It is undefined
   * for the usual strategy, which evaluates all the arguments first.
   */
  readonly strategy: readonly number[] | undefined;

  constructor(declarations: readonly OperatorDeclaration[], sorts: SortOrder) {
    const [first] = declarations;
    this.name = first.name;
    this.location = first.location;
    this.reference = { name: first.name, domain: first.domain, range: first.range };
    this.arity = first.domain.length;
    const attributes = mergeAttributes(declarations);
    this.attributes = attributes;
    const ranks = declarations.map(({ domain, range }) => ({
      domain: domain.map((name) => sorts.get(name)),
      range: sorts.get(range),
    }));
    this.domain = ranks[0].domain.map((sort) => sort.kind);
    this.range = ranks[0].range.kind;
    this.builtin = attributes.builtin;

    this.assoc = attributes.assoc === true;
    this.comm = attributes.comm === true;
    this.ranks = this.comm ? ranks.flatMap((rank) => [rank, { ...rank, domain: rank.domain.toReversed() }]) : ranks;
    this.identity = declarations.find((declaration) => declaration.identity !== undefined)?.identity;
    const side = this.comm && attributes.identitySide !== undefined ? 'both' : attributes.identitySide;
    this.leftIdentity = side === 'both' || side === 'left';
    this.rightIdentity = side === 'both' || side === 'right';
    this.collapses = side !== undefined || attributes.idem === true;

    this.syntax = syntaxOf(this.name);
    this.isMixfix = this.syntax.includes(HOLE);
    this.checkSyntax();
    this.checkAxioms();
    this.checkOtherAttributes();

    const notation = { syntax: this.syntax, attributes, ...ranks[0] };
    this.precedence = precedenceOf(notation);
    this.gather = gatherOf(notation, this.precedence, sorts);
    this.strategy = this.unusualStrategy();
  }

  /** Whether it has no equational attributes, so that its terms are equal only if their arguments are. */
  get isFree(): boolean {
    return !this.assoc && !this.comm && !this.collapses;
  }

  /**
   * The position by which attributes name an argument. In a flattened list, all after the first count as the second.
   */
  private declaredPosition(index: number): number {
    return this.assoc ? Math.min(index, 1) + 1 : index + 1;
  }

  /** Whether rules may not rewrite inside an argument. `index` counts from 0. */
  isFrozen(index: number): boolean {
    const { frozen } = this.attributes;
    return frozen !== undefined && (frozen.length === 0 || frozen.includes(this.declaredPosition(index)));
  }

  /** Whether an argument is still unevaluated when the equations are first tried. */
  isLazy(index: number): boolean {
    const { strategy } = this;
    return strategy !== undefined && !strategy.slice(0, strategy.indexOf(0)).includes(this.declaredPosition(index));
  }

  /** The indexes of the arguments that one step of the strategy evaluates, in a term with `count` arguments. */
  argumentsAt(step: number, count: number): number[] {
    return Array.from({ length: count }, (_, i) => i).filter((index) => this.declaredPosition(index) === step);
  }

  /** The declared strategy with a final 0, unless it comes to the same as the usual one. */
  private unusualStrategy(): readonly number[] | undefined {
    const written = this.attributes.strategy;
    if (written === undefined) return undefined;
    const completed = written.at(-1) === 0 ? written : [...written, 0];
    const steps = this.assoc || this.comm ? symmetricStrategy(completed) : completed;
    const evaluatedFirst = new Set(steps.slice(0, steps.indexOf(0)));
    return evaluatedFirst.size === this.arity ? undefined : steps;
  }

  private checkSyntax(): void {
    if (this.syntax.length === 0) {
      throw new InputError('this operator needs a name', this.location, 'A backquote only sets words apart.');
    }
    const holes = this.syntax.filter((part) => part === HOLE).length;
    if (holes > 0 && holes !== this.arity) throw this.error(`has ${holes} underscores for ${this.arity} arguments`);
    if (this.name === HOLE) throw this.error('has no syntax of its own');
  }

  /** Each equational attribute stands for an equation, whose two sides must be of one kind. */
  private checkAxioms(): void {
    const [left, right] = this.domain;
    if (!this.isFree && this.arity !== 2) throw this.error('needs two arguments for its equational attributes');
    if (this.comm && left !== right) throw this.error('is commutative, so its arguments must be of one kind');
    const needsOneKind = this.assoc || this.attributes.idem;
    if ((needsOneKind || this.rightIdentity) && left !== this.range) {
      throw this.error('needs its first argument in the kind of its result');
    }
    if ((needsOneKind || this.leftIdentity) && right !== this.range) {
      throw this.error('needs its second argument in the kind of its result');
    }
  }

  private checkOtherAttributes(): void {
    const { arity } = this;
    const { iter, gather, strategy = [], frozen = [] } = this.attributes;
    if (iter && (arity !== 1 || this.domain[0] !== this.range)) {
      throw this.error('is `iter`, so it needs one argument, in the kind of its result');
    }
    if (gather !== undefined && gather.length !== arity) throw this.error(`needs ${arity} letters in \`gather\``);
    if ([...strategy, ...frozen].some((position) => position > arity) || frozen.includes(0)) {
      throw this.error('has no argument at a position that its attributes name');
    }
  }

  private error(problem: string): InputError {
    return new InputError(`the operator \`${this.name}\` ${problem}`, this.location);
  }
}

/**
 * The arguments of an associative or commutative operator have no fixed places, so a strategy must treat both alike.
 * They are evaluated before the equations are tried, or after a first try, or never.
 */
function symmetricStrategy(steps: readonly number[]): readonly number[] {
  if (steps[0] !== 0) return [1, 2, 0];
  return steps.some((step) => step > 0) ? [0, 1, 2, 0] : [0];
}

/** Whether it is `0`, `s_` or `-_`, whose terms are kept as numbers where they can be. */
export function isNumberOperator({ builtin }: Operator): boolean {
  return builtin === 'zero' || builtin === 'successor' || builtin === 'negate';
}

/** Whether its terms can be literals: integers, floats, strings or quoted identifiers. */
export function isLiteralOperator(operator: Operator): boolean {
  const { builtin } = operator;
  return isNumberOperator(operator) || builtin === 'floats' || builtin === 'strings' || builtin === 'qids';
}
