// `railcheck trace`: converts a stored trace to another format.

import { dirname, isAbsolute, join } from 'node:path';
import { type Command, Option } from 'commander';
import { type InputRecord, withPaths } from '../../api/traces/provenance.js';
import { readTraceFile } from '../../api/traces/trace-file.js';
import { readSource } from '../../io/files.js';
import { checkDestination } from '../../io/output-file.js';
import { formatOf, TRACE_FORMATS, type TraceFormat } from '../formats/formats.js';
import { addExample } from '../options/options.js';
import { writeLines } from '../terminal/terminal.js';

interface Flags {
  readonly to?: TraceFormat;
  readonly output?: string;
}

export function addTrace(program: Command): void {
  const format = new Option('--to <format>', "by default as the output's name ends, or text");
  const command = program
    .command('trace')
    .description('Convert a stored trace')
    .argument('<trace>', 'a file that --trace FILE.json wrote')
    .addOption(format.choices(Object.keys(TRACE_FORMATS)))
    .option('-o, --output <file>', 'write to a file, and not to standard output');
  addExample(command, 'railcheck trace overlap.json --to mermaid');
  command.action(convertTrace);
}

/** Where an input is now. A trace gives the way to it from the trace's own folder. */
function locateInput({ name, path = name }: InputRecord, tracePath: string): string {
  return isAbsolute(path) ? path : join(dirname(tracePath), path);
}

function convertTrace(path: string, { to, output }: Flags): void {
  const trace = readTraceFile(readSource(path));
  if (output !== undefined) checkDestination(output, [path]);
  // A copy in another folder must still lead to the inputs.
  const inputPaths = trace.inputs.map((input) => locateInput(input, path));
  const inputs = withPaths(trace.inputs, output ?? path, inputPaths);
  const format = to ?? formatOf(output ?? '') ?? 'text';
  writeLines(TRACE_FORMATS[format].lines({ ...trace, inputs }), output);
}
