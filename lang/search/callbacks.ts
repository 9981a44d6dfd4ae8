// Clauses and rules hand their solutions to a callback, one at a time. These are the two answers that it can give.

export const CONTINUE = false;
export const STOP = true;

/** The callback for asking only whether there is a solution. */
export function stopAtFirst(): boolean {
  return STOP;
}
