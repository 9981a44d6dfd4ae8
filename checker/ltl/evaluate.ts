// The truth of a formula on one run, straight from the semantics, with no automaton. On a finite run this is the
// strong view of Eisner and others, "Reasoning with temporal logic on truncated paths" (2003).

import { Fraction, meets } from '../core/fraction.js';
import { type Formula, type Formulas, isTrue, type Temporal } from './formula.js';

export interface LabelledRun {
  /** The propositions in each state. */
  readonly truths: readonly Uint8Array[];
  /** The time from each state to the next. */
  readonly delays: readonly Fraction[];
  /** The last state is a repeat of this one. Absent if the run is only a beginning. */
  readonly loop?: number;
}

/**
 * Evaluates formulas at every position of one run. Where a finite run ends, an obligation may still be open. In the
 * `weak` view that counts as met, and in the strong view it does not.
 */
class RunEvaluator {
  /** The number of positions. The last state of a lasso is not one, since it repeats another. */
  private readonly length: number;
  private readonly known = new Map<string, boolean[]>();

  constructor(
    private readonly run: LabelledRun,
    private readonly formulas: Formulas,
  ) {
    this.length = run.truths.length - (run.loop === undefined ? 0 : 1);
  }

  /** The formula's value at each position. */
  valuesOf(formula: Formula, weak: boolean): boolean[] {
    const key = `${formula.id} ${weak}`;
    const values = this.known.get(key) ?? this.compute(formula, weak);
    this.known.set(key, values);
    return values;
  }

  private compute(formula: Formula, weak: boolean): boolean[] {
    switch (formula.type) {
      case 'constant':
      case 'literal':
        return this.atEachPosition((position) => isTrue(formula, this.run.truths[position]));
      case 'and': {
        const operands = formula.operands.map((operand) => this.valuesOf(operand, weak));
        return this.atEachPosition((position) => operands.every((values) => values[position]));
      }
      case 'or': {
        const operands = formula.operands.map((operand) => this.valuesOf(operand, weak));
        return this.atEachPosition((position) => operands.some((values) => values[position]));
      }
      case 'next':
        return this.computeNext(formula.operand, weak);
      case 'until':
        return this.computeUntil(formula, weak);
      case 'release':
        return this.computeRelease(formula, weak);
    }
  }

  private computeNext(operand: Formula, weak: boolean): boolean[] {
    const values = this.valuesOf(operand, weak);
    return this.atEachPosition((position) => {
      const next = this.after(position);
      return next === undefined ? weak : values[next];
    });
  }

  private computeUntil({ left, right, deadline }: Temporal, weak: boolean): boolean[] {
    const lefts = this.valuesOf(left, weak);
    const rights = this.valuesOf(right, weak);
    /** By position: the time until `right` is true, if it comes with `left` true all the way there. */
    const waits = new Array<Fraction | undefined>(this.length).fill(undefined);
    // Each pass goes backwards. The second carries what the first found round the loop.
    for (let pass = 0; pass < 2; pass++) {
      for (let position = this.length - 1; position >= 0; position--) {
        const next = this.after(position);
        if (rights[position]) waits[position] = Fraction.ZERO;
        else if (!lefts[position]) continue;
        else if (next !== undefined) waits[position] = waits[next]?.plus(this.run.delays[position]);
        else if (weak) waits[position] = Fraction.ZERO;
      }
    }
    return waits.map((wait) => wait !== undefined && (deadline === undefined || meets(wait, deadline)));
  }

  /** `a R b` is `not (not a U not b)`, and a negation swaps the two views. */
  private computeRelease({ left, right, deadline }: Temporal, weak: boolean): boolean[] {
    const { formulas } = this;
    const dual: Temporal = { type: 'until', left: formulas.not(left), right: formulas.not(right), deadline };
    return this.computeUntil(dual, !weak).map((value) => !value);
  }

  /** The next position, or undefined at the end of a finite run. */
  private after(position: number): number | undefined {
    return position + 1 < this.length ? position + 1 : this.run.loop;
  }

  private atEachPosition(valueAt: (position: number) => boolean): boolean[] {
    return Array.from({ length: this.length }, (_, position) => valueAt(position));
  }
}

/** Whether the run violates the formula. A finite run does so only if it would however it went on. */
export function violates(run: LabelledRun, formulas: Formulas, formula: Formula): boolean {
  return new RunEvaluator(run, formulas).valuesOf(formulas.not(formula), false)[0];
}
