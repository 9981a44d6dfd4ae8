// The AIGER format, ASCII and binary: Biere, Heljanko and Wieringa, "AIGER 1.9 and beyond" (2011).

import { InputError } from '../../io/diagnostic.js';
import { decodeSource } from '../../io/files.js';
import { abridge } from '../../io/text.js';
import type { Budget } from '../core/budget.js';
import { Circuit, LOW, type NamedLiteral, type Literal } from './circuit.js';

export interface AigerModel {
  readonly circuit: Circuit;
  /** Each is true where a property is broken. */
  readonly bad: readonly NamedLiteral[];
  /** Outputs that are not properties, because the file lists those apart. */
  readonly otherOutputs: number;
  /** An error at the first constraint. */
  constraintError(message: string): InputError;
}

const MAX_NODES = 2 ** 23;
/** In a binary file they take no bytes, so a short one could claim any number. */
const MAX_INPUTS = 2 ** 20;
const NEWLINE = 10;

class Lines {
  at = 0;
  /** Where the line last read starts. */
  start = 0;

  constructor(
    private readonly name: string,
    readonly bytes: Buffer,
  ) {}

  error(message: string, offset = this.start): InputError {
    return new InputError(message, { source: { name: this.name, text: this.bytes.toString('latin1') }, offset });
  }

  next(): string {
    this.start = this.at;
    const end = this.bytes.indexOf(NEWLINE, this.at);
    this.at = end === -1 ? this.bytes.length : end + 1;
    return this.bytes.toString('utf8', this.start, this.at).trim();
  }

  numbers(what: string, least: number, most: number, greatest: number, line = this.next()): number[] {
    if (this.start === this.bytes.length) throw this.error(`the file ends where ${what} should be`);
    const words = line.split(/\s+/);
    if (words.length < least || words.length > most || words.some((word) => !/^\d+$/.test(word)))
      throw this.error(`expected ${what}`);
    const large = words.find((word) => Number(word) > greatest);
    if (large !== undefined)
      throw this.error(`${abridge(large, 30)} is too large for ${what}: the most is ${greatest}`);
    return words.map(Number);
  }

  /** A number in seven bits a byte. */
  packed(greatest: number): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      if (this.at === this.bytes.length) throw this.error('the file ends within its gates', 0);
      const byte = this.bytes[this.at++];
      value += (byte & 127) * scale;
      if (!(value <= greatest)) throw this.error(`the gate at byte ${this.at} reads a signal below 0`, 0);
      if (byte < 128) return value;
    }
  }
}

interface Row {
  readonly numbers: readonly number[];
  readonly offset: number;
}

function readSymbols(lines: Lines, counts: Readonly<Record<string, number>>): Map<string, string> {
  const symbols = new Map<string, string>();
  for (let line; lines.at < lines.bytes.length && (line = lines.next()) !== 'c';) {
    const [, kind, index, name] = /^([ilobc])(\d+)\s(.+)$/.exec(line) ?? [];
    if (Number(index) < counts[kind]) symbols.set(kind + index, name);
    else if (line !== '') throw lines.error('expected the name of a signal, or `c` before comments');
  }
  return symbols;
}

/** @internal */
export function readAiger(name: string, bytes: Buffer, budget: Budget): AigerModel {
  const isBinary = bytes.toString('latin1', 0, 4) === 'aig ';
  const lines = new Lines(name, isBinary ? bytes : Buffer.from(decodeSource(name, bytes).text.trimStart()));
  const header = lines.next();
  if (!/^a[ai]g\s/.test(header)) throw lines.error('an AIGER file starts with `aag` or `aig`');
  const counts = lines.numbers('a header with five to nine counts', 5, 9, MAX_NODES, header.slice(3).trim());
  const [nodes, i, l, o, a, b = 0, c = 0, justice = 0, fairness = 0] = counts;
  if (justice + fairness > 0) throw lines.error('justice and fairness properties are not supported');
  if (i > MAX_INPUTS) throw lines.error(`there are more than ${MAX_INPUTS} inputs`);
  if (o + b === 0) throw lines.error('there is nothing to check: the circuit has no output');
  if (isBinary ? nodes !== i + l + a : nodes < i + l + a) throw lines.error("the header's counts do not add up");
  const rows = (count: number, read: (index: number) => number[]): Row[] => {
    const all: Row[] = [];
    while (all.length < count) all.push({ numbers: read(all.length), offset: lines.start });
    return all;
  };
  const signals = (what: string, least: number, most = least): number[] =>
    lines.numbers(what, least, most, 2 * nodes + 1);
  const inputs = rows(i, (index) => (isBinary ? [2 * index + 2] : signals('an input', 1)));
  const latches = rows(l, (index) =>
    isBinary ? [2 * (i + index + 1), ...signals('a latch', 1, 2)] : signals('a latch', 2, 3),
  );
  const [outputs, bad, constraints] = [o, b, c].map((count) => rows(count, () => signals('a signal', 1)));
  const gates = rows(a, (index) => {
    if (!isBinary) return signals('a gate', 3);
    const own = 2 * (i + l + index + 1);
    const left = own - lines.packed(own);
    return [own, left, left - lines.packed(left)];
  });
  const symbols = readSymbols(lines, { i, l, o, b, c });
  const nameOf = (key: string): string => symbols.get(key) ?? key;

  const definitions = new Map<number, Row>();
  for (const row of [inputs, latches, gates].flat()) {
    const [own] = row.numbers;
    if (own < 2 || own & 1 || definitions.has(own >> 1))
      throw lines.error(`${own} cannot be defined: it is constant, negated, or defined already`, row.offset);
    definitions.set(own >> 1, row);
  }
  const circuit = new Circuit(budget);
  const built = new Map<number, Literal>([[0, LOW]]);
  inputs.forEach(({ numbers }, index) => built.set(numbers[0] >> 1, circuit.input(nameOf(`i${index}`))));
  latches.forEach(({ numbers: [own, , reset = 0], offset }, index) => {
    if (reset > 1 && reset !== own) throw lines.error('a latch starts as 0, 1, or itself', offset);
    built.set(own >> 1, 2 * circuit.latch(nameOf(`l${index}`), reset === own ? undefined : reset === 1).node);
  });
  const known = (signal: number): Literal => (built.get(signal >> 1) as Literal) ^ (signal & 1);
  // In an ASCII file the gates may come in any order.
  const resolve = (signal: number, user: Row): Literal => {
    for (const path = built.has(signal >> 1) ? [] : [signal >> 1]; path.length > 0;) {
      const node = path[path.length - 1];
      const row = definitions.get(node);
      if (row === undefined)
        throw lines.error(`${2 * node} is not defined`, (definitions.get(path[path.length - 2]) ?? user).offset);
      if (path.length > a) throw lines.error('the gates form a cycle', row.offset);
      const [, left, right] = row.numbers;
      if (!built.has(left >> 1)) path.push(left >> 1);
      else if (!built.has(right >> 1)) path.push(right >> 1);
      else built.set(path.pop() as number, circuit.and(known(left), known(right)));
    }
    return known(signal);
  };
  for (const row of gates) resolve(row.numbers[0], row);
  latches.forEach((row, index) => (circuit.latches[index].next = resolve(row.numbers[1], row)));
  const named = (list: Row[], kind: string): NamedLiteral[] =>
    list.map((row, index) => ({ name: nameOf(kind + index), literal: resolve(row.numbers[0], row) }));
  for (const constraint of named(constraints, 'c')) circuit.constraints.push(constraint);
  return {
    circuit,
    bad: b > 0 ? named(bad, 'b') : named(outputs, 'o'),
    otherOutputs: b > 0 ? o : 0,
    constraintError: (message) => lines.error(message, constraints[0].offset),
  };
}

/** Without constraints the properties are plain outputs, which every tool reads. @internal */
export function aigerBytes(circuit: Circuit, bad: readonly NamedLiteral[], binary: boolean): Buffer {
  const { inputs, latches, constraints } = circuit;
  const gates = [...circuit.left.keys()].filter((node) => circuit.isGate(node));
  const numbers = new Int32Array(circuit.size);
  [...inputs.map(({ node }) => node), ...latches.map(({ node }) => node), ...gates].forEach(
    (node, index) => (numbers[node] = 2 * index + 2),
  );
  const numberOf = (signal: Literal): number => numbers[signal >> 1] ^ (signal & 1);
  const text = (lines: readonly string[]): Buffer => Buffer.from(lines.map((line) => `${line}\n`).join(''));
  const counts =
    constraints.length > 0 ? [0, gates.length, bad.length, constraints.length] : [bad.length, gates.length];
  const gateRows = gates.map((node) => {
    const [left, right] = [numberOf(circuit.left[node]), numberOf(circuit.right[node])];
    return [numbers[node], Math.max(left, right), Math.min(left, right)];
  });
  const packed = (value: number): number[] => (value < 128 ? [value] : [(value & 127) | 128, ...packed(value >> 7)]);
  const symbols = (kind: string, list: readonly { name: string }[]): string[] =>
    list.map(({ name }, index) => `${kind}${index} ${name.replace(/\s/g, ' ')}`);
  return Buffer.concat([
    text([
      [binary ? 'aig' : 'aag', circuit.size - 1, inputs.length, latches.length, ...counts].join(' '),
      ...(binary ? [] : inputs.map(({ node }) => String(numbers[node]))),
      ...latches.map(({ node, next, initial }) => {
        const reset = initial === undefined ? [numbers[node]] : initial ? [1] : [];
        return [...(binary ? [] : [numbers[node]]), numberOf(next), ...reset].join(' ');
      }),
      ...[...bad, ...constraints].map(({ literal: signal }) => String(numberOf(signal))),
    ]),
    binary
      ? Buffer.from(gateRows.flatMap(([own, left, right]) => [...packed(own - left), ...packed(left - right)]))
      : text(gateRows.map((row) => row.join(' '))),
    text([
      ...symbols('i', inputs),
      ...symbols('l', latches),
      ...symbols(constraints.length > 0 ? 'b' : 'o', bad),
      ...symbols('c', constraints),
    ]),
  ]);
}
