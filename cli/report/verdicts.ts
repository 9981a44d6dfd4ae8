// The first section of a report: a table of the verdicts, worst first, each with its grounds.

import type { AuditResult, Outcome, Result, Verdict } from '../../checker/core/result.js';
import { counted } from '../../io/text.js';
import { formatCount } from '../terminal/style.js';
import { type Content, htmlList, htmlTable, markup, type Markup } from './html/markup.js';

/** The result of any kind of check. One that has `states` comes from an explicit search. */
export type ReportedResult = Outcome & Partial<Result & AuditResult>;

const WORST_FIRST: readonly Verdict[] = ['violated', 'unknown', 'holds'];

function groundsOfHolding({ states, engine, inductionDepth = 1 }: ReportedResult): string {
  if (states !== undefined) return `a complete search of ${formatCount(states)} states`;
  if (engine === 'simulation') return 'shown by simulation';
  if (engine === 'k-induction') return `proved by ${inductionDepth}-induction`;
  return `proved by ${engine?.replace('pdr', 'PDR')}`;
}

function groundsOfUnknown({ reason, states, depth }: ReportedResult): string[] {
  const parts = [`not decided: ${reason}`];
  if (states !== undefined) parts.push(`${formatCount(states)} states`);
  if (depth !== undefined) parts.push(`depth ${formatCount(depth)}`);
  return parts;
}

function groundsOf(result: ReportedResult): string {
  const { verdict, states, deadlocks } = result;
  const parts: string[] = [];
  if (verdict === 'holds') parts.push(groundsOfHolding(result));
  if (verdict === 'unknown') parts.push(...groundsOfUnknown(result));
  if (verdict === 'violated' && states !== undefined) parts.push(`found within ${formatCount(states)} states`);
  if (deadlocks) parts.push(counted(deadlocks, 'deadlock'));
  return parts.join('; ');
}

/** For each result that has a trace, a link to it. The page has only the first `traceCount` of them. */
function counterexampleLinks(results: readonly ReportedResult[], traceCount: number): Map<ReportedResult, Content> {
  const linkTo = (number: number): Content =>
    number <= traceCount
      ? markup` <a href="#trace-${number}">counterexample ${number}</a>`
      : ' (--json has its counterexample)';
  const refuted = results.filter(({ trace }) => trace !== undefined);
  return new Map(refuted.map((result, index) => [result, linkTo(index + 1)]));
}

function verdictRow(result: ReportedResult, link: Content, commonAssumptions: readonly string[]): Content[] {
  const { verdict, name, init, sweep, assumptions, notes } = result;
  const start = init && `from ${init}`;
  const value = sweep && `with ${sweep.name} = ${sweep.value}`;
  const ownAssumptions = assumptions.filter((assumption) => !commonAssumptions.includes(assumption));
  const remarks = [...ownAssumptions.map((assumption) => `assuming ${assumption}`), ...notes];
  return [
    markup`<span class="verdict ${verdict}">${verdict}</span>`,
    markup`${name} <span class="note">${start} ${value}</span>`,
    [groundsOf(result), link, htmlList(remarks)],
  ];
}

/** The assumptions that all the results make are listed once, below the table. */
export function verdictSection(results: readonly ReportedResult[], traceCount: number): Markup {
  if (results.length === 0) return markup`<p>No property was checked, so nothing is proved.</p>`;
  const common = results[0].assumptions.filter((assumption) =>
    results.every(({ assumptions }) => assumptions.includes(assumption)),
  );
  const links = counterexampleLinks(results, traceCount);
  const having = (verdict: Verdict): ReportedResult[] => results.filter((result) => result.verdict === verdict);
  const rows = WORST_FIRST.flatMap(having).map((result) => verdictRow(result, links.get(result), common));

  const totals = `${having('holds').length} hold, ${having('violated').length} violated, ${having('unknown').length} unknown`;
  const heading = markup`<h2>Verdicts <span class="note">${totals}</span></h2>`;
  const table = htmlTable(['verdict', 'property', 'grounds'], rows);
  const assumed = common.length > 0 && markup`<h3>Assuming</h3>${htmlList(common)}`;
  return markup`<section id="verdicts">${heading}<div class="scroll tall">${table}</div>${assumed}</section>`;
}
