import { expect, test } from 'vitest';
import { railcheck } from '../support/specifications.js';

function proved(...args) {
  const { status, stdout } = railcheck(['brake', 'prove', '--json', ...args]);
  return { status, results: JSON.parse(stdout).results };
}

test('the three main theorems are proved', () => {
  const { status, results } = proved('--model', 'etcs', 'delayed', 'conservative');
  expect([status, results.map(({ verdict }) => verdict)]).toEqual([0, Array(4).fill('holds')]);
});

test('a margin without its reaction term gives numbers that overshoot', () => {
  const { status, results } = proved('--model', 'etcs', '--without-reaction');
  const { speed, room, brake, slope, traction, cycle } = results[0].overshoot.values;
  const [gain, net] = [traction + slope, brake - slope];
  expect(status).toBe(1);
  expect(room).toBeGreaterThanOrEqual(speed ** 2 / (2 * net));
  expect(speed * cycle + (gain * cycle ** 2) / 2 + (speed + gain * cycle) ** 2 / (2 * net)).toBeGreaterThan(room);
});

test('models that share steps get the same verdicts together as apart', () => {
  const verdicts = (...models) =>
    proved('--without-reaction', '--model', ...models).results.map(({ obligations }) => obligations);
  expect(verdicts('conservative', 'slope')).toEqual([...verdicts('conservative'), ...verdicts('slope')]);
});

test('with no time to decide, the verdict is unknown', () => {
  expect(proved('--model', 'air-brake', '--timeout', '0.001')).toMatchObject({
    status: 3,
    results: [{ verdict: 'unknown' }],
  });
});
