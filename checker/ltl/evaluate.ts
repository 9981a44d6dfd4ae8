// The truth of a formula on one run, straight from the semantics, with no automaton. On a finite run this is the
// strong view of Eisner and others, "Reasoning with temporal logic on truncated paths" (2003).

import { Fraction, meets } from '../core/fraction.js';
import { type Formula, type Formulas, isTrue, type Temporal } from './formula.js';

export interface Run {
  /** The propositions in each state. */
  readonly truths: readonly Uint8Array[];
  /** The time from each state to the next. */
  readonly delays: readonly Fraction[];
  /** The last state is a repeat of this one. Absent if the run is only a beginning. */
  readonly loop?: number;
}

/** Whether the run violates the formula; for a finite run, however it goes on. */
export function violates(run: Run, formulas: Formulas, formula: Formula): boolean {
  const length = run.truths.length - (run.loop === undefined ? 0 : 1);
  const after = (position: number): number | undefined => (position + 1 < length ? position + 1 : run.loop);
  const known = new Map<string, boolean[]>();

  /** `hopeful` says what becomes of an obligation that is still open where a finite run ends. */
  function values(part: Formula, hopeful: boolean): boolean[] {
    const key = `${part.id} ${hopeful}`;
    const result = known.get(key) ?? compute(part, hopeful);
    known.set(key, result);
    return result;
  }

  function compute(part: Formula, hopeful: boolean): boolean[] {
    const everywhere = (test: (position: number) => boolean): boolean[] => Array.from({ length }, (_, i) => test(i));
    switch (part.type) {
      case 'constant':
      case 'literal':
        return everywhere((position) => isTrue(part, run.truths[position]));
      case 'and':
      case 'or': {
        const operands = part.operands.map((operand) => values(operand, hopeful));
        return everywhere((position) =>
          operands[part.type === 'and' ? 'every' : 'some']((operand) => operand[position]),
        );
      }
      case 'next': {
        const operand = values(part.operand, hopeful);
        return everywhere((position) => operand[after(position) ?? length] ?? hopeful);
      }
      case 'until':
        return until(part, hopeful);
      case 'release':
        return until({ ...part, left: formulas.not(part.left), right: formulas.not(part.right) }, !hopeful).map(
          (value) => !value,
        );
    }
  }

  function until({ left, right, deadline }: Temporal, hopeful: boolean): boolean[] {
    const [lefts, rights] = [values(left, hopeful), values(right, hopeful)];
    const waits = new Array<Fraction | undefined>(length).fill(undefined);
    // The second pass carries what the first found round the loop.
    for (let pass = 0; pass < 2; pass++) {
      for (let position = length - 1; position >= 0; position--) {
        const next = after(position);
        if (rights[position]) waits[position] = Fraction.ZERO;
        else if (!lefts[position]) continue;
        else if (next !== undefined) waits[position] = waits[next]?.plus(run.delays[position]);
        else if (hopeful) waits[position] = Fraction.ZERO;
      }
    }
    return waits.map((wait) => wait !== undefined && (deadline === undefined || meets(wait, deadline)));
  }

  return values(formulas.not(formula), false)[0];
}
