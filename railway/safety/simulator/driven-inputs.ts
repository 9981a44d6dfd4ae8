// What the railway tells the program: train detection, the detection of points, and the approach timers.

import type { Variable } from '../../../ladder/model/program.js';
import type { BoundVariable } from '../../interlocking/binding.js';
import { detectionRole } from '../../interlocking/roles.js';
import type { Chooser } from '../plan/choices.js';
import type { Entry, SignallingPlan } from '../plan/plan.js';
import type { Situation } from './situation.js';

/** The value of each variable that the railway drives, once the trains and points have moved. */
export function drivenInputs(moved: Situation, chooser: Chooser): Map<Variable, boolean> {
  const { layout, binding, entries } = moved.plan;
  const values = new Map<Variable, boolean>();
  for (const section of layout.sections) {
    // A shared input shows occupied if any section is, so it shows clear only if all are.
    const showsClear = binding.terminalsOf('occupied', section).map(negate);
    driveInSeries(values, showsClear, !moved.isOccupied(section));
  }
  for (const points of layout.points) {
    for (const reverse of [false, true]) {
      driveInSeries(values, binding.terminalsOf(detectionRole(reverse), points), moved.liesFor({ points, reverse }));
    }
  }
  for (const entry of entries.values()) {
    const isCommitted = moved.trains.some(({ commitments }) => commitments.has(entry));
    driveInSeries(values, timerTerminals(moved.plan, entry), !isCommitted && chooser('timer', entry.end));
  }
  return values;
}

function negate({ variable, isNegated }: BoundVariable): BoundVariable {
  return { variable, isNegated: !isNegated };
}

/** Like contacts in series, all that drive a terminal must hold for it to say so. */
function driveInSeries(values: Map<Variable, boolean>, terminals: readonly BoundVariable[], holds: boolean): void {
  for (const { variable, isNegated } of terminals) {
    if (!holds || !values.has(variable)) values.set(variable, holds !== isNegated);
  }
}

/** The terminals that tell the program that a train before an entry has had time to stop. */
function timerTerminals({ binding, approachTimers }: SignallingPlan, { end }: Entry): BoundVariable[] {
  const expiries = approachTimers.filter(({ signal }) => signal === end).flatMap((timer) => timer.expiries);
  return [
    ...binding.terminalsOf('stopped', end),
    ...binding.terminalsOf('approach-timer', end).filter(({ variable }) => variable.role === 'input'),
    ...expiries.map((variable) => ({ variable, isNegated: false })),
  ];
}
