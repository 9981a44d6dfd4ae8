// Chooses the views that a trace has, and puts each in a titled panel. The page is written with these functions, and the
// viewer calls them again for each step that the reader chooses.

import { type Content, joinMarkup, markup, type Markup } from '../html/markup.js';
import { distanceGraph } from './distance-graph.js';
import { ladderDiagram } from './ladder.js';
import { hasMessages, SEQUENCE_WINDOW, sequenceDiagram } from './sequence.js';
import { speedGraph, trainLegend } from './speed-graph.js';
import { stateTable, STEP_TABLE_WINDOW, stepTable } from './steps.js';
import { GRAPH_WINDOW } from './time-axis.js';
import { TIMING_WINDOW, timingChart } from './timing.js';
import { trackDiagram, trackLegend } from './track.js';
import { stepNumberOf, stepTimeOf, type StepView, trainColourOf, trainNamesOf, windowNote } from './view.js';

interface Panel {
  readonly className: string;
  readonly title: string;
  /** Stands beside the title, in fainter type. */
  readonly note?: string;
  readonly content: Content;
  readonly legend?: Markup;
}

export function htmlPanel({ className, title, note, content, legend }: Panel): Markup {
  const heading = markup`<h3>${title} <span class="note">${note}</span></h3>`;
  return markup`<section class="panel ${className}">${heading}<div class="scroll">${content}</div>${legend}</section>`;
}

/** The line beside the slider, such as "Step 3 of 25 · time 3 · tick", and the propositions that are true. */
export function stepSummary({ trace, step }: StepView): Markup {
  const { steps, signals, loop } = trace;
  const { rule, propositions } = steps[step];
  const time = stepTimeOf(trace, step);
  const parts = [
    `${signals ? 'Scan' : 'Step'} ${stepNumberOf(trace, step)} of ${stepNumberOf(trace, steps.length - 1)}`,
  ];
  if (time) parts.push(`time ${time}`);
  if (rule) parts.push(rule);
  if (loop !== undefined && step > loop) parts.push('in the loop');
  return markup`${parts.join(' · ')} <b>${propositions.join(', ')}</b>`;
}

function ladderPanel(view: StepView): Panel | undefined {
  if (!view.trace.rungs?.length) return undefined;
  return {
    className: 'ladder',
    title: 'The rungs responsible',
    note: 'green is closed, live or on, when the rung was run',
    content: ladderDiagram(view),
  };
}

function timingPanel(view: StepView): Panel {
  return { className: 'chart', title: 'Timing', note: windowNote(view, TIMING_WINDOW), content: timingChart(view) };
}

function trackPanel({ trace, step }: StepView): Panel | undefined {
  const { diagram } = trace;
  if (diagram === undefined) return undefined;
  const { scene } = trace.steps[step];
  // A station or a single line needs the page's width, but a ring does not.
  const isWide = diagram.points.length > 0 || diagram.tracks.length === 1;
  return {
    className: `railway ${isWide ? 'wide' : ''}`,
    title: 'Track',
    content: trackDiagram(diagram, scene, (train) => trainColourOf(trace, train)),
    legend: trackLegend(diagram, scene),
  };
}

function graphPanel(view: StepView): Panel | undefined {
  const { diagram } = view.trace;
  if (diagram === undefined || trainNamesOf(view.trace).length === 0) return undefined;
  return {
    className: 'graphs',
    title: 'Time and distance',
    note: windowNote(view, GRAPH_WINDOW),
    content: [distanceGraph(view, diagram), speedGraph(view, diagram)],
    legend: trainLegend(view),
  };
}

function messagePanel(view: StepView): Panel | undefined {
  if (!hasMessages(view.trace)) return undefined;
  return {
    className: 'messages tall',
    title: 'Messages',
    note: windowNote(view, SEQUENCE_WINDOW),
    content: sequenceDiagram(view),
  };
}

function changePanel(view: StepView): Panel {
  return {
    className: 'changes tall',
    title: 'Changes',
    note: windowNote(view, STEP_TABLE_WINDOW),
    content: stepTable(view),
  };
}

function statePanel(view: StepView): Panel {
  return { className: 'variables tall', title: 'State', content: stateTable(view) };
}

/** Each of these gives nothing if the trace has nothing for it to show. */
const PANELS_OF_SCANS = [ladderPanel, timingPanel, changePanel];
const PANELS_OF_STEPS = [trackPanel, graphPanel, messagePanel, changePanel, statePanel];

export function panelsOf(view: StepView): Markup {
  const makers = view.trace.signals === undefined ? PANELS_OF_STEPS : PANELS_OF_SCANS;
  const panels = makers.map((makePanel) => makePanel(view)).filter((panel) => panel !== undefined);
  return joinMarkup(panels.map(htmlPanel));
}
