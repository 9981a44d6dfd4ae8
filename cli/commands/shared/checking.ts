// What `check`, `audit` and `lint` have in common, on a terminal and in a batch.

import type { Provenance } from '../../../api/traces/provenance.js';
import { type CommonFlags, type NamingFlags, reportingTo } from '../../options/options.js';
import { type Recorded, Recorder, type RecordFlags } from './record.js';
import { INTERRUPTED, interruptibly, withTerminal } from '../../terminal/terminal.js';

export interface Conclusion extends Recorded {
  readonly status: number;
  /** What a person would miss in the JSON. */
  readonly warnings?: readonly string[];
  document(): string;
  text(): string[];
}

/** A check whose inputs have been read. */
export interface Prepared {
  readonly kind: Provenance['kind'];
  run(): Conclusion;
  /** The results so far, and `unknown` for the rest. */
  abandon(reason: string): Conclusion;
}

export type CheckingFlags = CommonFlags & NamingFlags & RecordFlags;

export function preparedOf<Report>(
  kind: Prepared['kind'],
  check: { run(): Report; abandon(reason: string): Report },
  conclude: (report: Report) => Conclusion,
): Prepared {
  return { kind, run: () => conclude(check.run()), abandon: (reason) => conclude(check.abandon(reason)) };
}

export function withNaming<Flags extends NamingFlags>(flags: Flags): Flags {
  return { ...flags, naming: flags.name };
}

export function actionOf<Flags>(
  prepare: (path: string, flags: Flags) => Prepared,
): (path: string, flags: Flags & CheckingFlags) => void {
  return (path, flags) =>
    withTerminal(flags, (terminal) => {
      const options = reportingTo(terminal, withNaming(flags));
      const recorder = new Recorder(flags, terminal);
      const prepared = recorder.reading(() => prepare(path, options));
      const conclusion = interruptibly(prepared.run, () => prepared.abandon(INTERRUPTED));
      if (flags.json) conclusion.warnings?.forEach(terminal.warn);
      for (const line of flags.json ? [conclusion.document()] : conclusion.text()) terminal.print(line);
      recorder.write(prepared.kind, [path], options, conclusion);
      process.exitCode = conclusion.status;
    });
}
