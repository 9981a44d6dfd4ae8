import type { Trace } from '../../checker/core/trace.js';
import { counted } from '../../io/text.js';
import { colours } from '../terminal/terminal.js';
import { table } from './table.js';

const COLUMNS_PER_TABLE = 20;
/** In a longer table, the rows that stay false are left out. */
const MAX_ROWS_WITH_QUIET_ONES = 24;
const MAX_RUNGS = 20;

/** A row for each signal and a column for each scan, with equal scans folded, and then the rungs responsible. */
export function scanText({ steps, loop, signals = [], rungs = [] }: Trace): string[] {
  const isOn = (name: string, scan: number): boolean => steps[scan].values?.[name] === true;
  const rows =
    signals.length <= MAX_ROWS_WITH_QUIET_ONES
      ? signals
      : signals.filter(({ name }) => steps.some((_, scan) => isOn(name, scan)));
  const starts = [...steps.keys()].filter(
    (scan) =>
      scan === 0 ||
      scan === steps.length - 1 ||
      scan - 1 === loop ||
      rows.some(({ name }) => isOn(name, scan) !== isOn(name, scan - 1)),
  );
  const titles = starts.map((scan, index) =>
    (starts[index + 1] ?? steps.length) > scan + 1 ? `${scan + 1}-${starts[index + 1]}` : String(scan + 1),
  );
  const lines: string[] = [];
  for (let from = 0; from < starts.length; from += COLUMNS_PER_TABLE) {
    const part = <Item>(list: readonly Item[]): Item[] => list.slice(from, from + COLUMNS_PER_TABLE);
    const heading = ['', 'scan', ...part(titles)].map((title) => colours.dim(title));
    const body = rows.map(({ name, role }) => [
      colours.dim(role),
      name,
      ...part(starts).map((scan) => (isOn(name, scan) ? '1' : '.')),
    ]);
    lines.push(...(from > 0 ? [''] : []), ...table([heading, ...body]));
  }
  if (rows.length < signals.length)
    lines.push(`${counted(signals.length - rows.length, 'other signal')} that matter stay false.`);
  if (loop !== undefined)
    lines.push(
      loop + 2 === steps.length
        ? `Scan ${steps.length} repeats for ever.`
        : `Scans ${loop + 2} to ${steps.length} repeat for ever.`,
    );
  if (rungs.length === 0) return lines;
  const listed = rungs.slice(0, MAX_RUNGS).map(({ file, line, text }) => [`${file}:${line}`, text]);
  return [
    ...lines,
    '',
    ...table(listed),
    ...(rungs.length > MAX_RUNGS ? [`and ${counted(rungs.length - MAX_RUNGS, 'more rung')}`] : []),
  ];
}
