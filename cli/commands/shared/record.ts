// The files that `--trace` and `--report` write. Both say which inputs they were made from, so the files that a command
// reads are noted as it reads them.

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

/** What a command has found, as far as a trace file or a report shows it. */
export interface Recordable {
  readonly results: readonly (Outcome & Partial<Result>)[];
  readonly findings?: readonly Finding[];
  /** A run that belongs to no result, such as a simulation. The assumptions and notes are this run's. */
  readonly trace?: Trace;
  readonly assumptions?: readonly string[];
  readonly notes?: readonly string[];
  /** Gives the track diagram and, for a trace, what is on the track at each step. */
  readonly depict?: (trace?: Trace) => Depiction | undefined;
}

/** Limits and choices that do not change the model, but that an assessor should see in a report. */
const REPORTED_SETTINGS = [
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

export function addRecordOptions(command: Command): Command {
  return command
    .option('--trace <file>', 'write the first counterexample: .json, .itf.json, .txt, .csv, .dot, .mmd, .vcd or .html')
    .option('--report <file>', 'write the verdicts and counterexamples as one HTML file');
}

/** A command calls `readInputs` before its work and `write` after it. If no file is asked for, neither costs anything. */
export class Recorder {
  /** The hashes of the files that have been read. It is absent if nothing is to be written. */
  private readonly reads?: Reads;

  constructor(
    private readonly flags: RecordFlags,
    private readonly terminal: Terminal,
  ) {
    if (flags.trace !== undefined || flags.report !== undefined) this.reads = new Map();
    if (flags.trace !== undefined && flags.trace === flags.report)
      throw new InputError('--trace and --report name the same file');
  }

  /** Notes the files that `read` reads. A destination that cannot be written is found now, and not after a long search. */
  readInputs<Value>(read: () => Value): Value {
    const value = notingReads(this.reads, read);
    const inputs = [...(this.reads?.keys() ?? [])];
    for (const destination of [this.flags.trace, this.flags.report]) {
      if (destination !== undefined) checkDestination(destination, inputs);
    }
    return value;
  }

  /** `models` are the files that were given as arguments, and `options` those that the check ran with. */
  write(kind: Provenance['kind'], models: readonly string[], options: object, found: Recordable): void {
    const { flags, reads } = this;
    if (reads === undefined) return;
    this.terminal.flush();
    const provenance = provenanceOf(kind, models, options, reads);
    const traces = traceFilesOf(provenance, found, flags.report === undefined ? 1 : MAX_TRACES);
    if (flags.trace !== undefined) this.writeTrace(traces.at(0), flags.trace);
    if (flags.report !== undefined) writeLines([reportPageOf(provenance, flags, found, traces)], flags.report);
  }

  private writeTrace(trace: TraceFile | undefined, path: string): void {
    if (trace === undefined) {
      this.terminal.warn(`there is no counterexample, so ${path} is not written`);
      return;
    }
    const format = TRACE_FORMATS[formatOf(path) ?? 'json'];
    writeLines(format.lines({ ...trace, inputs: withPaths(trace.inputs, path) }), path);
  }
}

function hasTrace(result: Partial<Result>): result is Partial<Result> & { trace: Trace } {
  return result.trace !== undefined;
}

/** The first `limit` traces that were found, in the form in which they are stored. */
export function traceFilesOf(provenance: Provenance, found: Recordable, limit: number): TraceFile[] {
  const { results, trace, assumptions, notes, depict = depictRing } = found;
  const candidates: Partial<Result>[] = [...results, { trace, assumptions, notes }];
  return candidates
    .filter(hasTrace)
    .slice(0, limit)
    .map((result) => traceFileOf(provenance, result, depict(result.trace)));
}

/** The HTML report. If there is no trace to draw on the track diagram, the diagram is shown alone. */
export function reportPageOf(provenance: Provenance, flags: object, found: Recordable, traces: TraceFile[]): string {
  const { results, findings = [], depict } = found;
  const settings = Object.fromEntries(Object.entries(flags).filter(([key]) => REPORTED_SETTINGS.includes(key)));
  const options = { ...provenance.options, ...settings };
  const diagram = traces.length === 0 ? depict?.()?.diagram : undefined;
  return reportPage({ ...provenance, options, results, findings, traces, diagram });
}
