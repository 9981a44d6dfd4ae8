import type { Command } from 'commander';
import { counted } from '../../source/text.js';
import { lint, type LintOptions, readStation, routeRecords, type TableOptions } from '../../specs/layout/station.js';
import { tableLines } from '../../specs/table/table.js';
import { findingText } from '../text/finding.js';
import { type CommonFlags, withOutputOptions, withTableOptions } from '../options.js';
import { EXIT_STATUS, jsonDocument } from '../outcome.js';
import { withTerminal } from '../terminal.js';

export function addRoutes(program: Command): void {
  const command = program
    .command('routes')
    .description("Print a layout's control table as CSV: its own, or else one that is derived")
    .argument('<layout>', 'a layout in YAML, JSON or railML');
  withOutputOptions(
    withTableOptions(command),
    'railcheck routes examples/layouts/passing-loop.yaml > table.csv',
  ).action((path: string, flags: TableOptions & CommonFlags) =>
    withTerminal(flags, (terminal) => {
      const station = readStation(path, flags);
      const { findings, routes, summary } = station;
      if (flags.json)
        return terminal.print(jsonDocument(undefined, { routes: routeRecords(station), findings, layout: summary }));
      for (const line of findingText(findings)) terminal.warn(line);
      if (routes.faults.length > 0)
        terminal.warn(
          `warning: the table has ${counted(routes.faults.length, 'fault')}, which \`railcheck lint\` lists`,
        );
      for (const line of tableLines(routes.table)) terminal.print(line);
    }),
  );
}

export function addLint(program: Command): void {
  const command = program
    .command('lint')
    .description('Compare a control table with its layout, or check a table alone; exits 1 if there is an error')
    .argument('[layout]', 'a layout in YAML, JSON or railML')
    .option('--train <file>', 'a train in YAML; find the routes that are too short for it to stop in');
  withOutputOptions(
    withTableOptions(command),
    'railcheck lint examples/layouts/passing-loop.yaml --table examples/layouts/passing-loop-faulty.csv',
  ).action((path: string | undefined, flags: LintOptions & CommonFlags) =>
    withTerminal(flags, (terminal) => {
      const report = lint(path, flags);
      const counts = ['error', 'warning', 'note'].map(
        (severity) => [severity, report.findings.filter((finding) => finding.severity === severity).length] as const,
      );
      const total = counts.map(([severity, count]) => counted(count, severity)).join(', ');
      for (const line of flags.json ? [jsonDocument(undefined, report)] : [...findingText(report.findings), total])
        terminal.print(line);
      process.exitCode = counts[0][1] > 0 ? EXIT_STATUS.violated : 0;
    }),
  );
}
