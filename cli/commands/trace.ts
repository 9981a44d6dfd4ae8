import { dirname, isAbsolute, join } from 'node:path';
import { type Command, Option } from 'commander';
import { replay, type Replayed, type ReplayOptions } from '../../api/replay.js';
import { withPaths } from '../../api/traces/provenance.js';
import { readTraceFile } from '../../api/traces/trace-file.js';
import { readSource } from '../../io/files.js';
import { checkDestination } from '../../io/output-file.js';
import { counted } from '../../io/text.js';
import { formatOf, TRACE_FORMATS, type TraceFormat } from '../formats/formats.js';
import { addBasicOptions, addExample, type CommonFlags, reportingTo } from '../options/options.js';
import { collectRepeated } from '../options/values.js';
import { untilInterrupted } from '../terminal/interrupt.js';
import { withTerminal, writeLines } from '../terminal/terminal.js';
import { EXIT_STATUS, jsonDocument } from './shared/outcome.js';

export function addTrace(program: Command): void {
  const command = program
    .command('trace')
    .description('Convert a stored trace')
    .argument('<trace>', 'a file that --trace FILE.json wrote')
    .addOption(
      new Option('--to <format>', "by default as the output's name ends, or text").choices(Object.keys(TRACE_FORMATS)),
    )
    .option('-o, --output <file>', 'write to a file, and not to standard output');
  addExample(command, 'railcheck trace overlap.json --to mermaid').action(
    (path: string, { to, output }: { to?: TraceFormat; output?: string }) => {
      const trace = readTraceFile(readSource(path));
      if (output !== undefined) checkDestination(output, [path]);
      const places = trace.inputs.map(({ name, path: own = name }) =>
        isAbsolute(own) ? own : join(dirname(path), own),
      );
      const inputs = withPaths(trace.inputs, output ?? path, places);
      writeLines(TRACE_FORMATS[to ?? formatOf(output ?? '') ?? 'text'].lines({ ...trace, inputs }), output);
    },
  );
}

function replayText({ property, reproduces, isOfScans, steps, step, reason, changed }: Replayed): string[] {
  const what = property === undefined ? 'The run' : `The counterexample to ${property}`;
  const place = isOfScans ? `scan ${(step ?? 0) + 1}` : `step ${step}`;
  const changes = changed.map((name) => `${name} has changed since the trace was made.`);
  if (reproduces)
    return [
      ...changes,
      `${what} still reproduces${step === undefined ? `, in ${isOfScans ? counted(steps, 'scan') : counted(steps - 1, 'step')}.` : `, though it differs from ${place} on: ${reason}`}`,
    ];
  return [
    ...changes,
    `${what} does not reproduce. At ${place}, ${reason}`,
    changed.length === 0
      ? 'No input has changed, so the trace has been edited.'
      : 'This is not a proof: another run may still violate the property.',
  ];
}

export function addReplay(program: Command): void {
  const command = program
    .command('replay')
    .description("Run a stored trace against today's model: exit 1 if it still reproduces, and 0 if not")
    .argument('<trace>', 'a file that --trace FILE.json wrote')
    .argument('[model]', 'the specification, layout or program, in place of the one that the trace names')
    .option('--table <csv>', 'likewise, the control table')
    .option('--ladder <program>', "likewise, a layout's interlocking")
    .option('--conditions <file>', "likewise, a program's conditions; may be repeated", collectRepeated);
  addBasicOptions(command, 'railcheck replay overlap.json').action(
    (path: string, model: string | undefined, flags: ReplayOptions & CommonFlags) =>
      withTerminal(flags, (terminal) => {
        const replayed = untilInterrupted(() => replay(path, { ...reportingTo(terminal, flags), model }));
        for (const line of flags.json ? [jsonDocument([], replayed)] : replayText(replayed)) terminal.print(line);
        process.exitCode = replayed.reproduces ? EXIT_STATUS.violated : 0;
      }),
  );
}
