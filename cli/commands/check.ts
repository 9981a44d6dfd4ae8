import { Command } from 'commander';
import { type LayoutOptions, prepareLayoutCheck } from '../../api/check-layout.js';
import { type CheckOptions, prepareCheck } from '../../api/inputs/specification.js';
import { isLayout } from '../../api/inputs/station.js';
import { InputError } from '../../io/diagnostic.js';
import { identityOf, type Input, readSource } from '../../io/files.js';
import { actionOf, type Prepared, preparedOf } from './shared/checking.js';
import {
  commaSeparated,
  positiveNumber,
  repeated,
  sweep,
  wholeNumber,
  withCommonOptions,
  withInterlockingOptions,
  withReadingOptions,
  withTrafficOptions,
} from '../options/options.js';
import { exitStatusOf, jsonDocument } from './shared/outcome.js';
import { withRecordOptions } from './shared/record.js';
import { warningText } from '../text/finding.js';
import { layoutText } from '../text/layout.js';
import { verdictText } from '../text/verdict.js';

type Flags = CheckOptions & LayoutOptions;

function withSpecificationOptions(command: Command): Command {
  return command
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
}

function withLayoutOptions(command: Command): Command {
  return withTrafficOptions(
    withInterlockingOptions(command)
      .option('--first-violation', "end a layout's proof as soon as one property is violated")
      .option('--timed', 'search a timed model of the layout, in place of the proof for any number of trains'),
  );
}

export function addCheck(program: Command): Command {
  const command = program
    .command('check')
    .description(
      "Give a verdict on the safety of a layout, or on a specification's model-checking commands or the formulas given",
    )
    .argument('<file>', 'a layout in YAML, JSON or railML, or a Maude or Real-Time Maude file');
  return withCommonOptions(
    withRecordOptions(withLayoutOptions(withSpecificationOptions(command))),
    'railcheck check examples/layouts/junction.yaml',
  ).action(actionOf(prepareAnyCheck));
}

function givenAmong(withOptions: (command: Command) => Command, flags: Flags): string[] {
  return withOptions(new Command()).options.flatMap((option) =>
    flags[option.attributeName() as keyof Flags] === undefined ? [] : `--${option.name()}`,
  );
}

export function prepareAnyCheck(path: string, flags: Flags): Prepared {
  const source = readSource(path);
  const isOfLayout = isLayout(source);
  const [stray] = givenAmong(isOfLayout ? withSpecificationOptions : withLayoutOptions, flags);
  if (stray !== undefined) throw new InputError(`${stray} is not for a ${isOfLayout ? 'layout' : 'specification'}`);
  if (isOfLayout) return prepareLayout(source, flags);
  // A pipe can be read only once. A specification in a file goes by its path, as one that it loads may load it back.
  return preparedOf('specification', prepareCheck(identityOf(path) ? path : source, flags), (results) => ({
    results,
    status: exitStatusOf(results),
    document: () => jsonDocument(results),
    text: () => verdictText(results),
  }));
}

function prepareLayout(input: Input, flags: Flags): Prepared {
  const check = prepareLayoutCheck(input, flags);
  for (const flag of flags.ladder === undefined ? givenAmong(withReadingOptions, flags) : [])
    flags.onWarning?.(`warning: ${flag} does nothing without --ladder`);
  if (flags.maxStates !== undefined && !flags.timed)
    flags.onWarning?.('warning: --max-states does not limit a proof, which counts no states');
  return preparedOf('layout', check, ({ results, ...more }) => ({
    results,
    findings: more.findings,
    depict: check.depict,
    status: exitStatusOf(results),
    warnings: warningText(more.findings),
    document: () => jsonDocument(results, more),
    text: () => layoutText({ results, ...more }),
  }));
}
