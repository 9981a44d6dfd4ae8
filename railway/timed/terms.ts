// The terms with which the timed model's equations name the parts of a layout. Each part is a string, and the state of
// the points is a set of the names of those that lie reverse.

import { stringLiteralOf } from '../../ladder/translation/module.js';
import type { Setting } from '../layout/layout.js';

export function nameTerm(name: string): string {
  return stringLiteralOf({ name });
}

export function setTerm(names: readonly string[]): string {
  return names.length === 0 ? 'empty' : `(${names.map(nameTerm).join(', ')})`;
}

/** The test that points lie as a setting has them, for an equation that has the variable `Reversed`. */
export function liesTerm({ points, reverse }: Setting): string {
  return `${reverse ? '' : 'not '}${nameTerm(points.name)} in Reversed`;
}
