import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { OperatorDeclaration } from '../flat/module.js';
import { type OperatorReference, type Term, termKey } from '../flat/term.js';
import type { OperatorAttributes } from '../syntax/attributes.js';
import { HOLE, syntaxOf } from '../syntax/names.js';
import type { Kind, Sort, SortOrder } from './sorts.js';

export const ANY_PRECEDENCE = 1 << 20;
const UNARY_PRECEDENCE = 15;
const INFIX_PRECEDENCE = 41;

export interface Rank {
  readonly domain: readonly Sort[];
  readonly range: Sort;
}

/** All the declarations that share a name and kinds. */
export class Operator {
  /** Also its place in the order of terms. */
  id = 0;
  readonly name: string;
  readonly location: Location;
  readonly reference: OperatorReference;
  readonly arity: number;
  readonly domain: readonly Kind[];
  readonly range: Kind;
  readonly ranks: readonly Rank[];
  readonly attributes: OperatorAttributes;
  readonly builtin: string | undefined;
  readonly assoc: boolean;
  readonly comm: boolean;
  readonly identity: Term | undefined;
  /** Whether `identity op x` is `x`, and whether `x op identity` is. */
  readonly leftIdentity: boolean;
  readonly rightIdentity: boolean;
  /** Whether a term built with it can turn out to be one of its own arguments. */
  readonly collapses: boolean;
  readonly syntax: readonly string[];
  readonly isMixfix: boolean;
  readonly precedence: number;
  /** The highest precedence that each argument may have. */
  readonly gather: readonly number[];
  /** Arguments to evaluate, from 1, and 0 for trying the equations. Absent if all arguments go first. */
  readonly strategy: readonly number[] | undefined;

  constructor(declarations: readonly OperatorDeclaration[], sorts: SortOrder) {
    const [first] = declarations;
    this.name = first.name;
    this.location = first.location;
    this.reference = { name: first.name, domain: first.domain, range: first.range };
    this.arity = first.domain.length;
    const attributes = (this.attributes = mergedAttributes(declarations));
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
    this.check();
    const open = this.syntax[0] === HOLE || this.syntax.at(-1) === HOLE;
    const usual = !open ? 0 : this.arity === 1 ? UNARY_PRECEDENCE : INFIX_PRECEDENCE;
    this.precedence = this.isMixfix || this.arity === 0 ? (attributes.precedence ?? usual) : 0;
    this.gather = (attributes.gather ?? this.usualGather(sorts)).map((letter) =>
      letter === '&' ? ANY_PRECEDENCE : letter === 'E' ? this.precedence : Math.max(0, this.precedence - 1),
    );
    this.strategy = this.unusualStrategy();
  }

  get isFree(): boolean {
    return !this.assoc && !this.comm && !this.collapses;
  }

  /** The position among the two declared ones that argument `index` of a flattened term has. */
  private declaredPosition(index: number): number {
    return this.assoc ? Math.min(index, 1) + 1 : index + 1;
  }

  isFrozen(index: number): boolean {
    const { frozen } = this.attributes;
    return frozen !== undefined && (frozen.length === 0 || frozen.includes(this.declaredPosition(index)));
  }

  /** Whether an argument is still unevaluated when the equations are first tried. */
  isLazy(index: number): boolean {
    const { strategy } = this;
    return strategy !== undefined && !strategy.slice(0, strategy.indexOf(0)).includes(this.declaredPosition(index));
  }

  /** The arguments, of `count`, that one step of the strategy evaluates. */
  argumentsAt(step: number, count: number): number[] {
    return Array.from({ length: count }, (_, i) => i).filter((index) => this.declaredPosition(index) === step);
  }

  private unusualStrategy(): readonly number[] | undefined {
    const written = this.attributes.strategy;
    if (written === undefined) return undefined;
    let steps = written.at(-1) === 0 ? written : [...written, 0];
    // The arguments of these have no fixed places, so all are treated alike.
    if (this.assoc || this.comm)
      steps = steps[0] !== 0 ? [1, 2, 0] : steps.some((step) => step > 0) ? [0, 1, 2, 0] : [0];
    return new Set(steps.slice(0, steps.indexOf(0))).size === this.arity ? undefined : steps;
  }

  /** Section 3.9.2 of the Maude manual. */
  private usualGather(sorts: SortOrder): string[] {
    const { syntax, arity } = this;
    const isOpen = (part: string | undefined): boolean => part === undefined || part === HOLE;
    const letters = syntax.flatMap((part, i): string[] =>
      part !== HOLE ? [] : isOpen(syntax[i - 1]) || isOpen(syntax[i + 1]) ? ['E'] : ['&'],
    );
    if (arity < 2 || syntax[0] !== HOLE || syntax.at(-1) !== HOLE || this.precedence === 0) return letters;
    const [{ domain, range }] = this.ranks;
    if (domain[0].kind !== this.range || domain[arity - 1].kind !== this.range) return letters;
    const [nestsLeft, nestsRight] = [sorts.leq(range, domain[0]), sorts.leq(range, domain[arity - 1])];
    if (this.assoc || (nestsRight && !nestsLeft)) letters[0] = 'e';
    else if (nestsLeft && !nestsRight) letters[arity - 1] = 'e';
    return letters;
  }

  private check(): void {
    const { arity, attributes, domain, range } = this;
    const refuse = (problem: string): never => {
      throw new InputError(`the operator \`${this.name}\` ${problem}`, this.location);
    };
    const holes = this.syntax.filter((part) => part === HOLE).length;
    if (holes > 0 && holes !== arity) refuse(`has ${holes} underscores for ${arity} arguments`);
    if (this.name === HOLE) refuse('has no syntax of its own');
    if (!this.isFree && arity !== 2) refuse('needs two arguments for its equational attributes');
    if (this.comm && domain[0] !== domain[1]) refuse('is commutative, so its arguments must be of one kind');
    if ((this.assoc || attributes.idem || this.rightIdentity) && domain[0] !== range)
      refuse('needs its first argument in the kind of its result');
    if ((this.assoc || attributes.idem || this.leftIdentity) && domain[1] !== range)
      refuse('needs its second argument in the kind of its result');

    if (attributes.iter && (arity !== 1 || domain[0] !== range))
      refuse('is `iter`, so it needs one argument, in the kind of its result');
    if (attributes.gather !== undefined && attributes.gather.length !== arity)
      refuse(`needs ${arity} letters in \`gather\``);
    const positions = [...(attributes.strategy ?? []), ...(attributes.frozen ?? [])];
    if (positions.some((position) => position > arity) || attributes.frozen?.includes(0))
      refuse('has no argument at a position that its attributes name');
  }
}

/** `0`, `s_` and `-_`, whose terms are kept as numbers where they can be. */
export function isNumberOperator({ builtin }: Operator): boolean {
  return builtin === 'zero' || builtin === 'successor' || builtin === 'negate';
}

export function isLiteralOperator(operator: Operator): boolean {
  return (
    isNumberOperator(operator) ||
    operator.builtin === 'floats' ||
    operator.builtin === 'strings' ||
    operator.builtin === 'qids'
  );
}

function mergedAttributes(declarations: readonly OperatorDeclaration[]): OperatorAttributes {
  const written = declarations.filter(({ attributes }) => !attributes.ditto);
  if (written.length === 0) {
    throw new InputError(
      `\`ditto\` needs an earlier declaration of \`${declarations[0].name}\` on the same kinds`,
      declarations[0].location,
    );
  }
  const semantics = ({ attributes: { assoc, comm, idem, identitySide } }: OperatorDeclaration): string =>
    [assoc, comm, idem, identitySide].join();
  const identities = written.map(
    ({ identity }) => identity && (identity.type === 'application' ? identity.operator.name : termKey(identity)),
  );
  const rebel = written.find(
    (declaration, i) =>
      semantics(declaration) !== semantics(written[0]) ||
      (identities[i] ?? identities[0]) !== (identities[0] ?? identities[i]),
  );
  if (rebel !== undefined) {
    const message = `\`${rebel.name}\` is already declared on these kinds with other equational attributes`;
    throw new InputError(message, rebel.location, 'Give both the same attributes, or write `[ditto]`.');
  }
  return Object.assign({}, ...declarations.map(({ attributes }) => attributes).reverse()) as OperatorAttributes;
}
