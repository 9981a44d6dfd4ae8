// A trace as it is stored. schemas/trace-1.json has the shape.

import type { Result } from '../../checker/core/result.js';
import type { Step, Trace } from '../../checker/core/trace.js';
import { InputError } from '../../io/diagnostic.js';
import { readJson } from '../../io/json.js';
import type { SourceText } from '../../io/text.js';
import type { Depiction, Diagram, Scene } from '../../railway/diagram/diagram.js';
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

/** Of a result, or of a simulation, which has only a trace. */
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

/** A line for each step, so that two traces can be compared line by line. */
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

export function readTraceFile(source: SourceText): TraceFile {
  const { value, locate } = readJson<TraceFile>(source, 'trace-1.json', (unchecked, at) => {
    const { format, results, vars } = (unchecked ?? {}) as Record<string, unknown>;
    if (typeof format === 'number' && format > FORMAT)
      throw new InputError(`this trace has format ${format}, which needs a newer railcheck`, at('format'));
    if ((results ?? vars) !== undefined)
      throw new InputError(
        `this is ${vars ? 'ITF' : 'the output of --json'}, and not a trace file`,
        at(),
        'Write one with --trace FILE.json.',
      );
  });
  const { steps, loop, diagram } = value;
  if (loop !== undefined && loop >= steps.length - 1)
    throw new InputError('the loop must start before the last step', locate('loop'));
  const isStray = (way: number): boolean => way >= 2 * (diagram?.tracks.length ?? 0);
  const { joints = [], points = [], posts = [], routes = [] } = diagram ?? {};
  const fixed = [
    joints,
    points.map((each) => [each.normal, each.reverse]),
    posts.map(({ way }) => way),
    routes.map(({ ways }) => ways),
  ];
  if (fixed.flat(3).some(isStray))
    throw new InputError('the diagram refers to a track that it lacks', locate('diagram'));
  for (const [index, { scene }] of steps.entries()) {
    const stretches = [
      scene?.conflicts ?? [],
      ...(scene?.trains ?? []).flatMap(({ body, authority }) => [body, authority]),
    ];
    if (stretches.flat().some(([way]) => isStray(way)))
      throw new InputError('this scene refers to a track that the diagram lacks', locate('steps', index, 'scene'));
  }
  return value;
}
