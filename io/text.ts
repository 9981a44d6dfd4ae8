// Texts that are read as input, places in them, and small helpers for the wording of messages.

/** A text with a name, such as a file or the value of an option. */
export interface SourceText {
  readonly name: string;
  readonly text: string;
}

/** A place in a text, as the index of a character. */
export interface Location {
  readonly source: SourceText;
  readonly offset: number;
}

/** A place as it is shown to the user. Lines and columns count from 1. */
export interface TextPosition {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Makes a source text, with any byte order mark dropped and every line ended by a plain newline. */
export function sourceText(name: string, text: string): SourceText {
  return { name, text: text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n') };
}

/** A source text never changes, so its lines are found only once. test/io/text.test.ts checks the positions. */
const lineStartsCache = new WeakMap<SourceText, number[]>();

/** The offset at which each line starts. */
function lineStartsOf(source: SourceText): number[] {
  const cached = lineStartsCache.get(source);
  if (cached !== undefined) return cached;
  const starts = [0];
  for (let end = source.text.indexOf('\n'); end !== -1; end = source.text.indexOf('\n', end + 1)) starts.push(end + 1);
  lineStartsCache.set(source, starts);
  return starts;
}

export function positionOf({ source, offset }: Location): TextPosition {
  const starts = lineStartsOf(source);
  // A binary search for the last line that starts at or before the offset.
  let low = 0;
  let high = starts.length;
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (starts[middle] <= offset) low = middle;
    else high = middle;
  }
  return { file: source.name, line: low + 1, column: offset - starts[low] + 1 };
}

/** A place as `file:line`. */
export function fileAndLine(location: Location): string {
  const { file, line } = positionOf(location);
  return `${file}:${line}`;
}

/** Cuts a text that is quoted in a message down to a readable length. */
export function abridge(text: string, length = 160): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** A number with its noun: "1 rung", "2 rungs". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Some items in a sentence. Those beyond `most` are only counted. */
export function listed(items: readonly string[], most = Infinity, separator = ', '): string {
  const shown = items.slice(0, most).join(separator);
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}
