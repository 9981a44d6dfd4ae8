// Finds the variables and rungs that decide some values in a run. It goes through the run backwards, undoing each
// action. When it meets the write of a value that needs explaining, the values that the write read need explaining
// instead. Korel and Laski, "Dynamic program slicing" (1988).

import {
  type Action,
  alwaysWrites,
  type Expression,
  expressionsOf,
  isChosenEachScan,
  type Rung,
  targetsOf,
  type Variable,
} from '../model/program.js';
import type { Recording } from './recording.js';

export interface Causes {
  readonly variables: ReadonlySet<Variable>;
  /** The rungs that matter, each with the variables that were written by those of its actions that matter. */
  readonly rungs: ReadonlyMap<Rung, readonly Variable[]>;
}

/** The causes of the values that the goals have after each scan from `firstScan` to the last. */
export function findCauses(recording: Recording, goals: readonly Expression[], firstScan: number): Causes {
  const search = new BackwardSearch(recording);
  const lastScan = recording.run.scans;
  for (let scan = firstScan; scan <= lastScan; scan++) {
    for (const goal of goals) search.need(goal, scan);
  }
  for (let scan = lastScan; scan > 0; scan--) search.undoScan(scan);
  return search;
}

class BackwardSearch implements Causes {
  readonly variables = new Set<Variable>();
  readonly rungs = new Map<Rung, Variable[]>();
  /** For each scan, the variables whose values, at the point that the search has reached, are still to be explained. */
  private readonly needed: Set<Variable>[];

  constructor(private readonly recording: Recording) {
    this.needed = recording.run.states.map(() => new Set());
  }

  /** Notes that the value of an expression in a scan is to be explained. */
  need(expression: Expression, scan: number): void {
    if (expression.kind === 'constant') return;
    if (expression.kind === 'contact') {
      this.variables.add(expression.variable);
      this.needed[Math.max(0, scan - expression.age)].add(expression.variable);
      return;
    }
    // One operand is enough to explain a false conjunction or a true disjunction. One that is needed anyway is best.
    const { run } = this.recording;
    const value = run.valueOf(expression, scan);
    const isDecidedByOne = expression.kind === (value ? 'or' : 'and');
    if (isDecidedByOne) {
      const deciding = expression.operands.filter((operand) => run.valueOf(operand, scan) === value);
      this.need(deciding.find((operand) => this.isNeeded(operand, scan)) ?? deciding[0], scan);
    } else {
      for (const operand of expression.operands) this.need(operand, scan);
    }
  }

  /** Goes back through the actions of one scan. What is still needed at its start is needed of the scan before. */
  undoScan(scan: number): void {
    const { run, changes } = this.recording;
    const { rungs } = run.program;
    // For now the run is given a copy of this scan's values to read, and the changes are undone in that.
    const finalValues = run.states[scan];
    const values = finalValues.slice();
    run.states[scan] = values;
    for (let rungIndex = rungs.length - 1; rungIndex >= 0; rungIndex--) {
      const rung = rungs[rungIndex];
      for (let actionIndex = rung.actions.length - 1; actionIndex >= 0; actionIndex--) {
        const action = rung.actions[actionIndex];
        for (const { index } of changes[scan - 1].get(action) ?? []) values[index] = 1 - values[index];
        if (this.writesNeededValue(action, scan)) this.explain(action, rung, scan);
      }
    }
    run.states[scan] = finalValues;
    for (const variable of this.needed[scan]) {
      if (!isChosenEachScan(variable)) this.needed[scan - 1].add(variable);
    }
  }

  /** Whether an expression is a contact, perhaps negated, whose variable is needed already. */
  private isNeeded(expression: Expression, scan: number): boolean {
    if (expression.kind === 'not') return this.isNeeded(expression.operands[0], scan);
    return expression.kind === 'contact' && this.needed[scan].has(expression.variable);
  }

  private writesNeededValue(action: Action, scan: number): boolean {
    const needed = this.needed[scan];
    return action.kind === 'coil' ? needed.has(action.variable) : targetsOf(action).some((each) => needed.has(each));
  }

  /** The run must have the values that it had just before the action. */
  private explain(action: Action, rung: Rung, scan: number): void {
    const { run } = this.recording;
    const wasCarriedOut = run.valueOf(action.guard, scan);
    if (action.kind === 'coil' && wasCarriedOut) {
      const wrote = alwaysWrites(action) || run.valueOf(action.power, scan);
      // A set or reset coil that had no power matters only if power would have changed the value.
      const wouldChange = run.isTrue(action.variable, scan) !== (action.mode === 'set');
      if (wrote) this.needed[scan].delete(action.variable);
      else if (!wouldChange) return;
    }
    this.rungs.set(rung, [...(this.rungs.get(rung) ?? []), ...targetsOf(action)]);
    for (const expression of wasCarriedOut ? expressionsOf(action) : [action.guard]) this.need(expression, scan);
    if (wasCarriedOut && action.kind === 'timer' && action.expiry !== undefined) this.variables.add(action.expiry);
  }
}
