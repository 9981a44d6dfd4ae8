// Recursion that does not use the JavaScript stack, and the errors for a reduction that goes too far.
//
// A task is a generator that stands for a recursive function. Where the function would call another, the task yields
// that other task, and is resumed with its result.

import { type Budget, LimitReached } from '../../../checker/core/budget.js';
import { abridge, fileAndLine } from '../../../io/text.js';
import type { Statement } from '../../parse/flat/module.js';

export type Task = Generator<Task, number, number>;

const MAX_CALL_DEPTH = 4_000_000;
const STEPS_BETWEEN_POLLS = 4096;

/** Runs a task to its end, and keeps the stack of its calls in an array. */
export function runTask(root: Task, budget: Budget): number {
  const callers: Task[] = [];
  let task = root;
  let answer = 0;
  for (let steps = 1; ; steps++) {
    const step = task.next(answer);
    if (step.done) {
      const caller = callers.pop();
      if (caller === undefined) return step.value;
      task = caller;
      answer = step.value;
    } else {
      callers.push(task);
      if (callers.length > MAX_CALL_DEPTH) throw new LimitReached(`equations nest more than ${MAX_CALL_DEPTH} deep`);
      task = step.value;
    }
    if (steps % STEPS_BETWEEN_POLLS === 0) budget.poll();
  }
}

/** A limit that was reached on the way to a normal form. It names the equation that was being applied. */
export class ReductionStopped extends LimitReached {
  constructor(reason: string, equation: Statement) {
    const where = fileAndLine(equation.location);
    super(`${reason} in the equation at ${where}, which may never terminate: ${abridge(equation.text)}`);
  }
}

/**
 * Turns JavaScript's own range errors into limits, and leaves any other error as it is. A value may be too large, and
 * the stack may overflow after all, because memberships and rewrite conditions call back into the evaluator.
 */
export function asLimit(error: unknown): unknown {
  if (!(error instanceof RangeError)) return error;
  // V8 tells a stack overflow from other range errors by nothing but its message.
  if (error.message.includes('call stack')) {
    return new LimitReached('memberships or rewrite conditions nest too deeply; they may never terminate');
  }
  return new LimitReached(`a value is too large: ${error.message}`);
}
