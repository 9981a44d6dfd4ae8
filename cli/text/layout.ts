import type { LayoutReport } from '../../api/check-layout.js';
import { counted } from '../../io/text.js';
import { colours, count } from '../terminal/terminal.js';
import { findingText } from './finding.js';
import { indented, paragraphs, table } from './table.js';
import { traceText } from './trace.js';
import { PAINT } from './verdict.js';

export function layoutText({ results, findings, layout }: LayoutReport): string[] {
  const size = [
    counted(layout.sections, 'section'),
    `${layout.points} points`,
    counted(layout.signals, 'signal'),
    counted(layout.routes, 'route'),
  ];
  const traces = results.map(({ name, trace }) =>
    trace ? [colours.bold(`Counterexample to ${name}`), ...indented(traceText(trace))] : [],
  );
  const rows = results.map((result) => {
    const { name, verdict, reason, notes } = result;
    const states = 'states' in result ? [`${count(Number(result.states))} states`] : [];
    return [PAINT[verdict](verdict), name, [reason ?? [], ...states, ...notes].flat().join('; ')];
  });
  const assumptions = [...new Set(results.flatMap((result) => result.assumptions))].map((text) => `assuming: ${text}`);
  return paragraphs([
    [`Read ${size.join(', ')}.`, ...findingText(findings)],
    ...traces,
    table([['verdict', 'property', ''].map((title) => colours.dim(title)), ...rows]),
    assumptions,
  ]);
}
