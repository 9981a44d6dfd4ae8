// How simulated points start, and how they follow their calls.

import type { Binding } from '../../interlocking/binding.js';
import type { Points } from '../../layout/layout.js';
import type { Chooser } from '../plan/choices.js';
import type { SignallingPlan } from '../plan/plan.js';
import type { SimulatedPoints, Situation } from './situation.js';

export function pointsAtStart({ layout, binding }: SignallingPlan): Map<Points, SimulatedPoints> {
  return new Map(layout.points.map((points) => [points, { reverse: startsReverse(binding, points), isMoving: false }]));
}

/** Points start normal, unless their `reverse` coil has an initial value that calls them over. */
function startsReverse(binding: Binding, points: Points): boolean {
  return binding.terminalsOf('reverse', points).some(({ variable, isNegated }) => variable.initial === !isNegated);
}

export function pointsAfterStep(before: Situation, chooser: Chooser): Map<Points, SimulatedPoints> {
  return new Map(before.plan.layout.points.map((points) => [points, followCalls(before, points, chooser)]));
}

function followCalls(before: Situation, points: Points, chooser: Chooser): SimulatedPoints {
  const { coils } = before;
  const { reverse, isMoving } = before.stateOf(points);
  if (!isMoving) return { reverse, isMoving: coils.calls(points, !reverse) };
  const isCalledOneWay = coils.calls(points, true) !== coils.calls(points, false);
  if (isCalledOneWay && chooser('finishes', points)) return { reverse: coils.calls(points, true), isMoving: false };
  return { reverse, isMoving };
}
