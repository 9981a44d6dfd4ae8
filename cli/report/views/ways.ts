// Finds the ways of a diagram in the picture. A way is a track in one direction.

import type { Diagram } from '../../../railway/diagram/diagram.js';
import type { Point } from '../../../railway/layout/geometry.js';
import { type DirectedTrack, isBackward, trackIndexOf } from '../../../railway/layout/layout.js';

/** The corners of a way's line, from its start to its end. */
export function lineOfWay({ tracks }: Diagram, way: DirectedTrack): readonly Point[] {
  const { line } = tracks[trackIndexOf(way)];
  return isBackward(way) ? line.toReversed() : line;
}
