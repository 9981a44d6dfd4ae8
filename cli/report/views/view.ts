// What the views of a trace share. A view is a function from a trace and a chosen step to markup. Views run in Node when
// a page is written and in the browser when the reader steps, so nothing in this folder may need either.

import type { TraceFile } from '../../../api/traces/trace-file.js';

/** What a page keeps of a trace. One that has `signals` is a ladder program's, and its steps are scans. */
export type ShownTrace = Pick<TraceFile, 'property' | 'steps' | 'loop' | 'messages' | 'signals' | 'rungs' | 'diagram'>;

export interface StepView {
  readonly trace: ShownTrace;
  /** The index of the chosen step. */
  readonly step: number;
  /** On paper nothing scrolls, so more steps are shown at once. */
  readonly isPrinted?: boolean;
}

/** How many steps a view draws at once. */
export interface WindowSize {
  readonly onScreen: number;
  readonly onPaper?: number;
}

const DEFAULT_STEPS_ON_PAPER = 2000;
/** report.css has the classes from `colour-0` to `colour-5`. */
const COLOUR_COUNT = 6;

/**
 * The indexes of the steps that a view draws: all of a short trace, and those around the chosen step of a long one.
 * The window jumps by half its size, so the picture mostly stands still while the reader steps.
 */
export function visibleSteps(
  { trace, step, isPrinted }: StepView,
  { onScreen, onPaper = DEFAULT_STEPS_ON_PAPER }: WindowSize,
): number[] {
  const size = Math.min(trace.steps.length, isPrinted ? onPaper : onScreen);
  const jump = Math.ceil(size / 2);
  const centred = Math.floor(step / jump) * jump - Math.floor(jump / 2);
  const first = Math.max(0, Math.min(trace.steps.length - size, centred));
  return Array.from({ length: size }, (_, index) => first + index);
}

/** The number by which the reader knows a step. Scans count from 1, and other steps from 0. */
export function stepNumberOf({ signals }: ShownTrace, step: number): number {
  return signals ? step + 1 : step;
}

/** Says which steps a view draws, unless it draws them all. */
export function windowNote(view: StepView, size: WindowSize): string {
  const { trace } = view;
  const visible = visibleSteps(view, size);
  if (visible.length === trace.steps.length) return '';
  const first = stepNumberOf(trace, visible[0]);
  const last = stepNumberOf(trace, visible[visible.length - 1]);
  return `${trace.signals ? 'scans' : 'steps'} ${first} to ${last}`;
}

/**
 * Keeps what `compute` gives for each trace, so that stepping does not go through a long trace again. It must depend
 * on nothing but the trace, which never changes. test/cli/views.test.ts holds the views to that.
 */
export function cachedPerTrace<Value>(compute: (trace: ShownTrace) => Value): (trace: ShownTrace) => Value {
  const values = new WeakMap<ShownTrace, Value>();
  return (trace) => {
    const value = values.get(trace) ?? compute(trace);
    values.set(trace, value);
    return value;
  };
}

/** Sorts names so that `train(2)` comes before `train(10)`. */
export function compareNaturally(first: string, second: string): number {
  return first.localeCompare(second, 'en', { numeric: true });
}

/** All the trains that appear in a trace, in order. */
export const trainNamesOf = cachedPerTrace(({ steps }) => {
  const names = steps.flatMap(({ scene }) => scene?.trains.map(({ name }) => name) ?? []);
  return [...new Set(names)].sort(compareNaturally);
});

/** The class that gives a train the same colour in every view. */
export function trainColourOf(trace: ShownTrace, train: string): string {
  return `colour-${trainNamesOf(trace).indexOf(train) % COLOUR_COUNT}`;
}

/** The time of a step, in seconds where the model has real units. It is empty in a trace that has no time. */
export function stepTimeOf({ steps, diagram }: ShownTrace, step: number): string {
  const { scene, exactTime, time } = steps[step];
  if (diagram?.metric && scene?.time !== undefined) return `${scene.time} s`;
  return exactTime ?? String(time ?? '');
}
