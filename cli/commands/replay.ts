// `railcheck replay`: follows a stored trace in the model as it is now, to see whether a counterexample has been mended.

import type { Command } from 'commander';
import { replay, type Replayed, type ReplayOptions } from '../../api/replay.js';
import { counted } from '../../io/text.js';
import { addBasicOptions, type CommonFlags, reportingTo } from '../options/options.js';
import { collectRepeated } from '../options/values.js';
import { untilInterrupted } from '../terminal/interrupt.js';
import { withTerminal } from '../terminal/terminal.js';
import { EXIT_STATUS, jsonDocument } from './shared/outcome.js';

export function addReplay(program: Command): void {
  const command = program
    .command('replay')
    .description("Run a stored trace against today's model: exit 1 if it still reproduces, and 0 if not")
    .argument('<trace>', 'a file that --trace FILE.json wrote')
    .argument('[model]', 'the specification, layout or program, in place of the one that the trace names')
    .option('--table <csv>', 'likewise, the control table')
    .option('--ladder <program>', "likewise, a layout's interlocking")
    .option('--bindings <file>', 'likewise, the I/O list')
    .option('--conditions <file>', "likewise, a program's conditions; may be repeated", collectRepeated);
  addBasicOptions(command, 'railcheck replay overlap.json');
  command.action(runReplay);
}

function runReplay(path: string, model: string | undefined, flags: ReplayOptions & CommonFlags): void {
  withTerminal(flags, (terminal) => {
    const replayed = untilInterrupted(() => replay(path, { ...reportingTo(terminal, flags), model }));
    if (flags.json) terminal.print(jsonDocument([], replayed));
    else terminal.printLines(replayText(replayed));
    process.exitCode = replayed.reproduces ? EXIT_STATUS.violated : EXIT_STATUS.holds;
  });
}

/** Where the model first departs from the trace. Scans count from 1. */
function departureOf({ isOfScans, step }: Replayed): string {
  return isOfScans ? `scan ${(step ?? 0) + 1}` : `step ${step}`;
}

/** An initial state is not a step that was taken, but a first scan is a scan. */
function durationOf({ isOfScans, steps }: Replayed): string {
  return isOfScans ? counted(steps, 'scan') : counted(steps - 1, 'step');
}

function conclusionText(replayed: Replayed): string[] {
  const { property, reproduces, step, reason, changed } = replayed;
  const subject = property === undefined ? 'The run' : `The counterexample to ${property}`;
  if (reproduces && step === undefined) return [`${subject} still reproduces, in ${durationOf(replayed)}.`];
  if (reproduces) return [`${subject} still reproduces, though it differs from ${departureOf(replayed)} on: ${reason}`];
  const caution =
    changed.length === 0
      ? 'No input has changed, so the trace has been edited.'
      : 'This is not a proof: another run may still violate the property.';
  return [`${subject} does not reproduce. At ${departureOf(replayed)}, ${reason}`, caution];
}

function replayText(replayed: Replayed): string[] {
  const changes = replayed.changed.map((name) => `${name} has changed since the trace was made.`);
  return [...changes, ...conclusionText(replayed)];
}
