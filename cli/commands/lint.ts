// `railcheck lint`: lists the faults of a control table. It proves nothing, so it has findings but no verdicts.

import type { Command } from 'commander';
import { lint, type LintOptions } from '../../api/lint.js';
import { addOutputOptions, addTableOptions } from '../options/options.js';
import { countFindings, findingText, findingTotals } from '../text/finding.js';
import { checkingAction, type Conclusion, type PreparedCheck } from './shared/checking.js';
import { EXIT_STATUS, jsonDocument } from './shared/outcome.js';

export function addLint(program: Command): Command {
  const command = program
    .command('lint')
    .description('Compare a control table with its layout, or check a table alone; exits 1 if there is an error')
    .argument('[layout]', 'a layout in YAML, JSON or railML')
    .option('--train <file>', 'a train in YAML; find the routes that are too short for it to stop in');
  addTableOptions(command);
  addOutputOptions(
    command,
    'railcheck lint examples/layouts/passing-loop.yaml --table examples/layouts/passing-loop-faulty.csv',
  );
  return command.action(checkingAction(prepareLint));
}

/** All the work is done while the inputs are read, so nothing is left to run or to abandon. */
export function prepareLint(path: string | undefined, flags: LintOptions): PreparedCheck {
  const report = lint(path, flags);
  const { findings } = report;
  const conclusion: Conclusion = {
    results: [],
    findings,
    exitStatus: countFindings(findings, 'error') > 0 ? EXIT_STATUS.violated : EXIT_STATUS.holds,
    json: () => jsonDocument(undefined, report),
    text: () => [...findingText(findings), findingTotals(findings)],
  };
  return { kind: 'layout', run: () => conclusion, abandon: () => conclusion };
}
