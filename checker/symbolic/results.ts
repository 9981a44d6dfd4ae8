// Turns the prover's decisions into results, and converts between its witnesses, which speak of nodes, and traces,
// which speak of names.

import { optionName } from '../../io/option-names.js';
import { required } from '../../io/required.js';
import type { Circuit, Literal } from '../circuit/circuit.js';
import type { AuditResult } from '../core/result.js';
import { type Change, NOT_VIOLATED, type Retracing, type Step, type Trace } from '../core/trace.js';
import type { Witness } from './engine.js';
import type { Decision } from './prover.js';
import { replayWitness } from './simulation.js';

/** The part of a result that is the same whatever the circuit was made from. */
export function resultOf(name: string, decision: Decision, assumptions: readonly string[]): AuditResult {
  const result = { name, verdict: decision.verdict, assumptions, notes: [] };
  if (decision.verdict === 'unknown') return { ...result, reason: decision.reason, depth: decision.stepsCleared };
  if (decision.verdict === 'holds') {
    const { engine, depth, lemmas } = decision.proof;
    return { ...result, engine, inductionDepth: depth, lemmas };
  }
  if (decision.isShortest) return { ...result, engine: 'bmc' };
  const options = `${optionName('engine')} bmc ${optionName('maxDepth')} N`;
  const note = `there may be a shorter trace, which \`${options}\` looks for without a limit`;
  return { ...result, engine: 'pdr', notes: [note] };
}

/** The names of the inputs and latches, by node. A name that is used again gets a number. */
export function namesOf({ inputs, latches }: Circuit): Map<number, string> {
  const names = new Map<number, string>();
  const uses = new Map<string, number>();
  for (const { node, name } of [...inputs, ...latches]) {
    const count = (uses.get(name) ?? 0) + 1;
    uses.set(name, count);
    names.set(node, count === 1 ? name : `${name} (${count})`);
  }
  return names;
}

/** The choices that a stored trace made. Names that the circuit does not have are passed over. */
export function witnessOfTrace(circuit: Circuit, { start, steps }: Trace): Witness {
  const nodeByName = new Map([...namesOf(circuit)].map(([node, name]) => [name, node]));
  const nodesNamed = (names: readonly string[] = []): number[] => names.flatMap((name) => nodeByName.get(name) ?? []);
  return {
    start: nodesNamed(start),
    inputs: steps.map(({ inputs }) => nodesNamed(inputs).filter((node) => !circuit.latchAt.has(node))),
  };
}

/** Makes the choices of a stored trace again, and tells whether they still break the property in some step. */
export function retraceCircuit(circuit: Circuit, property: Literal, stored: Trace): Retracing {
  const witness = witnessOfTrace(circuit, stored);
  let isViolated = false;
  replayWitness(circuit, witness, property, (simulation) => {
    if (simulation.wordOf(property) === 0) isViolated = true;
  });
  const trace = circuitTrace(circuit, witness, property);
  const obstacle = trace.steps.length < stored.steps.length ? 'its inputs break a constraint' : NOT_VIOLATED;
  return { trace, obstacle: isViolated ? undefined : obstacle };
}

/** An input or a latch, with its value in each step of a run. */
interface Waveform {
  readonly node: number;
  readonly name: string;
  readonly role: 'input' | 'coil';
  readonly values: boolean[];
}

/** An input is worth showing if it is ever true, and a latch if it ever changes. */
function isWorthShowing({ role, values }: Waveform): boolean {
  return role === 'input' ? values.includes(true) : values.some((value) => value !== values[0]);
}

/** In the first step, every value counts as a change. */
function changesIn(waveforms: readonly Waveform[], step: number): Change[] {
  return waveforms.flatMap(({ name, values }) => {
    const before = step === 0 ? undefined : values[step - 1];
    return before === values[step] ? [] : { attribute: name, from: before?.toString(), to: String(values[step]) };
  });
}

function traceStep(waveforms: readonly Waveform[], step: number, inputs: string[]): Step {
  const trueNames = waveforms.filter(({ values }) => values[step]).map(({ name }) => name);
  return {
    state: trueNames.join(', '),
    propositions: [],
    changes: changesIn(waveforms, step),
    values: Object.fromEntries(waveforms.map(({ name, values }) => [name, values[step]])),
    inputs,
  };
}

/**
 * A run as a trace. It shows only inputs and latches that the property depends on, and ends where a constraint fails.
 */
export function circuitTrace(circuit: Circuit, witness: Witness, property: Literal): Trace {
  const cone = circuit.cone([property], true);
  const names = namesOf(circuit);
  const waveforms = [...names]
    .filter(([node]) => cone.has(node))
    .map(([node, name]): Waveform => ({ node, name, role: circuit.latchAt.has(node) ? 'coil' : 'input', values: [] }));
  let length = 0;
  replayWitness(circuit, witness, property, ({ words }) => {
    for (const { node, values } of waveforms) values.push(words[node] !== 0);
    length++;
  });
  const shown = waveforms.filter(isWorthShowing);
  const named = (nodes: readonly number[]): string[] =>
    nodes.map((node) => required(names.get(node), 'the name of an input or a latch'));
  return {
    steps: Array.from({ length }, (_, step) => traceStep(shown, step, named(witness.inputs[step]))),
    signals: shown.map(({ name, role }) => ({ name, role })),
    start: named(witness.start),
  };
}
