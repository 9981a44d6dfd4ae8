// Lets Ctrl-C stop synchronous work. A signal handler would have to wait for the work to finish, so the work is called
// from a script of `node:vm`, which Node can break off at any point.

import { runInThisContext } from 'node:vm';
import { LimitReached } from '../../checker/core/budget.js';
import { errorCodeOf } from './output.js';

/** The reason that is given for a verdict of `unknown` after Ctrl-C. */
export const INTERRUPTED = 'it was interrupted';

/** Gives the value of `work`, or that of `interrupted` if Ctrl-C ends the work. */
export function interruptibly<Value>(work: () => Value, interrupted: () => Value): Value {
  // A script can see only globals.
  Object.assign(globalThis, { [Symbol.for('railcheck.work')]: work });
  try {
    return runInThisContext('globalThis[Symbol.for("railcheck.work")]()', {
      breakOnSigint: true,
      displayErrors: false,
    });
  } catch (error) {
    if (errorCodeOf(error) !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
    return interrupted();
  }
}

/** For work that has nothing to show when it is cut short: Ctrl-C becomes a `LimitReached`. */
export function untilInterrupted<Value>(work: () => Value): Value {
  return interruptibly(work, () => {
    throw new LimitReached(INTERRUPTED);
  });
}
