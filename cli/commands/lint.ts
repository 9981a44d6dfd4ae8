import type { Command } from 'commander';
import { lint, type LintOptions } from '../../api/lint.js';
import { actionOf, type Conclusion, type Prepared } from './shared/checking.js';
import { withOutputOptions, withTableOptions } from '../options/options.js';
import { EXIT_STATUS, jsonDocument } from './shared/outcome.js';
import { findingCounts, findingText } from '../text/finding.js';

export function addLint(program: Command): Command {
  const command = program
    .command('lint')
    .description('Compare a control table with its layout, or check a table alone; exits 1 if there is an error')
    .argument('[layout]', 'a layout in YAML, JSON or railML')
    .option('--train <file>', 'a train in YAML; find the routes that are too short for it to stop in');
  return withOutputOptions(
    withTableOptions(command),
    'railcheck lint examples/layouts/passing-loop.yaml --table examples/layouts/passing-loop-faulty.csv',
  ).action(actionOf(prepareLint));
}

export function prepareLint(path: string | undefined, flags: LintOptions): Prepared {
  const report = lint(path, flags);
  const { findings } = report;
  const conclude = (): Conclusion => ({
    results: [],
    findings,
    status: findings.some(({ severity }) => severity === 'error') ? EXIT_STATUS.violated : 0,
    document: () => jsonDocument(undefined, report),
    text: () => [...findingText(findings), findingCounts(findings).join(', ')],
  });
  return { kind: 'layout', run: conclude, abandon: conclude };
}
