// The results of `audit`, as text: the counterexamples, and a verdict on each condition with its grounds.

import type { AuditResult, Verdict } from '../../checker/core/result.js';
import type { Trace } from '../../checker/core/trace.js';
import { counted } from '../../io/text.js';
import { colours, formatCount, paintVerdict } from '../terminal/style.js';
import { assumptionText } from './assumptions.js';
import { scanText } from './scan.js';
import { headingRow, paragraphs, textTable, titledBlock } from './table.js';

const MAX_COUNTEREXAMPLES = 10;

function groundsOfUnknown({ reason, depth }: AuditResult): string {
  const progress = depth ? `; it holds in the first ${counted(depth, 'scan')}` : '';
  return `${reason}${progress}`;
}

function groundsOfViolation({ loop, steps, possiblySpurious }: Trace): string {
  const when = loop === undefined ? `in scan ${steps.length}` : 'by an endless run';
  return possiblySpurious ? `${when}, possibly spurious` : when;
}

function proofMethodOf({ engine, states = 0, inductionDepth = 1 }: AuditResult): string {
  if (engine === 'search') return `a search of ${formatCount(states)} states`;
  if (engine === 'pdr') return 'PDR';
  return inductionDepth > 1 ? `${inductionDepth}-induction` : 'induction';
}

function groundsOfProof(result: AuditResult): string {
  const { rungs, lemmas, notes } = result;
  const premises: string[] = [];
  if (rungs !== undefined) premises.push(counted(rungs, 'rung'));
  if (lemmas) premises.push(counted(lemmas, 'lemma'));
  const from = premises.length > 0 ? `, from ${premises.join(' and ')}` : '';
  return [`by ${proofMethodOf(result)}${from}`, ...notes.map((note) => colours.yellow(note))].join('; ');
}

function groundsOf(result: AuditResult): string {
  if (result.verdict === 'unknown') return groundsOfUnknown(result);
  if (result.trace !== undefined) return groundsOfViolation(result.trace);
  return groundsOfProof(result);
}

function counterexampleText({ name, trace, notes }: AuditResult): string[] {
  const scans = trace === undefined ? [] : scanText(trace);
  return titledBlock(`Counterexample to ${name}`, [...scans, ...notes.map((note) => `note: ${note}`)]);
}

function counterexampleParagraphs(violated: readonly AuditResult[]): string[][] {
  const texts = violated.slice(0, MAX_COUNTEREXAMPLES).map(counterexampleText);
  const omitted = violated.length - texts.length;
  if (omitted > 0) texts.push([`--json has the other ${omitted} counterexamples.`]);
  return texts;
}

/** The counterexamples come first, and then the verdicts, with the worst last so that they stay in view. */
export function auditText(results: readonly AuditResult[]): string[] {
  if (results.length === 0) return [];
  const having = (verdict: Verdict): AuditResult[] => results.filter((result) => result.verdict === verdict);
  const proved = having('holds');
  const unknown = having('unknown');
  const violated = having('violated');
  const vacuous = proved.filter((result) => result.vacuous);

  const bestFirst = [...proved.filter((result) => !result.vacuous), ...vacuous, ...unknown, ...violated];
  const rows = bestFirst.map((result) => [paintVerdict(result.verdict), result.name, groundsOf(result)]);
  const vacuously = vacuous.length > 0 ? ` (${formatCount(vacuous.length)} vacuously)` : '';
  const totals = [
    `${formatCount(proved.length)} proved${vacuously}`,
    `${formatCount(violated.length)} violated`,
    `${formatCount(unknown.length)} unknown`,
  ];
  return paragraphs([
    ...counterexampleParagraphs(violated),
    textTable([headingRow(['verdict', 'condition', '']), ...rows]),
    [...assumptionText(results), totals.join(', ')],
  ]);
}
