// Finds the hazards of one simulated step, from the situations before and after it and the moves between them.

import type { Section } from '../../layout/layout.js';
import { SAFETY_PROPERTIES, type SafetyProperty } from '../plan/hazards.js';
import type { TrainMove } from './driver.js';
import type { Situation } from './situation.js';

export interface SimulatedHazard {
  readonly property: SafetyProperty;
  readonly section: Section;
}

export interface SimulatedStep {
  readonly before: Situation;
  readonly moves: readonly TrainMove[];
  /** After the moves and the scan. */
  readonly after: Situation;
}

const FINDERS: Readonly<Record<SafetyProperty, (step: SimulatedStep) => Section[]>> = {
  'no-collision': collisions,
  'no-points-moving-under-train': pointsMovingUnderTrains,
  'no-run-through': runThroughs,
  'no-train-off-route': trainsOffRoute,
  'no-authority-overlap': authorityOverlaps,
  'no-points-called-both-ways': pointsCalledBothWays,
};

/** At most one for each property and section. */
export function hazardsInStep(step: SimulatedStep): SimulatedHazard[] {
  return SAFETY_PROPERTIES.flatMap((property) => {
    const sections = new Set(FINDERS[property](step));
    return [...sections].map((section) => ({ property, section }));
  });
}

function collisions({ before, moves }: SimulatedStep): Section[] {
  const { layout } = before.plan;
  const sectionsEntered = moves.flatMap(({ before: { front }, entered }) => {
    if (entered === undefined) return [];
    const section = layout.sectionOf(entered);
    return front !== undefined && layout.sectionOf(front) === section ? [] : [section];
  });
  const isEnteredTwice = (section: Section): boolean => sectionsEntered.filter((each) => each === section).length > 1;
  return sectionsEntered.filter((section) => before.isOccupied(section) || isEnteredTwice(section));
}

function pointsMovingUnderTrains({ before, after }: SimulatedStep): Section[] {
  const { layout } = before.plan;
  return layout.points
    .filter((points) => before.stateOf(points).isMoving || after.stateOf(points).isMoving)
    .filter((points) => layout.waysAt(points).some((way) => after.hasTrainOn(way)))
    .map(({ section }) => section);
}

function runThroughs({ before, moves }: SimulatedStep): Section[] {
  const { layout } = before.plan;
  return moves.flatMap(({ before: { front }, entered }) => {
    if (front === undefined || entered === undefined) return [];
    const points = layout.pointsAfter(front);
    const settings = layout.connectionsFrom(front).flatMap(({ setting }) => setting ?? []);
    return points === undefined || settings.some((setting) => before.liesFor(setting)) ? [] : [points.section];
  });
}

function trainsOffRoute({ before, moves }: SimulatedStep): Section[] {
  const { layout } = before.plan;
  return moves.flatMap(({ entered, isOffRoute }) =>
    entered !== undefined && isOffRoute ? layout.sectionOf(entered) : [],
  );
}

function authorityOverlaps({ after }: SimulatedStep): Section[] {
  return [...after.plan.entrances].flatMap(([section, entrances]) => {
    const promised = entrances.filter((way) => after.isPromised(way));
    const authorised = entrances.filter((way) => after.isAuthorised(way));
    const holders = Number(after.isOccupied(section)) + promised.length + authorised.length;
    return holders > 1 ? [section] : [];
  });
}

function pointsCalledBothWays({ after: { plan, coils } }: SimulatedStep): Section[] {
  return plan.layout.points
    .filter((points) => coils.calls(points, false) && coils.calls(points, true))
    .map(({ section }) => section);
}
