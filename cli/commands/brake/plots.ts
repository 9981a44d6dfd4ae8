// The plots of a braking simulation, after Figures 2 and 4 of Kabra et al. Each controller has a curve, in the colour
// whose number is its index. The points of a curve are in the units that are shown, and the plot turns them into pixels.

import { GRAVITY } from '../../../io/quantities.js';
import type { BrakingRun } from '../../../railway/braking/run.js';
import type { Simulated } from '../../../railway/braking/simulation.js';
import type { Point } from '../../../railway/layout/geometry.js';
import { type Content, markup, type Markup } from '../../report/html/markup.js';
import { polylinePath } from '../../report/html/svg.js';
import { Plot, type PlotAxis } from '../../report/views/plot.js';
import type { DisplayUnits } from './units.js';

const MAX_POINTS_IN_CURVE = 1000;
/** The room at each end of an axis, as a share of its range. */
const AXIS_SLACK = 0.04;
/** In pixels. */
const HEIGHTS = { speed: 280, gradient: 160, undershoot: 440 };
/** The first colour that no controller has. */
const GRADIENT_COLOUR = 3;

const xsOf = (points: readonly Point[]): number[] => points.map(([x]) => x);
const ysOf = (points: readonly Point[]): number[] => points.map(([, y]) => y);

/** An axis with room for all the values. If the least is 0, it starts just there. */
function axisFor(title: string, values: readonly number[]): PlotAxis {
  const least = values.reduce((first, second) => Math.min(first, second));
  const greatest = values.reduce((first, second) => Math.max(first, second));
  const slack = AXIS_SLACK * (greatest - least) || 1;
  return { title, from: least === 0 ? 0 : least - slack, to: greatest + slack };
}

/** A long curve is thinned out, but keeps its last point. */
function drawCurve(plot: Plot, points: readonly Point[], colour: number): Markup {
  const stride = Math.ceil(points.length / MAX_POINTS_IN_CURVE);
  const kept = points.filter((_, index) => index % stride === 0 || index === points.length - 1);
  const path = polylinePath(kept.map(([x, y]) => plot.point(x, y)));
  return markup`<path class="curve colour-${colour}" d="${path}"/>`;
}

/** Speed against position. A train that runs away is followed only to twice its authority. */
function speedCurve({ samples, authority }: BrakingRun, units: DisplayUnits): Point[] {
  return samples
    .filter(({ position }) => position < 2 * authority)
    .map(({ position, speed }) => [position / units.length.size, speed / units.speed.size]);
}

/** A profile's grade is the acceleration that the slope gives, so uphill is negative. The plot shows the rise in percent. */
function gradientPlot({ profile }: Simulated, positions: PlotAxis, units: DisplayUnits): Markup {
  const curve = Array.from({ length: MAX_POINTS_IN_CURVE }, (_, index): Point => {
    const position = (index * positions.to) / MAX_POINTS_IN_CURVE;
    const { grade } = profile.at(position * units.length.size);
    return [position, (-100 * grade) / GRAVITY];
  });
  const plot = new Plot(positions, axisFor('gradient (%)', [0, ...ysOf(curve)]), HEIGHTS.gradient);
  return plot.draw('gradient', drawCurve(plot, curve, GRADIENT_COLOUR));
}

/** The speeds along the track, with lines where braking starts and where the authority ends, and below them the gradients. */
export function runPlots(simulated: Simulated, units: DisplayUnits): Content {
  const { runs } = simulated;
  const { length, speed } = units;
  const curves = runs.map((run) => speedCurve(run, units));
  const endOfAuthority = runs[0].authority / length.size;
  const positions = axisFor(`position (${length.name})`, [endOfAuthority, ...xsOf(curves.flat())]);
  const speeds = axisFor(`speed (${speed.name})`, [0, ...ysOf(curves.flat())]);
  const plot = new Plot(positions, speeds, HEIGHTS.speed);
  const onsets = runs.map(
    ({ brakesAt }, colour) =>
      brakesAt !== undefined && plot.verticalLine(`onset colour-${colour}`, brakesAt / length.size),
  );
  const speedPlot = plot.draw('speed', [
    onsets,
    plot.verticalLine('limit', endOfAuthority),
    curves.map((curve, colour) => drawCurve(plot, curve, colour)),
  ]);
  return [speedPlot, gradientPlot(simulated, positions, units)];
}

function undershootCurve(runs: readonly BrakingRun[], { length }: DisplayUnits): Point[] {
  const curve: Point[] = [];
  for (const { authority, undershoot } of runs) {
    if (undershoot !== undefined) curve.push([authority / length.size, undershoot / length.size]);
  }
  return curve;
}

/** The undershoot for each end of authority, with lines at 0 and at the objective, and a dot for each overshoot. */
export function sweepPlot({ sweep, objective }: Simulated, units: DisplayUnits): Markup {
  const { length } = units;
  const curves = sweep.map((runs) => undershootCurve(runs, units));
  const authorities = sweep[0].map(({ authority }) => authority / length.size);
  const mostAllowed = objective / length.size;
  const plot = new Plot(
    axisFor(`end of authority (${length.name})`, authorities),
    axisFor(`undershoot (${length.name})`, [0, mostAllowed, ...ysOf(curves.flat())]),
    HEIGHTS.undershoot,
  );
  const overshoots = curves.flat().filter(([, undershoot]) => undershoot < 0);
  return plot.draw('undershoot', [
    plot.horizontalLine('limit', 0),
    // The class of a trace's loop is a dashed line.
    plot.horizontalLine('loop', mostAllowed),
    curves.map((curve, colour) => drawCurve(plot, curve, colour)),
    overshoots.map(([x, y]) => markup`<circle class="overlap" cx="${plot.x(x)}" cy="${plot.y(y)}" r="2"/>`),
  ]);
}
