import type { TraceFile } from '../../../api/traces/trace-file.js';

/** What a page keeps of a trace. */
export type Shown = Pick<TraceFile, 'property' | 'steps' | 'loop' | 'messages' | 'signals' | 'rungs' | 'diagram'>;

export interface View {
  readonly trace: Shown;
  readonly step: number;
  /** On paper nothing scrolls, so more steps are shown at once. */
  readonly isPrinted?: boolean;
}

const MAX_STEPS_PRINTED = 2000;
const COLOURS = 6;

/** The indexes of the steps near the chosen one. It moves by half its size, so the picture mostly stands still. */
export function windowOf(
  { trace, step, isPrinted }: View,
  sizeOnScreen: number,
  sizeOnPaper = MAX_STEPS_PRINTED,
): number[] {
  const size = Math.min(trace.steps.length, isPrinted ? sizeOnPaper : sizeOnScreen);
  const half = Math.ceil(size / 2);
  const first = Math.max(0, Math.min(trace.steps.length - size, Math.floor(step / half) * half - (half >> 1)));
  return Array.from({ length: size }, (_, index) => first + index);
}

/** Scans count from 1. */
export function numberOf({ signals }: Shown, step: number): number {
  return signals ? step + 1 : step;
}

export function rangeNote({ trace }: View, window: readonly number[]): string {
  const [first, last] = [window[0], window[window.length - 1]].map((step) => numberOf(trace, step));
  return window.length === trace.steps.length ? '' : `${trace.signals ? 'scans' : 'steps'} ${first} to ${last}`;
}

/** Computed once for each trace. */
export function remembered<Value>(compute: (trace: Shown) => Value): (trace: Shown) => Value {
  const values = new WeakMap<Shown, Value>();
  return (trace) => values.get(trace) ?? (values.set(trace, compute(trace)).get(trace) as Value);
}

export const trainsOf = remembered(({ steps }) =>
  [...new Set(steps.flatMap(({ scene }) => scene?.trains.map(({ name }) => name) ?? []))].sort((first, second) =>
    first.localeCompare(second, 'en', { numeric: true }),
  ),
);

export function colourOf(trace: Shown, train: string): string {
  return `colour-${trainsOf(trace).indexOf(train) % COLOURS}`;
}

export function timeOf({ steps, diagram }: Shown, step: number): string {
  const { scene, exactTime, time } = steps[step];
  return diagram?.metric && scene?.time !== undefined ? `${scene.time} s` : (exactTime ?? String(time ?? ''));
}
