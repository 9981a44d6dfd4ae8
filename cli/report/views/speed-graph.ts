// Each train's speed against time, as in section 5.5.1 of Lawrence's thesis, and the legend that both graphs share.

import type { Diagram } from '../../../railway/diagram/diagram.js';
import { markup, type Markup } from '../html/markup.js';
import { legendKey, legendOf, polylinePath } from '../html/svg.js';
import { Plot, type PlotAxis } from './plot.js';
import { type ScenePeriod, stepOverlay, timeAxisOf, trainDuring } from './time-axis.js';
import { type StepView, trainColourOf, trainNamesOf } from './view.js';

const HEIGHT = 170;
/** The axis ends a little above the top speed. */
const HEADROOM = 1.1;

function speedAxis(speeds: readonly number[], isMetric: boolean): PlotAxis {
  const topSpeed = speeds.reduce((top, speed) => Math.max(top, speed), 1);
  const title = isMetric ? 'speed (km/h)' : 'speed';
  return { title, from: 0, to: HEADROOM * topSpeed, isWhole: speeds.every(Number.isInteger) };
}

/** A line for each period in which the train has a speed, to its speed in the next. */
function speedPath(plot: Plot, periods: readonly ScenePeriod[], name: string): string {
  const lines = periods.map((period, index) => {
    const speed = trainDuring(period, name)?.speed;
    if (speed === undefined) return '';
    const nextSpeed = trainDuring(periods[index + 1], name)?.speed ?? speed;
    return polylinePath([plot.point(period.from, speed), plot.point(period.to, nextSpeed)]);
  });
  return lines.join('');
}

/** There is no graph if no train ever has a speed but 0. */
export function speedGraph(view: StepView, { metric }: Diagram): Markup | undefined {
  const time = timeAxisOf(view);
  const speeds = time.periods.flatMap(({ scene }) => scene.trains.flatMap(({ speed }) => speed ?? []));
  if (speeds.every((speed) => speed === 0)) return undefined;
  const plot = new Plot(time, speedAxis(speeds, metric), HEIGHT);
  const curves = trainNamesOf(view.trace).map((name) => {
    const colour = trainColourOf(view.trace, name);
    return markup`<path class="curve ${colour}" data-name="${name}" d="${speedPath(plot, time.periods, name)}"/>`;
  });
  return plot.draw('speed', [curves, stepOverlay(view, time, plot)]);
}

/** Each train's colour and name, and its speed at the chosen step. */
export function trainLegend({ trace, step }: StepView): Markup {
  const unit = trace.diagram?.metric ? ' km/h' : '';
  const keys = trainNamesOf(trace).map((name) => {
    const speed = trace.steps[step].scene?.trains.find((train) => train.name === name)?.speed;
    const text = speed === undefined ? name : `${name}, speed ${speed}${unit}`;
    return legendKey(`curve ${trainColourOf(trace, name)}`, text);
  });
  return legendOf(keys);
}
