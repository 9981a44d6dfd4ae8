import type { Change, Step, Trace } from '../../checker/core/trace.js';
import { colours } from '../terminal/terminal.js';
import { describe } from './changes.js';
import { table } from './table.js';

/** Steps shown on one line: one step, or a row of ticks with nothing between them. */
interface Line {
  readonly first: number;
  last: number;
  changes: readonly Change[];
}

/** The net effect of two ticks, if both only change attributes. */
function combined(earlier: readonly Change[], later: readonly Change[]): Change[] | undefined {
  if ([...earlier, ...later].some(({ from, to }) => from === undefined || to === undefined)) return undefined;
  const net = new Map(earlier.map((change) => [JSON.stringify([change.subject, change.attribute]), change]));
  for (const change of later) {
    const key = JSON.stringify([change.subject, change.attribute]);
    net.set(key, { ...change, from: net.get(key)?.from ?? change.from });
  }
  return [...net.values()].filter(({ from, to }) => from !== to);
}

function linesOf({ steps, loop }: Trace): Line[] {
  const isTick = (index: number): boolean => index > 0 && steps[index].time !== steps[index - 1].time;
  const lines: Line[] = [];
  for (let index = 1; index < steps.length; index++) {
    const previous = lines.at(-1);
    const continues =
      previous !== undefined &&
      isTick(index) &&
      isTick(index - 1) &&
      steps[index].rule === steps[index - 1].rule &&
      index - 1 !== loop &&
      steps[index].propositions.join() === steps[index - 1].propositions.join() &&
      steps[index - 1].propositions.join() === steps[index - 2].propositions.join();
    const changes = continues ? combined(previous.changes, steps[index].changes) : undefined;
    if (previous === undefined || changes === undefined)
      lines.push({ first: index, last: index, changes: steps[index].changes });
    else [previous.last, previous.changes] = [index, changes];
  }
  return lines;
}

function propositionChanges(before: readonly string[], after: readonly string[]): string[] {
  return [
    ...after.filter((name) => !before.includes(name)).map((name) => colours.bold(`now ${name}`)),
    ...before.filter((name) => !after.includes(name)).map((name) => colours.bold(`no longer ${name}`)),
  ];
}

/** One line a step, with the time, the rule and only what changed. */
export function traceText(trace: Trace): string[] {
  const { steps, loop } = trace;
  const isTimed = steps[0].time !== undefined;
  const row = (number: string, step: Step | undefined, rule: string, text: string): string[] => [
    number,
    ...(isTimed ? [step === undefined ? '' : (step.exactTime ?? String(step.time))] : []),
    rule,
    text,
  ];
  const rows = [['step', ...(isTimed ? ['time'] : []), 'rule', 'changes'].map((title) => colours.dim(title))];
  [...describe(steps[0].changes, false), ...propositionChanges([], steps[0].propositions)].forEach((text, i) =>
    rows.push(i === 0 ? row('0', steps[0], 'start', text) : row('', undefined, '', text)),
  );
  for (const { first, last, changes } of linesOf(trace)) {
    if (first - 1 === loop)
      rows.push(row('', undefined, '', colours.bold('(from here on, the steps repeat for ever)')));
    const rule = `${steps[last].rule}${last > first ? ` x${last - first + 1}` : ''}`;
    rows.push(
      row(
        String(last),
        steps[last],
        rule,
        [
          ...describe(changes, true),
          ...propositionChanges(steps[first - 1].propositions, steps[last].propositions),
        ].join('; ') || '(nothing)',
      ),
    );
  }
  return table(rows, isTimed ? [0, 1] : [0]);
}
