// Finds the elements of a layout that are mentioned in the names of a program's variables. What is left of a name, its
// affix, says what the variable has to do with the element.

import { groupBy } from '../../../io/groups.js';
import type { Layout } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';
import { inLadderText } from '../naming.js';
import type { ElementKind, RailwayElement } from '../roles.js';
import type { Candidate } from './candidates.js';
import { squashed, type Word, wordsOf } from './words.js';

/** One of the names that the user has for an element. It may stand for several sections. */
interface ElementName {
  readonly name: string;
  readonly kind: ElementKind;
  readonly elements: readonly RailwayElement[];
}

export interface Mention extends Omit<ElementName, 'name'> {
  readonly candidate: Candidate;
  /** The words of the variable's name that are not the element's. */
  readonly words: readonly string[];
  /** The variable's name with a placeholder for the element's, such as `{section}_TPR`. */
  readonly affix: string;
}

/** An element's name, as the words from `first` to `last` of a variable's. */
interface Occurrence {
  readonly named: ElementName;
  readonly first: number;
  readonly last: number;
  /** Whether the case and the separators are the same too. */
  readonly isExact: boolean;
}

export function mentionsIn(candidates: readonly Candidate[], layout: Layout, routes: readonly Route[]): Mention[] {
  const index = groupBy(elementNames(layout, routes), ({ name }) => [squashed(name)]);
  const longest = [...index.keys()].reduce((most, { length }) => Math.max(most, length), 0);
  return candidates.flatMap((candidate) => {
    const { name } = candidate;
    const words = wordsOf(name);
    const occurrences = occurrencesIn(name, words, index, longest);
    return occurrences
      .filter((occurrence) => !occurrences.some((other) => supersedes(other, occurrence)))
      .map(({ named: { kind, elements }, first, last }) => ({
        kind,
        elements,
        candidate,
        words: [...words.slice(0, first), ...words.slice(last + 1)].map(({ text }) => text),
        affix: `${name.slice(0, words[first].start)}{${kind}}${name.slice(words[last].end)}`,
      }));
  });
}

function elementNames(layout: Layout, routes: readonly Route[]): ElementName[] {
  const { sections, points, posts } = layout.names;
  const entries = new Set(routes.map(({ entry }) => entry));
  const signals = [...posts].filter(([, post]) => post.kind === 'signal' || entries.has(post));
  // A program may name a route after its two ends, whatever the table calls it.
  const ids = new Set(routes.map(({ id }) => squashed(id)));
  const byEnds = groupBy(routes, ({ entry, path }) => [`${entry.name}-${path.exit.name}`]);
  const namedByEnds = [...byEnds].filter(([name, same]) => same.length === 1 && !ids.has(squashed(name)));
  return [
    ...routes.map((route): ElementName => ({ name: route.id, kind: 'route', elements: [route] })),
    ...namedByEnds.map(([name, elements]): ElementName => ({ name, kind: 'route', elements })),
    ...[...sections].map(([name, elements]): ElementName => ({ name, kind: 'section', elements })),
    ...[...points].map(([name, each]): ElementName => ({ name, kind: 'points', elements: [each] })),
    ...signals.map(([name, each]): ElementName => ({ name, kind: 'signal', elements: [each] })),
  ];
}

/** `index` has the elements by their squashed names, of which `longest` is the greatest length. */
function occurrencesIn(
  name: string,
  words: readonly Word[],
  index: ReadonlyMap<string, ElementName[]>,
  longest: number,
): Occurrence[] {
  const occurrences: Occurrence[] = [];
  for (let first = 0; first < words.length; first++) {
    let run = '';
    for (let last = first; last < words.length && run.length < longest; last++) {
      run += words[last].text;
      const written = name.slice(words[first].start, words[last].end);
      for (const named of index.get(run) ?? [])
        occurrences.push({ named, first, last, isExact: written === inLadderText(named.name) });
    }
  }
  return occurrences;
}

/** `A-E_PB` mentions the route A-E, and not the signal A. Of the sections `a` and `A`, `A_occ` mentions the second. */
function supersedes(better: Occurrence, worse: Occurrence): boolean {
  if (better.first > worse.first || better.last < worse.last) return false;
  const isLonger = better.last - better.first > worse.last - worse.first;
  return isLonger || (better.named.kind === worse.named.kind && better.isExact && !worse.isExact);
}
