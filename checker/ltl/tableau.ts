// The tableau of Couvreur, "On-the-fly verification of linear temporal logic" (1999). It splits what a formula asks
// into what must be true now and what must be true from the next state on, by the laws
//
//   a U b = b or (a and next (a U b))          a R b = b and (a or next (a R b))
//
// Here the present state's propositions are known, so only the second part is left.

import type { Budget } from '../core/budget.js';
import { Fraction } from '../core/fraction.js';
import { type Formula, type Formulas, isTrue, type Temporal } from './formula.js';

/** One way to meet a formula in the present state. */
export interface TableauBranch {
  /** The obligations that it leaves for the next state. */
  readonly next: readonly Formula[];
  /** The eventualities, or untils, whose right sides it puts off. No run may put one off for ever. */
  readonly postponed: readonly Formula[];
}

const MET_AT_ONCE: TableauBranch = { next: [], postponed: [] };

function union(first: readonly Formula[], second: readonly Formula[]): Formula[] {
  return [...new Set([...first, ...second])];
}

/** The ways to meet two formulas together, from the ways to meet each. */
function combine(firsts: readonly TableauBranch[], seconds: readonly TableauBranch[]): TableauBranch[] {
  return firsts.flatMap((first) =>
    seconds.map((second) => ({
      next: union(first.next, second.next),
      postponed: union(first.postponed, second.postponed),
    })),
  );
}

/** Whether one branch asks for nothing that another does not. */
function dominates(easy: TableauBranch, hard: TableauBranch): boolean {
  return (
    easy.next.every((formula) => hard.next.includes(formula)) &&
    easy.postponed.every((formula) => hard.postponed.includes(formula))
  );
}

/**
 * Drops each branch that another dominates, since any run that it accepts is accepted through the other too.
 * test/checker/ltl.test.ts compares the verdicts with direct evaluation.
 */
function dropDominated(branches: readonly TableauBranch[]): TableauBranch[] {
  let kept: TableauBranch[] = [];
  for (const branch of branches) {
    if (kept.some((other) => dominates(other, branch))) continue;
    kept = kept.filter((other) => !dominates(branch, other));
    kept.push(branch);
  }
  return kept;
}

export class Tableau {
  constructor(
    private readonly formulas: Formulas,
    private readonly budget: Budget,
  ) {}

  /** The ways to meet all of some formulas, in a state whose propositions are as in `truth`. */
  expandAll(conjuncts: readonly Formula[], truth: Uint8Array): TableauBranch[] {
    let branches = [MET_AT_ONCE];
    for (const conjunct of conjuncts) {
      this.budget.poll();
      branches = dropDominated(combine(branches, this.expand(conjunct, truth)));
    }
    return branches;
  }

  private expand(formula: Formula, truth: Uint8Array): TableauBranch[] {
    if (!formula.temporal) return isTrue(formula, truth) ? [MET_AT_ONCE] : [];
    switch (formula.type) {
      case 'and':
        return this.expandAll(formula.operands, truth);
      case 'or':
        return dropDominated(formula.operands.flatMap((operand) => this.expand(operand, truth)));
      case 'next':
        return [{ next: [this.hideDeadline(formula.operand)], postponed: [] }];
      case 'until':
        return this.expandUntil(formula, truth);
      case 'release':
        return this.expandRelease(formula, truth);
      default:
        // Constants and literals are not temporal, and were dealt with above.
        return [];
    }
  }

  private expandUntil(until: Formula & Temporal, truth: Uint8Array): TableauBranch[] {
    const again = { next: [until], postponed: [this.eventualityOf(until)] };
    const metNow = this.expand(until.right, truth);
    const metLater = combine(this.expand(until.left, truth), [again]);
    return dropDominated([...metNow, ...metLater]);
  }

  private expandRelease(release: Formula & Temporal, truth: Uint8Array): TableauBranch[] {
    const again = { next: [release], postponed: [] };
    const releasedOrAgain = [...this.expand(release.left, truth), again];
    return dropDominated(combine(this.expand(release.right, truth), releasedOrAgain));
  }

  /** An until must count as the same eventuality while its deadline draws near, so one deadline stands for them all. */
  private eventualityOf(until: Formula & Temporal): Formula {
    const { left, right, deadline } = until;
    return deadline === undefined ? until : this.formulas.until(left, right, { limit: Fraction.ZERO, strict: false });
  }

  /**
   * An equivalent formula with no deadline at its top. The automaton counts down the deadlines at the top of its
   * obligations during a transition, but the clock of a deadline under `next` starts only in the next state.
   */
  private hideDeadline(formula: Formula): Formula {
    if (!('deadline' in formula) || formula.deadline === undefined) return formula;
    // Meeting `right` at once meets an until, and a release always needs it.
    const { formulas } = this;
    return formula.type === 'until' ? formulas.or(formula.right, formula) : formulas.and(formula.right, formula);
  }
}
