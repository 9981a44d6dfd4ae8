// Whether a stored trace can still happen in today's model.

import { dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Retracing, Step, Trace } from '../checker/core/trace.js';
import { InputError } from '../io/diagnostic.js';
import { readSource } from '../io/files.js';
import { notingReads, type Reads } from '../io/reads.js';
import { abridge } from '../io/text.js';
import { Audit, type AuditOptions } from './audit.js';
import { type LayoutOptions, prepareLayoutCheck } from './check-layout.js';
import { replayLog } from './etcs-replay.js';
import type { CommonOptions } from './inputs/environment.js';
import { type CheckOptions, prepareRetracing } from './inputs/specification.js';
import { provenanceOf, setupOf } from './traces/provenance.js';
import { readTraceFile, type TraceFile } from './traces/trace-file.js';

/** Today's files, in place of those that the trace names. */
export interface ReplayOptions extends CommonOptions {
  readonly model?: string;
  readonly table?: string;
  readonly ladder?: string;
  readonly conditions?: readonly string[];
}

export interface Replayed {
  readonly property?: string;
  readonly reproduces: boolean;
  readonly isOfScans: boolean;
  readonly steps: number;
  /** The index of the first step that is not as the trace has it, and how. */
  readonly step?: number;
  readonly reason?: string;
  /** The inputs that are not those from which the trace was made. */
  readonly changed: readonly string[];
}

type Departure = Pick<Replayed, 'step' | 'reason'>;

/** With `mayDiffer`, only what the model does counts, and not what is derived from that for reading. */
function differenceIn(stored: Step, fresh: Step, mayDiffer: boolean): string | undefined {
  const signal = Object.entries(stored.values ?? {}).find(([name, value]) => fresh.values?.[name] === !value);
  if (signal !== undefined) return `\`${signal[0]}\` is ${!signal[1]}, where the trace has ${signal[1]}`;
  if (mayDiffer && stored.values !== undefined) return undefined;
  const asStored = JSON.parse(JSON.stringify(fresh)) as Step;
  const keys = [
    'rule',
    'time',
    'state',
    'propositions',
    'exactTime',
    'values',
    'inputs',
    'changes',
    'updates',
  ] as const;
  const key = keys.slice(0, mayDiffer ? 4 : undefined).find((each) => !isDeepStrictEqual(stored[each], asStored[each]));
  if (key === undefined) return undefined;
  const [now, then] = [asStored, stored].map(({ [key]: value }) =>
    typeof value === 'string' ? value : JSON.stringify(value ?? ''),
  );
  let common = 0;
  while (now.length > 60 && common < now.length && now[common] === then[common]) common++;
  const [is, was] = [now, then].map(
    (text) => (common > 30 ? '…' : '') + abridge(text.slice(Math.max(0, common - 30)), 60),
  );
  return `\`${key}\` is ${is || 'empty'}, where the trace has ${was || 'nothing'}`;
}

function departureOf(stored: Trace, { trace, obstacle }: Retracing, mayDiffer: boolean): Departure {
  const { length } = trace.steps;
  if (mayDiffer && obstacle !== undefined && length < stored.steps.length && stored.signals === undefined)
    return { step: length, reason: obstacle };
  for (const [step, fresh] of trace.steps.entries()) {
    const reason = differenceIn(stored.steps[step], fresh, mayDiffer);
    if (reason !== undefined) return { step, reason: mayDiffer && obstacle ? `${reason}; ${obstacle}` : reason };
  }
  if (length < stored.steps.length) return { step: length, reason: obstacle ?? 'the violation has come already' };
  return obstacle === undefined ? {} : { step: length - 1, reason: obstacle };
}

function prepared(file: TraceFile, models: string[], options: object): (mayDiffer: boolean) => Retracing[] {
  const { kind, property = '' } = file;
  if (kind === 'program') {
    const audit = new Audit(models[0], options as AuditOptions);
    return () => audit.retrace(property, file);
  }
  if (kind === 'log') {
    const { trace } = replayLog(models[0], options);
    const isSame =
      trace.steps.length === file.steps.length &&
      trace.steps.every(({ state }, step) => state === file.steps[step].state);
    return () => [
      {
        trace: { steps: trace.steps.slice(0, file.steps.length) },
        obstacle: isSame ? undefined : 'the log now gives another run',
      },
    ];
  }
  if (kind === 'layout') {
    const check = prepareLayoutCheck(models[0], options as LayoutOptions);
    return (mayDiffer) => check.retrace(property, file, mayDiffer);
  }
  const { execute = [], ...others } = options as CheckOptions & { execute?: string[] };
  const retrace = prepareRetracing([...models, ...execute.map((text) => ({ name: '-e', text }))], others);
  return (mayDiffer) => retrace(file, mayDiffer);
}

/**
 * With the inputs that the trace was made from, every step must be just as it says. With others, it is enough that
 * its choices still lead to a violation: a fault that a change has only moved must not pass for mended.
 */
export function replay(path: string, { model, ...overrides }: ReplayOptions = {}): Replayed {
  const file = readTraceFile(readSource(path));
  const setup = setupOf(file, dirname(path));
  const [models, options] = [model === undefined ? setup.models : [model], { ...setup.options, ...overrides }];
  const usable = { specification: [], layout: ['table', 'ladder'], program: ['table', 'conditions'], log: [] }[
    file.kind
  ] as string[];
  for (const key of ['table', 'ladder', 'conditions'] as const)
    if (overrides[key] !== undefined && !usable.includes(key))
      throw new InputError(`--${key} is not for the trace of a ${file.kind}`);
  if (models.length === 0 && file.kind !== 'specification') throw new InputError('the trace names no model; give one');
  const reads: Reads = new Map();
  const retrace = notingReads(reads, () => prepared(file, models, options));
  const { inputs, tool } = provenanceOf(file.kind, models, options, reads);
  const changed = inputs
    .filter(({ sha256 }) => !file.inputs.some((old) => old.sha256 === sha256))
    .map(({ name }) => name);
  if (tool.version !== file.tool.version) changed.push(tool.name);
  const mayDiffer = changed.length > 0;
  const outcomes = retrace(mayDiffer).map((retracing) => {
    const departure = departureOf(file, retracing, mayDiffer);
    return { reproduces: mayDiffer ? retracing.obstacle === undefined : departure.step === undefined, ...departure };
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
