import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { check, checkLayout } from '../../index.js';
import { example } from '../support/layouts.js';

const read = (name) => readFileSync(`examples/radio/${name}`, 'utf8');

test.each(readdirSync('examples/radio').filter((name) => name.endsWith('.rtmaude')))(
  '%s holds, and time never stops in it',
  (name) => {
    const results = check({ text: read(name) }, { deadlock: true });
    expect(results.filter(({ verdict }) => verdict !== 'holds')).toEqual([]);
  },
);

test.each([
  ['handover', '~ noting(rbc(2), train(1), supervised) \\/ ~ beyond(train(1), 5)'],
  ['shortening', '~ beyond(train(2), 5)'],
  ['stale-authority', '~ noting(rbc(1), train(1), shortened)'],
  ['moving-block', '~ beyond(train(1), 4)'],
  ['mission', '~ noting(rbc(1), train(1), stop-over) \\/ ~ beyond(train(1), 7)'],
])('in %s, the procedure can be carried through', (name, never) => {
  expect(check({ text: read(`${name}.rtmaude`) }, { ltl: `[] (${never})` })[0].verdict).toBe('violated');
});

test('the deadline for a train that loses its link is tight', () => {
  const ltl = '[] (link-lost(train(1)) -> <>[<= 4] halted(train(1)))';
  expect(check({ text: read('emergency-stop.rtmaude') }, { ltl })[0].verdict).toBe('violated');
});

test('over a lossy radio the junction holds, and a faulty table still gives an overlap', () => {
  const options = { timed: true, radio: 'lossy' };
  expect(checkLayout(example('junction'), options).results.map(({ verdict }) => verdict)).toEqual(
    Array(5).fill('holds'),
  );
  const faulty = { ...options, table: 'examples/layouts/passing-loop-faulty.csv', maxStates: 300_000 };
  expect(checkLayout(example('passing-loop'), faulty).results[0].verdict).toBe('violated');
});

test('trains that wait for each other are a deadlock over a radio too', () => {
  const text = `format: 1
sections:
  W: { from: west, to: a, length: 100 }
  M: { from: a, to: b, length: 100 }
  E: { from: b, to: east, length: 100 }
signals:
  A: { at: a, into: M }
  B: { at: b, into: E }
  C: { at: b, into: M }
  D: { at: a, into: W }
borders: [west, east]`;
  for (const radio of [undefined, 'lossy'])
    expect(checkLayout({ text, name: 'single.yaml' }, { timed: true, radio }).results.at(-1).verdict).toBe('violated');
});
