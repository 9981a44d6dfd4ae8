// The plots of a simulation, after Figures 2 and 4 of Kabra et al.

import { manifest } from '../../../io/package.js';
import { GRAVITY } from '../../../io/quantities.js';
import type { Reads } from '../../../io/reads.js';
import type { Simulated } from '../../../railway/braking/simulation.js';
import type { BrakingTrain } from '../../../railway/braking/train.js';
import type { Point } from '../../../railway/layout/geometry.js';
import { type Content, htmlTable, markup, type Markup, pathOf } from '../../report/html/markup.js';
import { htmlPage } from '../../report/html/page.js';
import { provenanceSection } from '../../report/report.js';
import { panel } from '../../report/views/panels.js';
import { type Axis, Plot } from '../../report/views/plot.js';
import { assumptionLines, type Units } from './options.js';
import { objectiveText, tablesOf } from './tables.js';

const MAX_POINTS = 1000;

function axisOf(title: string, values: readonly number[]): Axis {
  const [from, to] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const slack = 0.04 * (to - from) || 1;
  return { title, from: from === 0 ? 0 : from - slack, to: to + slack };
}

function curve(plot: Plot, index: number, points: readonly Point[]): Markup {
  const stride = Math.ceil(points.length / MAX_POINTS);
  const kept = points.filter((_, each) => each % stride === 0 || each === points.length - 1);
  return markup`<path class="curve colour-${index}" d="${pathOf(kept.map(([x, y]) => [plot.x(x), plot.y(y)]))}"/>`;
}

function runPlots(
  { runs, profile }: Simulated,
  { length: [unit, metres], speed: [speedUnit, perSecond] }: Units,
): Content {
  const { authority } = runs[0];
  const lines = runs.map(({ samples }) =>
    samples
      .filter(({ position }) => position < 2 * authority)
      .map(({ position, speed }): Point => [position / metres, speed / perSecond]),
  );
  const across = axisOf(`position (${unit})`, [authority / metres, ...lines.flat().map(([x]) => x)]);
  const speeds = new Plot(across, axisOf(`speed (${speedUnit})`, [0, ...lines.flat().map(([, y]) => y)]), 280);
  const starts = runs.map(
    ({ brakesAt }, index) => brakesAt !== undefined && speeds.rule(`onset colour-${index}`, brakesAt / metres),
  );
  const grades = Array.from({ length: MAX_POINTS }, (_, index): Point => {
    const position = (index * across.to) / MAX_POINTS;
    return [position, (-100 * profile.at(position * metres).grade) / GRAVITY];
  });
  const hills = new Plot(across, axisOf('gradient (%)', [0, ...grades.map(([, y]) => y)]), 160);
  return [
    speeds.draw('speed', [
      starts,
      speeds.rule('limit', authority / metres),
      lines.map((line, index) => curve(speeds, index, line)),
    ]),
    hills.draw('gradient', curve(hills, 3, grades)),
  ];
}

function sweepPlot({ sweep, objective }: Simulated, { length: [unit, metres] }: Units): Markup {
  const lines = sweep.map((runs) =>
    runs.flatMap(({ authority, undershoot }): Point[] =>
      undershoot === undefined ? [] : [[authority / metres, undershoot / metres]],
    ),
  );
  const across = axisOf(
    `end of authority (${unit})`,
    sweep[0].map(({ authority }) => authority / metres),
  );
  const plot = new Plot(
    across,
    axisOf(`undershoot (${unit})`, [0, objective / metres, ...lines.flat().map(([, y]) => y)]),
    440,
  );
  const level = (name: string, value: number): Markup =>
    markup`<path class="${name}" d="M${plot.x(across.from)} ${plot.y(value)}H${plot.x(across.to)}"/>`;
  const overshoots = lines
    .flat()
    .map(([x, y]) => y < 0 && markup`<circle class="overlap" cx="${plot.x(x)}" cy="${plot.y(y)}" r="2"/>`);
  return plot.draw('undershoot', [
    level('limit', 0),
    level('loop', objective / metres),
    lines.map((line, index) => curve(plot, index, line)),
    overshoots,
  ]);
}

export function brakingReport(
  train: BrakingTrain,
  simulated: Simulated,
  units: Units,
  flags: object,
  reads: Reads,
): string {
  const { runs, sweep, failedAssumptions } = simulated;
  const names = (runs.length > 0 ? runs : sweep.map(([first]) => first)).map(({ controller }) => controller);
  const legend = markup`<p class="legend">${names.map((name, index) => markup`<span><svg width="28" height="14"><path class="curve colour-${index}" d="M2 7H26"/></svg>${name}</span>`)}</p>`;
  const options = Object.fromEntries(
    Object.entries(flags).filter(([key]) => !['report', 'log', 'logged', 'json', 'quiet'].includes(key)),
  );
  return htmlPage(`railcheck: braking by the ${train.modelName} model`, [
    tablesOf(simulated, units).map(([heading, ...rows]) => htmlTable(heading, rows)),
    markup`<p>${objectiveText(simulated, units)} A simulation proves nothing.</p>`,
    assumptionLines(train, failedAssumptions).map((line) => markup`<p class="unknown">${line}</p>`),
    markup`<div class="panels">${[
      runs.length > 0 &&
        panel(
          'graphs',
          'The run',
          runPlots(simulated, units),
          'dashed: braking starts; red: the end of authority',
          legend,
        ),
      sweep.length > 0 &&
        panel(
          'graphs',
          'The sweep',
          sweepPlot(simulated, units),
          'dashed: the objective; below the red line: an overshoot',
          legend,
        ),
    ]}</div>`,
    provenanceSection({
      tool: { name: 'railcheck', version: manifest().version },
      options,
      inputs: [...reads].map(([name, sha256]) => ({ role: 'model', name, sha256 })),
    }),
  ]);
}
