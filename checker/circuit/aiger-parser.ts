// Cuts an AIGER file, ASCII or binary, into its sections of numbers. What the numbers mean is left to aiger.ts.
// The format is that of Biere, Heljanko and Wieringa, "AIGER 1.9 and beyond" (2011).

import { InputError } from '../../io/diagnostic.js';
import { decodeSource } from '../../io/files.js';
import { abridge } from '../../io/text.js';
import { literalOf } from './circuit.js';

const MAX_NODES = 2 ** 23;
/** In a binary file inputs take no bytes, so a short file could claim any number of them. */
const MAX_INPUTS = 2 ** 20;
const NEWLINE = 10;

/** One line of a section, with what a binary file leaves implicit filled in. Its literals are the file's own. */
export interface AigerRow {
  readonly numbers: readonly number[];
  /** Where it is in the file, for messages. */
  readonly offset: number;
}

export interface AigerSections {
  /** Each has the input's literal. */
  readonly inputs: readonly AigerRow[];
  /** Each has the latch's literal, its next value, and perhaps its initial value. */
  readonly latches: readonly AigerRow[];
  readonly outputs: readonly AigerRow[];
  readonly bad: readonly AigerRow[];
  readonly constraints: readonly AigerRow[];
  /** Each has the gate's literal, and the two that it reads. */
  readonly gates: readonly AigerRow[];
  /** Names by the letter of a section and a position in it, such as `i0` for the first input. */
  readonly symbols: ReadonlyMap<string, string>;
  errorAt(message: string, offset: number): InputError;
}

/** The counts in the first line. */
interface Header {
  readonly nodes: number;
  readonly inputs: number;
  readonly latches: number;
  readonly outputs: number;
  readonly gates: number;
  readonly bad: number;
  readonly constraints: number;
}

/** What a line of numbers must look like. */
interface LineFormat {
  /** What to call the line in a message. */
  readonly what: string;
  readonly minCount: number;
  readonly maxCount: number;
}

const HEADER_LINE: LineFormat = { what: 'a header with five to nine counts', minCount: 5, maxCount: 9 };
const INPUT_LINE: LineFormat = { what: 'an input', minCount: 1, maxCount: 1 };
const LATCH_LINE: LineFormat = { what: 'a latch', minCount: 2, maxCount: 3 };
const BINARY_LATCH_LINE: LineFormat = { what: 'a latch', minCount: 1, maxCount: 2 };
const LITERAL_LINE: LineFormat = { what: 'a signal', minCount: 1, maxCount: 1 };
const GATE_LINE: LineFormat = { what: 'a gate', minCount: 3, maxCount: 3 };

/** A position in the file, which moves on by lines or by bytes. */
class Cursor {
  private position = 0;
  /** Where the line last read starts. */
  lineStart = 0;

  constructor(
    private readonly name: string,
    private readonly bytes: Buffer,
  ) {}

  get isAtEnd(): boolean {
    return this.position === this.bytes.length;
  }

  error(message: string, offset = this.lineStart): InputError {
    return new InputError(message, { source: { name: this.name, text: this.bytes.toString('latin1') }, offset });
  }

  readLine(): string {
    this.lineStart = this.position;
    const end = this.bytes.indexOf(NEWLINE, this.position);
    this.position = end === -1 ? this.bytes.length : end + 1;
    return this.bytes.toString('utf8', this.lineStart, this.position).trim();
  }

  /** The numbers in `text`, which is all or part of the line last read. */
  parseNumbers(text: string, { what, minCount, maxCount }: LineFormat, maxValue: number): number[] {
    if (this.lineStart === this.bytes.length) throw this.error(`the file ends where ${what} should be`);
    const words = text.split(/\s+/);
    if (words.length < minCount || words.length > maxCount || words.some((word) => !/^\d+$/.test(word)))
      throw this.error(`expected ${what}`);
    const large = words.find((word) => Number(word) > maxValue);
    if (large !== undefined)
      throw this.error(`${abridge(large, 30)} is too large for ${what}: the most is ${maxValue}`);
    return words.map(Number);
  }

  /**
   * Reads how far an operand of a binary gate is below the literal before it. The number is written seven bits to a
   * byte, lowest first, with the top bit set in every byte but the last.
   */
  readDelta(maxValue: number): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      if (this.isAtEnd) throw this.error('the file ends within its gates', 0);
      const byte = this.bytes[this.position];
      this.position++;
      value += (byte & 127) * scale;
      // A very long number overflows to NaN, which must be refused too.
      if (!(value <= maxValue)) throw this.error(`the gate at byte ${this.position} reads a signal below 0`, 0);
      if (byte < 128) return value;
    }
  }
}

function readHeader(cursor: Cursor, isBinary: boolean): Header {
  const line = cursor.readLine();
  if (!/^a[ai]g\s/.test(line)) throw cursor.error('an AIGER file starts with `aag` or `aig`');
  const counts = cursor.parseNumbers(line.slice(3).trim(), HEADER_LINE, MAX_NODES);
  const [nodes, inputs, latches, outputs, gates, bad = 0, constraints = 0, justice = 0, fairness = 0] = counts;
  if (justice + fairness > 0) throw cursor.error('justice and fairness properties are not supported');
  if (inputs > MAX_INPUTS) throw cursor.error(`there are more than ${MAX_INPUTS} inputs`);
  if (outputs + bad === 0) throw cursor.error('there is nothing to check: the circuit has no output');
  // Only an ASCII file may leave some node numbers unused.
  const defined = inputs + latches + gates;
  if (isBinary ? nodes !== defined : nodes < defined) throw cursor.error("the header's counts do not add up");
  return { nodes, inputs, latches, outputs, gates, bad, constraints };
}

/** Reads the rows that follow the header. A binary file numbers its inputs, latches and gates in order, from 1. */
class RowReader {
  constructor(
    private readonly cursor: Cursor,
    private readonly header: Header,
    private readonly isBinary: boolean,
  ) {}

  readInputs(): AigerRow[] {
    return this.readRows(this.header.inputs, (index) =>
      this.isBinary ? [literalOf(1 + index)] : this.readLiterals(INPUT_LINE),
    );
  }

  readLatches(): AigerRow[] {
    const { inputs, latches } = this.header;
    return this.readRows(latches, (index) => {
      if (!this.isBinary) return this.readLiterals(LATCH_LINE);
      return [literalOf(1 + inputs + index), ...this.readLiterals(BINARY_LATCH_LINE)];
    });
  }

  /** Reads outputs, bad states or constraints, which are one literal each. */
  readSingles(count: number): AigerRow[] {
    return this.readRows(count, () => this.readLiterals(LITERAL_LINE));
  }

  readGates(): AigerRow[] {
    const { inputs, latches, gates } = this.header;
    return this.readRows(gates, (index) => {
      if (!this.isBinary) return this.readLiterals(GATE_LINE);
      const output = literalOf(1 + inputs + latches + index);
      const left = output - this.cursor.readDelta(output);
      const right = left - this.cursor.readDelta(left);
      return [output, left, right];
    });
  }

  private readRows(count: number, readNumbers: (index: number) => number[]): AigerRow[] {
    const rows: AigerRow[] = [];
    for (let index = 0; index < count; index++) {
      const numbers = readNumbers(index);
      rows.push({ numbers, offset: this.cursor.lineStart });
    }
    return rows;
  }

  private readLiterals(format: LineFormat): number[] {
    const maxLiteral = literalOf(this.header.nodes) + 1;
    return this.cursor.parseNumbers(this.cursor.readLine(), format, maxLiteral);
  }
}

/** Reads the symbol table, which ends with the file or with a line `c` that starts the comments. */
function readSymbols(cursor: Cursor, { inputs, latches, outputs, bad, constraints }: Header): Map<string, string> {
  const counts: Record<string, number> = { i: inputs, l: latches, o: outputs, b: bad, c: constraints };
  const symbols = new Map<string, string>();
  while (!cursor.isAtEnd) {
    const line = cursor.readLine();
    if (line === 'c') break;
    const [, section, index, name] = /^([ilobc])(\d+)\s(.+)$/.exec(line) ?? [];
    if (Number(index) < counts[section]) symbols.set(section + index, name);
    else if (line !== '') throw cursor.error('expected the name of a signal, or `c` before comments');
  }
  return symbols;
}

/** @internal */
export function parseAiger(name: string, bytes: Buffer): AigerSections {
  const isBinary = bytes.toString('latin1', 0, 4) === 'aig ';
  const cursor = new Cursor(name, isBinary ? bytes : Buffer.from(decodeSource(name, bytes).text.trimStart()));
  const header = readHeader(cursor, isBinary);
  const reader = new RowReader(cursor, header, isBinary);
  const inputs = reader.readInputs();
  const latches = reader.readLatches();
  const outputs = reader.readSingles(header.outputs);
  const bad = reader.readSingles(header.bad);
  const constraints = reader.readSingles(header.constraints);
  const gates = reader.readGates();
  const symbols = readSymbols(cursor, header);
  const errorAt = (message: string, offset: number): InputError => cursor.error(message, offset);
  return { inputs, latches, outputs, bad, constraints, gates, symbols, errorAt };
}
