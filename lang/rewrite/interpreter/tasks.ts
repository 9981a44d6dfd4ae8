import { type Budget, LimitReached } from '../../../checker/core/budget.js';
import { abridge, fileAndLine } from '../../../io/text.js';
import type { Statement } from '../../parse/flat/module.js';

/** A recursive computation that yields each call it would make, and is resumed with the answer. */
export type Task = Generator<Task, number, number>;

const MAXIMUM_CALL_DEPTH = 4_000_000;

/** Runs a task with its calls on the heap, so that their depth does not depend on the JavaScript stack. */
export function runTask(root: Task, budget: Budget): number {
  const waiting: Task[] = [];
  let [task, answer] = [root, 0];
  for (let steps = 1; ; steps++) {
    const step = task.next(answer);
    if (!step.done) {
      if (waiting.push(task) > MAXIMUM_CALL_DEPTH)
        throw new LimitReached(`equations nest more than ${MAXIMUM_CALL_DEPTH} deep`);
      task = step.value;
    } else if (waiting.length === 0) return step.value;
    else [task, answer] = [waiting.pop() as Task, step.value];
    if ((steps & 4095) === 0) budget.poll();
  }
}

/** A limit that was reached in the middle of a normal form. */
export class ReductionStopped extends LimitReached {
  constructor(reason: string, equation: Statement) {
    super(
      `${reason} in the equation at ${fileAndLine(equation.location)}, which may never terminate: ${abridge(equation.text)}`,
    );
  }
}

/** Memberships and rewrite conditions call back into the engine, and so do use the JavaScript stack. */
export function asLimit(error: unknown): unknown {
  if (!(error instanceof RangeError)) return error;
  const isStack = error.message.includes('call stack');
  return new LimitReached(
    isStack
      ? 'memberships or rewrite conditions nest too deeply; they may never terminate'
      : `a value is too large: ${error.message}`,
  );
}
