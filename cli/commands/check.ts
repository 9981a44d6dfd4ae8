import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../source/diagnostic.js';
import { type Input, readSource } from '../../source/files.js';
import { type LayoutOptions, prepareLayoutCheck } from '../../specs/layout/check.js';
import { isLayout } from '../../specs/layout/station.js';
import { warningText } from '../text/finding.js';
import { layoutText } from '../text/layout.js';
import { type CheckOptions, prepareCheck } from '../../specs/specification.js';
import {
  commaSeparated,
  type CommonFlags,
  positiveNumber,
  repeated,
  reportingTo,
  sweep,
  wholeNumber,
  withCommonOptions,
  withInterlockingOptions,
  withTrafficOptions,
  type NamingFlags,
} from '../options.js';
import { exitStatusOf, jsonDocument } from '../outcome.js';
import { type Recorded, Recorder, type RecordFlags, withRecordOptions } from '../record.js';
import { INTERRUPTED, interruptibly, type Terminal, withTerminal } from '../terminal.js';
import { verdictText } from '../text/verdict.js';

type Flags = CheckOptions & LayoutOptions & NamingFlags & CommonFlags & RecordFlags;

export function addCheck(program: Command): void {
  const command = program
    .command('check')
    .description(
      "Give a verdict on the safety of a layout, or on a specification's model-checking commands or the formulas given",
    )
    .argument('<file>', 'a layout in YAML, JSON or railML, or a Maude or Real-Time Maude file')
    .option('--init <term>', 'the initial state')
    .option('--ltl <formula>', "a formula to check in place of the file's; may be repeated", repeated)
    .option('--deadlock', 'also check that every reachable state has a successor')
    .option('--time-bound <time>', 'check only up to this elapsed time')
    .option('--weak-fairness <labels>', 'rules that are taken if they stay enabled, or "all"', commaSeparated)
    .option(
      '--strong-fairness <labels>',
      'rules that are taken if they are enabled again and again, or "all"',
      commaSeparated,
    )
    .option('--coverage', 'show what the rules, propositions and attributes did')
    .option('--sweep <NAME=A..B>', 'check for each value of a constant', sweep)
    .option('--walks <count>', 'take random walks in place of a search; never gives "holds"', positiveNumber)
    .option('--seed <number>', 'the seed of the walks (default: 1)', wholeNumber);
  const specificationOptions = [...command.options];
  withTrafficOptions(
    withInterlockingOptions(command)
      .option('--first-violation', "end a layout's proof as soon as one property is violated")
      .option('--timed', 'search a timed model of the layout, in place of the proof for any number of trains'),
  );
  const layoutOptions = command.options.slice(specificationOptions.length);
  withCommonOptions(withRecordOptions(command), 'railcheck check examples/layouts/junction.yaml').action(
    (path: string, flags: Flags) =>
      withTerminal(flags, (terminal) => {
        const recorder = new Recorder(flags, terminal);
        const source = recorder.reading(() => readSource(path));
        const isOfLayout = isLayout(source);
        const given = command.options.filter(
          (option) => command.getOptionValueSource(option.attributeName()) === 'cli',
        );
        const stray = given.find((option) =>
          isOfLayout ? specificationOptions.includes(option) : layoutOptions.includes(option),
        );
        if (stray !== undefined)
          throw new InputError(`${stray.long} is not for a ${isOfLayout ? 'layout' : 'specification'}`);
        // A pipe can be read only once. A specification in a file goes by its path, as one that it loads may load it back.
        const input = isOfLayout || !statSync(path).isFile() ? source : path;
        const options = reportingTo(terminal, { ...flags, naming: flags.name });
        const recorded = (isOfLayout ? checkLayout : checkSpecification)(input, options, terminal, recorder);
        recorder.write(isOfLayout ? 'layout' : 'specification', [path], options, recorded);
        process.exitCode = exitStatusOf(recorded.results);
      }),
  );
}

function checkSpecification(input: Input, flags: Flags, terminal: Terminal, recorder: Recorder): Recorded {
  const verification = recorder.reading(() => prepareCheck(input, flags));
  const results = interruptibly(
    () => verification.run(),
    () => verification.abandon(INTERRUPTED),
  );
  for (const line of flags.json ? [jsonDocument(results)] : verdictText(results)) terminal.print(line);
  return { results };
}

function checkLayout(input: Input, flags: Flags, terminal: Terminal, recorder: Recorder): Recorded {
  const check = recorder.reading(() => prepareLayoutCheck(input, flags));
  const { results, ...more } = interruptibly(
    () => check.run(),
    () => check.abandon(INTERRUPTED),
  );
  if (flags.json) warningText(more.findings).forEach(terminal.warn);
  for (const line of flags.json ? [jsonDocument(results, more)] : layoutText({ results, ...more }))
    terminal.print(line);
  return { results, findings: more.findings, depict: check.depict };
}
