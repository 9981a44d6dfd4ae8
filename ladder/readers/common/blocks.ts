// The standard function blocks of IEC 61131-3, and edge contacts, as actions.

import { and, contact, not, OFF, or } from '../../model/expression.js';
import type { Counter, Expression, Timer, TimerCall, Variable } from '../../model/program.js';
import type { ProgramBuilder } from './builder.js';

/** The names of each block's inputs in their usual order, and of its Boolean outputs. */
export const STANDARD_BLOCKS: Readonly<Record<string, { inputs: readonly string[]; outputs: readonly string[] }>> = {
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

export interface BlockCall {
  readonly type: string;
  readonly instance: string;
  /** The Boolean inputs that are connected. */
  readonly powers: ReadonlyMap<string, Expression>;
  /** PT in microseconds, or PV, if it is a known constant. */
  readonly preset?: number;
}

const INTEGER_BITS = 16;

export class Blocks {
  private readonly timers = new Map<string, Timer>();
  private readonly counters = new Map<string, Counter>();

  constructor(private readonly builder: ProgramBuilder) {}

  /** True for one scan when the signal has changed that way. `memory` is true if it was that way at the last look. */
  pulse(signal: Expression, memory: Variable): Expression {
    const { builder } = this;
    const now = builder.wire(signal);
    const pulse = builder.wire(and(now, not(contact(memory))));
    builder.coil(memory, 'plain', now);
    return pulse;
  }

  edge(direction: 'rising' | 'falling', signal: Expression, memory: Variable): Expression {
    if (direction === 'rising') return this.pulse(signal, memory);
    memory.initial = this.builder.options.firstFallingEdge === 'quiet';
    const verb = memory.initial ? 'has no falling edge' : 'has a falling edge';
    this.builder.conventions.add(`a signal that is false in the first scan ${verb} there (--first-falling-edge)`);
    return this.pulse(not(signal), memory);
  }

  time(type: TimerCall['type'], timer: Timer, power: Expression, preset: number | undefined): void {
    const key = this.builder.keyOf(timer.name);
    if (!this.timers.has(key)) this.timers.set(key, timer);
    this.builder.add({ kind: 'timer', type, timer: this.timers.get(key) as Timer, power, preset });
  }

  counter(name: string, initial: number, bits: number): Counter {
    const key = this.builder.keyOf(name);
    if (!this.counters.has(key))
      this.counters.set(key, { name, initial, low: -(2 ** (bits - 1)), high: 2 ** (bits - 1) - 1 });
    return this.counters.get(key) as Counter;
  }

  member(instance: string, name: string): Variable {
    const variable = this.builder.variable(`${instance}.${name}`, this.builder.location);
    this.builder.undeclared.delete(variable);
    return Object.assign(variable, { role: name.startsWith('Q') ? 'coil' : 'memory' });
  }

  /** Its outputs are then in the instance's members. */
  call({ type, instance, powers, preset }: BlockCall): void {
    const { builder } = this;
    const member = (name: string): Variable => this.member(instance, name);
    const power = (name: string): Expression => powers.get(name) ?? OFF;
    const [first, second] = STANDARD_BLOCKS[type].inputs.map(power);
    const [output, secondOutput] = STANDARD_BLOCKS[type].outputs.map(member);
    if (type === 'TON' || type === 'TOF' || type === 'TP')
      this.time(type, { name: instance, input: member('IN'), output }, first, preset);
    else if (type === 'SR') builder.coil(output, 'plain', or(first, and(not(second), contact(output))));
    else if (type === 'RS') builder.coil(output, 'plain', and(not(second), or(first, contact(output))));
    else if (type.endsWith('_TRIG'))
      builder.coil(output, 'plain', this.edge(type === 'R_TRIG' ? 'rising' : 'falling', first, member('M')));
    else if (preset === undefined || Math.abs(preset) >= 2 ** (INTEGER_BITS - 1))
      builder.spoil([instance], `the counter ${instance}, whose preset is not a constant of 16 bits`);
    else {
      const [up, down] = ['CU', 'CD'].map((name) => (powers.has(name) ? this.pulse(power(name), member(name)) : OFF));
      const [reached, empty] = type === 'CTD' ? [undefined, output] : [output, secondOutput];
      const counter = this.counter(instance, 0, INTEGER_BITS);
      builder.add({ kind: 'counter', counter, up, down, reset: power('R'), load: power('LD'), preset, reached, empty });
    }
  }
}
