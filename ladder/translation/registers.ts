// Whole numbers held in Boolean variables, for the counts of counters and the clocks of exact timers.

import { and, contact, OFF, ON, or } from '../model/expression.js';
import type { Expression, Variable } from '../model/program.js';

/** The bits of a number that is not negative, with the lowest bit first. */
export type Register = readonly Variable[];

/** How many bits a register needs to hold the numbers from 0 to `greatest`. */
export function widthFor(greatest: number): number {
  return greatest.toString(2).length;
}

/** Uses division, because a value may not fit in the 32 bits that shifts work on. */
export function bitOf(value: number, place: number): boolean {
  return Math.floor(value / 2 ** place) % 2 === 1;
}

/** True when the number in the register is at least `value`. */
export function atLeast(register: Register, value: number): Expression {
  if (value <= 0) return ON;
  if (value >= 2 ** register.length) return OFF;
  // Compares the lowest bits first. Each higher bit decides the matter if it differs from the bit of `value`.
  let isEnough = ON;
  for (const [place, bit] of register.entries()) {
    if (bitOf(value, place)) isEnough = and(contact(bit), isEnough);
    else if (isEnough !== ON) isEnough = or(contact(bit), isEnough);
  }
  return isEnough;
}
