/** A text with a name, such as a file or the value of an option. */
export interface SourceText {
  readonly name: string;
  readonly text: string;
}

export interface Location {
  readonly source: SourceText;
  readonly offset: number;
}

/** Lines and columns count from 1. */
export interface TextPosition {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export function sourceText(name: string, text: string): SourceText {
  return { name, text: text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n') };
}

const lineStarts = new WeakMap<SourceText, number[]>();

export function positionOf({ source, offset }: Location): TextPosition {
  const starts = lineStarts.get(source) ?? [0];
  if (!lineStarts.has(source)) {
    for (let end = -1; (end = source.text.indexOf('\n', end + 1)) !== -1;) starts.push(end + 1);
    lineStarts.set(source, starts);
  }
  let [low, high] = [0, starts.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle;
  }
  return { file: source.name, line: low + 1, column: offset - starts[low] + 1 };
}

export function fileAndLine(location: Location): string {
  const { file, line } = positionOf(location);
  return `${file}:${line}`;
}

/** Cuts a text that is quoted in a message down to a readable length. */
export function abridge(text: string, length = 160): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** "1 rung", "2 rungs". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
