// A trace as text: a line for each step, with the time, the rule, and only what changed. A tick is a step in which time
// passes, and consecutive ticks in which nothing else happens share a line.

import type { Change, Step, Trace } from '../../checker/core/trace.js';
import { colours } from '../terminal/style.js';
import { describeChanges, describePropositionChanges } from './changes.js';
import { headingRow, textTable } from './table.js';

/** The steps that one line shows, by their indexes, with their net effect. */
interface StepRange {
  readonly first: number;
  readonly last: number;
  readonly changes: readonly Change[];
}

interface Row {
  readonly number?: string;
  readonly time?: string;
  readonly rule?: string;
  readonly text: string;
}

const LOOP_NOTICE = '(from here on, the steps repeat for ever)';

/** The net effect of two ticks. There is none if either makes something appear or go away. */
function netChanges(earlier: readonly Change[], later: readonly Change[]): Change[] | undefined {
  if ([...earlier, ...later].some(({ from, to }) => from === undefined || to === undefined)) return undefined;
  const keyOf = ({ subject, attribute }: Change): string => JSON.stringify([subject, attribute]);
  const net = new Map(earlier.map((change) => [keyOf(change), change]));
  for (const change of later) {
    const key = keyOf(change);
    net.set(key, { ...change, from: net.get(key)?.from ?? change.from });
  }
  return [...net.values()].filter(({ from, to }) => from !== to);
}

/** Whether time passes in a step, and no proposition changes. */
function isQuietTick(steps: readonly Step[], index: number): boolean {
  if (index === 0) return false;
  const before = steps[index - 1];
  const after = steps[index];
  return after.time !== before.time && after.propositions.join() === before.propositions.join();
}

function mayJoinPreviousLine({ steps, loop }: Trace, index: number): boolean {
  const startsLoop = index - 1 === loop;
  const hasSameRule = steps[index].rule === steps[index - 1].rule;
  return !startsLoop && hasSameRule && isQuietTick(steps, index) && isQuietTick(steps, index - 1);
}

/** Divides the steps after the initial state into lines. */
function foldTicks(trace: Trace): StepRange[] {
  const ranges: StepRange[] = [];
  for (let index = 1; index < trace.steps.length; index++) {
    const { changes } = trace.steps[index];
    const previous = ranges.at(-1);
    const net = previous && mayJoinPreviousLine(trace, index) ? netChanges(previous.changes, changes) : undefined;
    if (previous && net) ranges[ranges.length - 1] = { first: previous.first, last: index, changes: net };
    else ranges.push({ first: index, last: index, changes });
  }
  return ranges;
}

function propositionNews(before: readonly string[], after: readonly string[]): string[] {
  return describePropositionChanges(before, after).map((text) => colours.bold(text));
}

function timeOf({ exactTime, time }: Step): string {
  return exactTime ?? String(time);
}

/** The initial state is shown in full, with a row for each of its parts. */
function initialRows(start: Step): Row[] {
  const texts = [...describeChanges(start.changes, false), ...propositionNews([], start.propositions)];
  return texts.map((text, index) =>
    index === 0 ? { number: '0', time: timeOf(start), rule: 'start', text } : { text },
  );
}

function rowOf(steps: readonly Step[], { first, last, changes }: StepRange): Row {
  const step = steps[last];
  const repeats = last > first ? ` x${last - first + 1}` : '';
  const texts = [
    ...describeChanges(changes, true),
    ...propositionNews(steps[first - 1].propositions, step.propositions),
  ];
  return {
    number: String(last),
    time: timeOf(step),
    rule: `${step.rule}${repeats}`,
    text: texts.join('; ') || '(nothing)',
  };
}

export function traceText(trace: Trace): string[] {
  const { steps, loop } = trace;
  const rows = initialRows(steps[0]);
  for (const range of foldTicks(trace)) {
    if (range.first - 1 === loop) rows.push({ text: colours.bold(LOOP_NOTICE) });
    rows.push(rowOf(steps, range));
  }
  const isTimed = steps[0].time !== undefined;
  const cellsOf = ({ number = '', time = '', rule = '', text }: Row): string[] =>
    isTimed ? [number, time, rule, text] : [number, rule, text];
  const titles = cellsOf({ number: 'step', time: 'time', rule: 'rule', text: 'changes' });
  return textTable([headingRow(titles), ...rows.map(cellsOf)], isTimed ? [0, 1] : [0]);
}
