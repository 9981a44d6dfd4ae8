// The HTML page of a braking simulation: its figures, its plots, and what it was made from.

import { manifest } from '../../../io/package.js';
import type { Reads } from '../../../io/reads.js';
import type { Simulated } from '../../../railway/braking/simulation.js';
import type { BrakingTrain } from '../../../railway/braking/train.js';
import { htmlTable, markup, type Markup } from '../../report/html/markup.js';
import { htmlPage } from '../../report/html/page.js';
import { legendKey, legendOf } from '../../report/html/svg.js';
import { provenanceSection } from '../../report/report.js';
import { htmlPanel } from '../../report/views/panels.js';
import { runPlots, sweepPlot } from './plots.js';
import { figureTables, objectiveText } from './tables.js';
import { failedAssumptionText } from './train.js';
import type { DisplayUnits } from './units.js';

/** These flags have no effect on the figures, so the page does not list them. */
const OUTPUT_FLAGS = ['report', 'log', 'logged', 'json', 'quiet'];

function controllerLegend({ runs, sweep }: Simulated): Markup {
  const runOfEach = runs.length > 0 ? runs : sweep.map(([first]) => first);
  return legendOf(runOfEach.map(({ controller }, colour) => legendKey(`curve colour-${colour}`, controller)));
}

function plotPanels(simulated: Simulated, units: DisplayUnits): Markup {
  const common = { className: 'graphs', legend: controllerLegend(simulated) };
  const panels: Markup[] = [];
  if (simulated.runs.length > 0) {
    const note = 'dashed: braking starts; red: the end of authority';
    panels.push(htmlPanel({ ...common, title: 'The run', note, content: runPlots(simulated, units) }));
  }
  if (simulated.sweep.length > 0) {
    const note = 'dashed: the objective; below the red line: an overshoot';
    panels.push(htmlPanel({ ...common, title: 'The sweep', note, content: sweepPlot(simulated, units) }));
  }
  return markup`<div class="panels">${panels}</div>`;
}

function madeFrom(flags: object, reads: Reads): Markup {
  return provenanceSection({
    tool: { name: 'railcheck', version: manifest().version },
    options: Object.fromEntries(Object.entries(flags).filter(([key]) => !OUTPUT_FLAGS.includes(key))),
    inputs: [...reads].map(([name, sha256]) => ({ role: 'model', name, sha256 })),
  });
}

export function brakingReport(
  train: BrakingTrain,
  simulated: Simulated,
  units: DisplayUnits,
  flags: object,
  reads: Reads,
): string {
  return htmlPage(`railcheck: braking by the ${train.modelName} model`, [
    figureTables(simulated, units).map(({ titles, rows }) => htmlTable(titles, rows)),
    markup`<p>${objectiveText(simulated, units)} A simulation proves nothing.</p>`,
    failedAssumptionText(train, simulated.failedAssumptions).map((line) => markup`<p class="unknown">${line}</p>`),
    plotPanels(simulated, units),
    madeFrom(flags, reads),
  ]);
}
