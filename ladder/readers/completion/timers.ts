// Decides which timers are exact and which are abstract, and how far each counter needs to count.

import { groupBy } from '../../../io/groups.js';
import { showDuration } from '../../model/duration.js';
import { OFF } from '../../model/expression.js';
import type { Action, Rung, TimerCall, Variable } from '../../model/program.js';
import type { ProgramBuilder } from '../common/builder.js';
import type { Unmodelled } from './unmodelled.js';

/** Gives an expiry variable to each call of a timer that cannot be exact. `writers` has the writes of each variable. */
export function settleTimers(
  builder: ProgramBuilder,
  rungs: readonly Rung[],
  writers: ReadonlyMap<Variable, readonly Action[]>,
  unmodelled: Unmodelled,
): void {
  for (const rung of rungs) {
    rung.actions = rung.actions.map((action) => {
      if (action.kind !== 'timer') return action;
      return settleCall(builder, action, rung, hasFixedTime(action, writers, unmodelled));
    });
  }
}

/** Whether all the calls of a timer are of one type and have constant presets, and nothing else interferes with it. */
function hasFixedTime(
  { timer, type }: TimerCall,
  writers: ReadonlyMap<Variable, readonly Action[]>,
  unmodelled: Unmodelled,
): boolean {
  if (unmodelled.touches(timer.name) || timer.output.role === 'input') return false;
  const writes = [timer.input, timer.output].flatMap((member) => writers.get(member) ?? []);
  return writes.every((write) => {
    if (write.kind === 'timer') return write.preset !== undefined && write.type === type;
    // The coils that a reader adds to reset a timer do no harm.
    return write.kind === 'coil' && !write.isDrawn;
  });
}

function settleCall(builder: ProgramBuilder, call: TimerCall & Action, rung: Rung, isFixed: boolean): Action {
  const { scanTime } = builder.options;
  const { name } = call.timer;
  // A retentive timer may be restarted with next to no time left, so its preset says little.
  const canBeExact = isFixed && call.type !== 'RTO';
  if (scanTime !== undefined && canBeExact) {
    builder.conventions.add(`each scan takes ${showDuration(scanTime)}`);
    return call;
  }
  if (scanTime !== undefined) {
    const reason = isFixed ? 'it is retentive' : 'its preset or its time is not fixed';
    const message = `the timer ${name} may expire in any scan, because ${reason}`;
    builder.report('abstract-timer', 'note', message, rung.location);
  }
  const expiry = builder.hiddenVariable(`${name}.expires`, 'expiry');
  return { ...call, preset: canBeExact ? call.preset : undefined, expiry };
}

/**
 * Narrows the range of each counter that only counts one way. Once such a count has passed every value that it is
 * compared with, it cannot come back by counting, so it may as well stop there. test/ladder/reductions.test.ts compares
 * narrowed counters with ones that keep their whole range.
 */
export function narrowCounters(actions: readonly Action[]): void {
  const allCalls = actions.filter((action) => action.kind === 'counter');
  for (const [counter, calls] of groupBy(allCalls, (call) => [call.counter])) {
    const countsBothWays = calls.some(({ up }) => up !== OFF) && calls.some(({ down }) => down !== OFF);
    if (countsBothWays) continue;
    const landmarks = [0, counter.initial, ...calls.map(({ preset }) => preset)];
    counter.low = Math.min(...landmarks) - 1;
    counter.high = Math.max(...landmarks) + 1;
  }
}
