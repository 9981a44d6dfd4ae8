import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { replay } from '../../api/replay.js';
import { edited, jsonIn, ladder, LAYOUT, PENTAGON, recorded } from '../support/traces.js';

test.each([
  ...readdirSync('examples/faults').map((name) => [['check', `examples/faults/${name}`]]),
  ...['junction', 'pelican', 'level-crossing'].map((name) => [ladder(name)]),
  [LAYOUT],
  [[...LAYOUT, '--timed']],
  [['run', PENTAGON[1]]],
])('%j replays, and does not once it is edited', (args) => {
  const path = recorded(args);
  const { steps } = jsonIn(path);
  expect(replay(path)).toMatchObject({ reproduces: true, changed: [] });
  const falsified = edited(path, (trace) => (trace.steps[steps.length >> 1].state += ' '));
  expect(replay(falsified)).toMatchObject({ reproduces: false, step: steps.length >> 1 });
  if (steps.length > 1) expect(replay(edited(path, (trace) => trace.steps.pop())).reproduces).toBe(false);
});
