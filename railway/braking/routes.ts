// A train's braking on the routes of a layout.

import type { Layout, LayoutFinding, DirectedTrack } from '../layout/layout.js';
import { type Route, rowFinding } from '../table/routes.js';
import { valueOf } from './formulas/evaluation.js';
import type { Values } from './formulas/names.js';
import { failedAssumptions, onGradient, type Train } from './train.js';

/** In km/h, for track with no speed limit. */
export const DEFAULT_SPEED = 80;

/** As if all of some ways fell as steeply as the steepest part. */
export function valuesOn(layout: Layout, ways: readonly DirectedTrack[], train: Train): Values {
  const [fall, rise] = [0, 1].map(
    (side) => ways.reduce((most, way) => Math.max(most, layout.fallOf(way ^ side)), 0) / 1000,
  );
  return { ...train.values, ...onGradient(-fall), climb: onGradient(rise).climb };
}

/** A route to a border, or from a buffer stop, is not one that a train must stop in from line speed. */
export function brakingFindings(layout: Layout, routes: readonly Route[], train: Train): LayoutFinding[] {
  return routes
    .filter(({ entry, path }) => entry.kind !== 'buffer' && path.exit.kind !== 'border')
    .flatMap(({ id, row, path: { ways } }) => {
      const tracks = ways.map((way) => layout.trackOf(way));
      const limit = Math.max(...tracks.map(({ speed = 0 }) => speed)) / 3.6;
      const speed = Math.min(limit || (train.maxSpeed ?? DEFAULT_SPEED / 3.6), train.maxSpeed ?? Infinity);
      const values = { ...valuesOn(layout, ways, train), speed };
      const failed = failedAssumptions(train, values);
      const findings = failed.map(({ failure }) =>
        rowFinding([row], 'braking-assumption', 'error', `route ${id}: ${failure}`),
      );
      const [length, needed] = [
        tracks.reduce((sum, track) => sum + track.length, 0),
        valueOf(train.model.margin, values),
      ];
      if (failed.some(({ isEssential }) => isEssential) || needed <= length) return findings;
      const fall = Math.max(0, ...ways.map((way) => layout.fallOf(way)));
      const conditions = `${Math.round(3.6 * speed)} km/h${limit || train.maxSpeed ? '' : ', which is assumed,'} ${fall > 0 ? `on a fall of ${fall} per mille` : 'on the level'}`;
      const message = `route ${id}: it is ${Math.floor(length)} m long, and the train needs ${Math.ceil(needed)} m to stop from ${conditions}`;
      return [...findings, rowFinding([row], 'short-route', 'error', message)];
    });
}
