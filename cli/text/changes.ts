// Puts into words what a step of a trace changed. The HTML report's script uses this too, so it needs nothing of Node.

import type { Change } from '../../checker/core/trace.js';
import { groupBy } from '../../io/groups.js';

function hasCommaOutsideBrackets(value: string): boolean {
  let depth = 0;
  for (const character of value) {
    if ('([{'.includes(character)) depth++;
    else if (')]}'.includes(character)) depth--;
    else if (character === ',' && depth === 0) return true;
  }
  return false;
}

/** Brackets a value whose own commas would be taken for those between attributes. */
function bracketIfNeeded(value: string): string {
  return hasCommaOutsideBrackets(value) ? `(${value})` : value;
}

function signOf({ from, to }: Change): string {
  if (to === undefined) return '- ';
  if (from === undefined) return '+ ';
  return '';
}

/** Such as `speed 0 -> 5`. What appeared or went away has only one value. */
function changeText({ attribute, from, to }: Change): string {
  const values = [from, to].filter((value) => value !== undefined);
  if (attribute === undefined) return values.join(' -> ');
  return `${attribute} ${values.map(bracketIfNeeded).join(' -> ')}`;
}

/**
 * One text for each object that changed, and one for each change that belongs to no object, such as a message.
 * With `signed`, a plus marks what appeared, and a minus what went away.
 */
export function describeChanges(changes: readonly Change[], signed: boolean): string[] {
  const groups = groupBy(changes, (change) => [change.subject ?? change]);
  return [...groups.values()].map((group) => {
    const { subject } = group[0];
    const text = group.map((change) => (signed ? signOf(change) : '') + changeText(change)).join(', ');
    return subject === undefined ? text : `${subject}: ${text}`;
  });
}

/** Says which propositions became true in a step, and then which became false. */
export function describePropositionChanges(before: readonly string[], after: readonly string[]): string[] {
  return [
    ...after.filter((name) => !before.includes(name)).map((name) => `now ${name}`),
    ...before.filter((name) => !after.includes(name)).map((name) => `no longer ${name}`),
  ];
}
