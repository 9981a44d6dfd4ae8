import type { AuditResult } from '../../checker/core/result.js';
import { counted } from '../../io/text.js';
import { colours, count } from '../terminal/terminal.js';
import { scanText } from './scan.js';
import { indented, paragraphs, table } from './table.js';
import { PAINT } from './verdict.js';

const MAX_TRACES = 10;

function grounds({
  verdict,
  engine,
  inductionDepth = 1,
  rungs,
  lemmas,
  states,
  reason,
  depth,
  trace,
  notes,
}: AuditResult): string {
  if (verdict === 'unknown') return `${reason}${depth ? `; it holds in the first ${counted(depth, 'scan')}` : ''}`;
  if (trace !== undefined) {
    const when = trace.loop === undefined ? `in scan ${trace.steps.length}` : 'by an endless run';
    return trace.possiblySpurious ? `${when}, possibly spurious` : when;
  }
  const method =
    engine === 'search'
      ? `a search of ${count(states ?? 0)} states`
      : engine === 'pdr'
        ? 'PDR'
        : inductionDepth > 1
          ? `${inductionDepth}-induction`
          : 'induction';
  const basis = [
    ...(rungs === undefined ? [] : [counted(rungs, 'rung')]),
    ...(lemmas ? [counted(lemmas, 'lemma')] : []),
  ];
  return [
    `by ${method}${basis.length > 0 ? `, from ${basis.join(' and ')}` : ''}`,
    ...notes.map((note) => colours.yellow(note)),
  ].join('; ');
}

/** The counterexamples, and then the verdicts, with the worst last so that they stay in view. */
export function auditText(results: readonly AuditResult[]): string[] {
  if (results.length === 0) return [];
  const having = (verdict: string): AuditResult[] => results.filter((result) => result.verdict === verdict);
  const [held, unknown, violated] = ['holds', 'unknown', 'violated'].map(having);
  const traces = violated
    .slice(0, MAX_TRACES)
    .map(({ name, trace, notes }) => [
      colours.bold(`Counterexample to ${name}`),
      ...indented([...(trace ? scanText(trace) : []), ...notes.map((note) => `note: ${note}`)]),
    ]);
  if (violated.length > MAX_TRACES)
    traces.push([`--json has the other ${violated.length - MAX_TRACES} counterexamples.`]);
  const vacuous = held.filter((result) => result.vacuous);
  const rows = [...held.filter((result) => !result.vacuous), ...vacuous, ...unknown, ...violated].map((result) => [
    PAINT[result.verdict](result.verdict),
    result.name,
    grounds(result),
  ]);
  const total = `${count(held.length)} proved${vacuous.length > 0 ? ` (${count(vacuous.length)} vacuously)` : ''}, ${count(violated.length)} violated, ${count(unknown.length)} unknown`;
  const assumptions = [...new Set(results.flatMap((result) => result.assumptions))].map((text) => `assuming: ${text}`);
  return paragraphs([
    ...traces,
    table([['verdict', 'condition', ''].map((title) => colours.dim(title)), ...rows]),
    [...assumptions, total],
  ]);
}
