import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readStation } from '../../api/inputs/station.js';
import { diagramOf } from '../../railway/diagram/plan.js';
import { expectRecognisable } from '../support/diagrams.js';
import { example, EXAMPLES } from '../support/layouts.js';
import { errorOf } from '../support/specifications.js';

const linesOf = (input) => diagramOf(readStation(input, {}).layout, []).tracks.map(({ line }) => line);

test.each(EXAMPLES)('in the diagram of %s, tracks meet where they join and nowhere else', (name) => {
  expectRecognisable(example(name));
});

test('the pentagon has five equal sides', () => {
  const sides = linesOf(example('pentagon')).map(([from, to]) =>
    Math.round(Math.hypot(from[0] - to[0], from[1] - to[1])),
  );
  expect(sides).toEqual(Array(5).fill(sides[0]));
});

test('coordinates are used if every joint has them', () => {
  const having = (places) => ({
    name: 'ring.yaml',
    text: `${readFileSync(example('pentagon'), 'utf8')}coordinates: {${places}}`,
  });
  const corners = linesOf(having('a: [0, 0], b: [2, 0], c: [2, 1], d: [1, 1], e: [0, 1]')).map(([start]) => start);
  expect(corners.map((point) => point.map((each) => Math.round((2 * each) / corners[1][0])))).toEqual([
    [0, 0],
    [2, 0],
    [2, 1],
    [1, 1],
    [0, 1],
  ]);
  expect(errorOf(() => linesOf(having('a: [0, 0]'))).message).toBe('the joint `b` has no coordinates');
});
