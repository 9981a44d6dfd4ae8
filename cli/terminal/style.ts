// How words and numbers look on the terminal.

import { isatty } from 'node:tty';
import picocolors from 'picocolors';
import type { Verdict } from '../../checker/core/result.js';
import { STDOUT } from './output.js';

/** These leave text as it is unless standard output is a terminal that shows colour. */
export const colours = picocolors.createColors(isatty(STDOUT) && picocolors.isColorSupported);

const VERDICT_COLOURS = { holds: colours.green, violated: colours.red, unknown: colours.yellow };

/** The verdict's own word, or another text, in the verdict's colour. */
export function paintVerdict(verdict: Verdict, text: string = verdict): string {
  return VERDICT_COLOURS[verdict](text);
}

/** Rounds to a whole number, and puts commas between the thousands. */
export function formatCount(number: number): string {
  return String(Math.round(number)).replace(/\B(?=(\d{3})+$)/g, ',');
}
