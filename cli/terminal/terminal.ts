// Where a command's words go. Results go to standard output. Warnings, errors and one line of progress go to
// standard error.

import { isatty } from 'node:tty';
import type { Progress } from '../../checker/core/budget.js';
import { writeAtomically } from '../../io/output-file.js';
import { STDERR, STDOUT, writeNow } from './output.js';
import { formatCount } from './style.js';

const FIRST_PROGRESS_MILLISECONDS = 500;
const MILLISECONDS_BETWEEN_PROGRESS = 200;
const MAX_BUFFERED_CHARACTERS = 65_536;
const BYTES_PER_MEGABYTE = 2 ** 20;
const ERASE_LINE = '\r\x1b[K';

/** Results are buffered, so call `flush` at the end. The members that are arrow functions can be passed as callbacks. */
export class Terminal {
  /** Whether a status line would be seen. */
  readonly isWatched = isatty(STDERR);
  private buffer = '';
  private showsStatus = false;
  private nextProgress = FIRST_PROGRESS_MILLISECONDS;

  /** A quiet terminal shows no warnings and no progress. */
  constructor(private readonly quiet = false) {}

  readonly print = (line: string): void => {
    this.buffer += `${line}\n`;
    if (this.buffer.length > MAX_BUFFERED_CHARACTERS) this.flush();
  };

  readonly warn = (message: string): void => {
    if (!this.quiet) this.error(message);
  };

  readonly progress = ({ states, depth, seconds, memory, activity }: Progress): void => {
    if (performance.now() < this.nextProgress) return;
    this.nextProgress = performance.now() + MILLISECONDS_BETWEEN_PROGRESS;
    const statesPerSecond = states / Math.max(seconds, 0.001);
    const work = activity ?? `${formatCount(states)} states, ${formatCount(statesPerSecond)}/s`;
    this.status(`${work}, depth ${formatCount(depth)}, ${formatCount(memory / BYTES_PER_MEGABYTE)} MB`);
  };

  printLines(lines: Iterable<string>): void {
    for (const line of lines) this.print(line);
  }

  /** Shows a line that the next output replaces. */
  readonly status = (text: string): void => {
    this.flush();
    if (this.quiet || !this.isWatched) return;
    writeNow(STDERR, text);
    this.showsStatus = true;
  };

  error(message: string): void {
    this.flush();
    writeNow(STDERR, `${message}\n`);
  }

  /** Erases the status line, and writes the results that are waiting. */
  flush(): void {
    if (this.showsStatus) writeNow(STDERR, ERASE_LINE);
    this.showsStatus = false;
    writeNow(STDOUT, this.buffer);
    this.buffer = '';
  }
}

/** Gives `work` a terminal, and flushes it even if the work throws. */
export function withTerminal({ quiet }: { readonly quiet?: boolean }, work: (terminal: Terminal) => void): void {
  const terminal = new Terminal(quiet);
  try {
    work(terminal);
  } finally {
    terminal.flush();
  }
}

/** Writes a file, either whole or not at all. With no path, the lines go to standard output. */
export function writeLines(lines: Iterable<string>, path?: string): void {
  if (path === undefined) {
    withTerminal({}, (terminal) => terminal.printLines(lines));
    return;
  }
  writeAtomically(path, (append) => {
    for (const line of lines) append(`${line}\n`);
  });
}
