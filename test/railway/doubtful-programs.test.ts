// Programs whose verdict rests on something that their owner may not expect, and that must therefore be said.

import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { checkLayout } from '../../index.js';
import { example } from '../support/layouts.js';

const RELAYS = readFileSync('examples/interlockings/junction.ladder', 'utf8');
const TIMER = 'S1_JR := TON(!S1_HR & !S1_ALSR, 120s)';

function checkJunction(text) {
  const options = { ladder: { name: 'relays.ladder', text }, bindings: 'examples/interlockings/junction-io.csv' };
  const { findings, results } = checkLayout(example('junction'), options);
  const messagesOf = (rule) => findings.filter((finding) => finding.rule === rule).map(({ message }) => message);
  return { messagesOf, assumptions: results[0].assumptions.join('\n') };
}

function withTimer(rung) {
  expect(RELAYS).toContain(TIMER);
  return checkJunction(RELAYS.replace(TIMER, rung));
}

describe('an approach timer', () => {
  test.each([
    ['runs freely', 'S1_JR := TON(!S1_JR, 120s)'],
    ['starts with the approach locking', 'S1_JR := TON(!S1_ALSR, 120s)'],
    ['is shared with another signal', 'S1_JR := TON(!S1_HR & !S1_ALSR | !S2_HR & !S2_ALSR, 120s)'],
  ])('that %s is named', (_, rung) => {
    const { messagesOf, assumptions } = withTimer(rung);
    expect(messagesOf('early-approach-timer')).toEqual([expect.stringContaining('`S1_JR` can be counting while S1')]);
    expect(assumptions).toContain('can start too early: S1_JR');
  });

  test('that starts when its signal goes back is not', () => {
    expect(withTimer(TIMER).messagesOf('early-approach-timer')).toEqual([]);
  });

  test('whose preset is too short is among the assumptions', () => {
    expect(withTimer(TIMER.replace('120s', '1ms')).assumptions).toContain('too short for any train to stop: S1_JR');
  });
});

test('where no output is declared, coils that only hold themselves or each other are named', () => {
  const undeclared = RELAYS.replace(/^output .*\n/m, '');
  const extra = 'S1_yellow := (call_on | S1_yellow) & !off\nping := !pong\npong := ping\n';
  expect(checkJunction(undeclared).assumptions).not.toMatch(/drives? nothing/);
  expect(checkJunction(undeclared + extra).assumptions).toContain('the outputs S1_yellow, ping, pong drive nothing');
});

test('a train that runs past a clear signal on a longer route leaves no commitment for the next', () => {
  const layout = `format: 1
sections:
  W: { from: west, to: a, length: 400 }
  M1: { from: a, to: b, length: 400 }
  M2: { from: b, to: c, length: 400 }
  E: { from: c, to: east, length: 400 }
signals:
  A: { at: a, into: M1 }
  B: { at: b, into: M2 }
  C: { at: c, into: E }
borders: [west, east]
`;
  const table = 'route,from,to,sections,points,conflicts\nAC,A,C,M1 M2,,\nCe,C,east,E,,\n';
  const ladder = 'A_green := !M1_occ & !M2_occ\nB_green := !M2_occ\nC_green := !E_occ\n';
  const { results } = checkLayout(
    { name: 'line.yaml', text: layout },
    { table: { name: 'line.csv', text: table }, ladder: { name: 'line.ladder', text: ladder } },
  );
  expect(results.find(({ name }) => name === 'no-collision').verdict).toBe('holds');
});
