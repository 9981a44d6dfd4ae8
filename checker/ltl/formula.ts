// Formulas of linear temporal logic in negation normal form, with deadlines on until and release.
//
// They are simplified as they are built, which keeps their automata small. The rules are those of Etessami and
// Holzmann, "Optimizing Büchi automata" (2000), and Somenzi and Bloem, "Efficient Büchi automata from LTL formulae"
// (2000). Each must keep the meaning of a formula; test/checker/ltl.test.ts compares that with the textbook semantics.

import { type Deadline, Fraction, meets } from '../core/fraction.js';

/**
 * `left U right`: `right` becomes true, and `left` is true until then.
 * `left R right`: `right` is true up to and including the first state in which `left` is, or else for ever.
 */
export interface Temporal {
  readonly type: 'until' | 'release';
  readonly left: Formula;
  readonly right: Formula;
  /** Until: `right` comes by the deadline. Release: `right` is only required up to the deadline. */
  readonly deadline?: Deadline;
}

type Shape =
  | { readonly type: 'constant'; readonly value: boolean }
  | { readonly type: 'literal'; readonly proposition: number; readonly positive: boolean }
  | { readonly type: 'and' | 'or'; readonly operands: readonly Formula[] }
  | { readonly type: 'next'; readonly operand: Formula }
  | Temporal;

/** Equal formulas from one `Formulas` are the same object. */
export type Formula = Shape & {
  /** Formulas are numbered in the order in which they are made. */
  readonly id: number;
  /** Whether it has a temporal operator anywhere in it. */
  readonly temporal: boolean;
};

type Junction = 'and' | 'or';

/** Builds formulas, and keeps one object for each (hash-consing). */
export class Formulas {
  private readonly known = new Map<string, Formula>();
  private readonly negations = new Map<Formula, Formula>();
  readonly true = this.intern('true', { type: 'constant', value: true }, false);
  readonly false = this.intern('false', { type: 'constant', value: false }, false);

  literal(proposition: number, positive = true): Formula {
    return this.intern(`${positive ? '+' : '-'}${proposition}`, { type: 'literal', proposition, positive }, false);
  }

  and(...operands: Formula[]): Formula {
    return this.junction('and', operands);
  }

  or(...operands: Formula[]): Formula {
    return this.junction('or', operands);
  }

  next(operand: Formula): Formula {
    return operand.type === 'constant' ? operand : this.intern(`next ${operand.id}`, { type: 'next', operand }, true);
  }

  until(left: Formula, right: Formula, deadline?: Deadline): Formula {
    return this.temporal({ type: 'until', left, right, deadline });
  }

  release(left: Formula, right: Formula, deadline?: Deadline): Formula {
    return this.temporal({ type: 'release', left, right, deadline });
  }

  eventually(operand: Formula): Formula {
    return this.until(this.true, operand);
  }

  always(operand: Formula): Formula {
    return this.release(this.false, operand);
  }

  /** The negation, pushed down to the literals. */
  not(formula: Formula): Formula {
    let negation = this.negations.get(formula);
    if (negation === undefined) {
      negation = this.negate(formula);
      this.negations.set(formula, negation);
    }
    return negation;
  }

  /** An until or a release. The comments give the rules for until; those for release are their duals. */
  temporal({ type, left, right, deadline }: Temporal): Formula {
    const expired = type === 'until' ? this.false : this.true;
    const neverWaits = left === expired;
    if (deadline !== undefined && !meets(Fraction.ZERO, deadline)) return expired;
    // a U true, a U false, b U b and false U b are all their right sides.
    if (right.type === 'constant' || left === right || neverWaits) return right;
    if (deadline === undefined && right.type === type && right.deadline === undefined) {
      // a U (a U b) is a U b, and a U <> b is <> b.
      const alwaysWaits = right.left === (type === 'until' ? this.true : this.false);
      if (right.left === left || alwaysWaits) return right;
    }
    return this.intern(`${type} ${left.id} ${right.id} ${keyOf(deadline)}`, { type, left, right, deadline }, true);
  }

  private negate(formula: Formula): Formula {
    switch (formula.type) {
      case 'constant':
        return formula.value ? this.false : this.true;
      case 'literal':
        return this.literal(formula.proposition, !formula.positive);
      case 'and':
      case 'or':
        return this.junction(
          formula.type === 'and' ? 'or' : 'and',
          formula.operands.map((operand) => this.not(operand)),
        );
      case 'next':
        return this.next(this.not(formula.operand));
      case 'until':
        return this.release(this.not(formula.left), this.not(formula.right), formula.deadline);
      case 'release':
        return this.until(this.not(formula.left), this.not(formula.right), formula.deadline);
    }
  }

  /** A conjunction or a disjunction, flattened, with its operands in order and none of them twice. */
  private junction(type: Junction, given: readonly Formula[]): Formula {
    const neutral = type === 'and' ? this.true : this.false;
    const absorbing = type === 'and' ? this.false : this.true;
    const operands = new Set(given.flatMap((operand) => (operand.type === type ? operand.operands : [operand])));
    operands.delete(neutral);
    this.mergeTemporalOperands(type, operands);
    const sorted = [...operands].sort((a, b) => a.id - b.id);
    const hasOpposite = (operand: Formula): boolean => operand.type === 'literal' && operands.has(this.not(operand));
    if (sorted.some((operand) => operand === absorbing || hasOpposite(operand))) return absorbing;
    if (sorted.length <= 1) return sorted[0] ?? neutral;
    const key = `${type} ${sorted.map((operand) => operand.id).join(' ')}`;
    const isTemporal = sorted.some((operand) => operand.temporal);
    return this.intern(key, { type, operands: sorted }, isTemporal);
  }

  /** Turns `[] a and [] b` into `[] (a and b)`, and `<> a or <> b` into `<> (a or b)`. */
  private mergeTemporalOperands(junction: Junction, operands: Set<Formula>): void {
    const type = junction === 'and' ? 'release' : 'until';
    const left = junction === 'and' ? this.false : this.true;
    const mergeable = [...operands].filter(
      (operand): operand is Formula & Temporal =>
        operand.type === type && operand.left === left && operand.deadline === undefined,
    );
    if (mergeable.length < 2) return;
    for (const operand of mergeable) operands.delete(operand);
    const rights = mergeable.map((operand) => operand.right);
    operands.add(this.temporal({ type, left, right: this.junction(junction, rights) }));
  }

  private intern(key: string, shape: Shape, temporal: boolean): Formula {
    let formula = this.known.get(key);
    if (formula === undefined) {
      formula = { ...shape, id: this.known.size, temporal };
      this.known.set(key, formula);
    }
    return formula;
  }
}

function keyOf(deadline: Deadline | undefined): string {
  if (deadline === undefined) return '';
  return `${deadline.strict ? '<' : '<='}${deadline.limit}`;
}

function operandsOf(formula: Formula): readonly Formula[] {
  if ('operands' in formula) return formula.operands;
  if ('left' in formula) return [formula.left, formula.right];
  return formula.type === 'next' ? [formula.operand] : [];
}

function subformulasOf(formulas: readonly Formula[]): Formula[] {
  const parts = new Set(formulas);
  // The loop also visits the parts that it adds.
  for (const part of parts) for (const operand of operandsOf(part)) parts.add(operand);
  return [...parts];
}

export function propositionsOf(formulas: readonly Formula[]): number[] {
  const literals = subformulasOf(formulas).filter((part) => part.type === 'literal');
  return [...new Set(literals.map(({ proposition }) => proposition))];
}

/** Whether there is a deadline anywhere in a formula. */
export function hasDeadline(formula: Formula): boolean {
  return subformulasOf([formula]).some((part) => 'deadline' in part && part.deadline !== undefined);
}

/** For `[] condition` with no temporal operator in the condition, that condition. */
export function invariantConditionOf(formula: Formula): Formula | undefined {
  if (formula.type !== 'release' || formula.deadline !== undefined) return undefined;
  return formula.left.type === 'constant' && !formula.right.temporal ? formula.right : undefined;
}

/** The value of a formula without temporal operators. `truth` has a 1 for each proposition that is true. */
export function isTrue(formula: Formula, truth: Uint8Array): boolean {
  if (formula.type === 'literal') return (truth[formula.proposition] === 1) === formula.positive;
  if (formula.type === 'constant') return formula.value;
  // One true operand decides a disjunction, and one false operand a conjunction.
  const decisive = formula.type === 'or';
  for (const operand of operandsOf(formula)) if (isTrue(operand, truth) === decisive) return decisive;
  return !decisive;
}
