// Lengths of time, such as a timer's preset or the time of a scan. They are kept as whole microseconds.

const MILLISECOND = 1000;
const SECOND = 1000 * MILLISECOND;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

const UNITS: Readonly<Record<string, number>> = {
  d: DAY,
  h: HOUR,
  min: MINUTE,
  m: MINUTE,
  s: SECOND,
  ms: MILLISECOND,
  us: 1,
};

/** The prefixes that IEC 61131-3 gives a time: `T#`, `TIME#`, `LT#` and `LTIME#`. */
const TYPE_PREFIX = /^l?t(ime)?#/;
const AMOUNT_AND_UNIT = /(\d+(?:\.\d+)?)(min|ms|us|[dhms])/gy;

/** Reads `500ms`, `1.5s` or `T#1m30s` as microseconds. Gives undefined if the text is not a duration. */
export function parseDuration(text: string): number | undefined {
  const bare = text.toLowerCase().replace(/[\s_]/g, '').replace(TYPE_PREFIX, '');
  let total = 0;
  let lengthRead = 0;
  for (const [part, amount, unit] of bare.matchAll(AMOUNT_AND_UNIT)) {
    total += Number(amount) * UNITS[unit];
    lengthRead += part.length;
  }
  if (bare === '' || lengthRead !== bare.length) return undefined;
  const microseconds = Math.round(total);
  return Number.isSafeInteger(microseconds) ? microseconds : undefined;
}

/** Writes whole seconds as seconds, and anything else as milliseconds. */
export function showDuration(microseconds: number): string {
  return microseconds % SECOND === 0 ? `${microseconds / SECOND}s` : `${microseconds / MILLISECOND}ms`;
}
