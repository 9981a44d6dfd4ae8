import { expect, test } from 'vitest';
import { Random } from '../../checker/core/random.js';

test('the generator gives the published 10,000th number of MT19937', () => {
  const random = new Random(5489);
  expect(Array.from({ length: 10_000 }, () => random.next()).at(-1)).toBe(4123659995);
});
