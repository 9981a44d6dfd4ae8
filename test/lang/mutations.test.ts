import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../checker/core/random.js';
import { InputError, run } from '../../index.js';
import { randomModule } from '../support/random-modules.js';
import { REDUCTIONS } from '../support/reductions.js';

const ROUNDS = Number(process.env.MUTATIONS ?? 400);
const SAMPLES = [
  readFileSync('examples/faults/no-grant.rtmaude', 'utf8'),
  readFileSync('bench/models/election.maude', 'utf8'),
  randomModule(1),
  ...REDUCTIONS.map(({ module, cases }) => `${module}\nred ${Object.keys(cases)[0]} .\n`),
];

test('a file with a word dropped, repeated or replaced gives answers or a located error', () => {
  const random = new Random(9);
  const outcomes = { answered: 0, refused: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const words = SAMPLES[round % SAMPLES.length].match(/[()[\]{},]|[^\s()[\]{},]+\s*|\s+/g);
    const place = random.below(words.length);
    words.splice(place, random.below(3), ...[[], [words[place]], [words[random.below(words.length)]]][random.below(3)]);
    const text = words.join('');
    try {
      run({ text }, { maxStates: 50, maxRewrites: 10_000, timeout: 0.5 });
      outcomes.answered++;
    } catch (error) {
      expect(error instanceof InputError && error.line > 0, `${error.stack}\n${text}`).toBe(true);
      outcomes.refused++;
    }
  }
  expect(Math.min(outcomes.answered, outcomes.refused)).toBeGreaterThan(ROUNDS / 10);
});
