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

function textLines(trace: TraceFile): string[] {
  const { property, signals, notes, assumptions } = trace;
  return [
    property === undefined ? 'A random run' : `Counterexample to ${property}`,
    ...indented(signals ? scanText(trace) : traceText(trace)),
    ...notes.map((note) => `note: ${note}`),
    ...assumptions.map((assumption) => `assuming: ${assumption}`),
  ].map((line) => stripVTControlCharacters(line).replace(/\p{Cc}/gu, ' '));
}

export const TRACE_FORMATS = {
  text: { ending: /\.te?xt$/i, lines: textLines },
  itf: { ending: /\.itf(\.json)?$/i, lines: itfLines },
  csv: { ending: /\.csv$/i, lines: csvLines },
  dot: { ending: /\.(dot|gv)$/i, lines: traceDot },
  mermaid: { ending: /\.(mmd|mermaid)$/i, lines: mermaidLines },
  vcd: { ending: /\.vcd$/i, lines: vcdLines },
  html: { ending: /\.html?$/i, lines: (trace) => [traceReport(trace)] },
  json: { ending: /\.json$/i, lines: traceFileLines },
} satisfies Record<string, { ending: RegExp; lines: (trace: TraceFile) => Iterable<string> }>;

export type TraceFormat = keyof typeof TRACE_FORMATS;

export function formatOf(path: string): TraceFormat | undefined {
  return (Object.keys(TRACE_FORMATS) as TraceFormat[]).find((format) => TRACE_FORMATS[format].ending.test(path));
}
