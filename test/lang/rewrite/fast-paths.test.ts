// The compiler's shortcuts, each at the edge of what it needs in order to be sound.

import { expect, test } from 'vitest';
import { results } from '../../support/specifications.js';

test('a conjunction in a condition is evaluated whole if the module has an equation for `and`', () => {
  const text = (equation) => `
    fmod CONJUNCTION is
      protecting NAT .
      ops p q : -> Bool .  op f : Nat -> Nat .  var N : Nat .
      ${equation}
      ceq f(N) = 1 if p and q .
      eq f(N) = 0 [owise] .
    endfm
    red f(0) .`;
  expect(results(text(''))).toEqual(['Zero: 0']);
  expect(results(text('eq p and q = true .'))).toEqual(['NzNat: 1']);
});

test('equations that become a switch apply in the order in which they are written', () => {
  const cases = (first) => [0, 1, 2, 3, 4].map((i) => `eq f(${first + i}, M) = ${100 + first + i} .`).join(' ');
  const text = `
    fmod SWITCH is
      protecting NAT .
      op f : Nat Nat -> Nat .  vars N M : Nat .
      ceq f(2, M) = 1 if M > 5 .
      ${cases(0)}
      ceq f(s N, M) = 2 if M > 5 .
      ${cases(5)}
      eq f(10000000000, M) = 3 .
      eq f(N, M) = 4 [owise] .
    endfm
    red f(2, 9) .  red f(2, 0) .  red f(3, 9) .  red f(7, 9) .  red f(7, 0) .
    red f(10000000000, 0) .  red f(10, 0) .`;
  expect(results(text)).toEqual([1, 102, 103, 2, 107, 3, 4].map((value) => `NzNat: ${value}`));
});
