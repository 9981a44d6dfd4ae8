// Draws a trace of a specification that has no layout. Any object with a position and an end of authority is taken to
// be a train. The trains run on a ring if the constants `segments` and `segment-length` describe one, and otherwise on a
// straight line that is long enough for the whole trace.

import { elementsOf, type Trace, type Value, type Variables, variablesOf } from '../../checker/core/trace.js';
import { type Point, polygon, rounded } from '../layout/geometry.js';
import { forwardWay } from '../layout/layout.js';
import { type Depiction, type Diagram, type Scene, stretch, type Stretch, type TrainView } from './diagram.js';

// What a train's attributes may be called: railcheck's own name, and then those of Lawrence's thesis and of common use.
const POSITION_NAMES = ['position', 'dist', 'pos'];
const AUTHORITY_NAMES = ['authority', 'ma', 'eoa'];
const SPEED_NAMES = ['speed', 'velocity'];

/** A ring of more segments is drawn as a straight line. */
const MAX_SEGMENTS = 200;
const STRAIGHT_LINE: Point[] = [
  [0, 0],
  [900, 0],
];
/** A decimal or a fraction, as a term prints it. */
const RATIONAL = /^(-?\d+(?:\.\d+)?)(?:\/([1-9]\d*))?$/;

/** A train of no length. */
interface PointTrain {
  readonly name: string;
  readonly position: number;
  readonly endOfAuthority: number;
  readonly speed?: number;
}

/** What one step says of the railway. */
interface Frame {
  readonly trains: readonly PointTrain[];
  /** The numbers of the occupied segments. */
  readonly occupied: readonly Value[];
}

/** The track, in segments of one length. A straight line is a single segment. */
interface Course {
  readonly isRing: boolean;
  readonly segments: number;
  readonly segmentLength: number;
  /** The position at the start of the first segment. */
  readonly origin: number;
}

/** Gives nothing if the trace has no trains. */
export function depictRing(trace: Trace, metric = false): Depiction | undefined {
  const frames = Array.from(variablesOf(trace), frameOf);
  if (frames.every(({ trains }) => trains.length === 0)) return undefined;
  const course = ringIn(trace) ?? straightLineFor(frames);
  const scenes = frames.map(({ trains, occupied }, index): Scene => ({
    time: trace.steps[index].time,
    trains: trains.map((train) => viewOf(course, train)),
    conflicts: trains.flatMap((behind) => trains.flatMap((ahead) => conflictBetween(course, behind, ahead))),
    occupied: course.isRing ? occupied.map(String) : [],
  }));
  return { diagram: diagramOfCourse(course, metric), scenes };
}

function frameOf(variables: Variables): Frame {
  return {
    trains: [...variables].flatMap(([name, attributes]) => trainOf(name, attributes) ?? []),
    occupied: [...variables.values()].flatMap((attributes) => elementsOf(attributes.get('occupied'))),
  };
}

function trainOf(name: string, attributes: ReadonlyMap<string, Value>): PointTrain | undefined {
  const position = numericAttribute(attributes, POSITION_NAMES);
  const hasNoAuthority = attributes.get('authority') === 'no-end';
  const endOfAuthority = hasNoAuthority ? position : numericAttribute(attributes, AUTHORITY_NAMES);
  if (position === undefined || endOfAuthority === undefined) return undefined;
  return { name, position, endOfAuthority, speed: numericAttribute(attributes, SPEED_NAMES) };
}

/** The value of the first of some attributes that an object has, if that is a number. */
function numericAttribute(attributes: ReadonlyMap<string, Value>, names: readonly string[]): number | undefined {
  const value = names.map((name) => attributes.get(name)).find((each) => each !== undefined);
  const match = RATIONAL.exec(String(value));
  if (match === null) return undefined;
  const [, numerator, denominator = '1'] = match;
  const number = Number(numerator) / Number(denominator);
  return Number.isFinite(number) ? number : undefined;
}

function ringIn({ constants }: Trace): Course | undefined {
  const { segments = 0, 'segment-length': segmentLength = 0 } = constants ?? {};
  const isRing = segments > 0 && segments <= MAX_SEGMENTS && segmentLength > 0;
  return isRing ? { isRing, segments, segmentLength, origin: 0 } : undefined;
}

function straightLineFor(frames: readonly Frame[]): Course {
  const positions = frames.flatMap(({ trains }) => trains.flatMap((train) => [train.position, train.endOfAuthority]));
  const lowest = positions.reduce((least, position) => Math.min(least, position));
  const highest = positions.reduce((most, position) => Math.max(most, position));
  // An odometer may start anywhere. The line starts at 0 only if the trains are near it.
  const origin = lowest < 0 || lowest > highest / 2 ? lowest : 0;
  return { isRing: false, segments: 1, segmentLength: highest - origin + 1, origin };
}

function diagramOfCourse({ isRing, segments, segmentLength }: Course, metric: boolean): Diagram {
  const lines = isRing ? polygon(segments) : [STRAIGHT_LINE];
  const tracks = lines.map((line, index) => ({
    section: isRing ? String(index) : '',
    length: segmentLength,
    line: rounded(line),
  }));
  const joints = isRing ? tracks.map((_, index) => forwardWay(index)) : [];
  return { tracks, joints, points: [], posts: [], routes: [], metric };
}

function viewOf(course: Course, { name, position, endOfAuthority, speed }: PointTrain): TrainView {
  return {
    name,
    body: stretchesFrom(course, position, 0),
    authority: stretchesFrom(course, position, distanceAhead(course, position, endOfAuthority)),
    speed,
  };
}

/** If one train stands within another's authority, this is the track that both may run over. */
function conflictBetween(course: Course, behind: PointTrain, ahead: PointTrain): Stretch[] {
  const roomOf = (train: PointTrain): number =>
    Math.max(0, distanceAhead(course, train.position, train.endOfAuthority));
  const gap = distanceAhead(course, behind.position, ahead.position);
  const isWithinAuthority = behind !== ahead && gap >= 0 && gap <= roomOf(behind);
  if (!isWithinAuthority) return [];
  return stretchesFrom(course, ahead.position, Math.min(roomOf(behind) - gap, roomOf(ahead)));
}

/** On a ring every position is ahead, by less than a lap. On a line this is negative for one that is behind. */
function distanceAhead({ isRing, segments, segmentLength }: Course, from: number, to: number): number {
  if (!isRing) return to - from;
  const circumference = segments * segmentLength;
  return (((to - from) % circumference) + circumference) % circumference;
}

/** The track for some distance from a position, as a stretch on each segment that it touches. */
function stretchesFrom(course: Course, position: number, distance: number): Stretch[] {
  if (distance < 0) return [];
  const { segments, segmentLength, origin } = course;
  const offset = distanceAhead(course, origin, position);
  // These are counted in segments from the origin.
  const start = offset / segmentLength;
  const end = (offset + distance) / segmentLength;
  const first = Math.floor(start);
  return Array.from({ length: Math.floor(end) - first + 1 }, (_, index) =>
    stretch(forwardWay((first + index) % segments), start - first - index, end - first - index),
  );
}
