// `railcheck routes`: prints a layout's control table. The CSV can be edited and given back with `--table`, so warnings
// go to standard error.

import type { Command } from 'commander';
import { readStation, routeRecords, type TableOptions } from '../../api/inputs/station.js';
import { counted } from '../../io/text.js';
import { tableLines } from '../../railway/table/table-file.js';
import { addOutputOptions, addTableOptions, type CommonFlags } from '../options/options.js';
import { type Terminal, withTerminal } from '../terminal/terminal.js';
import { findingText } from '../text/finding.js';
import { jsonDocument } from './shared/outcome.js';

type Flags = TableOptions & CommonFlags;

export function addRoutes(program: Command): void {
  const command = program
    .command('routes')
    .description("Print a layout's control table as CSV: its own, or else one that is derived")
    .argument('<layout>', 'a layout in YAML, JSON or railML');
  addTableOptions(command);
  addOutputOptions(command, 'railcheck routes examples/layouts/passing-loop.yaml > table.csv');
  command.action((path: string, flags: Flags) => withTerminal(flags, (terminal) => printRoutes(path, flags, terminal)));
}

function printRoutes(path: string, flags: Flags, terminal: Terminal): void {
  const station = readStation(path, flags);
  const { findings, routes, summary } = station;
  if (flags.json) {
    terminal.print(jsonDocument(undefined, { routes: routeRecords(station), findings, layout: summary }));
    return;
  }
  for (const line of findingText(findings)) terminal.warn(line);
  if (routes.faults.length > 0)
    terminal.warn(`warning: the table has ${counted(routes.faults.length, 'fault')}, which \`railcheck lint\` lists`);
  terminal.printLines(tableLines(routes.table));
}
