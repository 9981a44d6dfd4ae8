// Interlockings for one table in the styles of bench/styles, which share no internal name with our own program.

import { describe, expect, test } from 'vitest';
import { disguise } from '../../bench/styles/disguise.js';
import { FAULTS, sequencer } from '../../bench/styles/sequencer.js';
import { wholeRoute } from '../../bench/styles/whole-route.js';
import { checkLayout } from '../../index.js';
import { example, failures, rowsOf, tableOf } from '../support/layouts.js';
import { railcheck } from '../support/specifications.js';

const LAYOUT = example('passing-loop');
const TABLE = tableOf(rowsOf(LAYOUT)).text;
const OWN_PROGRAM = railcheck(['export', LAYOUT, '--to', 'ladder']).stdout;

/** A generated program has the patterns that bind it in its first line. */
function optionsFor(text) {
  const patterns = [...text.split('\n')[0].matchAll(/--name ([\w-]+)=(\S+)/g)];
  const naming = Object.fromEntries(patterns.map(([, role, pattern]) => [role, pattern]));
  return { ladder: { name: 'style.ladder', text }, naming };
}

/** Requires that a program is refuted, and gives the text of the rungs that are named for it. */
function blamedRungs(text) {
  const { results } = checkLayout(LAYOUT, { ...optionsFor(text), firstViolation: true });
  const violation = results.find(({ verdict }) => verdict === 'violated');
  expect(violation.notes[0]).toContain(`see ${violation.causes[0].label}`);
  return violation.causes.map(({ line }) => text.split('\n')[line - 1]);
}

function edited(text, from, to) {
  expect(text).toMatch(from);
  return text.replace(from, to);
}

test.each([
  ['our own program in disguise', () => disguise(OWN_PROGRAM, 1)],
  ['the same with its set coils kept', () => disguise(OWN_PROGRAM, 2, { keepSet: true })],
  ['whole-route locking', () => wholeRoute(TABLE)],
  ['whole-route locking with plain roles', () => wholeRoute(TABLE, { plain: true })],
  ['a sequencer', () => sequencer(TABLE)],
  ['a sequencer with plain roles', () => sequencer(TABLE, { plain: true })],
])('%s is proved', (_, program) => {
  expect(failures(LAYOUT, optionsFor(program()))).toEqual([]);
});

describe('a fault is refuted, and its rung is named', () => {
  test.each(FAULTS)('in a sequencer: %s', (fault) => {
    const sound = new Set(sequencer(TABLE).split('\n'));
    const blamed = blamedRungs(sequencer(TABLE, { fault: `${fault}@A-F` }));
    expect(blamed.filter((rung) => !sound.has(rung))).toContainEqual(expect.stringContaining('A-F_'));
  });

  test('in whole-route locking that does not wait for its timer', () => {
    const text = edited(wholeRoute(TABLE), 'A-F_dropping & A_waited', 'A-F_dropping');
    expect(blamedRungs(text)).toContainEqual(expect.stringMatching(/^reset A-F_held/));
  });

  test('in a disguised program whose signal does not wait for the points', () => {
    const text = disguise(edited(OWN_PROGRAM, /^(A-F_green :=.*) & P1_revdet/m, '$1'), 3);
    expect(blamedRungs(text)).toContainEqual(expect.stringMatching(/^A-F_green :=/));
  });
});
