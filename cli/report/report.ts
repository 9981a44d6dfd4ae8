// The HTML report of a check: verdicts, counterexamples, and what they were made from.

import { basename } from 'node:path';
import type { Provenance } from '../../api/traces/provenance.js';
import type { TraceFile } from '../../api/traces/trace-file.js';
import type { AuditResult, Finding, Outcome, Result } from '../../checker/core/result.js';
import { counted } from '../../io/text.js';
import type { Diagram } from '../../railway/diagram/diagram.js';
import { flagOf } from '../options/flags.js';
import { formatCount } from '../terminal/style.js';
import { type Content, htmlTable, markup, type Markup } from './html/markup.js';
import { embedded, htmlPage } from './html/page.js';
import { panel, panelsOf, stepSummary } from './views/panels.js';
import { trackDiagram } from './views/track.js';
import type { Shown } from './views/view.js';

export const MAX_TRACES = 20;

type AnyResult = Outcome & Partial<Result & AuditResult>;

export interface Report extends Provenance {
  readonly results: readonly AnyResult[];
  readonly findings: readonly Finding[];
  /** Of the first results that have one, in their order. */
  readonly traces: readonly TraceFile[];
  /** For a layout with no counterexample. */
  readonly diagram?: Diagram;
}

const list = (items: readonly Content[]): Content =>
  items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;

function groundsOf({ verdict, reason, states, depth, engine, inductionDepth = 1, deadlocks }: AnyResult): string {
  const searched = states === undefined ? [] : [`${formatCount(states)} states`];
  const method = engine === 'k-induction' ? `${inductionDepth}-induction` : engine?.replace('pdr', 'PDR');
  const grounds = {
    holds:
      states === undefined
        ? [`${engine === 'simulation' ? 'shown' : 'proved'} by ${method}`]
        : [`a complete search of ${searched}`],
    violated: searched.map((text) => `found within ${text}`),
    unknown: [`not decided: ${reason}`, ...searched, ...(depth === undefined ? [] : [`depth ${formatCount(depth)}`])],
  }[verdict];
  return [...grounds, ...(deadlocks ? [counted(deadlocks, 'deadlock')] : [])].join('; ');
}

function verdictSection({ results, traces }: Report): Content {
  if (results.length === 0) return markup`<p>No property was checked, so nothing is proved.</p>`;
  const common = results[0].assumptions.filter((text) =>
    results.every(({ assumptions }) => assumptions.includes(text)),
  );
  const refuted = new Map(results.filter(({ trace }) => trace).map((result, index) => [result, index]));
  const having = (verdict: string): AnyResult[] => results.filter((result) => result.verdict === verdict);
  const rows = ['violated', 'unknown', 'holds'].flatMap(having).map((result) => {
    const { verdict, name, init, sweep, assumptions, notes } = result;
    const index = refuted.get(result);
    const link =
      index !== undefined &&
      (index < traces.length
        ? markup` <a href="#trace-${index + 1}">counterexample ${index + 1}</a>`
        : ' (--json has its counterexample)');
    return [
      markup`<span class="verdict ${verdict}">${verdict}</span>`,
      markup`${name} <span class="note">${init && `from ${init}`} ${sweep && `with ${sweep.name} = ${sweep.value}`}</span>`,
      [
        groundsOf(result),
        link,
        list([...assumptions.filter((text) => !common.includes(text)).map((text) => `assuming ${text}`), ...notes]),
      ],
    ];
  });
  return markup`<section id="verdicts"><h2>Verdicts <span class="note">${having('holds').length} hold, ${having('violated').length} violated, ${having('unknown').length} unknown</span></h2><div class="scroll tall">${htmlTable(['verdict', 'property', 'grounds'], rows)}</div>${common.length > 0 && markup`<h3>Assuming</h3>${list(common)}`}</section>`;
}

function traceSection(file: TraceFile, index: number): Markup {
  const { property, loop, messages, signals, rungs, diagram, sweep, notes, condition } = file;
  const steps = file.steps.map((step) => ({ ...step, state: '', inputs: undefined }));
  const trace: Shown = { property, steps, loop, messages, signals, rungs, diagram };
  const view = { trace, step: steps.length - 1 };
  const title =
    property === undefined
      ? 'A random run'
      : `Counterexample to ${property}${sweep ? ` with ${sweep.name} = ${sweep.value}` : ''}`;
  return markup`<section class="trace" id="trace-${index + 1}"><h2>${title}</h2>${condition && markup`<p>False after the last scan: <code>${condition}</code></p>`}${list(notes)}
<div class="controls"><button data-move="-1" aria-label="Back one step">←</button><button data-move="1" aria-label="On one step">→</button><input type="range" aria-label="Step" autocomplete="off" min="0" max="${view.step}" value="${view.step}"><output>${stepSummary(view)}</output></div>
<div class="panels">${panelsOf(view)}</div>
<script type="application/json">${embedded(trace)}</script></section>
`;
}

export function provenanceSection({ tool, inputs, options }: Omit<Provenance, 'kind'>): Markup {
  const textOf = (value: unknown): string =>
    value === true ? '' : typeof value === 'object' ? JSON.stringify(value) : String(value);
  const given = Object.entries(options).map(([key, value]) => markup`<code>${flagOf(key)} ${textOf(value)}</code>`);
  const files = inputs.map(({ role, name, sha256 }) => [role, name, markup`<code>${sha256}</code>`]);
  return markup`<section id="provenance"><h2>Made from</h2><p>${tool.name} ${tool.version}${given.length === 0 ? ', with no options or limits given.' : ', with:'}</p>${list(given)}${htmlTable(['role', 'file', 'SHA-256'], files)}</section>`;
}

export function reportPage(report: Report): string {
  const { inputs, findings, traces, diagram } = report;
  const findingRows = findings.map(({ severity, file, line, message }) => [
    severity,
    [file, line].filter(Boolean).join(':'),
    message,
  ]);
  return htmlPage(`railcheck: ${basename(inputs[0]?.name ?? 'commands')}`, [
    verdictSection(report),
    traces.map(traceSection),
    diagram && panel('railway', 'Track', trackDiagram(diagram)),
    findings.length > 0 &&
      markup`<section id="findings"><h2>Findings</h2><div class="scroll tall">${htmlTable(['severity', 'place', 'finding'], findingRows)}</div></section>`,
    provenanceSection(report),
  ]);
}

/** Of a stored trace alone. */
export function traceReport(trace: TraceFile): string {
  const { property, init, sweep, assumptions } = trace;
  const results =
    property === undefined
      ? []
      : [{ name: property, verdict: 'violated' as const, init, sweep, assumptions, notes: [], trace }];
  return reportPage({ ...trace, results, findings: [], traces: [trace], diagram: undefined });
}
