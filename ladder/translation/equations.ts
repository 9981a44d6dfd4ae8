// One scan as plain Boolean assignments in order. Timers and counters become bits, and `prev` becomes memory.
// Stored certificates depend on the order and the shape of what is made here.

import { InputError } from '../../io/diagnostic.js';
import { all, and, choice, contact, not, OFF, ON, or, same, substituted } from '../model/expression.js';
import {
  type Action,
  type Counter,
  type CounterCall,
  type Expression,
  isChosenEachScan,
  type Program,
  type Role,
  type Rung,
  type Timer,
  type TimerCall,
  type Variable,
} from '../model/program.js';

export interface Assignment {
  readonly variable: Variable;
  /** It has no contact with an age. */
  readonly value: Expression;
  readonly rung?: Rung;
}

/** A whole number from 0, with its lowest bit first. */
type Register = readonly Variable[];

const bitOf = (value: number, place: number): boolean => Math.floor(value / 2 ** place) % 2 === 1;

function atLeast(register: Register, value: number): Expression {
  if (value <= 0 || value >= 2 ** register.length) return value <= 0 ? ON : OFF;
  return register.reduce(
    (lower, bit, place) =>
      bitOf(value, place) ? and(contact(bit), lower) : lower === ON ? ON : or(contact(bit), lower),
    ON,
  );
}

export class Equations {
  readonly variables: Variable[];
  private readonly first: Assignment[] = [];
  private readonly middle: Assignment[] = [];
  private readonly last: Assignment[] = [];
  private target = this.middle;
  private rung?: Rung;
  private readonly registers = new Map<Timer | Counter, Register>();
  private readonly histories = new Map<Variable, Variable>();
  /** By exact timer, its longest preset in scans. */
  private readonly limits = new Map<Timer, number>();

  constructor(readonly program: Program) {
    this.variables = [...program.variables];
    for (const action of program.rungs.flatMap(({ actions }) => actions))
      if (action.kind === 'timer' && action.expiry === undefined)
        this.limits.set(action.timer, Math.max(this.scansOf(action), this.limits.get(action.timer) ?? 0));
    for (const rung of program.rungs) {
      this.rung = rung;
      for (const action of rung.actions) this.translate(action);
    }
  }

  /** Call `withoutAges` on all conditions first. */
  get assignments(): Assignment[] {
    return [...this.first, ...this.middle, ...this.last];
  }

  withoutAges(expression: Expression): Expression {
    return substituted(expression, (variable, age) => {
      if (age > 1 && variable.initial === undefined)
        throw new InputError(
          `\`${variable.name}\` has no initial value, so \`prev\` cannot be nested on it`,
          variable.location,
        );
      for (let each = 0; each < age; each++) variable = this.previous(variable);
      return contact(variable);
    });
  }

  private create(name: string, role: Role, like: Pick<Variable, 'location' | 'initial'>): Variable {
    const variable = { name, role, index: this.variables.length, location: like.location, initial: like.initial };
    this.variables.push(variable);
    return variable;
  }

  private previous(variable: Variable): Variable {
    if (!this.histories.has(variable)) {
      const earlier = this.create(`${variable.name}#prev`, 'memory', variable);
      const kept = isChosenEachScan(variable) ? this.create(`${variable.name}#last`, 'memory', variable) : variable;
      if (kept !== variable) this.last.push({ variable: kept, value: contact(variable) });
      // Before anything that it copies is overwritten.
      this.first.unshift({ variable: earlier, value: contact(kept) });
      this.histories.set(variable, earlier);
    }
    return this.histories.get(variable) as Variable;
  }

  private assign(variable: Variable, value: Expression, guard = ON): void {
    this.target.push({ variable, value: this.withoutAges(choice(guard, value, contact(variable))), rung: this.rung });
  }

  private wire(value: Expression): Expression {
    if (value.kind === 'constant') return value;
    const wire = this.create(`bit#${this.variables.length}`, 'wire', {
      location: (this.rung as Rung).location,
      initial: false,
    });
    this.assign(wire, value);
    return contact(wire);
  }

  private translate(action: Action): void {
    if (action.kind === 'timer') return this.time(action, action.guard);
    if (action.kind === 'counter') return this.count(action, action.guard);
    const { mode, variable, power, guard } = action;
    if (mode === 'set') this.assign(variable, or(and(guard, power), contact(variable)));
    else if (mode === 'reset') this.assign(variable, and(not(and(guard, power)), contact(variable)));
    else this.assign(variable, mode === 'plain' ? power : not(power), guard);
  }

  private registerOf(owner: Timer | Counter, greatest: number, initial: number): Register {
    const { location } = this.rung as Rung;
    const register = Array.from({ length: greatest.toString(2).length }, (_, place) =>
      this.create(`${owner.name}#${2 ** place}`, 'memory', { location, initial: bitOf(initial, place) }),
    );
    this.registers.set(owner, register);
    return register;
  }

  private step(register: Register, direction: 'up' | 'down', when: Expression): void {
    let carry = this.wire(when);
    for (const bit of register) {
      const next = this.wire(and(carry, direction === 'up' ? contact(bit) : not(contact(bit))));
      this.assign(bit, not(same(contact(bit), carry)));
      carry = next;
    }
  }

  private put(register: Register, value: number, when: Expression): void {
    const now = this.wire(when);
    register.forEach((bit, place) =>
      this.assign(bit, bitOf(value, place) ? or(now, contact(bit)) : and(not(now), contact(bit))),
    );
  }

  private scansOf({ preset }: TimerCall): number {
    return Math.ceil((preset as number) / (this.program.scanTime as number));
  }

  /** Scans since it started. Time passes whether it is called or not. */
  private clockOf(timer: Timer): Register {
    if (!this.registers.has(timer)) {
      const limit = this.limits.get(timer) as number;
      const clock = this.registerOf(timer, limit, 0);
      this.target = this.first;
      this.step(clock, 'up', not(atLeast(clock, limit)));
      this.target = this.middle;
    }
    return this.registers.get(timer) as Register;
  }

  private time(call: TimerCall, guard: Expression): void {
    const { type, timer, preset, expiry } = call;
    const clock = expiry === undefined ? this.clockOf(timer) : [];
    const [input, wasOn, output] = [this.wire(call.power), contact(timer.input), contact(timer.output)];
    const starts = this.wire(
      type === 'TOF' ? and(wasOn, not(input)) : all([input, not(wasOn), type === 'TP' ? not(output) : ON]),
    );
    const isDue = and(expiry ? contact(expiry) : atLeast(clock, this.scansOf(call)), preset ? not(starts) : ON);
    const results = {
      TON: and(input, or(output, isDue)),
      RTO: or(output, and(input, isDue)),
      TOF: or(input, and(output, not(isDue))),
      TP: and(or(starts, output), not(isDue)),
    };
    this.assign(timer.output, results[type], guard);
    this.assign(timer.input, input, guard);
    const isTiming = type === 'TP' ? output : type === 'TOF' ? and(output, not(input)) : and(input, not(output));
    if (expiry === undefined) this.put(clock, 0, and(guard, or(starts, not(isTiming))));
  }

  private count(call: CounterCall, guard: Expression): void {
    const { counter, preset, reached, empty } = call;
    const { low, high } = counter;
    const register = this.registers.get(counter) ?? this.registerOf(counter, high - low, counter.initial - low);
    const [up, down, reset, load] = [call.up, call.down, call.reset, call.load].map((power) => this.wire(power));
    if (up !== OFF) this.step(register, 'up', and(guard, up, not(down), not(atLeast(register, high - low))));
    if (down !== OFF) this.step(register, 'down', and(guard, down, not(up), atLeast(register, 1)));
    if (load !== OFF) this.put(register, preset - low, and(guard, load));
    if (reset !== OFF) this.put(register, -low, and(guard, reset));
    if (reached !== undefined) this.assign(reached, atLeast(register, preset - low), guard);
    if (empty !== undefined) this.assign(empty, not(atLeast(register, 1 - low)), guard);
  }
}
