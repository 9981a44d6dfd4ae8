// Ladder text: declarations, and rungs `COIL := EXPRESSION` in scan order.

import { InputError } from '../../../io/diagnostic.js';
import type { Location, SourceText } from '../../../io/text.js';
import { parseDuration } from '../../model/duration.js';
import { contact } from '../../model/expression.js';
import type { CoilMode, Expression, Variable } from '../../model/program.js';
import { Blocks, STANDARD_BLOCKS } from '../common/blocks.js';
import { ProgramBuilder, type ReadOptions } from '../common/builder.js';
import { ASSUME, readCondition } from './conditions.js';
import { ExpressionReader, type Vocabulary } from './expressions.js';
import { Scanner } from './scanner.js';

// These words are not reserved: a coil may be called `input` or `set`.
const DECLARATION = /(input|output|initially)[^\S\n]+(?![\s:,])/y;
const LATCHING = /(set|reset)[^\S\n]+(?![\s:,])/y;
const EDGES: Readonly<Record<string, string>> = { rising: 'R_TRIG', falling: 'F_TRIG' };

class TextReader implements Vocabulary {
  readonly builder: ProgramBuilder;
  private readonly scanner: Scanner;
  private readonly reader: ExpressionReader;
  private readonly blocks: Blocks;
  private readonly started = new Map<Variable, Location>();
  /** The first coil of the rung being read, after which its blocks are named. */
  private coilName?: string;

  constructor(source: SourceText, options: ReadOptions) {
    this.scanner = new Scanner(source);
    this.reader = new ExpressionReader(this.scanner, this);
    this.builder = new ProgramBuilder('text', options, this.scanner.location);
    this.blocks = new Blocks(this.builder);
  }

  read(): void {
    const { scanner, builder } = this;
    while (!scanner.isDone) {
      const keyword = scanner.match(DECLARATION)?.[1];
      if (keyword !== undefined) this.declare(keyword);
      else if (scanner.match(ASSUME)) builder.assumptions.push(readCondition(scanner, this.reader));
      else this.rung();
    }
    if (builder.rungs.length === 0) throw new InputError('there is no rung in this file', scanner.location);
    for (const [{ name, role }, location] of this.started)
      if (role === 'input') throw new InputError(`\`${name}\` is an input, so it has no initial value`, location);
  }

  find(name: string): Variable | undefined {
    return this.builder.find(name);
  }

  unknown(name: string, location: Location): Variable {
    return this.builder.variable(name, location, (variable) => this.builder.undeclared.add(variable));
  }

  call(name: string): Expression | undefined {
    const { scanner, builder } = this;
    const type = Object.hasOwn(EDGES, name) ? EDGES[name] : name.toUpperCase();
    if (!Object.hasOwn(STANDARD_BLOCKS, type) || this.coilName === undefined) return undefined;
    const { inputs, outputs } = STANDARD_BLOCKS[type];
    const powers = new Map<string, Expression>();
    let preset: number | undefined;
    for (const [index, input] of inputs.entries()) {
      if (index > 0 && !scanner.take(',')) throw scanner.expected('`,`', `Write ${name}(${inputs.join(', ')}).`);
      if (input !== 'PT' && input !== 'PV') powers.set(input, this.reader.expression());
      else {
        const text = scanner.peek(/[^,)\n]*/y)?.[0] ?? '';
        preset =
          input === 'PT'
            ? parseDuration(text)
            : /^\d{1,5}\s*$/.test(text) && Number(text) < 2 ** 15
              ? Number(text)
              : undefined;
        if (preset === undefined)
          throw scanner.expected(input === 'PT' ? 'a time such as 5s or 500ms' : 'a count up to 32767');
        scanner.take(text);
      }
    }
    const instance = builder.numbered(`${this.coilName}.${type}`);
    this.blocks.call({ type, instance, powers, preset });
    builder.tally(type);
    return contact(Object.assign(this.blocks.member(instance, outputs[0]), { role: 'memory' }));
  }

  private declare(keyword: string): void {
    const { scanner, builder } = this;
    do {
      const { location } = scanner;
      const variable = this.unknown(scanner.name(), location);
      if (keyword === 'initially') {
        const value = scanner.take('=') ? scanner.match(/(true|false|either)\b/y)?.[0] : 'true';
        if (value === undefined) throw scanner.expected('`true`, `false` or `either`');
        variable.initial = value === 'either' ? undefined : value === 'true';
        this.started.set(variable, location);
        continue;
      }
      builder.undeclared.delete(variable);
      if (keyword === 'input') variable.role = 'input';
      else variable.isOutput = true;
    } while (scanner.takeOperator(',') || scanner.peek(/[\p{L}\p{N}_"]/uy));
    scanner.endStatement();
  }

  private rung(): void {
    const { scanner, builder } = this;
    const start = scanner.location;
    const coils: { mode: CoilMode; variable: Variable }[] = [];
    do {
      const mode = (scanner.match(LATCHING)?.[1] as CoilMode | undefined) ?? (scanner.take('!') ? 'negated' : 'plain');
      const { location } = scanner;
      const name = scanner.name('a rung or a declaration');
      if (/^(true|false)$/i.test(name)) throw new InputError(`\`${name}\` cannot be the name of a coil`, location);
      coils.push({ mode, variable: this.unknown(name, location) });
    } while (scanner.takeOperator(','));
    if (!scanner.takeOperator(':='))
      throw scanner.expected('`:=`', 'A rung is `COIL := EXPRESSION`, and an input is declared by `input NAME`.');
    builder.beginRung(`rung ${builder.rungs.length + 1}`, start);
    builder.tally('rungs');
    this.coilName = coils[0].variable.name;
    const expression = this.reader.expression();
    this.coilName = undefined;
    const power = coils.length === 1 ? expression : builder.wire(expression);
    for (const { mode, variable } of coils) builder.coil(variable, mode, power, true);
    builder.rung.text = scanner.textFrom(start);
    scanner.endStatement();
  }
}

export function readText(source: SourceText, options: ReadOptions): ProgramBuilder {
  if (options.program !== undefined)
    throw new InputError('--program chooses a part of an XML project, and this is ladder text');
  const reader = new TextReader(source, options);
  reader.read();
  return reader.builder;
}
