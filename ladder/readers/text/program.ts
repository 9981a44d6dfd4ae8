// Reads a program in ladder text. It has declarations, assumptions, and rungs `COIL := EXPRESSION` in scan order.

import { InputError } from '../../../io/diagnostic.js';
import { optionName } from '../../../io/option-names.js';
import type { Location, SourceText } from '../../../io/text.js';
import { parseDuration } from '../../model/duration.js';
import { contact } from '../../model/expression.js';
import type { CoilMode, Expression, Variable } from '../../model/program.js';
import { type BlockCall, Blocks, isPreset, isStandardBlock, STANDARD_BLOCKS } from '../common/blocks.js';
import { ProgramBuilder, type ReadOptions } from '../common/builder.js';
import { ASSUME, readCondition } from './conditions.js';
import { ExpressionReader, type Vocabulary } from './expressions.js';
import { Scanner } from './scanner.js';

// These words are not reserved: a coil may be called `input` or `set`.
const DECLARATION = /(input|output|initially)[^\S\n]+(?![\s:,])/y;
const SET_OR_RESET = /(set|reset)[^\S\n]+(?![\s:,])/y;

const START_OF_NAME = /[\p{L}\p{N}_"]/uy;
const REST_OF_ARGUMENT = /[^,)\n]*/y;
const MAX_COUNT = 32767;
/** The blocks that ladder text has a plainer name for. */
const EDGE_BLOCKS = new Map([
  ['rising', 'R_TRIG'],
  ['falling', 'F_TRIG'],
]);

export function readLadderText(source: SourceText, options: ReadOptions): ProgramBuilder {
  if (options.program !== undefined) {
    throw new InputError(`${optionName('program')} chooses a part of an XML project, and this is ladder text`);
  }
  return new TextReader(source, options).read();
}

class TextReader implements Vocabulary {
  private readonly builder: ProgramBuilder;
  private readonly scanner: Scanner;
  private readonly expressions: ExpressionReader;
  private readonly blocks: Blocks;
  /** The variables that `initially` gives a value, and where it does so. */
  private readonly initialised = new Map<Variable, Location>();
  /** The first coil of the rung being read, after which its blocks are named. Undefined outside a rung. */
  private coilName?: string;

  constructor(source: SourceText, options: ReadOptions) {
    this.scanner = new Scanner(source);
    this.expressions = new ExpressionReader(this.scanner, this);
    this.builder = new ProgramBuilder('text', options, this.scanner.location);
    this.blocks = new Blocks(this.builder);
  }

  read(): ProgramBuilder {
    const { scanner, builder } = this;
    while (!scanner.isDone) {
      const keyword = scanner.match(DECLARATION)?.[1];
      if (keyword !== undefined) this.readDeclaration(keyword);
      else if (scanner.match(ASSUME)) builder.assumptions.push(readCondition(scanner, this.expressions));
      else this.readRung();
    }
    if (builder.rungs.length === 0) throw new InputError('there is no rung in this file', scanner.location);
    for (const [{ name, role }, location] of this.initialised) {
      if (role === 'input') throw new InputError(`\`${name}\` is an input, so it has no initial value`, location);
    }
    return builder;
  }

  find(name: string): Variable | undefined {
    return this.builder.find(name);
  }

  /** A variable comes into being where it is first named. */
  unknown(name: string, location: Location): Variable {
    return this.builder.variable(name, location, (variable) => this.builder.undeclared.add(variable));
  }

  /** Each call of a block in a rung is an instance of its own. */
  call(name: string): Expression | undefined {
    const type = EDGE_BLOCKS.get(name) ?? name.toUpperCase();
    if (!isStandardBlock(type) || this.coilName === undefined) return undefined;
    const { inputs, outputs } = STANDARD_BLOCKS[type];
    const { powers, preset } = this.readArguments(name, inputs);
    const instance = this.builder.freshName(`${this.coilName}.${type}`);
    this.blocks.call({ type, instance, powers, preset });
    this.builder.tally(type);
    // The text has no name for the output, so it is not one of the program's coils.
    const output = this.blocks.member(instance, outputs[0]);
    output.role = 'memory';
    return contact(output);
  }

  private readArguments(blockName: string, inputs: readonly string[]): Pick<BlockCall, 'powers' | 'preset'> {
    const { scanner } = this;
    const powers = new Map<string, Expression>();
    let preset: number | undefined;
    for (const [index, input] of inputs.entries()) {
      if (index > 0 && !scanner.take(',')) throw scanner.expected('`,`', `Write ${blockName}(${inputs.join(', ')}).`);
      if (isPreset(input)) preset = this.readPreset(input);
      else powers.set(input, this.expressions.readExpression());
    }
    return { powers, preset };
  }

  private readPreset(input: string): number {
    const { scanner } = this;
    const isTime = input === 'PT';
    const text = scanner.peek(REST_OF_ARGUMENT)?.[0] ?? '';
    const preset = isTime ? parseDuration(text) : parseCount(text);
    if (preset === undefined)
      throw scanner.expected(isTime ? 'a time such as 5s or 500ms' : `a count up to ${MAX_COUNT}`);
    scanner.take(text);
    return preset;
  }

  /** Reads the names after `input`, `output` or `initially`. Commas between them are optional. */
  private readDeclaration(keyword: string): void {
    const { scanner, builder } = this;
    do {
      const { location } = scanner;
      const variable = this.unknown(scanner.takeName(), location);
      if (keyword === 'initially') {
        variable.initial = this.readInitialValue();
        this.initialised.set(variable, location);
      } else {
        builder.undeclared.delete(variable);
        if (keyword === 'input') variable.role = 'input';
        else variable.isOutput = true;
      }
    } while (scanner.takeOperator(',') || scanner.peek(START_OF_NAME));
    scanner.endStatement();
  }

  /** A name with no value after it starts true. Gives undefined for `either`. */
  private readInitialValue(): boolean | undefined {
    const { scanner } = this;
    if (!scanner.take('=')) return true;
    const word = scanner.match(/(true|false|either)\b/y)?.[0];
    if (word === undefined) throw scanner.expected('`true`, `false` or `either`');
    return word === 'either' ? undefined : word === 'true';
  }

  private readRung(): void {
    const { scanner, builder } = this;
    const start = scanner.location;
    const coils = [this.readCoil()];
    while (scanner.takeOperator(',')) coils.push(this.readCoil());
    if (!scanner.takeOperator(':=')) {
      throw scanner.expected('`:=`', 'A rung is `COIL := EXPRESSION`, and an input is declared by `input NAME`.');
    }
    builder.beginRung(`rung ${builder.rungs.length + 1}`, start);
    builder.tally('rungs');
    this.coilName = coils[0].variable.name;
    const expression = this.expressions.readExpression();
    this.coilName = undefined;
    // All the coils get the same power, even if the expression reads one of them.
    const power = coils.length === 1 ? expression : builder.wire(expression);
    for (const { mode, variable } of coils) builder.addCoil(variable, mode, power, true);
    builder.rung.text = scanner.textFrom(start);
    scanner.endStatement();
  }

  private readCoil(): { mode: CoilMode; variable: Variable } {
    const mode = this.readCoilMode();
    const { location } = this.scanner;
    const name = this.scanner.takeName('a rung or a declaration');
    if (/^(true|false)$/i.test(name)) throw new InputError(`\`${name}\` cannot be the name of a coil`, location);
    return { mode, variable: this.unknown(name, location) };
  }

  private readCoilMode(): CoilMode {
    const word = this.scanner.match(SET_OR_RESET)?.[1];
    if (word === 'set' || word === 'reset') return word;
    return this.scanner.take('!') ? 'negated' : 'plain';
  }
}

function parseCount(text: string): number | undefined {
  return /^\d{1,5}\s*$/.test(text) && Number(text) <= MAX_COUNT ? Number(text) : undefined;
}
