// The formats in which a trace can be written. One that is added to the table here is offered by `trace --to`, and is
// chosen by its file ending in `--trace` and `--output`.

import { stripVTControlCharacters } from 'node:util';
import { type TraceFile, traceFileLines } from '../../api/traces/trace-file.js';
import { traceReport } from '../report/report.js';
import { scanText } from '../text/scan.js';
import { indented } from '../text/table.js';
import { traceText } from '../text/trace.js';
import { csvLines } from './csv.js';
import { traceDot } from './dot.js';
import { itfLines } from './itf.js';
import { mermaidLines } from './mermaid.js';
import { vcdLines } from './vcd.js';

interface TraceWriter {
  /** Matches the names of files in this format. */
  readonly ending: RegExp;
  readonly lines: (trace: TraceFile) => Iterable<string>;
}

/** What the terminal shows, without colours or any other control characters. */
function textLines(trace: TraceFile): string[] {
  const { property, signals, notes, assumptions } = trace;
  const lines = [
    property === undefined ? 'A random run' : `Counterexample to ${property}`,
    ...indented(signals ? scanText(trace) : traceText(trace)),
    ...notes.map((note) => `note: ${note}`),
    ...assumptions.map((assumption) => `assuming: ${assumption}`),
  ];
  return lines.map((line) => stripVTControlCharacters(line).replace(/\p{Cc}/gu, ' '));
}

/** The first ending that matches decides, so `.itf.json` comes before `.json`. */
export const TRACE_FORMATS = {
  text: { ending: /\.te?xt$/i, lines: textLines },
  itf: { ending: /\.itf(\.json)?$/i, lines: itfLines },
  csv: { ending: /\.csv$/i, lines: csvLines },
  dot: { ending: /\.(dot|gv)$/i, lines: traceDot },
  mermaid: { ending: /\.(mmd|mermaid)$/i, lines: mermaidLines },
  vcd: { ending: /\.vcd$/i, lines: vcdLines },
  html: { ending: /\.html?$/i, lines: (trace) => [traceReport(trace)] },
  json: { ending: /\.json$/i, lines: traceFileLines },
} satisfies Record<string, TraceWriter>;

export type TraceFormat = keyof typeof TRACE_FORMATS;

function isTraceFormat(name: string): name is TraceFormat {
  return name in TRACE_FORMATS;
}

/** The format that a file's name asks for, if any. */
export function formatOf(path: string): TraceFormat | undefined {
  const formats = Object.keys(TRACE_FORMATS).filter(isTraceFormat);
  return formats.find((format) => TRACE_FORMATS[format].ending.test(path));
}
