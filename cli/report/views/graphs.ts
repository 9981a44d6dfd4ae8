// Distance and speed against time, as in section 5.5.1 of Lawrence's thesis, with each authority as a band.

import { abridge } from '../../../io/text.js';
import type { Diagram, Scene, TrainView } from '../../../railway/diagram/diagram.js';
import type { Point } from '../../../railway/layout/geometry.js';
import { markup, type Markup, pathOf } from '../html/markup.js';
import { Chainage, type Interval } from './chainage.js';
import { type Axis, Plot } from './plot.js';
import { colourOf, trainsOf, type View, windowOf } from './view.js';

export const STEPS_IN_A_GRAPH = 600;
/** The last state takes no time. It is given this share of the axis, so that it can be seen. */
const TAIL = 0.06;
const MAX_SECTIONS_NAMED = 24;

interface Frame {
  readonly step: number;
  readonly scene: Scene;
  readonly from: number;
  readonly to: number;
}

function framesOf(view: View): { frames: Frame[]; axis: Axis } {
  const { steps, diagram } = view.trace;
  const window = windowOf(view, STEPS_IN_A_GRAPH);
  const isTimed = steps[window[0]].scene?.time !== steps[window[window.length - 1]].scene?.time;
  const times = window.map((step) => (isTimed ? (steps[step].scene?.time ?? 0) : step));
  const [first, last] = [times[0], times[times.length - 1]];
  const end = last + (isTimed ? TAIL * (last - first) : 1);
  return {
    frames: window.flatMap((step, index) => {
      const { scene } = steps[step];
      return scene ? { step, scene, from: times[index], to: times[index + 1] ?? end } : [];
    }),
    axis: {
      title: isTimed ? (diagram?.metric ? 'time (s)' : 'time') : 'step',
      from: first,
      to: end,
      isWhole: times.every(Number.isInteger),
    },
  };
}

/** The chosen step, the start of the loop, and places to click. */
function overlay({ step, trace }: View, frames: readonly Frame[], plot: Plot): Markup {
  const ruleAt = (name: string, wanted?: number): Markup[] =>
    frames.filter((frame) => frame.step === wanted).map(({ from }) => plot.rule(name, from));
  const targets = frames
    .filter(({ from, to }) => to > from)
    .map(
      ({ step: own, from, to }) =>
        markup`<rect class="target" data-step="${own}" x="${plot.x(from)}" width="${plot.x(to) - plot.x(from)}" height="100%"/>`,
    );
  return markup`${[ruleAt('loop', trace.loop), ruleAt('cursor', step), targets]}`;
}

const trainIn = (frame: Frame | undefined, name: string): TrainView | undefined =>
  frame?.scene.trains.find((train) => train.name === name);

export function distanceGraph(view: View, diagram: Diagram): Markup {
  const { frames, axis } = framesOf(view);
  const chainage = new Chainage(
    diagram,
    frames.map(({ scene }) => scene),
  );
  const { sections } = chainage;
  const title = diagram.metric
    ? `sections, ${Math.round(sections.reduce((sum, { interval }) => sum + interval[1] - interval[0], 0))} m in all`
    : 'distance';
  const bounds = [...new Set(sections.flatMap(({ interval }) => interval))];
  const ticks = diagram.metric
    ? bounds.map((at) => ({ at }))
    : sections.length > 1 && sections.length <= MAX_SECTIONS_NAMED
      ? bounds.map((at) => ({ at, label: String(at) }))
      : undefined;
  const plot = new Plot(axis, { title, from: 0, to: chainage.length, ticks }, 330);
  const names = sections
    .filter(({ interval: [low, high] }) => diagram.metric && plot.y(low) - plot.y(high) >= 9)
    .map(
      ({ name, interval: [low, high] }) =>
        markup`<text class="ending" x="${plot.x(axis.from) - 5}" y="${plot.y((low + high) / 2) + 4}">${abridge(name, 8)}</text>`,
    );
  const point = (time: number, place: number): Point => [plot.x(time), plot.y(place)];
  const patch = ({ from, to }: Frame, before: Interval, after = before): string =>
    `${pathOf([point(from, before[0]), point(to, after[0]), point(to, after[1]), point(from, before[1])])}Z`;
  const frontOf = (train?: TrainView): number => {
    const [way, , fraction] = train?.body.at(-1) ?? [-1, 0, 0];
    return chainage.at(way, fraction);
  };
  const trains = trainsOf(view.trace).map((name) => {
    const parts = frames.map((frame, index) => {
      const train = trainIn(frame, name);
      const [front, next] = [frontOf(train), frontOf(trainIn(frames[index + 1], name))];
      const claimed = chainage.intervalsOf([...(train?.body ?? []), ...(train?.authority ?? [])]);
      const holds = ([low, high]: Interval): boolean => low <= Math.min(front, next) && Math.max(front, next) <= high;
      const isSmooth = axis.title !== 'step' && (claimed.some(holds) || Math.abs(next - front) < chainage.length / 8);
      const bands = chainage
        .intervalsOf(train?.authority ?? [])
        .map((band) =>
          patch(
            frame,
            band,
            isSmooth && holds(band) ? (band.map((end) => (end === front ? next : end)) as Interval) : band,
          ),
        );
      const bodies = chainage
        .intervalsOf(train?.body ?? [])
        .map((body) => patch(frame, body, isSmooth ? (body.map((end) => end + next - front) as Interval) : body));
      return frame.to > frame.from ? { bands, bodies } : { bands: [], bodies: [] };
    });
    const colour = colourOf(view.trace, name);
    return markup`<g class="${colour}" data-name="${name}"><path class="area" d="${parts.flatMap(({ bands }) => bands).join('')}"/><path class="course" d="${parts.flatMap(({ bodies }) => bodies).join('')}"/></g>`;
  });
  const conflicts = frames.flatMap((frame) =>
    chainage.intervalsOf(frame.scene.conflicts).map((interval) => patch(frame, interval)),
  );
  return plot.draw('distance', [
    names,
    trains,
    conflicts.length > 0 && markup`<path class="overlap" d="${conflicts.join('')}"/>`,
    overlay(view, frames, plot),
  ]);
}

export function speedGraph(view: View, { metric }: Diagram): Markup | undefined {
  const { frames, axis } = framesOf(view);
  const speeds = frames.flatMap(({ scene }) => scene.trains.flatMap(({ speed }) => speed ?? []));
  if (speeds.every((speed) => speed === 0)) return undefined;
  const top = speeds.reduce((a, b) => Math.max(a, b), 1);
  const plot = new Plot(
    axis,
    { title: metric ? 'speed (km/h)' : 'speed', from: 0, to: 1.1 * top, isWhole: speeds.every(Number.isInteger) },
    170,
  );
  const lines = trainsOf(view.trace).map((name) => {
    const parts = frames.flatMap((frame, index) => {
      const [speed, next = speed] = [frame, frames[index + 1]].map((each) => trainIn(each, name)?.speed);
      return speed === undefined
        ? []
        : pathOf([
            [plot.x(frame.from), plot.y(speed)],
            [plot.x(frame.to), plot.y(next ?? speed)],
          ]);
    });
    return markup`<path class="curve ${colourOf(view.trace, name)}" data-name="${name}" d="${parts.join('')}"/>`;
  });
  return plot.draw('speed', [lines, overlay(view, frames, plot)]);
}

export function trainLegend({ trace, step }: View): Markup {
  const keys = trainsOf(trace).map((name) => {
    const speed = trace.steps[step].scene?.trains.find((train) => train.name === name)?.speed;
    return markup`<span><svg width="28" height="14"><path class="curve ${colourOf(trace, name)}" d="M2 7H26"/></svg>${name}${speed !== undefined && `, speed ${speed}${trace.diagram?.metric ? ' km/h' : ''}`}</span>`;
  });
  return markup`<p class="legend">${keys}</p>`;
}
