// `railcheck check`: gives verdicts on a layout or on a specification. The file's content says which it is, and each
// kind has options of its own.

import { Command } from 'commander';
import { type LayoutOptions, prepareLayoutCheck } from '../../api/check-layout.js';
import { type CheckOptions, prepareCheck } from '../../api/inputs/specification.js';
import { isLayout } from '../../api/inputs/station.js';
import { InputError } from '../../io/diagnostic.js';
import { identityOf, type Input, readSource } from '../../io/files.js';
import { addInterlockingOptions, addReadingOptions, addSearchOptions, addTrafficOptions } from '../options/options.js';
import {
  collectCommaSeparated,
  collectRepeated,
  parsePositiveNumber,
  parseSweep,
  parseWholeNumber,
} from '../options/values.js';
import { certificateText } from '../text/certificate.js';
import { warningText } from '../text/finding.js';
import { layoutText } from '../text/layout.js';
import { paragraphs } from '../text/table.js';
import { verdictText } from '../text/verdict.js';
import { checkingAction, type PreparedCheck, preparedCheckOf } from './shared/checking.js';
import { exitStatusOf, exitStatusWithCertificate, jsonDocument } from './shared/outcome.js';
import { addRecordOptions } from './shared/record.js';

type Flags = CheckOptions & LayoutOptions;

export function addCheck(program: Command): Command {
  const command = program
    .command('check')
    .description(
      "Give a verdict on the safety of a layout, or on a specification's model-checking commands or the formulas given",
    )
    .argument('<file>', 'a layout in YAML, JSON or railML, or a Maude or Real-Time Maude file');
  addSpecificationOptions(command);
  addLayoutOptions(command);
  addRecordOptions(command);
  addSearchOptions(command, 'railcheck check examples/layouts/junction.yaml');
  return command.action(checkingAction(prepareAnyCheck));
}

/** The options that are refused for a layout. */
function addSpecificationOptions(command: Command): void {
  command
    .option('--init <term>', 'the initial state')
    .option('--ltl <formula>', "a formula to check in place of the file's; may be repeated", collectRepeated)
    .option('--deadlock', 'also check that every reachable state has a successor')
    .option('--time-bound <time>', 'check only up to this elapsed time')
    .option('--weak-fairness <labels>', 'rules that are taken if they stay enabled, or "all"', collectCommaSeparated)
    .option(
      '--strong-fairness <labels>',
      'rules that are taken if they are enabled again and again, or "all"',
      collectCommaSeparated,
    )
    .option('--coverage', 'show what the rules, propositions and attributes did')
    .option('--sweep <NAME=A..B>', 'check for each value of a constant', parseSweep)
    .option('--walks <count>', 'take random walks in place of a search; never gives "holds"', parsePositiveNumber)
    .option('--seed <number>', 'the seed of the walks (default: 1)', parseWholeNumber);
}

/** The options that are refused for a specification. */
function addLayoutOptions(command: Command): void {
  addInterlockingOptions(command);
  command
    .option('--first-violation', "end a layout's proof as soon as one property is violated")
    .option('--certificate <folder>', "write a layout's proofs, for `railcheck certify` to check")
    .option('--timed', 'search a timed model of the layout, in place of the proof for any number of trains');
  addTrafficOptions(command);
}

/** The flags of one group that the user gave, spelt as on the command line. */
function flagsGivenAmong(addGroup: (command: Command) => void, flags: Flags): string[] {
  const group = new Command();
  addGroup(group);
  const values: Record<string, unknown> = { ...flags };
  return group.options
    .filter((option) => values[option.attributeName()] !== undefined)
    .map((option) => `--${option.name()}`);
}

function rejectFlagsAmong(addGroup: (command: Command) => void, flags: Flags, kindOfFile: string): void {
  const [stray] = flagsGivenAmong(addGroup, flags);
  if (stray !== undefined) throw new InputError(`${stray} is not for a ${kindOfFile}`);
}

export function prepareAnyCheck(path: string, flags: Flags): PreparedCheck {
  const source = readSource(path);
  // A pipe can be read only once, so its text is passed on. A file goes by its path, which a certificate
  // records, and by which a specification that it loads may load it back.
  const input = identityOf(path) === undefined ? source : path;
  return isLayout(source) ? prepareLayout(input, flags) : prepareSpecification(input, flags);
}

function prepareSpecification(input: Input, flags: Flags): PreparedCheck {
  rejectFlagsAmong(addLayoutOptions, flags, 'specification');
  return preparedCheckOf('specification', prepareCheck(input, flags), (results) => ({
    results,
    exitStatus: exitStatusOf(results),
    json: () => jsonDocument(results),
    text: () => verdictText(results),
  }));
}

function prepareLayout(input: Input, flags: Flags): PreparedCheck {
  rejectFlagsAmong(addSpecificationOptions, flags, 'layout');
  const check = prepareLayoutCheck(input, flags);
  warnOfIdleFlags(flags);
  return preparedCheckOf('layout', check, (report) => ({
    results: report.results,
    findings: report.findings,
    depict: check.depict,
    exitStatus: exitStatusWithCertificate(report.results, report.certified),
    warnings: warningText(report.findings),
    json: () => jsonDocument(report.results, report),
    text: () => paragraphs([layoutText(report), certificateText(report.certified, flags.certificate)]),
  }));
}

/** Warns of flags that a layout accepts, but that have no effect without another. */
function warnOfIdleFlags(flags: Flags): void {
  if (flags.ladder === undefined) {
    for (const flag of flagsGivenAmong(addReadingOptions, flags))
      flags.onWarning?.(`warning: ${flag} does nothing without --ladder`);
  }
  if (flags.maxStates !== undefined && !flags.timed)
    flags.onWarning?.('warning: --max-states does not limit a proof, which counts no states');
}
