// Linear temporal logic in negation normal form, with deadlines on until and release.
// The simplifications are those of Etessami and Holzmann, "Optimizing Büchi automata" (2000),
// and Somenzi and Bloem, "Efficient Büchi automata from LTL formulae" (2000).

import { type Deadline, Fraction, meets } from '../core/fraction.js';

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
export type Formula = Shape & { readonly id: number; readonly temporal: boolean };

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

  not(formula: Formula): Formula {
    let negation = this.negations.get(formula);
    if (negation === undefined) this.negations.set(formula, (negation = this.negate(formula)));
    return negation;
  }

  temporal(shape: Temporal): Formula {
    const { type, left, right, deadline } = shape;
    const [vacuous, idle] = type === 'until' ? [this.false, this.true] : [this.true, this.false];
    if (deadline !== undefined && !meets(Fraction.ZERO, deadline)) return vacuous;
    if (right.type === 'constant' || left === right || left === vacuous) return right;
    if (deadline === undefined && right.type === type && right.deadline === undefined) {
      if (right.left === left || right.left === idle) return right;
    }
    const bound = deadline === undefined ? '' : `${deadline.strict ? '<' : '<='}${deadline.limit}`;
    return this.intern(`${type} ${left.id} ${right.id} ${bound}`, { type, left, right, deadline }, true);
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

  private junction(type: 'and' | 'or', given: readonly Formula[]): Formula {
    const [neutral, absorbing] = type === 'and' ? [this.true, this.false] : [this.false, this.true];
    const operands = new Set(given.flatMap((operand) => (operand.type === type ? operand.operands : [operand])));
    operands.delete(neutral);
    // [] a /\ [] b is [] (a /\ b), and <> a \/ <> b is <> (a \/ b).
    const distributing = type === 'and' ? 'release' : 'until';
    const merged = [...operands].filter(
      (operand): operand is Formula & Temporal =>
        operand.type === distributing && operand.left === absorbing && operand.deadline === undefined,
    );
    if (merged.length > 1) {
      for (const operand of merged) operands.delete(operand);
      const rights = merged.map((operand) => operand.right);
      operands.add(this.temporal({ type: distributing, left: absorbing, right: this.junction(type, rights) }));
    }
    const sorted = [...operands].sort((a, b) => a.id - b.id);
    if (
      sorted.some((operand) => operand === absorbing || (operand.type === 'literal' && operands.has(this.not(operand))))
    ) {
      return absorbing;
    }
    if (sorted.length <= 1) return sorted[0] ?? neutral;
    const temporal = sorted.some((operand) => operand.temporal);
    return this.intern(
      `${type} ${sorted.map((operand) => operand.id).join(' ')}`,
      { type, operands: sorted },
      temporal,
    );
  }

  private intern(key: string, shape: Shape, temporal: boolean): Formula {
    let formula = this.known.get(key);
    if (formula === undefined) this.known.set(key, (formula = { ...shape, id: this.known.size, temporal }));
    return formula;
  }
}

function operandsOf(formula: Formula): readonly Formula[] {
  if ('operands' in formula) return formula.operands;
  if ('left' in formula) return [formula.left, formula.right];
  return formula.type === 'next' ? [formula.operand] : [];
}

function subformulasOf(formulas: readonly Formula[]): Formula[] {
  const parts = new Set(formulas);
  for (const part of parts) for (const operand of operandsOf(part)) parts.add(operand);
  return [...parts];
}

export function propositionsOf(formulas: readonly Formula[]): number[] {
  return [...new Set(subformulasOf(formulas).flatMap((part) => (part.type === 'literal' ? [part.proposition] : [])))];
}

export function hasDeadline(formula: Formula): boolean {
  return subformulasOf([formula]).some((part) => 'deadline' in part && part.deadline !== undefined);
}

/** For `[] condition` with no temporal operator in the condition, that condition. */
export function invariantConditionOf(formula: Formula): Formula | undefined {
  if (formula.type !== 'release' || formula.deadline !== undefined) return undefined;
  return formula.left.type === 'constant' && !formula.right.temporal ? formula.right : undefined;
}

/** The value of a formula without temporal operators. */
export function isTrue(formula: Formula, truth: Uint8Array): boolean {
  if (formula.type === 'literal') return (truth[formula.proposition] === 1) === formula.positive;
  if (formula.type === 'constant') return formula.value;
  const decisive = formula.type === 'or';
  for (const operand of operandsOf(formula)) if (isTrue(operand, truth) === decisive) return decisive;
  return !decisive;
}
