import type { Command } from 'commander';
import { readStation, routeRecords, type TableOptions } from '../../api/inputs/station.js';
import { counted } from '../../io/text.js';
import { tableLines } from '../../railway/table/table-file.js';
import { addOutputOptions, addTableOptions, type CommonFlags } from '../options/options.js';
import { withTerminal } from '../terminal/terminal.js';
import { findingText } from '../text/finding.js';
import { jsonDocument } from './shared/outcome.js';

export function addRoutes(program: Command): void {
  const command = program
    .command('routes')
    .description("Print a layout's control table as CSV: its own, or else one that is derived")
    .argument('<layout>', 'a layout in YAML, JSON or railML');
  addOutputOptions(addTableOptions(command), 'railcheck routes examples/layouts/passing-loop.yaml > table.csv').action(
    (path: string, flags: TableOptions & CommonFlags) =>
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
