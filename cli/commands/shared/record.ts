// What --trace and --report keep of a command.

import type { Command } from 'commander';
import { type Provenance, provenanceOf, withPaths } from '../../../api/traces/provenance.js';
import { type TraceFile, traceFileOf } from '../../../api/traces/trace-file.js';
import type { Finding, Outcome, Result } from '../../../checker/core/result.js';
import type { Trace } from '../../../checker/core/trace.js';
import { InputError } from '../../../io/diagnostic.js';
import { checkDestination } from '../../../io/output-file.js';
import { notingReads, type Reads } from '../../../io/reads.js';
import type { Depiction } from '../../../railway/diagram/diagram.js';
import { depictRing } from '../../../railway/diagram/ring.js';
import { formatOf, TRACE_FORMATS } from '../../formats/formats.js';
import { MAX_TRACES, reportPage } from '../../report/report.js';
import { type Terminal, writeLines } from '../../terminal/terminal.js';

export interface RecordFlags {
  readonly trace?: string;
  readonly report?: string;
}

export interface Recorded {
  readonly results: readonly (Outcome & Partial<Result>)[];
  readonly findings?: readonly Finding[];
  /** Of a simulation. */
  readonly trace?: Trace;
  readonly assumptions?: readonly string[];
  readonly notes?: readonly string[];
  readonly depict?: (trace?: Trace) => Depiction | undefined;
}

/** Limits and choices that do not change the model, but that an assessor should see. */
const SETTINGS = [
  'maxStates',
  'maxDepth',
  'timeout',
  'maxMemory',
  'maxRewrites',
  'walks',
  'seed',
  'steps',
  'engine',
  'firstViolation',
];

export function withRecordOptions(command: Command): Command {
  return command
    .option('--trace <file>', 'write the first counterexample: .json, .itf.json, .txt, .csv, .dot, .mmd, .vcd or .html')
    .option('--report <file>', 'write the verdicts and counterexamples as one HTML file');
}

export class Recorder {
  private readonly reads?: Reads;

  constructor(
    private readonly flags: RecordFlags,
    private readonly terminal: Terminal,
  ) {
    if ((flags.trace ?? flags.report) !== undefined) this.reads = new Map();
    if (flags.trace !== undefined && flags.trace === flags.report)
      throw new InputError('--trace and --report name the same file');
  }

  /** Notes the inputs that `work` reads. A place that cannot be written is found now, and not after a long search. */
  reading<Value>(work: () => Value): Value {
    const value = notingReads(this.reads, work);
    for (const path of [this.flags.trace, this.flags.report])
      if (path !== undefined) checkDestination(path, [...(this.reads?.keys() ?? [])]);
    return value;
  }

  write(kind: Provenance['kind'], models: readonly string[], options: object, recorded: Recorded): void {
    const { flags, reads, terminal } = this;
    if (reads === undefined) return;
    terminal.flush();
    const provenance = provenanceOf(kind, models, options, reads);
    const traces = traceFilesOf(provenance, recorded, flags.report === undefined ? 1 : MAX_TRACES);
    if (flags.trace !== undefined) {
      const { lines } = TRACE_FORMATS[formatOf(flags.trace) ?? 'json'];
      if (traces.length === 0) terminal.warn(`there is no counterexample, so ${flags.trace} is not written`);
      else writeLines(lines({ ...traces[0], inputs: withPaths(provenance.inputs, flags.trace) }), flags.trace);
    }
    if (flags.report !== undefined) writeLines([pageOf(provenance, flags, recorded, traces)], flags.report);
  }
}

export function traceFilesOf(provenance: Provenance, recorded: Recorded, most: number): TraceFile[] {
  const { results, trace, assumptions, notes, depict = depictRing } = recorded;
  const all: Partial<Result>[] = [...results, { trace, assumptions, notes }];
  return all
    .filter((each): each is Partial<Result> & { trace: Trace } => each.trace !== undefined)
    .slice(0, most)
    .map((each) => traceFileOf(provenance, each, depict(each.trace)));
}

export function pageOf(provenance: Provenance, flags: object, recorded: Recorded, traces: TraceFile[]): string {
  const { results, findings = [], depict } = recorded;
  const settings = Object.fromEntries(Object.entries(flags).filter(([key]) => SETTINGS.includes(key)));
  const diagram = traces.length === 0 ? depict?.()?.diagram : undefined;
  return reportPage({
    ...provenance,
    options: { ...provenance.options, ...settings },
    results,
    findings,
    traces,
    diagram,
  });
}
