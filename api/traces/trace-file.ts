// Writes and reads a trace file: a trace with its provenance and, for a railway, the diagram and a scene for each step.
// schemas/trace-1.json has the shape.

import type { Result } from '../../checker/core/result.js';
import type { Step, Trace } from '../../checker/core/trace.js';
import { InputError } from '../../io/diagnostic.js';
import { readJson } from '../../io/json.js';
import { optionName } from '../../io/option-names.js';
import type { Locate } from '../../io/schema.js';
import type { SourceText } from '../../io/text.js';
import type { Depiction, Diagram, Scene } from '../../railway/diagram/diagram.js';
import { wayCountOf } from '../../railway/layout/layout.js';
import type { Provenance } from './provenance.js';

const FORMAT = 1;

export interface TraceFile extends Trace, Provenance {
  readonly format: typeof FORMAT;
  /** Absent for a simulation. */
  readonly property?: string;
  readonly init?: string;
  readonly sweep?: { readonly name: string; readonly value: number };
  readonly assumptions: readonly string[];
  readonly notes: readonly string[];
  readonly diagram?: Diagram;
  readonly steps: readonly (Step & { readonly scene?: Scene })[];
}

/** `result` is that of a check, or for a simulation only its trace. */
export function traceFileOf(
  provenance: Provenance,
  result: Partial<Result> & { trace: Trace },
  depiction?: Depiction,
): TraceFile {
  const { name, init, sweep, assumptions = [], notes = [], trace } = result;
  const steps = trace.steps.map((step, index) => ({ ...step, scene: depiction?.scenes[index] }));
  return {
    format: FORMAT,
    property: name,
    init,
    sweep,
    assumptions,
    notes,
    ...provenance,
    ...trace,
    messages: depiction?.messages ?? trace.messages,
    diagram: depiction?.diagram,
    steps,
  };
}

/** The file as JSON, with a line for each step, so that two traces can be compared line by line. */
export function* traceFileLines({ steps, ...rest }: TraceFile): Generator<string> {
  yield '{';
  for (const [key, value] of Object.entries(rest))
    if (value !== undefined) yield `  ${JSON.stringify(key)}: ${JSON.stringify(value)},`;
  yield '  "steps": [';
  for (const [index, step] of steps.entries())
    yield `    ${JSON.stringify(step)}${index < steps.length - 1 ? ',' : ''}`;
  yield '  ]';
  yield '}';
}

/** Beyond what the schema can check, every index in the file must refer to something that it has. */
export function readTraceFile(source: SourceText): TraceFile {
  const { value: file, locate } = readJson<TraceFile>(source, 'trace-1.json', rejectOtherFormats);
  if (file.loop !== undefined && file.loop >= file.steps.length - 1)
    throw new InputError('the loop must start before the last step', locate('loop'));
  rejectMissingTracks(file, locate);
  return file;
}

/** Says plainly what a file is, if it is one that is easily taken for a trace that this version reads. */
function rejectOtherFormats(unchecked: unknown, locate: Locate): void {
  const { format, results, vars }: { format?: unknown; results?: unknown; vars?: unknown } = unchecked ?? {};
  if (typeof format === 'number' && format > FORMAT)
    throw new InputError(`this trace has format ${format}, which needs a newer railcheck`, locate('format'));
  if ((results ?? vars) === undefined) return;
  const actual = vars ? 'ITF' : `the output of ${optionName('json')}`;
  throw new InputError(
    `this is ${actual}, and not a trace file`,
    locate(),
    `Write one with ${optionName('trace')} FILE.json.`,
  );
}

function rejectMissingTracks({ diagram, steps }: TraceFile, locate: Locate): void {
  const wayCount = wayCountOf(diagram?.tracks.length ?? 0);
  const isMissing = (way: number): boolean => way >= wayCount;
  if (diagram !== undefined && waysInDiagram(diagram).some(isMissing))
    throw new InputError('the diagram refers to a track that it lacks', locate('diagram'));
  for (const [index, { scene }] of steps.entries()) {
    if (scene !== undefined && waysInScene(scene).some(isMissing))
      throw new InputError('this scene refers to a track that the diagram lacks', locate('steps', index, 'scene'));
  }
}

function waysInDiagram({ joints, points, posts, routes }: Diagram): number[] {
  return [
    ...joints,
    ...points.flatMap(({ normal, reverse }) => [...normal, ...reverse]),
    ...posts.map(({ way }) => way),
    ...routes.flatMap(({ ways }) => ways),
  ];
}

function waysInScene({ conflicts, trains }: Scene): number[] {
  const stretches = [...conflicts, ...trains.flatMap(({ body, authority }) => [...body, ...authority])];
  return stretches.map(([way]) => way);
}
