import { type Command, InvalidArgumentError, Option } from 'commander';
import type { CommonOptions } from '../../api/inputs/environment.js';
import type { CheckOptions } from '../../api/inputs/specification.js';
import { SOLVERS } from '../../checker/sat/satisfy.js';
import { RADIOS } from '../../railway/timed/specification.js';
import type { Terminal } from '../terminal/terminal.js';

export interface CommonFlags extends CommonOptions {
  readonly json?: boolean;
  readonly quiet?: boolean;
}

export function wholeNumber(text: string): number {
  const value = Number(text.replaceAll('_', ''));
  if (!/^\d/.test(text) || !Number.isSafeInteger(value)) throw new InvalidArgumentError('Expected a whole number.');
  return value;
}

export function positiveNumber(text: string): number {
  const value = wholeNumber(text);
  if (value === 0) throw new InvalidArgumentError('Expected a number from 1 up.');
  return value;
}

export function seconds(text: string): number {
  if (!/^\d*\.?\d+$/.test(text) || Number(text) === 0)
    throw new InvalidArgumentError('Expected a number of seconds above 0.');
  return Number(text);
}

export function bytes(text: string): number {
  const [, amount, unit] = /^(\d*\.?\d+) ?([kmgt]?)(?:(?<=[kmgt])i?b)?$/i.exec(text) ?? [];
  if (amount === undefined) throw new InvalidArgumentError('Expected megabytes, or a size such as 500M or 4G.');
  return Number(amount) * 1024 ** ('kmgt'.indexOf(unit.toLowerCase() || 'm') + 1);
}

export function sweep(text: string): CheckOptions['sweep'] {
  const [, name, from, to] = /^(.+)=(-?\d+)\.\.(-?\d+)$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Expected NAME=A..B, such as margin=0..10.');
  return { name, from: Number(from), to: Number(to) };
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function commaSeparated(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())];
}

export function solverOption(): Option {
  return new Option('--solver <name>', 'clause learning, or plain DPLL').choices(Object.keys(SOLVERS)).default('cdcl');
}

export function withExample(command: Command, example: string): Command {
  return command.addHelpText('after', `\nExample:\n  ${example}`);
}

export function withOutputOptions(command: Command, example: string): Command {
  return withExample(command, example)
    .option('--json', 'print one JSON document and nothing else')
    .option('-q, --quiet', 'print no progress and no warnings');
}

/** The options of every command that may take long. */
export function withBasicOptions(command: Command, example: string): Command {
  return withOutputOptions(command, example)
    .option('--timeout <seconds>', 'stop after this much wall time', seconds)
    .option('--max-memory <size>', 'stop at this much memory: megabytes, or 4G (default: 80% of the machine)', bytes);
}

export function withTableOptions(command: Command): Command {
  return command
    .option('--table <file>', "a control table in CSV or .xlsx, in place of the layout's own")
    .option('--derive', 'derive the control table, even if the layout has one');
}

export interface NamingFlags {
  readonly name?: Record<string, string>;
}

function pattern(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, role, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (role === undefined) throw new InvalidArgumentError("Expected ROLE=PATTERN, such as 'occupied=T{section}'.");
  return { ...earlier, [role]: value };
}

export function withNamingOptions(command: Command): Command {
  return withTableOptions(command).option(
    '--name <role=pattern>',
    "how a ladder program names a part of the layout, such as 'occupied=T{section}'; may be repeated",
    pattern,
  );
}

export function withInterlockingOptions(command: Command): Command {
  return withReadingOptions(
    withNamingOptions(command).option('--ladder <program>', "a ladder program, as the layout's interlocking"),
  );
}

export function withTrafficOptions(command: Command): Command {
  return command
    .option('--trains <count>', 'how many trains the timed model has (default: 2)', positiveNumber)
    .option('--train-length <metres>', 'how long they are (default: 100)', positiveNumber)
    .option('--train <file>', 'a train in YAML, whose braking model they follow')
    .addOption(
      new Option('--radio <link>', 'what the radio does to messages (default: they come at once)').choices(
        Object.keys(RADIOS),
      ),
    );
}

/** What is to be true of a ladder program. */
export function withConditionOptions(command: Command): Command {
  return command
    .option('--conditions <file>', 'conditions that are to be true after every scan; may be repeated', repeated)
    .option('--always <expression>', 'one such condition; may be repeated', repeated)
    .option('--assume <expression>', 'what the inputs are assumed to meet in every scan; may be repeated', repeated);
}

/** How a ladder program is read. */
export function withReadingOptions(command: Command): Command {
  return command
    .option('--scan-time <time>', 'such as 100ms; makes timers exact')
    .option('--program <name>', 'the task, program or routine to read, where a file has several')
    .option('--input <name>', 'a coil that something outside may change between scans; may be repeated', repeated)
    .addOption(
      new Option(
        '--first-falling-edge <choice>',
        'whether a signal that is false in the first scan has fallen (default: pulse)',
      ).choices(['pulse', 'quiet']),
    )
    .addOption(
      new Option(
        '--feedback <value>',
        'in PLCopen, what a contact reads of a coil that its own rung has written (default: either)',
      ).choices(['old', 'new']),
    );
}

/** The options of every command that searches. */
export function withCommonOptions(command: Command, example: string): Command {
  return withBasicOptions(command, example)
    .option('--max-states <count>', 'stop a search at this many states', positiveNumber)
    .option('--max-depth <steps>', 'go no further than this from the initial state', wholeNumber)
    .option('--max-rewrites <count>', 'stop equations that loop this often in a row (default: 1e8)', positiveNumber);
}

export function reportingTo<Flags extends CommonFlags>(terminal: Terminal, flags: Flags): Flags {
  return { ...flags, onProgress: terminal.progress, onWarning: terminal.warn };
}
