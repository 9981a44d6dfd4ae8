import { expect } from 'vitest';
import { readStation } from '../../api/inputs/station.js';
import { diagramOf } from '../../railway/diagram/plan.js';

const side = (a, b, c) => Math.sign(Math.round((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])));

/** Tracks that join have an end in common, and no two cross. Gives the diagram. */
export function expectRecognisable(input) {
  const { layout } = readStation(input, { derive: true });
  const diagram = diagramOf(layout, []);
  const startOf = (way) => diagram.tracks[way >> 1].line.at(way & 1 ? -1 : 0);
  for (let way = 0; way < 2 * diagram.tracks.length; way++)
    for (const { to } of layout.connectionsFrom(way)) expect(startOf(to)).toEqual(startOf(way ^ 1));
  const segments = diagram.tracks.flatMap(({ line }) => line.slice(1).map((end, index) => [line[index], end]));
  const crossing = segments.filter(([a, b]) =>
    segments.some(([c, d]) => side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0),
  );
  expect(crossing).toEqual([]);
  return diagram;
}
