// The HTML report of a check: verdicts, counterexamples, findings, and what they were made from.

import { basename } from 'node:path';
import type { Provenance } from '../../api/traces/provenance.js';
import type { TraceFile } from '../../api/traces/trace-file.js';
import type { Finding } from '../../checker/core/result.js';
import type { Diagram } from '../../railway/diagram/diagram.js';
import { flagOf } from '../options/flags.js';
import { htmlList, htmlTable, markup, type Markup } from './html/markup.js';
import { embeddedJson, htmlPage } from './html/page.js';
import { type ReportedResult, verdictSection } from './verdicts.js';
import { htmlPanel, panelsOf, stepSummary } from './views/panels.js';
import { trackDiagram } from './views/track.js';
import type { ShownTrace, StepView } from './views/view.js';

/** The most counterexamples that one report shows. */
export const MAX_TRACES = 20;

interface ReportContent extends Provenance {
  readonly results: readonly ReportedResult[];
  readonly findings: readonly Finding[];
  /** The traces of the first results that have one, in their order. */
  readonly traces: readonly TraceFile[];
  /** The track of a layout that has no counterexample. */
  readonly diagram?: Diagram;
}

/** Leaves out what no view draws. The states in full would be most of the page's size. */
function shownTraceOf({ property, steps, loop, messages, signals, rungs, diagram }: TraceFile): ShownTrace {
  const slimSteps = steps.map((step) => ({ ...step, state: '', inputs: undefined }));
  return { property, steps: slimSteps, loop, messages, signals, rungs, diagram };
}

function traceTitle({ property, sweep }: TraceFile): string {
  if (property === undefined) return 'A random run';
  const value = sweep ? ` with ${sweep.name} = ${sweep.value}` : '';
  return `Counterexample to ${property}${value}`;
}

/** The buttons and the slider that the viewer listens to. They start at the last step. */
function stepControls(last: StepView): Markup {
  const back = markup`<button data-move="-1" aria-label="Back one step">←</button>`;
  const onward = markup`<button data-move="1" aria-label="On one step">→</button>`;
  const slider = markup`<input type="range" aria-label="Step" autocomplete="off" min="0" max="${last.step}" value="${last.step}">`;
  return markup`<div class="controls">${back}${onward}${slider}<output>${stepSummary(last)}</output></div>`;
}

/** The last step is drawn here, so the page can be read without its script. The viewer draws the others from the JSON. */
function traceSection(file: TraceFile, index: number): Markup {
  const trace = shownTraceOf(file);
  const last = { trace, step: trace.steps.length - 1 };
  const condition = file.condition && markup`<p>False after the last scan: <code>${file.condition}</code></p>`;
  return markup`<section class="trace" id="trace-${index + 1}"><h2>${traceTitle(file)}</h2>${condition}${htmlList(file.notes)}
${stepControls(last)}
<div class="panels">${panelsOf(last)}</div>
${embeddedJson(trace)}</section>
`;
}

function findingSection(findings: readonly Finding[]): Markup {
  const rows = findings.map(({ severity, file, line, message }) => {
    const place = [file, line].filter(Boolean).join(':');
    return [severity, place, message];
  });
  const table = htmlTable(['severity', 'place', 'finding'], rows);
  return markup`<section id="findings"><h2>Findings</h2><div class="scroll tall">${table}</div></section>`;
}

/** A switch has no value to show. */
function optionValueText(value: unknown): string {
  if (value === true) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** Says which version of railcheck made a page, with which options, and from which files. */
export function provenanceSection({ tool, inputs, options }: Omit<Provenance, 'kind'>): Markup {
  const flags = Object.entries(options).map(
    ([key, value]) => markup`<code>${flagOf(key)} ${optionValueText(value)}</code>`,
  );
  const ending = flags.length === 0 ? ', with no options or limits given.' : ', with:';
  const introduction = markup`<p>${tool.name} ${tool.version}${ending}</p>`;
  const files = inputs.map(({ role, name, sha256 }) => [role, name, markup`<code>${sha256}</code>`]);
  const table = htmlTable(['role', 'file', 'SHA-256'], files);
  return markup`<section id="provenance"><h2>Made from</h2>${introduction}${htmlList(flags)}${table}</section>`;
}

export function reportPage(report: ReportContent): string {
  const { inputs, results, findings, traces, diagram } = report;
  return htmlPage(`railcheck: ${basename(inputs[0]?.name ?? 'commands')}`, [
    verdictSection(results, traces.length),
    traces.map(traceSection),
    diagram && htmlPanel({ className: 'railway', title: 'Track', content: trackDiagram(diagram) }),
    findings.length > 0 && findingSection(findings),
    provenanceSection(report),
  ]);
}

/** The report of a stored trace alone. A simulation has no property, and so no verdict. */
export function traceReport(trace: TraceFile): string {
  const { property, init, sweep, assumptions } = trace;
  const results: ReportedResult[] = [];
  if (property !== undefined)
    results.push({ name: property, verdict: 'violated', init, sweep, assumptions, notes: [], trace });
  return reportPage({ ...trace, results, findings: [], traces: [trace], diagram: undefined });
}
