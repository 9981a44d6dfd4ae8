import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { runInThisContext } from 'node:vm';
import picocolors from 'picocolors';
import { LimitReached, type Progress } from '../../checker/core/budget.js';
import { writeAtomically } from '../../io/output-file.js';

const [STDOUT, STDERR] = [1, 2];
const FIRST_PROGRESS_MILLISECONDS = 500;
const MILLISECONDS_BETWEEN_PROGRESS = 200;
const BUFFERED_CHARACTERS = 1 << 16;

export const colours = picocolors.createColors(isatty(STDOUT) && picocolors.isColorSupported);

export function count(number: number): string {
  return String(Math.round(number)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Writes at once. A search never yields to the event loop, so a stream would hold all output until the end. */
function write(descriptor: number, text: string | Uint8Array): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE') return;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function writeOutput(data: string | Uint8Array): void {
  write(STDOUT, data);
}

/** To a file, whole or not at all, or with no path to standard output. */
export function writeLines(lines: Iterable<string>, path?: string): void {
  if (path === undefined)
    withTerminal({}, ({ print }) => {
      for (const line of lines) print(line);
    });
  else
    writeAtomically(path, (add) => {
      for (const line of lines) add(`${line}\n`);
    });
}

/** Results go to standard output; warnings, and on a terminal one line of progress, to standard error. */
export class Terminal {
  /** Whether a status line would be seen. */
  readonly isWatched = isatty(STDERR);
  private buffer = '';
  private showsProgress = false;
  private nextProgress = FIRST_PROGRESS_MILLISECONDS;

  constructor(private readonly quiet = false) {}

  readonly print = (line: string): void => {
    this.buffer += `${line}\n`;
    if (this.buffer.length > BUFFERED_CHARACTERS) this.flush();
  };

  readonly warn = (message: string): void => {
    if (!this.quiet) this.error(message);
  };

  readonly progress = ({ states, depth, seconds, memory, activity }: Progress): void => {
    if (performance.now() < this.nextProgress) return;
    this.nextProgress = performance.now() + MILLISECONDS_BETWEEN_PROGRESS;
    const work = activity ?? `${count(states)} states, ${count(states / Math.max(seconds, 0.001))}/s`;
    this.status(`${work}, depth ${count(depth)}, ${count(memory / 2 ** 20)} MB`);
  };

  /** A line that the next output replaces. */
  readonly status = (text: string): void => {
    this.flush();
    if (this.quiet || !this.isWatched) return;
    write(STDERR, text);
    this.showsProgress = true;
  };

  error(message: string): void {
    this.flush();
    write(STDERR, `${message}\n`);
  }

  flush(): void {
    if (this.showsProgress) write(STDERR, '\r\x1b[K');
    this.showsProgress = false;
    write(STDOUT, this.buffer);
    this.buffer = '';
  }
}

export function withTerminal({ quiet }: { readonly quiet?: boolean }, work: (terminal: Terminal) => void): void {
  const terminal = new Terminal(quiet);
  try {
    work(terminal);
  } finally {
    terminal.flush();
  }
}

export const INTERRUPTED = 'it was interrupted';

/** Runs `work`, or `interrupted` if Ctrl-C ends it. A signal handler would have to wait for the work to finish. */
export function interruptibly<Value>(work: () => Value, interrupted: () => Value): Value {
  const key = Symbol.for('railcheck.work');
  Object.assign(globalThis, { [key]: work });
  try {
    return runInThisContext('globalThis[Symbol.for("railcheck.work")]()', {
      breakOnSigint: true,
      displayErrors: false,
    }) as Value;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
    return interrupted();
  }
}

/** For work that has nothing to show when it is cut short. */
export function untilInterrupted<Value>(work: () => Value): Value {
  return interruptibly(work, () => {
    throw new LimitReached(INTERRUPTED);
  });
}
