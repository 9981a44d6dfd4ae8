import { type Command, Option } from 'commander';
import type * as Gexf from 'graphology-gexf';
import { type AnyExportOptions, EXPORT_FORMATS, exportFile } from '../../api/export.js';
import { stateGraph } from '../../api/state-graph.js';
import { InputError } from '../../io/diagnostic.js';
import { loadLibrary } from '../../io/libraries.js';
import { checkDestination, writeAtomically } from '../../io/output-file.js';
import type { StateGraph } from '../../lang/verify/checking/state-graph.js';
import { flagOf } from '../options/flags.js';
import { stateGraphDot } from '../formats/dot.js';
import {
  type NamingFlags,
  positiveNumber,
  withConditionOptions,
  withExample,
  withInterlockingOptions,
  withTrafficOptions,
} from '../options/options.js';
import { untilInterrupted, writeOutput } from '../terminal/terminal.js';

const GRAPH_FORMATS: Readonly<Record<string, ((graph: StateGraph) => string) | undefined>> = {
  dot: (graph) => `${stateGraphDot(graph).join('\n')}\n`,
  gexf: (graph) => `${loadLibrary<typeof Gexf>('graphology-gexf').write(graph)}\n`,
};
const GRAPH_OPTIONS = ['init', 'timeBound', 'maxStates'];

export function addExport(program: Command): void {
  const command = program
    .command('export')
    .description(
      "Write a ladder program's scan, a layout's interlocking or timed model, or a specification's state graph, for another tool",
    )
    .argument('<file>', 'a ladder program, a layout or a specification')
    .addOption(
      new Option(
        '--to <format>',
        'maude, ladder and conditions are for a layout, and dot and gexf for a specification; aag is aiger in ASCII',
      ).choices([...EXPORT_FORMATS, ...Object.keys(GRAPH_FORMATS)]),
    )
    .option('-o, --output <file>', 'write to a file, and not to standard output')
    .option(
      '--scans <count>',
      'for DIMACS: the scans within which a condition is to be broken (default: 1)',
      positiveNumber,
    )
    .option('--init <term>', 'for a state graph: the initial state')
    .option('--time-bound <time>', 'for a state graph: only up to this elapsed time')
    .option('--max-states <count>', 'for a state graph: give up at this many states (default: 10000)', positiveNumber);
  withTrafficOptions(withInterlockingOptions(withConditionOptions(command)));
  withExample(command, 'railcheck export examples/layouts/junction.yaml --to ladder').action(
    (path: string, flags: AnyExportOptions & NamingFlags & { output?: string }) => {
      const write = GRAPH_FORMATS[flags.to ?? ''];
      const stray = Object.keys(flags).find(
        (key) => key !== 'to' && key !== 'output' && GRAPH_OPTIONS.includes(key) !== (write !== undefined),
      );
      if (stray !== undefined) throw new InputError(`${flagOf(stray)} is ${write ? 'not' : 'only'} for a state graph`);
      if (flags.output !== undefined) checkDestination(flags.output, [path]);
      const data = write
        ? write(untilInterrupted(() => stateGraph(path, flags)))
        : exportFile(path, { ...flags, naming: flags.name });
      if (flags.output === undefined) writeOutput(data);
      else writeAtomically(flags.output, (add) => add(data));
    },
  );
}
