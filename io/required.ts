// A check to use in place of a cast, where a look-up cannot fail but its type says that it can.

/** A value that the program's own logic says is there. Its absence is a fault in railcheck, and not in the input. */
export function required<Value>(value: Value | undefined, what: string): Value {
  if (value === undefined) throw new Error(`${what} is missing`);
  return value;
}
