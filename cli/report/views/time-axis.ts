// The horizontal axis that the graphs of distance and of speed share. Each step's scene lasts until the next step.
// If no time passes in the visible steps, the axis counts steps.

import type { Scene, TrainView } from '../../../railway/diagram/diagram.js';
import { type Content, markup } from '../html/markup.js';
import type { Plot, PlotAxis } from './plot.js';
import { type StepView, visibleSteps, type WindowSize } from './view.js';

export const GRAPH_WINDOW: WindowSize = { onScreen: 600 };
/** The last state takes no time. It is given this share of the axis, so that it can be seen. */
const LAST_STATE_SHARE = 0.06;

/** The part of the axis for which one step's scene lasts. It is empty if the next step comes at the same time. */
export interface ScenePeriod {
  readonly step: number;
  readonly scene: Scene;
  readonly from: number;
  readonly to: number;
}

export interface TimeAxis extends PlotAxis {
  /** Whether the axis measures time, and not steps. */
  readonly isTimed: boolean;
  readonly periods: readonly ScenePeriod[];
}

export function timeAxisOf(view: StepView): TimeAxis {
  const { steps, diagram } = view.trace;
  const visible = visibleSteps(view, GRAPH_WINDOW);
  const isTimed = steps[visible[0]].scene?.time !== steps[visible[visible.length - 1]].scene?.time;
  const times = isTimed ? visible.map((step) => steps[step].scene?.time ?? 0) : visible;
  const first = times[0];
  const last = times[times.length - 1];
  const end = last + (isTimed ? LAST_STATE_SHARE * (last - first) : 1);
  const periods: ScenePeriod[] = [];
  for (const [index, step] of visible.entries()) {
    const { scene } = steps[step];
    if (scene) periods.push({ step, scene, from: times[index], to: times[index + 1] ?? end });
  }
  const timeTitle = diagram?.metric ? 'time (s)' : 'time';
  const title = isTimed ? timeTitle : 'step';
  return { title, from: first, to: end, isWhole: times.every(Number.isInteger), isTimed, periods };
}

export function trainDuring(period: ScenePeriod | undefined, name: string): TrainView | undefined {
  return period?.scene.trains.find((train) => train.name === name);
}

/** What lies on top of a graph: lines at the start of the loop and at the chosen step, and an area to click for each step. */
export function stepOverlay(view: StepView, { periods }: TimeAxis, plot: Plot): Content {
  const lineAt = (className: string, step: number | undefined): Content => {
    const period = periods.find((each) => each.step === step);
    return period && plot.verticalLine(className, period.from);
  };
  const targets = periods
    .filter(({ from, to }) => to > from)
    .map(({ step, from, to }) => {
      const width = plot.x(to) - plot.x(from);
      return markup`<rect class="target" data-step="${step}" x="${plot.x(from)}" width="${width}" height="100%"/>`;
    });
  return [lineAt('loop', view.trace.loop), lineAt('cursor', view.step), targets];
}
