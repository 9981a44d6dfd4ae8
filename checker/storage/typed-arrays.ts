// A typed array cannot grow in place, so one that is full is replaced by a longer copy.

type TypedArray = Int8Array | Uint8Array | Int32Array | Float64Array;

/** A longer copy, with zeros at the end. */
export function lengthened<Kind extends TypedArray>(array: Kind, length: number): Kind {
  const longer = new (array.constructor as new (length: number) => Kind)(length);
  longer.set(array);
  return longer;
}
