import { InputError } from '../../io/diagnostic.js';
import type { Layout, Section, Setting } from '../layout/layout.js';
import { withConflicts } from './conflicts.js';
import { flankOf, overlapOf, pathsFrom } from './paths.js';
import type { NamedSetting, Row, Table } from './table.js';

export const settingNames = (settings: readonly Setting[] = []): NamedSetting[] => [
  ...new Map(settings.map(({ points, reverse }) => [points, { points: points.name, reverse }])).values(),
];
export const sectionNames = (sections: readonly Pick<Section, 'name'>[] = []): string[] =>
  sections.map(({ name }) => name);

/** A route for each way from a signal to the next signal, buffer stop or border. */
export function derivedTable(layout: Layout): Table {
  const signals = layout.routeEnds.filter(({ kind }) => kind === 'signal');
  const ids = new Set<string>();
  const rows = signals.flatMap((entry) =>
    pathsFrom(layout, entry).map((path): Row => {
      const base = `${entry.name}-${path.exit.name}`;
      let id = base;
      for (let count = 2; ids.has(id); count++) id = `${base}.${count}`;
      ids.add(id);
      const overlap = overlapOf(layout, path);
      const flank = flankOf(layout, path, overlap);
      return {
        id,
        location: layout.location,
        from: entry.name,
        to: path.exit.name,
        sections: sectionNames(path.sections),
        points: settingNames(path.settings),
        conflicts: [],
        overlap: sectionNames(overlap?.sections),
        overlapPoints: settingNames(overlap?.settings),
        flankSignals: sectionNames(flank.signals),
        flankPoints: settingNames(flank.settings),
      };
    }),
  );
  if (rows.length === 0)
    throw new InputError('no way leads from a signal to another, or to an end of the track', layout.location);
  return { rows: withConflicts(rows), hasOverlaps: true, hasFlanks: true, findings: [] };
}
