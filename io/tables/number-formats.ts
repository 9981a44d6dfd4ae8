// Writes a number from a workbook as text, by the cell's number format. The formats are those of ECMA-376, part 1,
// section 18.8. Only what changes the meaning is followed: leading zeros, added text such as a unit, percentages and
// dates. A number is never rounded to the places that the format shows.

const PERCENT_FORMAT_IDS = [9, 10];
const DATE_AND_TIME_FORMAT_IDS = [
  { first: 14, last: 22 },
  { first: 27, last: 36 },
  { first: 45, last: 47 },
  { first: 50, last: 58 },
];

const MAX_FORMAT_LENGTH = 255;
/** A spreadsheet keeps this many digits. Any more are noise from binary fractions. */
const SIGNIFICANT_DIGITS = 15;
/** A spreadsheet counts dates in days, and this is the first of January 1970. */
const DAY_OF_1970 = 25569;
const MILLISECONDS_IN_A_DAY = 24 * 60 * 60 * 1000;

/**
 * The parts of a format that say nothing of the number: text in quotes, a character after a backslash, a colour or a
 * condition in square brackets, and padding. The two groups have the text that is shown.
 */
const DECORATION = /"([^"]*)"|\\(.)|\[(?![hms]+\])[^\]]*\]|[_*]./gi;
/** A decoration, or a run of places for digits (group 3), or any other character but the percent sign (group 4). */
const FORMAT_PART = new RegExp(`${DECORATION.source}|([0#?@][0#?.,E+]*)|([^%])`, 'gi');

/** A format that means the same to us as the built-in one with this id. */
export function builtInFormat(id: number): string {
  if (PERCENT_FORMAT_IDS.includes(id)) return '0%';
  return DATE_AND_TIME_FORMAT_IDS.some(({ first, last }) => id >= first && id <= last) ? 'yyyy' : '0';
}

export function numberText(value: number, format: string): string {
  // The later sections of a format are for negative numbers, zero and text. We use the first for all.
  const [section] = format
    .slice(0, MAX_FORMAT_LENGTH)
    .replace(/general/i, '0')
    .split(';');
  const pattern = section.replace(DECORATION, '').trim();
  if (/[ymdhs]/i.test(pattern)) return dateText(value);
  const shown = pattern.includes('%') ? 100 * value : value;
  const digits = String(Number(shown.toPrecision(SIGNIFICANT_DIGITS)));
  const hasLeadingZeros = /^0+$/.test(pattern) && /^\d+$/.test(digits);
  return fillIn(section, hasLeadingZeros ? digits.padStart(pattern.length, '0') : digits) ?? digits;
}

/** A date is written as one, so that it can never pass for a number. */
function dateText(days: number): string {
  const date = new Date(Math.round((days - DAY_OF_1970) * MILLISECONDS_IN_A_DAY));
  return Number.isNaN(date.getTime()) ? 'a date' : date.toISOString();
}

/** The text of a format with the digits at its first place for them. Undefined if it has no such place. */
function fillIn(section: string, digits: string): string | undefined {
  let isPlaced = false;
  const text = section.replace(FORMAT_PART, (_, quoted?: string, escaped?: string, places?: string, other?: string) => {
    if (places === undefined) return quoted ?? escaped ?? other ?? '';
    if (isPlaced) return '';
    isPlaced = true;
    return digits;
  });
  return isPlaced ? text : undefined;
}
