// What learnt lemmas may say of the railway, and what they had better not.

import { type Literal, not } from '../../../checker/circuit/circuit.js';
import type { Railway } from '../model/railway.js';

// A lemma about coils alone mostly follows from a few rungs. One about a train needs the train to be followed.
const WEIGHT_OF_A_TRAIN_IN_A_SECTION = 0.01;
const WEIGHT_OF_A_TRAIN_ON_A_WAY = 0.001;
/** To rule out "this coil, and no train there" is to say where a train must be. Safety mostly runs the other way. */
const WEIGHT_OF_NO_TRAIN = 0.00001;

/** Facts that a program's coils are likely to imply or exclude, and that are not latches themselves. */
export function railwayFeatures({ plan, track, points, signals }: Railway): Literal[] {
  const settings = plan.layout.points.flatMap((each) => [false, true].map((reverse) => ({ points: each, reverse })));
  return [
    ...plan.layout.sections.flatMap((section) => [
      track.occupied(section, 'before'),
      track.awaitsTrain(section, 'before'),
    ]),
    ...settings.map((setting) => points.lies(setting, 'before')),
    ...plan.routes.map((route) => signals.green(route, 'before')),
  ];
}

export function weightsOfTrainFacts({ plan, track }: Railway): Map<Literal, number> {
  const parts = ['front', 'train', 'ahead'] as const;
  const onWays = plan.ways.flatMap((way) => parts.map((part) => track.bit(way, part, 'before')));
  const inSections = plan.layout.sections.flatMap((section) => [
    track.occupied(section, 'before'),
    track.awaitsTrain(section, 'before'),
  ]);
  return new Map([
    ...onWays.map((fact) => [fact, WEIGHT_OF_A_TRAIN_ON_A_WAY] as const),
    ...inSections.map((fact) => [fact, WEIGHT_OF_A_TRAIN_IN_A_SECTION] as const),
    ...[...onWays, ...inSections].map((fact) => [not(fact), WEIGHT_OF_NO_TRAIN] as const),
  ]);
}
