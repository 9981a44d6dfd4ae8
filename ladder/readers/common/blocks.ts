// Turns calls of the standard function blocks of IEC 61131-3, and edge contacts, into actions.

import { optionName } from '../../../io/option-names.js';
import { and, contact, negation, OFF, or } from '../../model/expression.js';
import type { Counter, Expression, Timer, TimerCall, Variable } from '../../model/program.js';
import type { ProgramBuilder } from './builder.js';

/** The names of a block's inputs, in their usual order, and of its Boolean outputs. */
export interface BlockParameters {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

export const STANDARD_BLOCKS: Readonly<Record<string, BlockParameters>> = {
  TON: { inputs: ['IN', 'PT'], outputs: ['Q'] },
  TOF: { inputs: ['IN', 'PT'], outputs: ['Q'] },
  TP: { inputs: ['IN', 'PT'], outputs: ['Q'] },
  SR: { inputs: ['S1', 'R'], outputs: ['Q1'] },
  RS: { inputs: ['S', 'R1'], outputs: ['Q1'] },
  R_TRIG: { inputs: ['CLK'], outputs: ['Q'] },
  F_TRIG: { inputs: ['CLK'], outputs: ['Q'] },
  CTU: { inputs: ['CU', 'R', 'PV'], outputs: ['Q'] },
  CTD: { inputs: ['CD', 'LD', 'PV'], outputs: ['Q'] },
  CTUD: { inputs: ['CU', 'CD', 'R', 'LD', 'PV'], outputs: ['QU', 'QD'] },
};

export function isStandardBlock(type: string | undefined): boolean {
  return type !== undefined && Object.hasOwn(STANDARD_BLOCKS, type);
}

/** The preset time and the preset value are numbers. All other inputs of the standard blocks are Boolean. */
export function isPreset(input: string): boolean {
  return input === 'PT' || input === 'PV';
}

export interface BlockCall {
  /** A key of `STANDARD_BLOCKS`. */
  readonly type: string;
  readonly instance: string;
  /** The Boolean inputs that are connected. The others are false. */
  readonly powers: ReadonlyMap<string, Expression>;
  /** PT in microseconds, or PV, if it is a known constant. */
  readonly preset?: number;
}

/** A standard counter counts in an INT. */
const INTEGER_BITS = 16;

/** Whether a signed integer of that many bits can hold both the value and its negation. */
export function fitsInBits(value: number | undefined, bits: number): value is number {
  return value !== undefined && Math.abs(value) < 2 ** (bits - 1);
}

export class Blocks {
  private readonly timers = new Map<string, Timer>();
  private readonly counters = new Map<string, Counter>();

  constructor(private readonly builder: ProgramBuilder) {}

  /** Adds the actions of one call. Its outputs can then be read from the members of the instance. */
  call(call: BlockCall): void {
    const { builder } = this;
    const { type, instance, powers, preset } = call;
    const [first, second] = STANDARD_BLOCKS[type].inputs.map((name) => powers.get(name) ?? OFF);
    const outputs = STANDARD_BLOCKS[type].outputs.map((name) => this.member(instance, name));
    const [output] = outputs;
    if (type === 'TON' || type === 'TOF' || type === 'TP') {
      this.callTimer(type, { name: instance, input: this.member(instance, 'IN'), output }, first, preset);
    } else if (type === 'SR') {
      // Setting has priority.
      builder.addCoil(output, 'plain', or(first, and(negation(second), contact(output))));
    } else if (type === 'RS') {
      // Resetting has priority.
      builder.addCoil(output, 'plain', and(negation(second), or(first, contact(output))));
    } else if (type === 'R_TRIG' || type === 'F_TRIG') {
      const direction = type === 'R_TRIG' ? 'rising' : 'falling';
      builder.addCoil(output, 'plain', this.edge(direction, first, this.member(instance, 'M')));
    } else {
      this.callCounter(call, outputs);
    }
  }

  /** A variable inside an instance, such as `T1.Q`. The outputs are coils, and the rest are hidden memory. */
  member(instance: string, name: string): Variable {
    const variable = this.builder.variable(`${instance}.${name}`, this.builder.location);
    this.builder.undeclared.delete(variable);
    variable.role = name.startsWith('Q') ? 'coil' : 'memory';
    return variable;
  }

  /** True for one scan when the input has changed in that direction. */
  edge(direction: 'rising' | 'falling', input: Expression, memory: Variable): Expression {
    if (direction === 'rising') return this.pulse(input, memory);
    memory.initial = this.builder.options.firstFallingEdge === 'quiet';
    const verb = memory.initial ? 'has no falling edge' : 'has a falling edge';
    const option = optionName('firstFallingEdge');
    this.builder.conventions.add(`a signal that is false in the first scan ${verb} there (${option})`);
    return this.pulse(negation(input), memory);
  }

  /** True for one scan when the input has become true. `memory` keeps the value that it had at the last call. */
  pulse(input: Expression, memory: Variable): Expression {
    const { builder } = this;
    const now = builder.wire(input);
    const pulse = builder.wire(and(now, negation(contact(memory))));
    builder.addCoil(memory, 'plain', now);
    return pulse;
  }

  /** All calls of one name share the first `Timer` that was given for it. */
  callTimer(type: TimerCall['type'], timer: Timer, power: Expression, preset: number | undefined): void {
    const key = this.builder.keyOf(timer.name);
    const shared = this.timers.get(key) ?? timer;
    this.timers.set(key, shared);
    this.builder.add({ kind: 'timer', type, timer: shared, power, preset });
  }

  /** Finds the counter of that name, or else makes one that counts in a signed integer of that many bits. */
  counter(name: string, initial: number, bits: number): Counter {
    const key = this.builder.keyOf(name);
    const limit = 2 ** (bits - 1);
    const counter = this.counters.get(key) ?? { name, initial, low: -limit, high: limit - 1 };
    this.counters.set(key, counter);
    return counter;
  }

  private callCounter({ type, instance, powers, preset }: BlockCall, outputs: readonly Variable[]): void {
    if (!fitsInBits(preset, INTEGER_BITS)) {
      this.builder.leaveFree([instance], `the counter ${instance}, whose preset is not a constant of 16 bits`);
      return;
    }
    const risingEdgeOf = (input: string): Expression => {
      const power = powers.get(input);
      return power === undefined ? OFF : this.pulse(power, this.member(instance, input));
    };
    this.builder.add({
      kind: 'counter',
      counter: this.counter(instance, 0, INTEGER_BITS),
      up: risingEdgeOf('CU'),
      down: risingEdgeOf('CD'),
      reset: powers.get('R') ?? OFF,
      load: powers.get('LD') ?? OFF,
      preset,
      reached: type === 'CTD' ? undefined : outputs[0],
      empty: type === 'CTU' ? undefined : outputs.at(-1),
    });
  }
}
