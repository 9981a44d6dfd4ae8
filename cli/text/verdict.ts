import type { Coverage, Result } from '../../checker/core/result.js';
import { groupBy } from '../../io/groups.js';
import { colours, count } from '../terminal/terminal.js';
import { indented, paragraphs, table } from './table.js';
import { traceText } from './trace.js';

export const PAINT = { holds: colours.green, violated: colours.red, unknown: colours.yellow };

function coverageText({ rules, propositions, attributes }: Coverage): string[] {
  const constancy = (each: Coverage['propositions'][number]): string =>
    each.true === 0 ? 'never true' : each.false === 0 ? 'never false' : '';
  return [
    ...table(
      [
        ['rule', 'fired', ''],
        ...rules.map(({ name, fired }) => [name, count(fired), fired === 0 ? 'never fires' : '']),
      ],
      [1],
    ),
    '',
    ...table(
      [
        ['proposition', 'true', 'false', ''],
        ...propositions.map((each) => [each.name, count(each.true), count(each.false), constancy(each)]),
      ],
      [1, 2],
    ),
    '',
    ...table([['attribute', 'values'], ...attributes.map(({ name, values }) => [name, count(values)])], [1]),
  ];
}

function remarksOn(result: Result): string[] {
  const progress =
    result.depth === undefined || result.states === 0
      ? ''
      : ` (after ${count(result.states)} states, at depth ${count(result.depth)})`;
  const deadlocks =
    result.deadlocks === 1 ? '1 state is a deadlock' : `${count(result.deadlocks)} states are deadlocks`;
  return [
    ...(result.reason === undefined ? [] : [`unknown: ${result.reason}${progress}`]),
    ...(result.deadlocks > 0 && result.name !== 'no-deadlock'
      ? [`note: ${deadlocks}; --deadlock shows the way to one`]
      : []),
    ...result.notes.map((note) => `note: ${note}`),
  ];
}

/** Where a sweep turns from violated to holding, or back, once and for all. */
function thresholdOf(series: readonly Result[]): string[] {
  const turn = series.findIndex(({ verdict }) => verdict !== series[0].verdict);
  const verdicts = [series[0].verdict, series[turn]?.verdict];
  if (turn < 0 || verdicts.includes('unknown') || series.slice(turn).some(({ verdict }) => verdict !== verdicts[1]))
    return [];
  const { name, sweep } = series[verdicts[1] === 'holds' ? turn : turn - 1];
  return [
    `Of these values of ${sweep?.name}, ${sweep?.value} is the ${verdicts[1] === 'holds' ? 'least' : 'greatest'} with which ${name} holds.`,
  ];
}

/** The counterexamples, and then, where it stays in view, the table of verdicts with its notes. */
export function verdictText(results: readonly Result[]): string[] {
  const manyStarts = new Set(results.map((result) => result.init)).size > 1;
  const swept = results[0]?.sweep?.name;
  const title = (result: Result): string =>
    `${result.name}${manyStarts ? ` from ${result.init}` : ''}${result.sweep ? ` with ${swept} = ${result.sweep.value}` : ''}`;
  const sections: string[][] = [];
  const shown = new Set<string>();
  for (const result of results) {
    // In a sweep, one counterexample for each property is enough to read.
    const key = swept === undefined ? String(sections.length) : `${result.name} ${result.init}`;
    if (result.trace !== undefined && !shown.has(key)) {
      shown.add(key);
      sections.push([colours.bold(`Counterexample to ${title(result)}`), ...indented(traceText(result.trace))]);
    }
    if (result.coverage !== undefined)
      sections.push([colours.bold(`Coverage of ${title(result)}`), ...indented(coverageText(result.coverage))]);
  }
  const hasAssumptions = results.some((result) => result.assumptions.length > 0);
  const optional = (...cells: [boolean, string | undefined][]): string[] =>
    cells.flatMap(([present, cell]) => (present ? [cell ?? ''] : []));
  const rows = results.map((result) => [
    PAINT[result.verdict](result.verdict),
    count(result.states),
    ...optional(
      [swept !== undefined, String(result.sweep?.value)],
      [true, result.name],
      [manyStarts, result.init],
      [hasAssumptions, result.assumptions.join('; ')],
    ),
  ]);
  const heading = [
    'verdict',
    'states',
    ...optional([swept !== undefined, swept], [true, 'property'], [manyStarts, 'from'], [hasAssumptions, 'assuming']),
  ];
  sections.push(table([heading.map((cell) => colours.dim(cell)), ...rows], [1]));
  const remarks = new Map<string, Result[]>();
  for (const result of results)
    for (const remark of remarksOn(result)) remarks.set(remark, [...(remarks.get(remark) ?? []), result]);
  const scope = (concerned: readonly Result[]): string =>
    concerned.length === results.length
      ? ''
      : concerned.length > 3
        ? ` [${concerned.length} of the checks]`
        : ` [${concerned.map(title).join('; ')}]`;
  if (remarks.size > 0) sections.push([...remarks].map(([remark, concerned]) => remark + scope(concerned)));
  if (swept !== undefined)
    sections.push([...groupBy(results, ({ name, init }) => [`${name} ${init}`]).values()].flatMap(thresholdOf));
  return paragraphs(sections);
}
