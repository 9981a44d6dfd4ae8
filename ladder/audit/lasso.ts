// An LTL formula on a program. This file finds the part of the scan that the formula depends on, and judges the formula
// on the run of a stored trace. Such a run is a lasso: some scans, and then a loop of scans that repeats for ever.

import type { Budget } from '../../checker/core/budget.js';
import { Fraction } from '../../checker/core/fraction.js';
import { NOT_VIOLATED, type Retracing, type Trace } from '../../checker/core/trace.js';
import { violates } from '../../checker/ltl/evaluate.js';
import { type Formula, Formulas } from '../../checker/ltl/formula.js';
import { variablesIn } from '../model/expression.js';
import { type Condition, type Expression, isChosenEachScan, type Program, type Variable } from '../model/program.js';
import type { Choices } from '../model/scan.js';
import type { LadderFormula } from '../readers/text/temporal.js';
import type { Assignment } from '../translation/equations.js';
import { type Slice, sliceOf } from '../translation/slice.js';
import { booleanScan, type BooleanScan } from '../translation/translation.js';
import { explainRun } from './explanation.js';
import { choicesIn, recordWhileAllowed } from './recording.js';

export interface TemporalScan {
  /** The parts of the formula that have no temporal operator. */
  readonly atoms: readonly Expression[];
  /** Its conditions are the atoms, in the same order. */
  readonly scan: BooleanScan;
  readonly slice: Slice;
  /** The expiries of the abstract timers in the slice. A run counts only if each of them is true again and again. */
  readonly expiries: readonly Variable[];
}

/** A state, or the choices of a scan, as the set of the variables that are true. */
type TrueVariables = ReadonlySet<Variable>;

interface Lasso {
  /** The state after each scan. */
  readonly states: readonly TrueVariables[];
  /** The index of the state that the last one repeats. Absent if the run is finite. */
  readonly loop?: number;
}

export function temporalScan(
  formula: LadderFormula,
  program: Program,
  assumptions: readonly Condition[],
): TemporalScan {
  const atoms = atomsOf(formula);
  const { location } = program.rungs[0];
  const conditions = atoms.map((expression) => ({ name: '', expression, location }));
  const scan = booleanScan(program, { conditions, assumptions });
  const observed = [...variablesIn(scan.conditions.map(({ expression }) => expression))];
  const expiries = sliceOf(scan, observed).chosen.filter(({ role }) => role === 'expiry');
  return { atoms, scan, slice: sliceOf(scan, [...observed, ...expiries]), expiries };
}

function atomsOf(formula: LadderFormula): Expression[] {
  return formula.kind === 'operator' ? formula.operands.flatMap(atomsOf) : [formula];
}

/** The value of an expression with no `prev` in it, when just the variables in `on` are true. */
export function holdsOn(expression: Expression, on: TrueVariables): boolean {
  switch (expression.kind) {
    case 'constant':
      return expression.value;
    case 'contact':
      return on.has(expression.variable);
    case 'not':
      return !holdsOn(expression.operands[0], on);
    case 'and':
      return expression.operands.every((operand) => holdsOn(operand, on));
    case 'or':
      return expression.operands.some((operand) => holdsOn(operand, on));
    case 'same':
      return holdsOn(expression.operands[0], on) === holdsOn(expression.operands[1], on);
  }
}

/** Takes the variables that are true before a scan, with its inputs, and gives those that are true after it. */
export function afterScan(assignments: readonly Assignment[], before: readonly Variable[]): Set<Variable> {
  const on = new Set(before);
  for (const { variable, value } of assignments) {
    if (holdsOn(value, on)) on.add(variable);
    else on.delete(variable);
  }
  return on;
}

/** Gives the program the inputs of a stored trace, to see whether they still violate the formula. */
export function retraceTemporal(
  formula: LadderFormula,
  program: Program,
  assumptions: readonly Condition[],
  stored: Trace,
  budget: Budget,
): Retracing {
  const { atoms, scan, slice, expiries } = temporalScan(formula, program, assumptions);
  const choices = choicesIn(stored, program);
  const { recording, obstacle } = recordWhileAllowed(program, choices, assumptions);
  const trace = { ...explainRun(recording, atoms, variablesIn(atoms), true).trace, loop: stored.loop };
  if (obstacle !== undefined) return { trace, obstacle };

  const cycle = stored.loop === undefined ? [] : choices.scans.slice(stored.loop + 1);
  const lasso = runUntilRepeat(slice, choices, cycle, budget);
  const isAllowed = (state: TrueVariables): boolean =>
    scan.assumptions.every(({ expression }) => holdsOn(expression, state));
  if (!lasso.states.every(isAllowed)) return { trace, obstacle: 'its loop breaks an assumption' };
  const isFair = cycle.length === 0 || expiries.every((expiry) => cycle.some((chosen) => chosen.has(expiry)));
  if (!isFair) return { trace, obstacle: 'a timer never expires in its loop' };
  return { trace, obstacle: isViolatedOn(lasso, formula, atoms, scan) ? undefined : NOT_VIOLATED };
}

/**
 * Runs the scans that lead up to the cycle, and then the cycle again and again until a round starts in the same state
 * as an earlier one. That may take several rounds if the program has changed since the trace was stored.
 */
function runUntilRepeat(slice: Slice, choices: Choices, cycle: readonly TrueVariables[], budget: Budget): Lasso {
  const states: TrueVariables[] = [];
  let state = new Set(slice.kept.filter((variable) => variable.initial ?? choices.start.has(variable)));
  const runScans = (scans: readonly TrueVariables[]): void => {
    for (const chosen of scans) {
      const remembered = [...state].filter((variable) => !isChosenEachScan(variable));
      state = afterScan(slice.assignments, [...remembered, ...chosen]);
      states.push(state);
    }
  };
  runScans(choices.scans.slice(0, choices.scans.length - cycle.length));
  if (cycle.length === 0) return { states };
  const roundStarts = new Map<string, number>();
  for (;;) {
    const key = slice.kept.map((variable) => Number(state.has(variable))).join('');
    const loop = roundStarts.get(key);
    if (loop !== undefined) return { states, loop };
    roundStarts.set(key, states.length - 1);
    runScans(cycle);
    budget.countState();
  }
}

function isViolatedOn(
  { states, loop }: Lasso,
  formula: LadderFormula,
  atoms: readonly Expression[],
  scan: BooleanScan,
): boolean {
  const truths = states.map((state) =>
    Uint8Array.from(scan.conditions, ({ expression }) => Number(holdsOn(expression, state))),
  );
  // A ladder formula has no time bounds, so the delays between states make no difference.
  const delays = states.map(() => Fraction.ZERO);
  const formulas = new Formulas();
  return violates({ truths, delays, loop }, formulas, checkerFormulaOf(formula, atoms, formulas));
}

/** The formula in the checker's own form, in which each atom is the proposition with its index in `atoms`. */
function checkerFormulaOf(formula: LadderFormula, atoms: readonly Expression[], formulas: Formulas): Formula {
  if (formula.kind !== 'operator') return formulas.literal(atoms.indexOf(formula));
  const [left, right] = formula.operands.map((operand) => checkerFormulaOf(operand, atoms, formulas));
  const implies = (premise: Formula, conclusion: Formula): Formula => formulas.or(formulas.not(premise), conclusion);
  const meanings: Record<string, () => Formula> = {
    '~': () => formulas.not(left),
    '/\\': () => formulas.and(left, right),
    '\\/': () => formulas.or(left, right),
    '->': () => implies(left, right),
    '<->': () => formulas.and(implies(left, right), implies(right, left)),
    '[]': () => formulas.always(left),
    '<>': () => formulas.eventually(left),
    '|->': () => formulas.always(implies(left, formulas.eventually(right))),
    O: () => formulas.next(left),
    U: () => formulas.until(left, right),
    R: () => formulas.release(left, right),
    W: () => formulas.or(formulas.until(left, right), formulas.always(left)),
  };
  return meanings[formula.symbol]();
}
