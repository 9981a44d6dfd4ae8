// Divides the pieces of a draft into sections, and names them. Our own format says which section each piece is in. For
// railML a section is a region between train detectors, and is named after one that the file declares there, if any.

import { groupBy } from '../../io/groups.js';
import type { Adjacency, Region } from './adjacency.js';
import { settleDetectors } from './detection.js';
import type { DeclaredSection, Draft, DraftNode } from './draft.js';
import type { Section } from './layout.js';

export interface Sections {
  /** By the index of a piece. */
  readonly byPiece: readonly Section[];
  /** By every name that a table may use. A declared section that an assumed detector cuts stands for all its parts. */
  readonly byName: ReadonlyMap<string, readonly Section[]>;
}

/** By the index of a piece, the name of the declared section that it is in. */
type DeclaredNames = ReadonlyMap<number, string>;

/** A region with the detectors and ends of track around it. */
interface BoundedRegion {
  readonly pieces: Region;
  readonly bounds: readonly DraftNode[];
}

/** If the draft has no sections of its own, this first settles its detectors, which changes it. */
export function divideIntoSections(draft: Draft, adjacency: Adjacency): Sections {
  if (draft.hasOwnSections) {
    const byOrigin = groupBy(draft.pieces.keys(), (piece) => [draft.pieces[piece].origin]);
    const regionsByStem = new Map([...byOrigin].map(([origin, region]) => [origin, [region]]));
    return nameSections(draft, regionsByStem, new Map());
  }
  // The declared sections are matched first, while the detectors are still those of the file.
  const declared = matchDeclaredSections(draft, adjacency);
  settleDetectors(draft, adjacency);
  const regionsByStem = groupBy(adjacency.regions(), (region) => [
    declared.get(region[0]) ?? stemFor(region, draft, adjacency),
  ]);
  return nameSections(draft, regionsByStem, declared);
}

/** A region that the file does not declare is named after a crossing in it, or else after its longest piece's track. */
function stemFor(region: Region, draft: Draft, adjacency: Adjacency): string {
  const crossing = adjacency.nodesOf(region).find(({ kind }) => kind === 'crossing');
  if (crossing !== undefined) return `T_${crossing.name}`;
  const pieces = region.map((index) => draft.pieces[index]);
  return pieces.reduce((longest, piece) => (piece.length > longest.length ? piece : longest)).origin;
}

/** Makes a section of each region. Regions that have the same stem are numbered. */
function nameSections(draft: Draft, regionsByStem: ReadonlyMap<string, Region[]>, declared: DeclaredNames): Sections {
  const byPiece: Section[] = [];
  const byName = new Map<string, readonly Section[]>();
  for (const [stem, regions] of regionsByStem) {
    const sections: Section[] = [];
    for (const [index, region] of regions.entries()) {
      const id = regions.length > 1 ? `${stem}.${index + 1}` : stem;
      const section = { name: draft.claimName('section', id, draft.location) };
      for (const piece of region) byPiece[piece] = section;
      byName.set(section.name, [section]);
      sections.push(section);
    }
    const [firstPiece] = regions[0];
    if (declared.has(firstPiece)) byName.set(stem, sections);
  }
  addAliases(byName, draft.declaredSections);
  return { byPiece, byName };
}

function addAliases(byName: Map<string, readonly Section[]>, declared: readonly DeclaredSection[]): void {
  for (const { name, aliases = [] } of declared) {
    const sections = byName.get(name);
    if (sections === undefined) continue;
    for (const alias of aliases) if (!byName.has(alias)) byName.set(alias, sections);
  }
}

/** Gives each declared section, in turn, the free region that fits it best. */
function matchDeclaredSections(draft: Draft, adjacency: Adjacency): DeclaredNames {
  const isBound = ({ kind }: DraftNode): boolean => kind !== 'joint' && kind !== 'crossing';
  const regions = adjacency
    .regions()
    .filter((pieces) => !adjacency.isEmpty(pieces))
    .map((pieces) => ({ pieces, bounds: adjacency.nodesOf(pieces).filter(isBound) }));
  const byBound = groupBy(regions, ({ bounds }) => bounds);
  const names = new Map<number, string>();
  for (const section of draft.declaredSections) {
    const touching = section.bounds.flatMap((bound) => byBound.get(bound) ?? []);
    const free = touching.filter(({ pieces }) => !names.has(pieces[0]));
    const [best] = free.sort((first, second) => fitOf(second, section) - fitOf(first, section));
    if (best === undefined) {
      const message = `the detectors do not bound a section of its own for \`${section.name}\``;
      draft.report('unplaced-section', 'warning', message, section.location);
      continue;
    }
    for (const piece of best.pieces) names.set(piece, section.name);
  }
  return names;
}

/** The best region has the most of the section's bounds, and among those the fewest others. */
function fitOf(region: BoundedRegion, section: DeclaredSection): number {
  const shared = section.bounds.filter((bound) => region.bounds.includes(bound));
  return 100 * shared.length - region.bounds.length;
}
