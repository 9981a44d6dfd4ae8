// `railcheck export`: writes a model in a form that another tool reads. The formats `dot` and `gexf` are for the state
// graph of a specification, and the others for a ladder program or a layout.

import { type Command, Option } from 'commander';
import type * as Gexf from 'graphology-gexf';
import { type AnyExportOptions, EXPORT_FORMATS, exportFile } from '../../api/export.js';
import { stateGraph } from '../../api/state-graph.js';
import { InputError } from '../../io/diagnostic.js';
import { loadLibrary } from '../../io/libraries.js';
import { checkDestination, writeAtomically } from '../../io/output-file.js';
import type { StateGraph } from '../../lang/verify/checking/state-graph.js';
import { stateGraphDot } from '../formats/dot.js';
import { flagOf } from '../options/flags.js';
import {
  addConditionOptions,
  addExample,
  addInterlockingOptions,
  addTrafficOptions,
  type NamingFlags,
  withNaming,
} from '../options/options.js';
import { parsePositiveNumber } from '../options/values.js';
import { untilInterrupted } from '../terminal/interrupt.js';
import { writeOutput } from '../terminal/output.js';

interface Flags extends AnyExportOptions, NamingFlags {
  readonly output?: string;
}

const GRAPH_FORMATS = new Map<string, (graph: StateGraph) => string>([
  ['dot', (graph) => `${stateGraphDot(graph).join('\n')}\n`],
  ['gexf', (graph) => `${loadLibrary<typeof Gexf>('graphology-gexf').write(graph)}\n`],
]);

const OPTIONS_FOR_ANY_FORMAT = ['to', 'output'];
/** Every option that is in neither list is refused for a state graph. */
const OPTIONS_FOR_GRAPHS_ONLY = ['init', 'timeBound', 'maxStates'];

export function addExport(program: Command): void {
  const format = new Option(
    '--to <format>',
    'maude, ladder and conditions are for a layout, and dot and gexf for a specification; aag is aiger in ASCII',
  );
  const command = program
    .command('export')
    .description(
      "Write a ladder program's scan, a layout's interlocking or timed model, or a specification's state graph, for another tool",
    )
    .argument('<file>', 'a ladder program, a layout or a specification')
    .addOption(format.choices([...EXPORT_FORMATS, ...GRAPH_FORMATS.keys()]))
    .option('-o, --output <file>', 'write to a file, and not to standard output')
    .option(
      '--scans <count>',
      'for DIMACS: the scans within which a condition is to be broken (default: 1)',
      parsePositiveNumber,
    )
    .option('--init <term>', 'for a state graph: the initial state')
    .option('--time-bound <time>', 'for a state graph: only up to this elapsed time')
    .option(
      '--max-states <count>',
      'for a state graph: give up at this many states (default: 10000)',
      parsePositiveNumber,
    );
  addConditionOptions(command);
  addInterlockingOptions(command);
  addTrafficOptions(command);
  addExample(command, 'railcheck export examples/layouts/junction.yaml --to ladder');
  command.action(runExport);
}

function runExport(path: string, flags: Flags): void {
  const { to, output } = flags;
  const renderGraph = GRAPH_FORMATS.get(to ?? '');
  rejectStrayFlags(flags, renderGraph !== undefined);
  if (output !== undefined) checkDestination(output, [path]);
  const data = renderGraph
    ? renderGraph(untilInterrupted(() => stateGraph(path, flags)))
    : exportFile(path, withNaming(flags));
  if (output === undefined) writeOutput(data);
  else writeAtomically(output, (append) => append(data));
}

function rejectStrayFlags(flags: Flags, isGraph: boolean): void {
  for (const key of Object.keys(flags)) {
    if (OPTIONS_FOR_ANY_FORMAT.includes(key)) continue;
    const isForGraphs = OPTIONS_FOR_GRAPHS_ONLY.includes(key);
    if (isGraph && !isForGraphs) throw new InputError(`${flagOf(key)} is not for a state graph`);
    if (!isGraph && isForGraphs) throw new InputError(`${flagOf(key)} is only for a state graph`);
  }
}
