import { readStation } from '../../api/inputs/station.js';
import { checkLayout, lint } from '../../index.js';
import { tableLines } from '../../railway/table/table-file.js';

export const EXAMPLES = ['pentagon', 'junction', 'passing-loop', 'double-junction', 'terminus'];
export const example = (name) => `examples/layouts/${name}.yaml`;

export const rowsOf = (layout, options = {}) => readStation(layout, options).routes.table.rows;
export const tableOf = (rows) => ({
  name: 'table.csv',
  text: tableLines({ rows, hasOverlaps: true, hasFlanks: true }).join('\n'),
});

/** The names of the properties that do not hold. */
export function failures(layout, options = {}) {
  return checkLayout(layout, options).results.flatMap(({ name, verdict }) =>
    verdict === 'holds' ? [] : verdict === 'violated' ? name : `${name}?`,
  );
}

/** Of errors and warnings. */
export function faults(layout, options = {}) {
  return lint(layout, options).findings.filter(({ severity }) => severity !== 'note');
}

export const changed = (rows, id, change) => rows.map((row) => (row.id === id ? { ...row, ...change(row) } : row));

export const withoutConflict = (rows, ...pair) =>
  rows.map((row) =>
    pair.includes(row.id) ? { ...row, conflicts: row.conflicts.filter((id) => !pair.includes(id)) } : row,
  );

/** The table with each entry changed in turn. */
export function mutantsOf(rows) {
  return rows.flatMap((row) => {
    const each = (column, kind, change) =>
      row[column].map((_, index) => ({
        kind,
        what: `${row.id} ${column} ${index}`,
        rows: changed(rows, row.id, () => ({ [column]: change(row[column], index) })),
      }));
    const dropped = (list, index) => list.toSpliced(index, 1);
    const flipped = (list, index) => list.with(index, { ...list[index], reverse: !list[index].reverse });
    return [
      ...each('sections', 'section dropped', dropped),
      ...each('points', 'points flipped', flipped),
      ...each('points', 'points dropped', dropped),
      ...each('overlap', 'overlap or flank', dropped),
      ...each('overlapPoints', 'overlap or flank', flipped),
      ...each('flankPoints', 'overlap or flank', flipped),
      ...each('flankSignals', 'overlap or flank', dropped),
      ...row.conflicts
        .filter((id) => id > row.id)
        .map((id) => ({
          kind: 'conflict removed',
          what: `${row.id} ${id}`,
          pair: [row.id, id],
          rows: withoutConflict(rows, row.id, id),
        })),
    ];
  });
}
