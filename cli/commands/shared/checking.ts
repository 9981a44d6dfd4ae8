// What `check`, `audit` and `lint` have in common. Each reads its inputs into a `PreparedCheck`, and running that gives
// a `Conclusion`. The command line prints the conclusion, and a batch stores it.

import type { Provenance } from '../../../api/traces/provenance.js';
import { type CommonFlags, type NamingFlags, reportingTo, withNaming } from '../../options/options.js';
import { INTERRUPTED, interruptibly } from '../../terminal/interrupt.js';
import { type Terminal, withTerminal } from '../../terminal/terminal.js';
import { type Recordable, Recorder, type RecordFlags } from './record.js';

export interface Conclusion extends Recordable {
  readonly exitStatus: number;
  /** These go to standard error beside the JSON document, in which a person would miss them. */
  readonly warnings?: readonly string[];
  /** What is printed with `--json`. */
  json(): string;
  /** What is printed without it. */
  text(): string[];
}

/** A check whose inputs have been read. */
export interface PreparedCheck {
  readonly kind: Provenance['kind'];
  run(): Conclusion;
  /** Gives the results so far, and `unknown` for the rest. */
  abandon(reason: string): Conclusion;
}

type CheckingFlags = CommonFlags & NamingFlags & RecordFlags;

/** Wraps one of the library's checks. `conclude` is applied to its report, whether that is complete or not. */
export function preparedCheckOf<Report>(
  kind: PreparedCheck['kind'],
  check: { run(): Report; abandon(reason: string): Report },
  conclude: (report: Report) => Conclusion,
): PreparedCheck {
  return {
    kind,
    run: () => conclude(check.run()),
    abandon: (reason) => conclude(check.abandon(reason)),
  };
}

function printConclusion(conclusion: Conclusion, { json }: CommonFlags, terminal: Terminal): void {
  if (json) {
    for (const warning of conclusion.warnings ?? []) terminal.warn(warning);
    terminal.print(conclusion.json());
  } else {
    terminal.printLines(conclusion.text());
  }
}

/** Makes a command's action: it prepares the check, runs it until it ends or is interrupted, and reports. */
export function checkingAction<Flags>(
  prepare: (path: string, flags: Flags) => PreparedCheck,
): (path: string, flags: Flags & CheckingFlags) => void {
  return (path, flags) =>
    withTerminal(flags, (terminal) => {
      const options = reportingTo(terminal, withNaming(flags));
      const recorder = new Recorder(flags, terminal);
      const prepared = recorder.readInputs(() => prepare(path, options));
      const conclusion = interruptibly(prepared.run, () => prepared.abandon(INTERRUPTED));
      printConclusion(conclusion, flags, terminal);
      recorder.write(prepared.kind, [path], options, conclusion);
      process.exitCode = conclusion.exitStatus;
    });
}
