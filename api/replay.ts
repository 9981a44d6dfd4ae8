// The entry point for replaying a stored trace, to learn whether it can still happen in today's model. The check that
// made the trace is set up again from what the trace records, and is made to follow the trace's choices.

import { dirname } from 'node:path';
import type { Retracing } from '../checker/core/trace.js';
import { InputError } from '../io/diagnostic.js';
import { readSource } from '../io/files.js';
import { optionName } from '../io/option-names.js';
import { notingReads, type Reads } from '../io/reads.js';
import { Audit } from './audit.js';
import { prepareLayoutCheck } from './check-layout.js';
import { replayLog } from './etcs-replay.js';
import type { CommonOptions } from './inputs/environment.js';
import { type CheckOptions, prepareRetracing } from './inputs/specification.js';
import { departureOf } from './traces/comparison.js';
import { type CheckSetup, type Provenance, provenanceOf, setupOf } from './traces/provenance.js';
import { readTraceFile, type TraceFile } from './traces/trace-file.js';

/** Today's files, in place of those that the trace names. */
export interface ReplayOptions extends CommonOptions {
  readonly model?: string;
  readonly table?: string;
  readonly ladder?: string;
  readonly bindings?: string;
  readonly conditions?: readonly string[];
}

export interface Replayed {
  readonly property?: string;
  readonly reproduces: boolean;
  /** Whether the steps are the scans of a program. */
  readonly isOfScans: boolean;
  readonly steps: number;
  /** The index of the first step that is not as the trace has it, and how it differs. */
  readonly step?: number;
  readonly reason?: string;
  /** The inputs that are not those from which the trace was made. */
  readonly changed: readonly string[];
}

/** Follows the stored trace once for each property that has its name. */
type Retracer = (mayDiffer: boolean) => Retracing[];

const REPLACEMENTS = ['table', 'ladder', 'bindings', 'conditions'] as const;

/** The files besides the model that can be replaced, for each kind of trace. */
const REPLACEABLE: Record<Provenance['kind'], readonly (typeof REPLACEMENTS)[number][]> = {
  specification: [],
  layout: ['table', 'ladder', 'bindings'],
  program: ['table', 'bindings', 'conditions'],
  log: [],
};

/** The source name of commands that were given as text. It must be the one that they had when the trace was made. */
const COMMAND_TEXT_NAME = '-e';

/**
 * With the inputs that the trace was made from, every step must be just as it says. With others, it is enough that
 * its choices still lead to a violation: a fault that a change has only moved must not pass for mended.
 */
export function replay(path: string, options: ReplayOptions = {}): Replayed {
  const file = readTraceFile(readSource(path));
  const setup = todaysSetup(file, dirname(path), options);
  const reads: Reads = new Map();
  const retrace = notingReads(reads, () => prepareRetracer(file, setup));
  const changed = changedInputs(file, provenanceOf(file.kind, setup.models, setup.options, reads));
  const mayDiffer = changed.length > 0;
  const outcomes = retrace(mayDiffer).map((retracing) => {
    const departure = departureOf(file, retracing, mayDiffer);
    return { reproduces: mayDiffer ? retracing.obstacle === undefined : departure === undefined, ...departure };
  });
  if (outcomes.length === 0) throw new InputError(`today's model has no property \`${file.property}\``);
  const outcome = outcomes.find(({ reproduces }) => reproduces) ?? outcomes[0];
  return {
    property: file.property,
    ...outcome,
    isOfScans: file.signals !== undefined,
    steps: file.steps.length,
    changed,
  };
}

/** The files and options that the trace records, with those that the user gives in their place. */
function todaysSetup(file: TraceFile, folder: string, { model, ...overrides }: ReplayOptions): CheckSetup {
  const stored = setupOf(file, folder);
  const stray = REPLACEMENTS.find((key) => overrides[key] !== undefined && !REPLACEABLE[file.kind].includes(key));
  if (stray !== undefined) throw new InputError(`${optionName(stray)} is not for the trace of a ${file.kind}`);
  const models = model === undefined ? stored.models : [model];
  if (models.length === 0 && file.kind !== 'specification') throw new InputError('the trace names no model; give one');
  return { models, options: { ...stored.options, ...overrides } };
}

/** The names of today's inputs whose content the trace was not made from. Another version of the tool counts as one. */
function changedInputs(stored: Provenance, today: Provenance): string[] {
  const storedHashes = new Set(stored.inputs.map(({ sha256 }) => sha256));
  const changed = today.inputs.filter(({ sha256 }) => !storedHashes.has(sha256)).map(({ name }) => name);
  if (today.tool.version !== stored.tool.version || today.modelRevision !== stored.modelRevision)
    changed.push(today.tool.name);
  return changed;
}

/** Reads every input now, so that the caller can tell which have changed before the trace is followed. */
function prepareRetracer(file: TraceFile, { models, options }: CheckSetup): Retracer {
  const { property = '' } = file;
  switch (file.kind) {
    case 'program': {
      const audit = new Audit(models[0], options);
      return () => audit.retrace(property, file);
    }
    case 'layout': {
      const check = prepareLayoutCheck(models[0], options, file.modelRevision ?? 1);
      return (mayDiffer) => check.retrace(property, file, mayDiffer);
    }
    case 'log':
      return prepareLogRetracer(file, models[0], options);
    case 'specification':
      return prepareSpecificationRetracer(file, models, options);
  }
}

/** A log leaves no choices to follow. It is run again, and must give the same states. */
function prepareLogRetracer(file: TraceFile, log: string, options: object): Retracer {
  const { steps } = replayLog(log, options).trace;
  const isSame =
    steps.length === file.steps.length && steps.every(({ state }, index) => state === file.steps[index].state);
  const obstacle = isSame ? undefined : 'the log now gives another run';
  return () => [{ trace: { steps: steps.slice(0, file.steps.length) }, obstacle }];
}

function prepareSpecificationRetracer(
  file: TraceFile,
  models: readonly string[],
  { execute = [], ...options }: CheckOptions & { execute?: string[] },
): Retracer {
  const commandTexts = execute.map((text) => ({ name: COMMAND_TEXT_NAME, text }));
  const retrace = prepareRetracing([...models, ...commandTexts], options);
  return (mayDiffer) => retrace(file, mayDiffer);
}
