// Drops each contact in turn from the relay interlockings, and holds each proof to the train-by-train simulator.

import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { checkLayout } from '../../index.js';
import { randomRun } from '../../railway/safety/simulator/random-run.js';
import { planOf, relayInterlocking, withEachContactDropped } from '../support/plans.js';

const RUNS = 24;
const STEPS = 150;

/** The properties that the simulator sees broken in some random runs. */
function hazardsSeen(files) {
  const plan = planOf(files);
  const runs = Array.from({ length: RUNS }, (_, seed) => randomRun(plan, seed, STEPS));
  return new Set(runs.flatMap(({ firstHazards }) => [...firstHazards.keys()]));
}

/** Requires a verdict on every property, and that none that holds is seen broken. Says what became of the mutant. */
function fateOf(files) {
  const { layout, program, naming } = files;
  const { results } = checkLayout(layout, { ladder: program, naming });
  const namesWith = (wanted) => results.filter(({ verdict }) => verdict === wanted).map(({ name }) => name);
  const seen = hazardsSeen(files);
  expect.soft(namesWith('unknown'), program.name).toEqual([]);
  expect
    .soft(
      namesWith('holds').filter((name) => seen.has(name)),
      program.name,
    )
    .toEqual([]);
  if (namesWith('violated').length === 0) return 'proved';
  return seen.size > 0 ? 'refuted, and seen to fail' : 'refuted';
}

// Most contacts are doubled by another, or serve only to work the railway. The mutants that are seen to fail show how
// much the random runs can find.
test.each([
  ['junction', { proved: 79, refuted: 11, 'refuted, and seen to fail': 15 }],
  ['passing-loop', { proved: 204, refuted: 34, 'refuted, and seen to fail': 32 }],
])('each mutant of the %s is decided, and none that is proved is seen to fail', async (name, expected) => {
  const files = relayInterlocking(name);
  const counts = {};
  for (const program of withEachContactDropped(files.program)) {
    const fate = fateOf({ ...files, program });
    counts[fate] = (counts[fate] ?? 0) + 1;
    await setTimeout();
  }
  expect(counts).toEqual(expected);
});
