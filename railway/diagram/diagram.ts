// The types of a railway's picture: a diagram of the track, and a scene of what is on it for each step of a trace.
// Both are stored in trace files and drawn in the browser, so they are plain data. A "way" is a `DirectedTrack`, that
// is, one of the diagram's tracks in one direction.

import type { Message } from '../../checker/core/trace.js';
import type { Point } from '../layout/geometry.js';

/** A part of a way, between two fractions of its length. It is a tuple because trace files store it as one. */
export type Stretch = readonly [way: number, from: number, to: number];

export interface Diagram {
  /** Each track has a real length, and a line that it is drawn as, from its start to its end. */
  readonly tracks: readonly { readonly section: string; readonly length: number; readonly line: readonly Point[] }[];
  /** The ways at whose start one section meets another. */
  readonly joints: readonly number[];
  /** The points, each with the ways that lead out from them in either lie. */
  readonly points: readonly {
    readonly name: string;
    readonly normal: readonly number[];
    readonly reverse: readonly number[];
  }[];
  /** The signals, buffer stops and borders. Each stands at the start of its way. */
  readonly posts: readonly {
    readonly name: string;
    readonly kind: 'signal' | 'buffer' | 'border';
    readonly way: number;
  }[];
  readonly routes: readonly { readonly id: string; readonly signal: string; readonly ways: readonly number[] }[];
  /** Whether lengths are in metres, times in seconds and speeds in km/h. If not, they are in the model's own units. */
  readonly metric: boolean;
}

export interface TrainView {
  readonly name: string;
  /** The track that the train covers, from its rear to its front. */
  readonly body: readonly Stretch[];
  /** The track that it may run over, from its front to its end of authority. */
  readonly authority: readonly Stretch[];
  readonly speed?: number;
}

/** The state of the railway at one step. */
export interface Scene {
  readonly time?: number;
  readonly trains: readonly TrainView[];
  /** Where two trains or authorities meet, or some other hazard is. */
  readonly conflicts: readonly Stretch[];
  /** The names of the occupied sections. */
  readonly occupied: readonly string[];
  /** The ids of the routes that are set, and of those that are clear. A clear route is not also listed as set. */
  readonly set?: readonly string[];
  readonly clear?: readonly string[];
  /** The names of the points that lie reverse, and of those that are moving. */
  readonly reversed?: readonly string[];
  readonly moving?: readonly string[];
}

/** All that is needed to draw a trace. */
export interface Depiction {
  readonly diagram: Diagram;
  /** One for each step of the trace. */
  readonly scenes: readonly Scene[];
  /** If there are any, they are shown in place of the trace's own messages. */
  readonly messages?: readonly Message[];
}

/** A stretch whose ends are kept within the way, and rounded so that trace files stay small. */
export function stretch(way: number, from: number, to: number): Stretch {
  const tidy = (fraction: number): number => Math.round(Math.max(0, Math.min(1, fraction)) * 1e5) / 1e5;
  return [way, tidy(from), tidy(to)];
}
