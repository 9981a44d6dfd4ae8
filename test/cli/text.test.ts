import { expect, test } from 'vitest';
import { scanText } from '../../cli/text/scan.js';

test.each([
  [1, '1 other signal that matters stays false.'],
  [2, '2 other signals that matter stay false.'],
])('a wide trace leaves out %i of its signals, and says so', (omitted, sentence) => {
  const signals = Array.from({ length: 30 }, (_, index) => ({ name: `s${index}`, role: 'input' }));
  const values = Object.fromEntries(signals.map(({ name }, index) => [name, index >= omitted]));
  expect(scanText({ signals, steps: [{ values }] }).at(-1)).toBe(sentence);
});
