// The groups of options that several commands share. The help lists options in the order in which they are added.
//
// "Flags" are the values that Commander has parsed, and "options" are what the library takes. They mostly have the same
// keys, so a command passes its flags on with a few additions.

import { type Command, Option } from 'commander';
import type { CommonOptions } from '../../api/inputs/environment.js';
import { SOLVERS } from '../../checker/sat/satisfy.js';
import { RADIOS } from '../../railway/timed/specification.js';
import type { Terminal } from '../terminal/terminal.js';
import {
  collectNamePatterns,
  collectRepeated,
  parseMemorySize,
  parsePositiveNumber,
  parseSeconds,
  parseWholeNumber,
} from './values.js';

export interface CommonFlags extends CommonOptions {
  readonly json?: boolean;
  readonly quiet?: boolean;
}

export interface NamingFlags {
  /** By role, the pattern of a ladder program's names. */
  readonly name?: Record<string, string>;
}

/** The flags, with the callbacks that send the library's progress and warnings to the terminal. */
export function reportingTo<Flags extends CommonFlags>(terminal: Terminal, flags: Flags): Flags {
  return { ...flags, onProgress: terminal.progress, onWarning: terminal.warn };
}

/** The flags, with the value of `--name` also under the library's key for it. */
export function withNaming<Flags extends NamingFlags>(flags: Flags): Flags {
  return { ...flags, naming: flags.name };
}

/** Ends the command's help with an example of its use. */
export function addExample(command: Command, example: string): Command {
  return command.addHelpText('after', `\nExample:\n  ${example}`);
}

/** The options of every command that has results, and its example. */
export function addOutputOptions(command: Command, example: string): Command {
  return addExample(command, example)
    .option('--json', 'print one JSON document and nothing else')
    .option('-q, --quiet', 'print no progress and no warnings');
}

/** The options of every command that may take long: those for output, and limits on time and memory. */
export function addBasicOptions(command: Command, example: string): Command {
  return addOutputOptions(command, example)
    .option('--timeout <seconds>', 'stop after this much wall time', parseSeconds)
    .option(
      '--max-memory <size>',
      'stop at this much memory: megabytes, or 4G (default: 80% of the machine)',
      parseMemorySize,
    );
}

/** The options of every command that searches: the basic ones, and limits on the search. */
export function addSearchOptions(command: Command, example: string): Command {
  return addBasicOptions(command, example)
    .option('--max-states <count>', 'stop a search at this many states', parsePositiveNumber)
    .option('--max-depth <steps>', 'go no further than this from the initial state', parseWholeNumber)
    .option(
      '--max-rewrites <count>',
      'stop equations that loop this often in a row (default: 1e8)',
      parsePositiveNumber,
    );
}

export function solverOption(): Option {
  return new Option('--solver <name>', 'clause learning, or plain DPLL').choices(Object.keys(SOLVERS)).default('cdcl');
}

/** Where a layout's control table comes from. */
export function addTableOptions(command: Command): Command {
  return command
    .option('--table <file>', "a control table in CSV or .xlsx, in place of the layout's own")
    .option('--derive', 'derive the control table, even if the layout has one');
}

/** What ties a ladder program to a layout: the control table, and the program's names for the layout's parts. */
export function addNamingOptions(command: Command): Command {
  return addTableOptions(command)
    .option(
      '--name <role=pattern>',
      "how a ladder program names a part of the layout, such as 'occupied=T{section}'; may be repeated",
      collectNamePatterns,
    )
    .option('--bindings <file>', 'an I/O list in CSV or .xlsx, for names that follow no pattern');
}

/** All that chooses a layout's interlocking: a control table, or a ladder program and how it is read. */
export function addInterlockingOptions(command: Command): Command {
  addNamingOptions(command);
  command.option('--ladder <program>', "a ladder program, as the layout's interlocking");
  return addReadingOptions(command);
}

/** The trains and the radio of a layout's timed model. `--train` also serves the proof. */
export function addTrafficOptions(command: Command): Command {
  const radio = new Option('--radio <link>', 'what the radio does to messages (default: they come at once)');
  return command
    .option('--trains <count>', 'how many trains the timed model has (default: 2)', parsePositiveNumber)
    .option('--train-length <metres>', 'how long they are (default: 100)', parsePositiveNumber)
    .option(
      '--train <file>',
      'a train in YAML; the proof commits trains to a signal from its braking distance, and timed trains brake as it does',
    )
    .addOption(radio.choices(Object.keys(RADIOS)));
}

/** What is to be true of a ladder program. */
export function addConditionOptions(command: Command): Command {
  return command
    .option('--conditions <file>', 'conditions that are to be true after every scan; may be repeated', collectRepeated)
    .option('--always <expression>', 'one such condition; may be repeated', collectRepeated)
    .option(
      '--assume <expression>',
      'what the inputs are assumed to meet in every scan; may be repeated',
      collectRepeated,
    );
}

/** How a ladder program is read. */
export function addReadingOptions(command: Command): Command {
  const firstFallingEdge = new Option(
    '--first-falling-edge <choice>',
    'whether a signal that is false in the first scan has fallen (default: pulse)',
  );
  const feedback = new Option(
    '--feedback <value>',
    'in PLCopen, what a contact reads of a coil that its own rung has written (default: either)',
  );
  return command
    .option('--scan-time <time>', 'such as 100ms; makes timers exact')
    .option('--program <name>', 'the task, program or routine to read, where a file has several')
    .option(
      '--input <name>',
      'a coil that something outside may change between scans; may be repeated',
      collectRepeated,
    )
    .addOption(firstFallingEdge.choices(['pulse', 'quiet']))
    .addOption(feedback.choices(['old', 'new']));
}
