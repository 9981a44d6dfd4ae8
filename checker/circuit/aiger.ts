// Converts between a `Circuit` and the AIGER format, ASCII and binary: Biere, Heljanko and Wieringa, "AIGER 1.9 and
// beyond" (2011). A file encodes literals as a circuit does, but numbers its nodes in its own way.

import type { InputError } from '../../io/diagnostic.js';
import { required } from '../../io/required.js';
import type { Budget } from '../core/budget.js';
import { type AigerRow, type AigerSections, parseAiger } from './aiger-parser.js';
import {
  Circuit,
  CONSTANT_NODE,
  HIGH,
  isNegated,
  type Latch,
  type Literal,
  literalOf,
  LOW,
  type NamedLiteral,
  negatedIf,
  nodeOf,
} from './circuit.js';

export interface AigerModel {
  readonly circuit: Circuit;
  /** Each is true where a property is broken. */
  readonly bad: readonly NamedLiteral[];
  /** How many outputs are not properties. If a file has a section of bad states, none of its outputs is one. */
  readonly otherOutputs: number;
  /** An error at the first constraint. */
  constraintError(message: string): InputError;
}

/** A literal in the file's numbering of the nodes. */
type FileLiteral = number;

/** Builds the circuit that the sections of a file describe. */
class CircuitBuilder {
  /** By the file's node: the row that defines it. */
  private readonly definitions = new Map<number, AigerRow>();
  /** By the file's node: what it has become in the circuit. */
  private readonly built = new Map<number, Literal>([[CONSTANT_NODE, LOW]]);

  constructor(private readonly file: AigerSections) {}

  build(budget: Budget): AigerModel {
    const { inputs, latches, gates, outputs, bad, constraints, errorAt } = this.file;
    for (const row of [inputs, latches, gates].flat()) this.define(row);
    const circuit = new Circuit(budget);
    inputs.forEach((row, index) => this.addInput(circuit, row, index));
    latches.forEach((row, index) => this.addLatch(circuit, row, index));
    for (const row of gates) this.resolve(circuit, row.numbers[0], row);
    latches.forEach((row, index) => {
      circuit.latches[index].next = this.resolve(circuit, row.numbers[1], row);
    });
    for (const constraint of this.resolveNamed(circuit, constraints, 'c')) circuit.constraints.push(constraint);
    const hasBadSection = bad.length > 0;
    return {
      circuit,
      bad: hasBadSection ? this.resolveNamed(circuit, bad, 'b') : this.resolveNamed(circuit, outputs, 'o'),
      otherOutputs: hasBadSection ? outputs.length : 0,
      constraintError: (message) => errorAt(message, constraints[0].offset),
    };
  }

  private define(row: AigerRow): void {
    const [own] = row.numbers;
    if (nodeOf(own) === CONSTANT_NODE || isNegated(own) || this.definitions.has(nodeOf(own)))
      throw this.file.errorAt(`${own} cannot be defined: it is constant, negated, or defined already`, row.offset);
    this.definitions.set(nodeOf(own), row);
  }

  private addInput(circuit: Circuit, { numbers: [own] }: AigerRow, index: number): void {
    this.built.set(nodeOf(own), circuit.input(this.nameOf('i', index)));
  }

  /** A latch that is reset to its own literal has no initial value. */
  private addLatch(circuit: Circuit, { numbers: [own, , reset = LOW], offset }: AigerRow, index: number): void {
    if (reset > HIGH && reset !== own) throw this.file.errorAt('a latch starts as 0, 1, or itself', offset);
    const latch = circuit.latch(this.nameOf('l', index), reset === own ? undefined : reset === HIGH);
    this.built.set(nodeOf(own), latch.current);
  }

  private resolveNamed(circuit: Circuit, rows: readonly AigerRow[], section: string): NamedLiteral[] {
    return rows.map((row, index) => ({
      name: this.nameOf(section, index),
      literal: this.resolve(circuit, row.numbers[0], row),
    }));
  }

  /**
   * The circuit's literal for one that the row `user` reads. In an ASCII file the gates may come in any order, so those
   * that are missing are built here, depth first and without recursion.
   */
  private resolve(circuit: Circuit, literal: FileLiteral, user: AigerRow): Literal {
    const { built, definitions, file } = this;
    const path = built.has(nodeOf(literal)) ? [] : [nodeOf(literal)];
    while (path.length > 0) {
      const node = path[path.length - 1];
      const row = definitions.get(node);
      if (row === undefined) {
        const reader = definitions.get(path[path.length - 2]) ?? user;
        throw file.errorAt(`${literalOf(node)} is not defined`, reader.offset);
      }
      if (path.length > file.gates.length) throw file.errorAt('the gates form a cycle', row.offset);
      const [, left, right] = row.numbers;
      if (!built.has(nodeOf(left))) path.push(nodeOf(left));
      else if (!built.has(nodeOf(right))) path.push(nodeOf(right));
      else {
        built.set(node, circuit.and(this.translate(left), this.translate(right)));
        path.pop();
      }
    }
    return this.translate(literal);
  }

  private translate(literal: FileLiteral): Literal {
    return negatedIf(required(this.built.get(nodeOf(literal)), 'a node of the AIGER file'), isNegated(literal));
  }

  private nameOf(section: string, index: number): string {
    const key = `${section}${index}`;
    return this.file.symbols.get(key) ?? key;
  }
}

/** @internal */
export function readAiger(name: string, bytes: Buffer, budget: Budget): AigerModel {
  return new CircuitBuilder(parseAiger(name, bytes)).build(budget);
}

/** A gate as it is written. The binary format needs `output > left >= right`. */
interface FileGate {
  readonly output: FileLiteral;
  readonly left: FileLiteral;
  readonly right: FileLiteral;
}

type Renumbering = (literal: Literal) => FileLiteral;

/** Numbers the inputs first, then the latches, and then the gates, as the binary format requires. */
function renumberingOf(circuit: Circuit, gateNodes: readonly number[]): Renumbering {
  const order = [...circuit.inputs, ...circuit.latches].map(({ node }) => node).concat(gateNodes);
  const fileNodes = new Int32Array(circuit.size);
  order.forEach((node, index) => {
    fileNodes[node] = index + 1;
  });
  return (literal) => negatedIf(literalOf(fileNodes[nodeOf(literal)]), isNegated(literal));
}

function fileGateOf(circuit: Circuit, node: number, renumber: Renumbering): FileGate {
  const first = renumber(circuit.left[node]);
  const second = renumber(circuit.right[node]);
  return { output: renumber(literalOf(node)), left: Math.max(first, second), right: Math.min(first, second) };
}

function latchLine({ current, next, initial }: Latch, renumber: Renumbering, binary: boolean): string {
  const numbers = binary ? [renumber(next)] : [renumber(current), renumber(next)];
  if (initial === undefined) numbers.push(renumber(current));
  else if (initial) numbers.push(HIGH);
  return numbers.join(' ');
}

/** Seven bits to a byte, lowest first, with the top bit set in every byte but the last. */
function deltaBytes(delta: number): number[] {
  return delta < 128 ? [delta] : [(delta & 127) | 128, ...deltaBytes(delta >> 7)];
}

function gateBytes(gates: readonly FileGate[], binary: boolean): Buffer {
  if (!binary) return lineBytes(gates.map(({ output, left, right }) => `${output} ${left} ${right}`));
  return Buffer.from(
    gates.flatMap(({ output, left, right }) => [...deltaBytes(output - left), ...deltaBytes(left - right)]),
  );
}

function symbolLines(section: string, named: readonly { name: string }[]): string[] {
  return named.map(({ name }, index) => `${section}${index} ${name.replace(/\s/g, ' ')}`);
}

function lineBytes(lines: readonly string[]): Buffer {
  return Buffer.from(lines.map((line) => `${line}\n`).join(''));
}

/** Without constraints the properties are written as plain outputs, which every tool reads. @internal */
export function aigerBytes(circuit: Circuit, bad: readonly NamedLiteral[], binary: boolean): Buffer {
  const { inputs, latches, constraints } = circuit;
  const gateNodes = [...circuit.left.keys()].filter((node) => circuit.isGate(node));
  const renumber = renumberingOf(circuit, gateNodes);
  const gates = gateNodes.map((node) => fileGateOf(circuit, node, renumber));
  const hasBadSection = constraints.length > 0;
  const outputCount = hasBadSection ? 0 : bad.length;
  const header = [binary ? 'aig' : 'aag', circuit.size - 1, inputs.length, latches.length, outputCount, gates.length];
  if (hasBadSection) header.push(bad.length, constraints.length);
  const beforeGates = [
    header.join(' '),
    ...(binary ? [] : inputs.map(({ node }) => String(renumber(literalOf(node))))),
    ...latches.map((latch) => latchLine(latch, renumber, binary)),
    ...[...bad, ...constraints].map(({ literal }) => String(renumber(literal))),
  ];
  const symbols = [
    ...symbolLines('i', inputs),
    ...symbolLines('l', latches),
    ...symbolLines(hasBadSection ? 'b' : 'o', bad),
    ...symbolLines('c', constraints),
  ];
  return Buffer.concat([lineBytes(beforeGates), gateBytes(gates, binary), lineBytes(symbols)]);
}
