// All that is shown of one step. The page is written with these, and the viewer draws them again.

import { type Content, markup, type Markup } from '../html/markup.js';
import { distanceGraph, speedGraph, STEPS_IN_A_GRAPH, trainLegend } from './graphs.js';
import { ladderDiagram } from './ladder.js';
import { correspondenceOf, sequenceDiagram, STEPS_IN_A_SEQUENCE } from './sequence.js';
import { stateTable, STEPS_IN_A_TABLE, stepTable } from './steps.js';
import { SCANS_IN_A_CHART, timingChart } from './timing.js';
import { trackDiagram, trackLegend } from './track.js';
import { colourOf, numberOf, rangeNote, timeOf, trainsOf, type View, windowOf } from './view.js';

export function panel(name: string, title: string, content: Content, note = '', legend?: Markup): Markup {
  return markup`<section class="panel ${name}"><h3>${title} <span class="note">${note}</span></h3><div class="scroll">${content}</div>${legend}</section>`;
}

export function stepSummary({ trace, step }: View): Markup {
  const { steps, signals, loop } = trace;
  const { rule, propositions } = steps[step];
  const parts = [
    `${signals ? 'Scan' : 'Step'} ${numberOf(trace, step)} of ${numberOf(trace, steps.length - 1)}`,
    timeOf(trace, step) && `time ${timeOf(trace, step)}`,
    rule,
    loop !== undefined && step > loop && 'in the loop',
  ];
  return markup`${parts.filter(Boolean).join(' · ')} <b>${propositions.join(', ')}</b>`;
}

export function panelsOf(view: View): Markup {
  const { trace, step } = view;
  const { diagram, signals, rungs = [] } = trace;
  const { scene } = trace.steps[step];
  const range = (size: number, printed?: number): string => rangeNote(view, windowOf(view, size, printed));
  const changes = panel('changes tall', 'Changes', stepTable(view), range(STEPS_IN_A_TABLE));
  if (signals !== undefined)
    return markup`${[
      rungs.length > 0 &&
        panel(
          'ladder',
          'The rungs responsible',
          ladderDiagram(view),
          'green is closed, live or on, when the rung was run',
        ),
      panel('chart', 'Timing', timingChart(view), range(SCANS_IN_A_CHART, 3 * SCANS_IN_A_CHART)),
      changes,
    ]}`;
  return markup`${[
    diagram &&
      panel(
        `railway ${diagram.points.length > 0 || diagram.tracks.length === 1 ? 'wide' : ''}`,
        'Track',
        trackDiagram(diagram, scene, (train) => colourOf(trace, train)),
        '',
        trackLegend(diagram, scene),
      ),
    diagram &&
      trainsOf(trace).length > 0 &&
      panel(
        'graphs',
        'Time and distance',
        [distanceGraph(view, diagram), speedGraph(view, diagram)],
        range(STEPS_IN_A_GRAPH),
        trainLegend(view),
      ),
    correspondenceOf(trace).messages.length > 0 &&
      panel('messages tall', 'Messages', sequenceDiagram(view), range(STEPS_IN_A_SEQUENCE)),
    changes,
    panel('variables tall', 'State', stateTable(view)),
  ]}`;
}
