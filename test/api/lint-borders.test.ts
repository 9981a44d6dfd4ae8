// `lint` names what a train from a border reaches before any signal, in the same words as `check`.

import { expect, test } from 'vitest';
import { checkLayout, lint } from '../../index.js';
import { rowsOf, tableOf } from '../support/layouts.js';
import { railcheck, temporary } from '../support/specifications.js';

/** Two one-way lines that cross on a diamond. `north` places the signal for trains from the border `n`. */
const diamond = (north) => `format: 1
sections:
  North: { from: n, to: a, length: 500 }
  Cross: { straight: [[a, b], [c, d]], length: 50 }
  Berth: { from: b, to: e, length: 300 }
  South: { from: e, to: s, length: 500 }
  West: { from: w, to: c, length: 500 }
  East: { from: d, to: o, length: 500 }
signals:
  N: ${north}
  W: { at: c, into: Cross }
borders: [n, s, w, o]
`;
const PROTECTED = { name: 'layout.yaml', text: diamond('{ at: a, into: Cross }') };
const UNPROTECTED = { name: 'layout.yaml', text: diamond('{ at: e, into: South }') };

const ofBorders = ({ findings }) => findings.filter(({ rule }) => rule === 'unprotected-entry');

test('a crossing before the first signal is named, as by check', () => {
  const found = ofBorders(lint(UNPROTECTED));
  expect(found).toMatchObject([{ severity: 'warning', message: expect.stringMatching(/crossing in Cross, from n$/) }]);
  expect(found).toEqual(ofBorders(checkLayout(UNPROTECTED)));
});

test('a signal before the crossing protects it, and borders that trains only leave over need none', () => {
  expect(ofBorders(lint(PROTECTED))).toEqual([]);
});

test('a signal that no route of the table knows of protects nothing', () => {
  const table = tableOf(rowsOf(PROTECTED).flatMap((row) => (row.from === 'N' ? [] : { ...row, conflicts: [] })));
  const found = ofBorders(lint(PROTECTED, { table }));
  expect(found).toMatchObject([{ message: expect.stringContaining('Cross, from n') }]);
  expect(found).toEqual(ofBorders(checkLayout(PROTECTED, { table })));
});

test('the warning leaves the exit status at 0', () => {
  expect(railcheck(['lint', temporary({ 'layout.yaml': UNPROTECTED.text })])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('[unprotected-entry]'),
  });
});
