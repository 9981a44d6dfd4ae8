import { expect, test } from 'vitest';
import { Budget } from '../../checker/core/budget.js';
import { Random } from '../../checker/core/random.js';
import { Transitions } from '../../checker/core/system.js';
import { hashOf, StateTable } from '../../checker/storage/state-table.js';
import { TransitionBatch } from '../../checker/storage/transition-batch.js';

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

test('a batch gives its targets the numbers that they would get one by one', () => {
  const random = new Random(6);
  const budget = new Budget();
  const vectors = Array.from({ length: 500 }, () =>
    Int32Array.from({ length: random.below(5) }, () => random.below(4)),
  );
  const batch = new TransitionBatch(new StateTable(budget), budget);
  vectors.forEach((vector, index) => batch.add(vector, vector.length, index, 2 * index));
  batch.prefetch();
  const transitions = new Transitions();
  batch.resolve(0, batch.end, transitions);
  const table = new StateTable(budget);
  expect(vectors.map((_, index) => transitions.moveAt(index))).toEqual(
    vectors.map((vector, index) => ({
      target: table.intern(vector, 0, vector.length, hashOf(vector, vector.length)),
      label: index,
      duration: 2 * index,
    })),
  );
});
