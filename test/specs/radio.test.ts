import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { mermaidLines } from '../../cli/formats/mermaid.js';
import { check, checkLayout } from '../../index.js';
import { example } from '../support/layouts.js';

test.each([
  ['no-time-stamps', /authority\(0, clear-to\(7\)\) \(overtaken/],
  ['early-release', /p2--\)p0: shorten.*on its way[^]*p2->>p1: authority/],
  ['no-contact-timer', /-xp0: unconditional-stop\(1\) \(lost\)/],
  ['nobody-supervises', /handover\(rbc\(2\), 3\)\) \(on its way\)[^]*p0->>p1: position-report/],
  ['both-supervise', /p2->>p0: system-version[^]*p0--\)p2: train-data/],
  ['no-confidence-interval', /p2->>p0: authority/],
])('%s is refuted, and its sequence diagram shows how', (name, race) => {
  const text = readFileSync(`examples/radio/faults/${name}.rtmaude`, 'utf8');
  const [{ verdict, trace }] = check({ text }, { ltl: /\|=u (\S+)/.exec(text)[1] });
  expect(verdict).toBe('violated');
  expect(mermaidLines(trace).join('\n')).toMatch(race);
});

test('a layout is safe over a lossy radio, in more states than without', () => {
  const [plain, lossy] = [undefined, 'lossy'].map(
    (radio) => checkLayout(example('junction'), { timed: true, trains: 1, radio }).results,
  );
  expect(lossy.filter(({ verdict, notes }) => verdict !== 'holds' || notes.length > 0)).toEqual([]);
  expect(lossy[0].states).toBeGreaterThan(plain[0].states);
});
