// An LTL formula on a program: the part of the scan that it depends on, and its truth on one endless run.

import type { Budget } from '../../checker/core/budget.js';
import { Fraction } from '../../checker/core/fraction.js';
import { NOT_VIOLATED, type Retracing, type Trace } from '../../checker/core/trace.js';
import { violates } from '../../checker/ltl/evaluate.js';
import { type Formula, Formulas } from '../../checker/ltl/formula.js';
import { variablesIn } from '../model/expression.js';
import { type Condition, type Expression, isChosenEachScan, type Program, type Variable } from '../model/program.js';
import type { Temporal } from '../readers/text/temporal.js';
import type { Assignment } from '../translation/equations.js';
import { type Slice, sliceOf } from '../translation/slice.js';
import { booleanScan, type BooleanScan } from '../translation/translation.js';
import { allowedRecording, choicesIn, explained } from './explanation.js';

export interface TemporalScan {
  /** The conditions of the scan are these. */
  readonly atoms: readonly Expression[];
  readonly scan: BooleanScan;
  readonly slice: Slice;
  readonly expiries: readonly Variable[];
}

function atomsOf(formula: Temporal): Expression[] {
  return formula.kind === 'operator' ? formula.operands.flatMap(atomsOf) : [formula];
}

export function temporalScan(formula: Temporal, program: Program, assumptions: readonly Condition[]): TemporalScan {
  const atoms = atomsOf(formula);
  const { location } = program.rungs[0];
  const conditions = atoms.map((expression) => ({ name: '', expression, location }));
  const scan = booleanScan(program, { conditions, assumptions });
  const observed = [...variablesIn(scan.conditions.map(({ expression }) => expression))];
  const expiries = sliceOf(scan, observed).chosen.filter(({ role }) => role === 'expiry');
  return { atoms, scan, slice: sliceOf(scan, [...observed, ...expiries]), expiries };
}

export function holds(expression: Expression, on: ReadonlySet<Variable>): boolean {
  if (expression.kind === 'constant') return expression.value;
  if (expression.kind === 'contact') return on.has(expression.variable);
  const count = expression.operands.filter((operand) => holds(operand, on)).length;
  const all = expression.operands.length;
  return { not: count === 0, and: count === all, or: count > 0, same: count !== 1 }[expression.kind];
}

/** From the variables that are true before it to those that are true after. */
export function afterScan(assignments: readonly Assignment[], before: readonly Variable[]): Set<Variable> {
  const on = new Set(before);
  for (const { variable, value } of assignments) on[holds(value, on) ? 'add' : 'delete'](variable);
  return on;
}

function formulaOf(part: Temporal, atoms: readonly Expression[], formulas: Formulas): Formula {
  if (part.kind !== 'operator') return formulas.literal(atoms.indexOf(part));
  const [left, right] = part.operands.map((operand) => formulaOf(operand, atoms, formulas));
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
  return meanings[part.symbol]();
}

/** A changed program may need several rounds of the loop's inputs before its own state repeats. */
export function retraceTemporal(
  formula: Temporal,
  program: Program,
  assumptions: readonly Condition[],
  stored: Trace,
  budget: Budget,
): Retracing {
  const { atoms, scan, slice, expiries } = temporalScan(formula, program, assumptions);
  const choices = choicesIn(stored, program);
  const { recording, obstacle } = allowedRecording(program, choices, assumptions);
  const trace = { ...explained(recording, atoms, variablesIn(atoms), true).trace, loop: stored.loop };
  if (obstacle !== undefined) return { trace, obstacle };
  const states = [new Set(slice.kept.filter((variable) => variable.initial ?? choices.start.has(variable)))];
  const perform = (scans: readonly ReadonlySet<Variable>[]): void => {
    for (const chosen of scans) {
      const remembered = [...states[states.length - 1]].filter((variable) => !isChosenEachScan(variable));
      states.push(afterScan(slice.assignments, [...remembered, ...chosen]));
    }
  };
  const cycle = stored.loop === undefined ? [] : choices.scans.slice(stored.loop + 1);
  perform(choices.scans.slice(0, choices.scans.length - cycle.length));
  const rounds = new Map<string, number>();
  let loop: number | undefined;
  while (cycle.length > 0) {
    const key = slice.kept.map((variable) => Number(states[states.length - 1].has(variable))).join('');
    if ((loop = rounds.get(key)) !== undefined) break;
    rounds.set(key, states.length - 2);
    perform(cycle);
    budget.countState();
  }
  const run = states.slice(1);
  if (!run.every((on) => scan.assumptions.every(({ expression }) => holds(expression, on))))
    return { trace, obstacle: 'its loop breaks an assumption' };
  if (cycle.length > 0 && !expiries.every((expiry) => cycle.some((chosen) => chosen.has(expiry))))
    return { trace, obstacle: 'a timer never expires in its loop' };
  const truths = run.map((on) => Uint8Array.from(scan.conditions, ({ expression }) => Number(holds(expression, on))));
  const formulas = new Formulas();
  const delays = run.map(() => Fraction.ZERO);
  const isViolated = violates({ truths, delays, loop }, formulas, formulaOf(formula, atoms, formulas));
  return { trace, obstacle: isViolated ? undefined : NOT_VIOLATED };
}
