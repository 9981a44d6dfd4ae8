// The picture of a specification whose trains are objects with a position and an end of authority.

import { elementsOf, type Trace, type Value, type Variables, variablesOf } from '../../checker/core/trace.js';
import { polygon, rounded } from '../layout/geometry.js';
import { type Depiction, type Scene, stretch, type Stretch } from './diagram.js';

/** Ours first, and then those of Lawrence's thesis and of common use. */
const NAMES = { position: ['position', 'dist', 'pos'], end: ['authority', 'ma', 'eoa'], speed: ['speed', 'velocity'] };
const MAX_SEGMENTS = 200;
const WIDTH_OF_A_LINE = 900;

interface Train {
  readonly name: string;
  readonly position: number;
  readonly end: number;
  readonly speed?: number;
}

function numberIn(attributes: ReadonlyMap<string, Value>, names: readonly string[]): number | undefined {
  const value = names.map((name) => attributes.get(name)).find((each) => each !== undefined);
  const [, numerator, denominator = 1] = /^(-?\d+(?:\.\d+)?)(?:\/([1-9]\d*))?$/.exec(String(value)) ?? [];
  const number = Number(numerator) / Number(denominator);
  return Number.isFinite(number) ? number : undefined;
}

function trainsIn(variables: Variables): Train[] {
  return [...variables].flatMap(([name, attributes]) => {
    const [position, end, speed] = Object.values(NAMES).map((names) => numberIn(attributes, names));
    const reach = attributes.get('authority') === 'no-end' ? position : end;
    return position === undefined || reach === undefined ? [] : { name, position, end: reach, speed };
  });
}

/** On a ring if the constants `segments` and `segment-length` say so, and otherwise on a straight line. */
export function depictRing(trace: Trace, metric = false): Depiction | undefined {
  const frames = Array.from(variablesOf(trace), (variables) => ({
    trains: trainsIn(variables),
    occupied: [...variables.values()].flatMap((attributes) => elementsOf(attributes.get('occupied'))),
  }));
  const places = frames.flatMap(({ trains }) => trains.flatMap(({ position, end }) => [position, end]));
  if (places.length === 0) return undefined;
  const { segments = 0, 'segment-length': segmentLength = 0 } = trace.constants ?? {};
  const isRing = segments > 0 && segments <= MAX_SEGMENTS && segmentLength > 0;
  const [lowest, highest] = [Math.min, Math.max].map((pick) => places.reduce((a, b) => pick(a, b)));
  // An odometer may start anywhere. The line starts at 0 only if the trains are near it.
  const origin = lowest < 0 || lowest > highest / 2 ? lowest : 0;
  const [count, length] = isRing ? [segments, segmentLength] : [1, highest - origin + 1];
  const circumference = count * length;
  const ahead = (from: number, to: number): number =>
    isRing ? (((to - from) % circumference) + circumference) % circumference : to - from;
  const stretches = (from: number, span: number): Stretch[] => {
    const start = isRing ? ahead(0, from) : from - origin;
    const first = Math.floor(start / length);
    return Array.from({ length: span < 0 ? 0 : Math.floor((start + span) / length) - first + 1 }, (_, i) =>
      stretch(2 * ((first + i) % count), start / length - first - i, (start + span) / length - first - i),
    );
  };
  const shared = (own: Train, other: Train): Stretch[] => {
    const [gap, reach] = [ahead(own.position, other.position), Math.max(0, ahead(own.position, own.end))];
    const span = Math.min(reach - gap, Math.max(0, ahead(other.position, other.end)));
    return own !== other && gap >= 0 && gap <= reach ? stretches(other.position, span) : [];
  };
  const scenes = frames.map(({ trains, occupied }, index): Scene => ({
    time: trace.steps[index].time,
    trains: trains.map(({ name, position, end, speed }) => ({
      name,
      body: stretches(position, 0),
      authority: stretches(position, ahead(position, end)),
      speed,
    })),
    conflicts: trains.flatMap((own) => trains.flatMap((other) => shared(own, other))),
    occupied: isRing ? occupied.map(String) : [],
  }));
  const lines = isRing ? polygon(count) : [[0, WIDTH_OF_A_LINE].map((x) => [x, 0] as const)];
  const tracks = lines.map((line, index) => ({ section: isRing ? String(index) : '', length, line: rounded(line) }));
  const joints = isRing ? tracks.map((_, index) => 2 * index) : [];
  return { diagram: { tracks, joints, points: [], posts: [], routes: [], metric }, scenes };
}
