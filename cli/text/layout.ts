// The results of checking a layout, as text: what was read, the counterexamples, and the verdicts.

import type { LayoutReport, LayoutResult } from '../../api/check-layout.js';
import type { Outcome } from '../../checker/core/result.js';
import { counted } from '../../io/text.js';
import type { Cause } from '../../railway/safety/explanation/causes.js';
import { formatCount, paintVerdict } from '../terminal/style.js';
import { assumptionText } from './assumptions.js';
import { findingText } from './finding.js';
import { headingRow, paragraphs, textTable, titledBlock } from './table.js';
import { traceText } from './trace.js';

const MAX_CAUSES_SHOWN = 12;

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

function causeLine({ label, file, line, text }: Cause): string {
  const place = file === undefined || line === undefined ? '' : ` (${file}:${line})`;
  return `${label}${place}: ${text}`;
}

function causesText({ name, causes = [] }: LayoutResult): string[] {
  if (causes.length === 0) return [];
  const lines = causes.slice(0, MAX_CAUSES_SHOWN).map(causeLine);
  if (causes.length > lines.length) lines.push(`and ${causes.length - lines.length} more, which --json lists`);
  return titledBlock(`What let ${name} be broken`, lines);
}

function verdictRow(result: Outcome): string[] {
  const remarks: string[] = [];
  if (result.reason !== undefined) remarks.push(result.reason);
  // A search of the timed model counts states, but a proof does not.
  if ('states' in result) remarks.push(`${formatCount(Number(result.states))} states`);
  return [paintVerdict(result.verdict), result.name, [...remarks, ...result.notes].join('; ')];
}

export function layoutText({ results, findings, layout, assumptions }: LayoutReport): string[] {
  return paragraphs([
    [`Read ${sizeOf(layout)}.`, ...findingText(findings)],
    ...results.flatMap((result) => [counterexampleText(result), causesText(result)]),
    textTable([headingRow(['verdict', 'property', '']), ...results.map(verdictRow)]),
    assumptionText(results, new Map(assumptions.map(({ text, summary }) => [text, summary]))),
  ]);
}
