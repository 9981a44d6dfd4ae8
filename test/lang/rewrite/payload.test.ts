import { expect, test } from 'vitest';
import { compareBytes, encodeBytes } from '../../../lang/rewrite/terms/payload.js';
import { Dice } from '../../support/ladder.js';

test('encoded texts compare as the texts do', () => {
  const dice = new Dice(14);
  const text = () => dice.times(dice.below(10), () => dice.pick(['a', 'a', 'a', 'b', '\0', '\xff'])).join('');
  for (let round = 0; round < 5000; round++) {
    const [first, second] = [text(), text()];
    const words = Int32Array.from([...encodeBytes(first), ...encodeBytes(second)]);
    expect(Math.sign(compareBytes(words, 0, encodeBytes(first).length))).toBe(
      Number(first > second) - Number(first < second),
    );
  }
});
