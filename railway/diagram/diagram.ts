// A railway as a picture, and what is on it at one step. Both are stored in traces, so they are plain data.

import type { Message } from '../../checker/core/trace.js';
import type { Point } from '../layout/geometry.js';

/** A way is twice the index of a track, plus one if it runs from the track's end. The others are fractions of it. */
export type Stretch = readonly [way: number, from: number, to: number];

export interface Diagram {
  readonly tracks: readonly { readonly section: string; readonly length: number; readonly line: readonly Point[] }[];
  /** The ways at whose start one section meets another. */
  readonly joints: readonly number[];
  /** With the ways that lead out from them. */
  readonly points: readonly {
    readonly name: string;
    readonly normal: readonly number[];
    readonly reverse: readonly number[];
  }[];
  /** Each stands at the start of its way. */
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
  /** From the rear to the front. */
  readonly body: readonly Stretch[];
  /** From the front to its end. */
  readonly authority: readonly Stretch[];
  readonly speed?: number;
}

export interface Scene {
  readonly time?: number;
  readonly trains: readonly TrainView[];
  /** Where two trains or authorities meet, or some other hazard is. */
  readonly conflicts: readonly Stretch[];
  /** Sections. */
  readonly occupied: readonly string[];
  /** Routes. One that is clear is not also listed as set. */
  readonly set?: readonly string[];
  readonly clear?: readonly string[];
  /** Points. */
  readonly reversed?: readonly string[];
  readonly moving?: readonly string[];
}

export interface Depiction {
  readonly diagram: Diagram;
  /** One for each step. */
  readonly scenes: readonly Scene[];
  /** In place of the trace's own. */
  readonly messages?: readonly Message[];
}

export function stretch(way: number, from: number, to: number): Stretch {
  const rounded = (fraction: number): number => Math.round(Math.max(0, Math.min(1, fraction)) * 1e5) / 1e5;
  return [way, rounded(from), rounded(to)];
}
