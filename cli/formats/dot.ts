// Traces and state graphs in DOT, the language of Graphviz.

import type { TraceFile } from '../../api/traces/trace-file.js';
import { abridge } from '../../io/text.js';
import type { StateGraph } from '../../lang/verify/checking/state-graph.js';
import { describeChanges } from '../text/changes.js';

const MAX_LINE_CHARACTERS = 90;
/** Graphviz refuses a string of more than 16,384 bytes. */
const MAX_LABEL_CHARACTERS = 2500;
/** As much as fits on a line, up to a space if there is one. */
const WRAPPED_LINE = new RegExp(`.{1,${MAX_LINE_CHARACTERS}}(?: |$)|.{${MAX_LINE_CHARACTERS}}`, 'gu');
const END_OF_FLUSH_LEFT_LINE = '\\l';

const DEFAULT_STYLES = [
  'node [shape=box, fontname="Helvetica", fontsize=10];',
  'edge [fontname="Helvetica", fontsize=10];',
];

/** Graphviz reads backslashes and HTML entities in any label. */
function escapeLine(line: string): string {
  return line.replace(/[\\"]/g, '\\$&').replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}

/** The attribute that shows some lines, wrapped and flush left. */
function labelAttribute(lines: readonly string[]): string {
  const printable = lines.map((line) => line.replace(/\p{Cc}/gu, ' '));
  const text = abridge(printable.join('\n'), MAX_LABEL_CHARACTERS);
  const wrapped = text.split('\n').flatMap((line) => line.match(WRAPPED_LINE) ?? []);
  return `label="${wrapped.map((line) => escapeLine(line) + END_OF_FLUSH_LEFT_LINE).join('')}"`;
}

function edgeStatement(from: number | string, to: number | string, rule: string): string {
  return `s${from} -> s${to} [${labelAttribute([rule])}];`;
}

function digraph(name: string, statements: readonly string[]): string[] {
  const body = [...DEFAULT_STYLES, ...statements].map((statement) => `  ${statement}`);
  return [`digraph ${name} {`, ...body, '}'];
}

/** The state that violates the property is outlined in red. */
function stepNode({ steps, signals, property }: TraceFile, index: number): string {
  const { time, changes, propositions } = steps[index];
  const number = signals ? `scan ${index + 1}` : `step ${index}`;
  const title = time === undefined ? number : `${number}, time ${time}`;
  const attributes = [labelAttribute([title, ...describeChanges(changes, index > 0), ...propositions])];
  if (property !== undefined && index === steps.length - 1) attributes.push('color=red', 'penwidth=2');
  return `s${index} [${attributes.join(', ')}];`;
}

/** In a trace with a loop, the last state is an earlier one again. It gets no node, and its edge leads back. */
export function traceDot(trace: TraceFile): string[] {
  const { steps, loop, property } = trace;
  const last = steps.length - 1;
  const nodes: string[] = [];
  const edges: string[] = [];
  for (const [index, { rule }] of steps.entries()) {
    const closesLoop = loop !== undefined && index === last;
    if (!closesLoop) nodes.push(stepNode(trace, index));
    if (index > 0) edges.push(edgeStatement(index - 1, closesLoop ? loop : index, rule ?? ''));
  }
  return digraph('trace', [`${labelAttribute([property ?? ''])};`, 'labelloc=t;', ...nodes, ...edges]);
}

/** An initial state has a double outline, and a deadlock a red one. */
export function stateGraphDot(graph: StateGraph): string[] {
  const nodes = graph.mapNodes((state, { label, initial, deadlock }) => {
    const attributes = [labelAttribute([label])];
    if (initial) attributes.push('peripheries=2');
    if (deadlock) attributes.push('color=red');
    return `s${state} [${attributes.join(', ')}];`;
  });
  const edges = graph.mapEdges((_, { label }, from, to) => edgeStatement(from, to, label));
  return digraph('states', [...nodes, ...edges]);
}
