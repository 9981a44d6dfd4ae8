// Recovers the inputs behind a run of a ladder program's module. A state of the module holds only the variables that
// outlast a scan, so the inputs that led to it are found again by trying every choice, the fewest true inputs first.

import { LimitReached } from '../../checker/core/budget.js';
import { afterScan, holdsOn } from '../../ladder/audit/lasso.js';
import type { Variable } from '../../ladder/model/program.js';
import type { Choices } from '../../ladder/model/scan.js';
import { stringLiteralOf } from '../../ladder/translation/module.js';
import type { Slice } from '../../ladder/translation/slice.js';
import type { BooleanScan } from '../../ladder/translation/translation.js';

export const NO_FURTHER_SCAN = 'the assumptions allow no further scan from some state';

/** A state of the module is printed as the set of the names of the variables that are true in it. */
export function isTrueIn(state: string, variable: Variable): boolean {
  return state.includes(stringLiteralOf(variable));
}

/**
 * The start values and the inputs that take the program through `states`, which are those after each scan. If there
 * are no states, it gives any one scan that the assumptions allow.
 */
export function choicesBehind(states: readonly string[], scan: BooleanScan, slice: Slice): Choices {
  const { assignments, chosen, kept } = slice;
  const remembered = kept.filter((variable) => !chosen.includes(variable));
  const inputSets = subsetsBySize(chosen);
  const findInputs = (before: readonly Variable[], target: string | undefined): Variable[] | undefined =>
    inputSets.find((inputs) => {
      const after = afterScan(assignments, [...before, ...inputs]);
      const arrives = target === undefined || kept.every((each) => after.has(each) === isTrueIn(target, each));
      return arrives && scan.assumptions.every(({ expression }) => holdsOn(expression, after));
    });

  const initiallyTrue = remembered.filter(({ initial }) => initial);
  const uninitialised = remembered.filter(({ initial }) => initial === undefined);
  const start =
    subsetsBySize(uninitialised).find((set) => findInputs([...initiallyTrue, ...set], states[0]) !== undefined) ?? [];

  const trueBefore = (index: number): Variable[] =>
    index === 0 ? [...initiallyTrue, ...start] : remembered.filter((each) => isTrueIn(states[index - 1], each));
  const targets = states.length > 0 ? states : [undefined];
  const scans = targets.map((target, index) => {
    const inputs = findInputs(trueBefore(index), target);
    if (inputs === undefined) throw new LimitReached(NO_FURTHER_SCAN);
    return new Set(inputs);
  });
  return { start: new Set(start), scans };
}

function subsetsBySize(variables: readonly Variable[]): Variable[][] {
  let subsets: Variable[][] = [[]];
  for (const variable of variables) subsets = [...subsets, ...subsets.map((subset) => [...subset, variable])];
  return subsets.sort((first, second) => first.length - second.length);
}
