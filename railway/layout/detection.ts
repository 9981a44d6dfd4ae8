// Sections from train detectors, and the detector that each signal stands at.

import { groupBy } from '../../io/groups.js';
import { counted } from '../../io/text.js';
import type { Draft, DraftSignal, End, Node } from './draft.js';
import type { Section } from './layout.js';

/** In metres: how far beyond a signal its detector may be, and how far before it. */
const [FURTHEST_BEYOND, FURTHEST_BEFORE] = [200, 25];

export class Detection {
  /** By end. */
  readonly nodeAt: Node[] = [];
  /** By piece. */
  readonly sections: Section[] = [];
  readonly sectionNames = new Map<string, Section[]>();

  constructor(private readonly draft: Draft) {
    for (const node of draft.nodes) for (const end of node.ends) this.nodeAt[end] = node;
    const declared = draft.hasOwnSections ? new Map<number, string>() : this.fromDetectors();
    const regions = draft.hasOwnSections
      ? [...groupBy(draft.pieces.keys(), (piece) => [draft.pieces[piece].origin]).values()]
      : this.regions();
    const stemOf = (pieces: readonly number[]): string => {
      const crossing = this.nodesOf(pieces).find(({ kind }) => kind === 'crossing');
      const longest = pieces.reduce((best, piece) =>
        draft.pieces[piece].length > draft.pieces[best].length ? piece : best,
      );
      return (
        declared.get(pieces[0]) ??
        (crossing && !draft.hasOwnSections ? `T_${crossing.name}` : draft.pieces[longest].origin)
      );
    };
    for (const [stem, alike] of groupBy(regions, (pieces) => [stemOf(pieces)])) {
      const sections = alike.map((pieces, index) => {
        const section = {
          name: draft.uniqueName('section', alike.length > 1 ? `${stem}.${index + 1}` : stem, draft.location),
        };
        for (const piece of pieces) this.sections[piece] = section;
        this.sectionNames.set(section.name, [section]);
        return section;
      });
      if (declared.has(alike[0][0])) this.sectionNames.set(stem, sections);
    }
    for (const { name, aliases = [] } of draft.declaredSections)
      for (const alias of aliases)
        if (!this.sectionNames.has(alias) && this.sectionNames.has(name))
          this.sectionNames.set(alias, this.sectionNames.get(name) as Section[]);
  }

  /** Gives, by piece, the name of the declared section that it is in. */
  private fromDetectors(): Map<number, string> {
    const { draft } = this;
    const declared = this.declaredNames();
    this.dropEmptySections();
    const lone = draft.signals.filter((signal) => !this.moveToDetector(signal));
    for (const signal of lone) {
      this.nodeAt[signal.into].kind = 'detector';
      draft.report(
        'signal-without-detector',
        'warning',
        `the signal \`${signal.name}\` has no train detector, so one is assumed at it`,
        signal.location,
      );
    }
    if (lone.length > 0)
      draft.assumptions.push(`a train detector at ${counted(lone.length, 'signal')} where the file has none`);
    for (const pieces of this.regions()) {
      for (const { kind, name, ends, location } of this.nodesOf(pieces))
        if (kind === 'detector' && ends.every((end) => pieces.includes(end >> 1)))
          draft.report(
            'detector-inside-section',
            'warning',
            `one section lies on both sides of the detector \`${name}\`, so another detector is missing`,
            location,
          );
    }
    return declared;
  }

  private nodesOf(pieces: readonly number[]): Node[] {
    return [...new Set(pieces.flatMap((piece) => [this.nodeAt[2 * piece], this.nodeAt[2 * piece + 1]]))];
  }

  /** The groups of pieces that no detector parts. */
  private regions(): number[][] {
    const seen = new Set<number>();
    return [...this.draft.pieces.keys()].flatMap((first) => {
      if (seen.has(first)) return [];
      const region = new Set([first]);
      for (const piece of region) {
        seen.add(piece);
        for (const { kind, ends } of this.nodesOf([piece]))
          if (kind !== 'detector') for (const end of ends) region.add(end >> 1);
      }
      return [[...region]];
    });
  }

  private isEmpty(pieces: readonly number[]): boolean {
    return (
      pieces.every((piece) => this.draft.pieces[piece].length === 0) &&
      this.nodesOf(pieces).every(({ kind }) => kind !== 'crossing')
    );
  }

  /** Two detectors at one place are one. */
  private dropEmptySections(): void {
    for (const pieces of this.regions().filter((each) => this.isEmpty(each))) {
      const nodes = this.nodesOf(pieces);
      const detectors = nodes.filter(({ kind }) => kind === 'detector');
      if (detectors.length > 1 || (detectors.length === 1 && nodes.some(({ ends }) => ends.length === 1)))
        detectors[0].kind = 'joint';
    }
  }

  /** A declared section is the region that has the most of its bounds, and the fewest others. */
  private declaredNames(): Map<number, string> {
    const names = new Map<number, string>();
    const regions = this.regions()
      .filter((pieces) => !this.isEmpty(pieces))
      .map((pieces) => ({
        pieces,
        bounds: this.nodesOf(pieces).filter(({ kind }) => kind !== 'joint' && kind !== 'crossing'),
      }));
    const byBound = groupBy(regions, ({ bounds }) => bounds);
    for (const { name, bounds, location } of this.draft.declaredSections) {
      const scoreOf = (region: (typeof regions)[number]): number =>
        100 * bounds.filter((bound) => region.bounds.includes(bound)).length - region.bounds.length;
      const free = bounds.flatMap((bound) => byBound.get(bound) ?? []).filter(({ pieces }) => !names.has(pieces[0]));
      const [best] = free.sort((first, second) => scoreOf(second) - scoreOf(first));
      if (best === undefined)
        this.draft.report(
          'unplaced-section',
          'warning',
          `the detectors do not bound a section of its own for \`${name}\``,
          location,
        );
      for (const piece of best?.pieces ?? []) names.set(piece, name);
    }
    return names;
  }

  /** Along plain track, beyond the signal or else just before it. Another signal of its direction ends the search. */
  private moveToDetector(signal: DraftSignal): boolean {
    const { pieces, signals } = this.draft;
    const otherEnd = (end: End): End => this.nodeAt[end].ends.find((each) => each !== end) as End;
    const search = (isForward: boolean, furthest: number): { into: End; distance: number } | undefined => {
      let end = isForward ? signal.into : otherEnd(signal.into);
      for (let distance = 0, steps = 0; steps <= pieces.length; steps++) {
        const { kind } = this.nodeAt[end ^ 1];
        distance += pieces[end >> 1].length;
        if (distance > furthest || (kind !== 'joint' && kind !== 'detector')) return undefined;
        const into = isForward ? otherEnd(end ^ 1) : end ^ 1;
        if (signals.some((other) => other.into === into)) return undefined;
        if (kind === 'detector') return { into, distance };
        end = otherEnd(end ^ 1);
      }
      return undefined;
    };
    const [beyond, before] = [search(true, FURTHEST_BEYOND), search(false, FURTHEST_BEFORE)];
    const found = beyond === undefined || (before !== undefined && before.distance < beyond.distance) ? before : beyond;
    if (found !== undefined) signal.into = found.into;
    return found !== undefined;
  }
}
