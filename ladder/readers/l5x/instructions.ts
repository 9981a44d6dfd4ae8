// The bit, timer and counter instructions of Logix 5000, with the values that its prescan gives their bits.

import { InputError } from '../../../io/diagnostic.js';
import { abridge, type Location } from '../../../io/text.js';
import { and, contact, not, OFF, ON } from '../../model/expression.js';
import type { CoilMode, Expression, Variable } from '../../model/program.js';
import { Blocks } from '../common/blocks.js';
import type { ProgramBuilder } from '../common/builder.js';
import { fixedPart, parseInteger } from '../common/paths.js';
import { COMPARISONS, isPlainOutput, type Unit, writtenByInstruction } from './effects.js';
import type { Instruction } from './rung-text.js';
import { memberOf, type Scope, type Tag, valueOf } from './tags.js';

const COILS: Readonly<Record<string, CoilMode>> = { OTE: 'plain', OTL: 'set', OTU: 'reset' };
const OPERANDS: Readonly<Record<string, number>> = {
  XIC: 1,
  XIO: 1,
  OTE: 1,
  OTL: 1,
  OTU: 1,
  ONS: 1,
  OSR: 2,
  OSF: 2,
  RES: 1,
  TON: 3,
  TOF: 3,
  RTO: 3,
  CTU: 3,
  CTD: 3,
};
const STATUS_BITS = ['EN', 'TT', 'DN', 'CU', 'CD'];
const COUNTER_BITS = 32;

export class Instructions {
  private readonly blocks: Blocks;
  /** By path, what each timer and counter is used as. A RES may come before the instruction that tells. */
  private readonly kinds = new Map<string, string>();
  private readonly resets: (() => void)[] = [];
  private laterScan?: Variable;

  constructor(private readonly builder: ProgramBuilder) {
    this.blocks = new Blocks(builder);
  }

  read(operand: string, scope: Scope, location: Location): Expression {
    const { builder } = this;
    const tag = scope.resolve(operand, location);
    if (operand === '0' || operand === '1') return operand === '1' ? ON : OFF;
    if (tag === undefined) throw new InputError(`\`${abridge(operand, 40)}\` is not a tag`, location);
    if (/^S:FS$/i.test(tag.path)) return not(contact((this.laterScan ??= builder.hidden('S:FS', 'memory'))));
    if (/^S:/i.test(tag.path) || fixedPart(tag.path) !== tag.path)
      return builder.free(fixedPart(tag.path), `the bit ${operand}`, location);
    const value =
      tag.declaration?.attributes.Constant === 'true' && tag.declaration.name === 'Tag' ? valueOf(tag) : undefined;
    return value === undefined ? contact(this.bit(tag, location, operand)) : value === 0 ? OFF : ON;
  }

  write(
    operand: string,
    mode: CoilMode,
    power: Expression,
    scope: Scope,
    location: Location,
    isDrawn = false,
  ): Variable | undefined {
    const tag = scope.resolve(operand, location);
    if (tag === undefined) throw new InputError(`\`${abridge(operand, 40)}\` is not a tag`, location);
    if (fixedPart(tag.path) !== tag.path)
      return void this.builder.spoil([fixedPart(tag.path)], `the bit ${operand}`, ON, location);
    const variable = this.bit(tag, location, operand);
    this.builder.coil(variable, mode, power, isDrawn);
    return variable;
  }

  /** Gives the power that it passes on. */
  perform(instruction: Instruction, power: Expression, unit: Unit): Expression {
    const { builder } = this;
    const { operands, location } = instruction;
    const name = instruction.name.toUpperCase();
    const { scope } = unit;
    if (!Object.hasOwn(OPERANDS, name)) return this.unmodelled(instruction, power, unit);
    if (operands.length !== OPERANDS[name])
      throw new InputError(`${name} takes ${OPERANDS[name]} operand(s)`, location);
    if (name === 'XIC' || name === 'XIO') {
      const value = this.read(operands[0], scope, location);
      return builder.wire(and(power, name === 'XIC' ? value : not(value)));
    }
    if (Object.hasOwn(COILS, name)) {
      const variable = this.write(operands[0], COILS[name], power, scope, location, true);
      if (variable !== undefined && name === 'OTE') variable.initial = false;
      return power;
    }
    const tag = scope.resolve(operands[0], location);
    if (tag === undefined || fixedPart(tag.path) !== tag.path) return this.unmodelled(instruction, power, unit);
    if (name === 'RES') this.reset(tag, power, location);
    else if (name === 'CTU' || name === 'CTD') this.count(name, tag, power, instruction);
    else if (name === 'TON' || name === 'TOF' || name === 'RTO') this.time(name, tag, power, instruction);
    else {
      const storage = Object.assign(this.bit(tag, location, operands[0]), { initial: name !== 'OSF' });
      const pulse = builder.wire(
        name === 'OSF' ? and(not(power), contact(storage)) : and(power, not(contact(storage))),
      );
      builder.coil(storage, 'plain', power);
      if (name === 'ONS') return pulse;
      const output = this.write(operands[1], 'plain', pulse, scope, location, true);
      if (output !== undefined) output.initial = false;
    }
    return power;
  }

  /** After the last rung. */
  finish(location: Location): void {
    for (const complete of this.resets) complete();
    if (this.laterScan === undefined) return;
    this.builder.beginRung('the end of the scan', location);
    this.builder.coil(this.laterScan, 'plain', ON);
  }

  private unmodelled(instruction: Instruction, power: Expression, unit: Unit): Expression {
    const { builder } = this;
    const name = instruction.name.toUpperCase();
    const { location } = instruction;
    const cause = abridge(instruction.text, 60);
    if (COMPARISONS.has(name)) return builder.wire(and(power, builder.free(name, cause, location)));
    const isPlain = isPlainOutput(name) || name === 'JSR' || name === 'FOR';
    builder.spoil(writtenByInstruction(instruction, unit), cause, isPlain ? power : ON, location);
    return isPlain || (Object.hasOwn(OPERANDS, name) && name !== 'ONS') ? power : builder.free(name, cause, location);
  }

  private bit(tag: Tag, location: Location, written = tag.path): Variable {
    const { builder } = this;
    const variable = builder.variable(tag.path, location, (fresh) => {
      const value = valueOf(tag);
      const direction = /:S?([IO])\d*(?:[.[]|$)/i.exec(tag.path)?.[1].toUpperCase();
      fresh.initial = value === undefined ? undefined : value !== 0;
      if (direction === 'I') fresh.role = 'input';
      else if (direction === 'O') fresh.isOutput = true;
      else if (tag.declaration === undefined && !tag.path.includes(':')) builder.undeclared.add(fresh);
    });
    builder.nicknames.push([written, variable]);
    return variable;
  }

  /** From the rung, or where that has `?`, from the tag. */
  private numberOf(tag: Tag, member: 'PRE' | 'ACC', { operands }: Instruction): number | undefined {
    const written = parseInteger(operands[member === 'PRE' ? 1 : 2]);
    return (
      written ??
      ((tag.declaration?.first('Data') ?? tag.declaration?.first('DefaultData'))
        ? valueOf(tag, `.${member}`)
        : member === 'ACC'
          ? 0
          : undefined)
    );
  }

  private time(type: 'TON' | 'TOF' | 'RTO', tag: Tag, power: Expression, instruction: Instruction): void {
    const [input, timing, output] = ['EN', 'TT', 'DN'].map((name) =>
      this.bit(memberOf(tag, name), instruction.location),
    );
    const milliseconds = this.numberOf(tag, 'PRE', instruction);
    input.initial = timing.initial = false;
    if (type !== 'RTO') output.initial = false;
    this.kinds.set(tag.path.toLowerCase(), type);
    const preset = milliseconds === undefined || milliseconds < 0 ? undefined : 1000 * milliseconds;
    this.blocks.time(type, { name: tag.path, input, output }, power, preset);
    const [on, done] = [contact(input), contact(output)];
    this.builder.coil(timing, 'plain', type === 'TOF' ? and(done, not(on)) : and(on, not(done)));
  }

  private count(type: 'CTU' | 'CTD', tag: Tag, power: Expression, instruction: Instruction): void {
    const { location, text } = instruction;
    const [preset, initial] = [this.numberOf(tag, 'PRE', instruction), this.numberOf(tag, 'ACC', instruction)];
    const fits = (value?: number): value is number => value !== undefined && Math.abs(value) < 2 ** (COUNTER_BITS - 1);
    if (!fits(preset) || !fits(initial)) return this.builder.spoil([tag.path], text, ON, location);
    const memory = Object.assign(this.bit(memberOf(tag, type === 'CTU' ? 'CU' : 'CD'), location), { initial: true });
    const pulse = this.blocks.pulse(power, memory);
    const counter = this.blocks.counter(tag.path, initial, COUNTER_BITS);
    const [up, down] = type === 'CTU' ? [pulse, OFF] : [OFF, pulse];
    const reached = this.bit(memberOf(tag, 'DN'), location);
    this.kinds.set(tag.path.toLowerCase(), 'counter');
    this.builder.add({ kind: 'counter', counter, up, down, reset: OFF, load: OFF, preset, reached });
  }

  private reset(tag: Tag, power: Expression, location: Location): void {
    const { builder } = this;
    const { rung } = builder;
    const guard = builder.wire(and(builder.guard, power));
    const place = builder.placeholder();
    this.resets.push(() => {
      const kind = this.kinds.get(tag.path.toLowerCase());
      const bits = STATUS_BITS.flatMap((name) => builder.find(`${tag.path}.${name}`) ?? []);
      const actions = bits.map(
        (variable) => ({ kind: 'coil', mode: 'plain', variable, power: OFF, isDrawn: false, guard }) as const,
      );
      const clearing = { kind: 'counter', up: OFF, down: OFF, reset: ON, load: OFF, preset: 0, guard } as const;
      rung.actions.splice(
        rung.actions.indexOf(place),
        1,
        ...(kind === undefined
          ? [{ kind: 'spoiling', paths: [tag.path], cause: `RES(${tag.path})`, guard: ON } as const]
          : kind === 'counter'
            ? [{ ...clearing, counter: this.blocks.counter(tag.path, 0, COUNTER_BITS) }, ...actions]
            : actions),
      );
      if (kind === undefined)
        builder.report(
          'not-modelled',
          'warning',
          `nothing that is modelled runs ${tag.path}, so its bits are free`,
          location,
        );
    });
  }
}
