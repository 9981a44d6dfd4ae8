// Distance against time, as in section 5.5.1 of Lawrence's thesis. A train's body traces its course, and its movement
// authority is a band ahead of it, so two authorities that overlap show as bands that cross.

import { abridge } from '../../../io/text.js';
import type { Diagram, TrainView } from '../../../railway/diagram/diagram.js';
import { type Content, markup, type Markup } from '../html/markup.js';
import { polylinePath } from '../html/svg.js';
import { Chainage, type ChainageInterval } from './chainage.js';
import { Plot, type PlotAxis } from './plot.js';
import { type ScenePeriod, stepOverlay, type TimeAxis, timeAxisOf, trainDuring } from './time-axis.js';
import { type StepView, trainColourOf, trainNamesOf } from './view.js';

const HEIGHT = 330;
/** In pixels. A section that takes up less of the axis has no room for its name. */
const MIN_NAMED_HEIGHT = 9;
const MAX_NAME_CHARACTERS = 8;
const MAX_SECTIONS_NUMBERED = 24;
/** A train that moves by less than this share of the axis in one step is taken to have run there, and not jumped. */
const MAX_SMOOTH_SHARE = 1 / 8;

interface Graph {
  readonly time: TimeAxis;
  readonly chainage: Chainage;
  readonly plot: Plot;
}

/** SVG paths for what one train covers in one period. */
interface Footprint {
  readonly authority: readonly string[];
  readonly body: readonly string[];
}

/** The ticks are at the ends of the sections. In a layout, the sections' names take the place of numbers. */
function distanceAxis({ sections, length }: Chainage, isMetric: boolean): PlotAxis {
  const ends = [...new Set(sections.flatMap(({ low, high }) => [low, high]))];
  if (isMetric) {
    const metres = sections.reduce((sum, { low, high }) => sum + high - low, 0);
    return {
      title: `sections, ${Math.round(metres)} m in all`,
      from: 0,
      to: length,
      ticks: ends.map((at) => ({ at })),
    };
  }
  const numbersSections = sections.length > 1 && sections.length <= MAX_SECTIONS_NUMBERED;
  const ticks = numbersSections ? ends.map((at) => ({ at, label: String(at) })) : undefined;
  return { title: 'distance', from: 0, to: length, ticks };
}

function sectionNames({ chainage, plot }: Graph): Markup[] {
  return chainage.sections
    .filter(({ low, high }) => plot.y(low) - plot.y(high) >= MIN_NAMED_HEIGHT)
    .map(({ name, low, high }) => plot.sideLabel(abridge(name, MAX_NAME_CHARACTERS), (low + high) / 2));
}

/** The path of the area that an interval sweeps in a period, as it moves from `before` to `after`. */
function sweptArea(plot: Plot, { from, to }: ScenePeriod, before: ChainageInterval, after = before): string {
  const corners = [
    plot.point(from, before.low),
    plot.point(to, after.low),
    plot.point(to, after.high),
    plot.point(from, before.high),
  ];
  return `${polylinePath(corners)}Z`;
}

/** It is NaN for a train that is not on the axis, so that no comparison with it is true. */
function frontOf(chainage: Chainage, train: TrainView | undefined): number {
  const foremost = train?.body.at(-1);
  if (foremost === undefined) return NaN;
  const [way, , fraction] = foremost;
  return chainage.at(way, fraction);
}

/**
 * A train is drawn as sliding to where the next step has it, if it can have run there. Otherwise, as where a ring's end
 * joins its start, it stays where it is for the whole period. The near end of its authority slides with its front.
 */
function footprintOf({ time, chainage, plot }: Graph, name: string, index: number): Footprint {
  const period = time.periods[index];
  const train = trainDuring(period, name);
  const lasts = period.to > period.from;
  if (train === undefined || !lasts) return { authority: [], body: [] };
  const front = frontOf(chainage, train);
  const nextFront = frontOf(chainage, trainDuring(time.periods[index + 1], name));

  const coversMove = ({ low, high }: ChainageInterval): boolean =>
    low <= Math.min(front, nextFront) && Math.max(front, nextFront) <= high;
  const staysWithinAuthority = chainage.intervalsOf([...train.body, ...train.authority]).some(coversMove);
  const isShortMove = Math.abs(nextFront - front) < MAX_SMOOTH_SHARE * chainage.length;
  const slides = time.isTimed && (staysWithinAuthority || isShortMove);

  const followFront = (end: number): number => (end === front ? nextFront : end);
  const authority = chainage.intervalsOf(train.authority).map((band) => {
    const shrunk = { low: followFront(band.low), high: followFront(band.high) };
    return sweptArea(plot, period, band, slides && coversMove(band) ? shrunk : band);
  });
  const body = chainage.intervalsOf(train.body).map((part) => {
    const moved = { low: part.low + nextFront - front, high: part.high + nextFront - front };
    return sweptArea(plot, period, part, slides ? moved : part);
  });
  return { authority, body };
}

function trainCourse(graph: Graph, name: string, colour: string): Markup {
  const footprints = graph.time.periods.map((_, index) => footprintOf(graph, name, index));
  const authorities = markup`<path class="area" d="${footprints.flatMap(({ authority }) => authority).join('')}"/>`;
  const bodies = markup`<path class="course" d="${footprints.flatMap(({ body }) => body).join('')}"/>`;
  return markup`<g class="${colour}" data-name="${name}">${authorities}${bodies}</g>`;
}

function conflictAreas({ time, chainage, plot }: Graph): Content {
  const areas = time.periods.flatMap((period) =>
    chainage.intervalsOf(period.scene.conflicts).map((interval) => sweptArea(plot, period, interval)),
  );
  return areas.length > 0 && markup`<path class="overlap" d="${areas.join('')}"/>`;
}

export function distanceGraph(view: StepView, diagram: Diagram): Markup {
  const time = timeAxisOf(view);
  const scenes = time.periods.map(({ scene }) => scene);
  const chainage = new Chainage(diagram, scenes);
  const plot = new Plot(time, distanceAxis(chainage, diagram.metric), HEIGHT);
  const graph = { time, chainage, plot };
  return plot.draw('distance', [
    diagram.metric && sectionNames(graph),
    trainNamesOf(view.trace).map((name) => trainCourse(graph, name, trainColourOf(view.trace, name))),
    conflictAreas(graph),
    stepOverlay(view, time, plot),
  ]);
}
