import type { Circuit, Literal } from '../circuit/circuit.js';
import type { AuditResult } from '../core/result.js';
import { NOT_VIOLATED, type Retracing, type Step, type Trace } from '../core/trace.js';
import type { Witness } from './engine.js';
import type { Decision } from './prover.js';
import { replayWitness } from './simulation.js';

/** All of a result that does not depend on the front end. */
export function resultOf(name: string, decision: Decision, assumptions: readonly string[]): AuditResult {
  const result = { name, verdict: decision.verdict, assumptions, notes: [] };
  if (decision.verdict === 'unknown') return { ...result, reason: decision.reason, depth: decision.stepsCleared };
  if (decision.verdict === 'violated')
    return decision.isShortest
      ? { ...result, engine: 'bmc' }
      : {
          ...result,
          engine: 'pdr',
          notes: ['there may be a shorter trace, which `--engine bmc --max-depth N` looks for without a limit'],
        };
  const { engine, depth, lemmas } = decision.proof;
  return { ...result, engine, inductionDepth: depth, lemmas };
}

/** By node, for inputs and latches. A name that is used again gets a number. */
export function namesOf({ inputs, latches }: Circuit): Map<number, string> {
  const uses = new Map<string, number>();
  return new Map(
    [...inputs, ...latches].map(({ node, name }) => {
      const count = (uses.get(name) ?? 0) + 1;
      uses.set(name, count);
      return [node, count === 1 ? name : `${name} (${count})`];
    }),
  );
}

/** The choices that the steps of a stored trace made. */
export function witnessOf(circuit: Circuit, { start, steps }: Trace): Witness {
  const nodes = new Map([...namesOf(circuit)].map(([node, name]) => [name, node]));
  const named = (names: readonly string[] = []): number[] => names.flatMap((name) => nodes.get(name) ?? []);
  return {
    start: named(start),
    inputs: steps.map(({ inputs }) => named(inputs).filter((node) => !circuit.latchAt.has(node))),
  };
}

export function retraceCircuit(circuit: Circuit, property: Literal, stored: Trace): Retracing {
  const witness = witnessOf(circuit, stored);
  let isViolated = false;
  replayWitness(circuit, witness, property, (simulation) => (isViolated ||= simulation.wordOf(property) === 0));
  const trace = circuitTrace(circuit, witness, property);
  const obstacle = trace.steps.length < stored.steps.length ? 'its inputs break a constraint' : NOT_VIOLATED;
  return { trace, obstacle: isViolated ? undefined : obstacle };
}

/** With the inputs that are ever true, and the latches that change, as far as the property depends on them. */
export function circuitTrace(circuit: Circuit, witness: Witness, property: Literal): Trace {
  const cone = circuit.cone([property], true);
  const names = namesOf(circuit);
  const all = [...names]
    .filter(([node]) => cone.has(node))
    .map(([node, name]) => ({ node, name, role: circuit.latchAt.has(node) ? ('coil' as const) : ('input' as const) }));
  const rows: boolean[][] = [];
  replayWitness(circuit, witness, property, ({ words }) => rows.push(all.map(({ node }) => words[node] !== 0)));
  const shown = [...all.keys()].filter((i) => rows.some((row) => row[i] !== (all[i].role === 'coil' && rows[0][i])));
  const named = (nodes: readonly number[]): string[] => nodes.map((node) => names.get(node) as string);
  const steps = rows.map((row, step): Step => ({
    state: shown.flatMap((i) => (row[i] ? all[i].name : [])).join(', '),
    propositions: [],
    changes: shown.flatMap((i) =>
      rows[step - 1]?.[i] === row[i]
        ? []
        : { attribute: all[i].name, from: rows[step - 1]?.[i].toString(), to: String(row[i]) },
    ),
    values: Object.fromEntries(shown.map((i) => [all[i].name, row[i]])),
    inputs: named(witness.inputs[step]),
  }));
  return {
    steps,
    signals: shown.map((i) => ({ name: all[i].name, role: all[i].role })),
    start: named(witness.start),
  };
}
