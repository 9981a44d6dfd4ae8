// Traces and state graphs for Graphviz.

import type { TraceFile } from '../../api/traces/trace-file.js';
import { abridge } from '../../io/text.js';
import type { StateGraph } from '../../lang/verify/checking/state-graph.js';
import { describeChanges } from '../text/changes.js';

const COLUMNS = 90;
/** Graphviz refuses a string of more than 16,384 bytes. */
const MAX_CHARACTERS = 2500;

/** Flush left. Graphviz reads entities and backslashes in any label. */
function label(lines: readonly string[]): string {
  const text = abridge(lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n'), MAX_CHARACTERS);
  const wrapped = text
    .split('\n')
    .flatMap((line) => line.match(new RegExp(`.{1,${COLUMNS}}(?: |$)|.{${COLUMNS}}`, 'gu')) ?? []);
  return `"${wrapped.map((line) => `${line.replace(/[\\"]/g, '\\$&').replaceAll('&', '&amp;').replaceAll('<', '&lt;')}\\l`).join('')}"`;
}

const graph = (name: string, lines: readonly string[]): string[] => [
  `digraph ${name} {`,
  ...[
    'node [shape=box, fontname="Helvetica", fontsize=10];',
    'edge [fontname="Helvetica", fontsize=10];',
    ...lines,
  ].map((line) => `  ${line}`),
  '}',
];

export function traceDot({ steps, loop, signals, property }: TraceFile): string[] {
  const shown = loop === undefined ? steps : steps.slice(0, -1);
  const nodes = shown.map(({ time, changes, propositions }, index) => {
    const title = `${signals ? `scan ${index + 1}` : `step ${index}`}${time === undefined ? '' : `, time ${time}`}`;
    const isViolation = property !== undefined && index === steps.length - 1;
    return `s${index} [label=${label([title, ...describeChanges(changes, index > 0), ...propositions])}${isViolation ? ', color=red, penwidth=2' : ''}];`;
  });
  const edges = steps
    .slice(1)
    .map(
      ({ rule }, index) =>
        `s${index} -> s${index + 1 < shown.length ? index + 1 : loop} [label=${label([rule ?? ''])}];`,
    );
  return graph('trace', [`label=${label([property ?? ''])};`, 'labelloc=t;', ...nodes, ...edges]);
}

export function stateGraphDot(states: StateGraph): string[] {
  return graph('states', [
    ...states.mapNodes(
      (state, { label: text, initial, deadlock }) =>
        `s${state} [label=${label([text])}${initial ? ', peripheries=2' : ''}${deadlock ? ', color=red' : ''}];`,
    ),
    ...states.mapEdges((_, { label: rule }, from, to) => `s${from} -> s${to} [label=${label([rule])}];`),
  ]);
}
