import { expect, test } from 'vitest';
import { Budget } from '../../checker/core/budget.js';
import { Random } from '../../checker/core/random.js';
import { hashOf, StateTable } from '../../checker/storage/state-table.js';

test.each([
  ['a good hash', hashOf, 200_000],
  ['a hash that is always the same', () => 7, 2000],
])('the state table numbers vectors as a Map does, with %s', (_, hash, count) => {
  const random = new Random(5);
  const table = new StateTable(new Budget());
  const numbers = new Map();
  const values = [0, 1, 2, 0x7fff, 0x8000, 0xffff, 0x10000, 2 ** 31 - 1];
  const wrong = Array.from({ length: count }, () =>
    Int32Array.from({ length: random.below(8) }, () => values[random.below(8)]),
  ).filter((vector) => {
    numbers.set(vector.join(), numbers.get(vector.join()) ?? numbers.size);
    return table.intern(vector, 0, vector.length, hash(vector, vector.length)) !== numbers.get(vector.join());
  });
  expect(wrong).toEqual([]);
  expect([...numbers].filter(([key, state]) => key !== table.vector.subarray(0, table.read(state)).join())).toEqual([]);
});

test('the generator gives the published 10,000th number of MT19937', () => {
  const random = new Random(5489);
  expect(Array.from({ length: 10_000 }, () => random.next()).at(-1)).toBe(4123659995);
});
