// The results of checking a layout, as text: what was read, the counterexamples, and the verdicts.

import type { LayoutReport } from '../../api/check-layout.js';
import type { Outcome } from '../../checker/core/result.js';
import { counted } from '../../io/text.js';
import { formatCount, paintVerdict } from '../terminal/style.js';
import { assumptionText } from './assumptions.js';
import { findingText } from './finding.js';
import { headingRow, paragraphs, textTable, titledBlock } from './table.js';
import { traceText } from './trace.js';

function sizeOf({ sections, points, signals, routes }: LayoutReport['layout']): string {
  const parts = [
    counted(sections, 'section'),
    `${points} points`,
    counted(signals, 'signal'),
    counted(routes, 'route'),
  ];
  return parts.join(', ');
}

function counterexampleText({ name, trace }: Outcome): string[] {
  return trace === undefined ? [] : titledBlock(`Counterexample to ${name}`, traceText(trace));
}

function verdictRow(result: Outcome): string[] {
  const remarks: string[] = [];
  if (result.reason !== undefined) remarks.push(result.reason);
  // A search of the timed model counts states, but a proof does not.
  if ('states' in result) remarks.push(`${formatCount(Number(result.states))} states`);
  return [paintVerdict(result.verdict), result.name, [...remarks, ...result.notes].join('; ')];
}

export function layoutText({ results, findings, layout }: LayoutReport): string[] {
  return paragraphs([
    [`Read ${sizeOf(layout)}.`, ...findingText(findings)],
    ...results.map(counterexampleText),
    textTable([headingRow(['verdict', 'property', '']), ...results.map(verdictRow)]),
    assumptionText(results),
  ]);
}
