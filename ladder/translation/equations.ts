// Turns one scan of a program into plain Boolean assignments, to be carried out in order. Timers and counters become
// registers of bits, and `prev` becomes memory.
//
// Stored certificates depend on the order and the shape of what is made here. test/ladder/random.test.ts compares the
// result with the interpreter, scan by scan.

import { InputError } from '../../io/diagnostic.js';
import { required } from '../../io/required.js';
import type { Location } from '../../io/text.js';
import { and, choice, contact, negation, OFF, ON, or, same, substituted } from '../model/expression.js';
import {
  type Action,
  actionsOf,
  type Coil,
  type Counter,
  type CounterCall,
  type Expression,
  isChosenEachScan,
  type Program,
  type VariableRole,
  type Rung,
  type Timer,
  type TimerCall,
  type Variable,
} from '../model/program.js';
import { atLeast, bitOf, type Register, widthFor } from './registers.js';

export interface Assignment {
  readonly variable: Variable;
  /** All its contacts read present values: none has an age. */
  readonly value: Expression;
  /** The rung that it comes from. The assignments that keep values for `prev` have none. */
  readonly rung?: Rung;
}

export class Equations {
  /** The program's variables, and then those that the translation adds. */
  readonly variables: Variable[];
  /** Before the rungs: the values for `prev` move one scan back, and the clocks tick. */
  private readonly prologue: Assignment[] = [];
  /** The rungs themselves. */
  private readonly body: Assignment[] = [];
  /** After the rungs: the inputs that `prev` reads are saved. */
  private readonly epilogue: Assignment[] = [];
  /** The list that `assign` adds to. */
  private section = this.body;
  /** The rung that is being translated. */
  private rung?: Rung;
  private readonly registers = new Map<Timer | Counter, Register>();
  /** For a variable that `prev` reads, the variable that holds its value of one scan ago. */
  private readonly histories = new Map<Variable, Variable>();
  /** For each exact timer, its longest preset in scans. Its clock need count no further. */
  private readonly clockLimits = new Map<Timer, number>();

  constructor(readonly program: Program) {
    this.variables = [...program.variables];
    for (const action of actionsOf(program.rungs)) {
      if (action.kind !== 'timer' || action.expiry !== undefined) continue;
      const longestSoFar = this.clockLimits.get(action.timer) ?? 0;
      this.clockLimits.set(action.timer, Math.max(longestSoFar, this.presetInScans(action)));
    }
    for (const rung of program.rungs) {
      this.rung = rung;
      for (const action of rung.actions) this.translate(action);
    }
  }

  /** The whole scan. `withoutAges` may add to it, so call that on every condition first. */
  get assignments(): Assignment[] {
    return [...this.prologue, ...this.body, ...this.epilogue];
  }

  /** Replaces each use of `prev` by a contact on a variable that holds the earlier value. */
  withoutAges(expression: Expression): Expression {
    return substituted(expression, (variable, age) => {
      if (age > 1 && variable.initial === undefined) {
        const message = `\`${variable.name}\` has no initial value, so \`prev\` cannot be nested on it`;
        throw new InputError(message, variable.location);
      }
      let holder = variable;
      for (let scansBack = 0; scansBack < age; scansBack++)
        holder = this.histories.get(holder) ?? this.addHistory(holder);
      return contact(holder);
    });
  }

  /** Adds the variable that has, all through a scan, the value that `variable` had after the scan before. */
  private addHistory(variable: Variable): Variable {
    const { name, location, initial } = variable;
    const earlier = this.addVariable(`${name}#prev`, 'memory', location, initial);
    let source = variable;
    if (isChosenEachScan(variable)) {
      // An input has already lost its old value when a scan starts, so each scan saves it at its end.
      source = this.addVariable(`${name}#last`, 'memory', location, initial);
      this.epilogue.push({ variable: source, value: contact(variable) });
    }
    // The copy goes first, so that `prev(prev(x))` takes the value of `prev(x)` before that is overwritten.
    this.prologue.unshift({ variable: earlier, value: contact(source) });
    this.histories.set(variable, earlier);
    return earlier;
  }

  private addVariable(name: string, role: VariableRole, location: Location, initial: boolean | undefined): Variable {
    const variable = { name, role, index: this.variables.length, location, initial };
    this.variables.push(variable);
    return variable;
  }

  private get location(): Location {
    return required(this.rung, 'the rung being translated').location;
  }

  /** While the guard is false, the variable keeps its value. */
  private assign(variable: Variable, value: Expression, guard = ON): void {
    const guarded = this.withoutAges(choice(guard, value, contact(variable)));
    this.section.push({ variable, value: guarded, rung: this.rung });
  }

  /** Keeps the present value of an expression in a new variable, so that later assignments do not change it. */
  private wire(value: Expression): Expression {
    if (value.kind === 'constant') return value;
    const wire = this.addVariable(`bit#${this.variables.length}`, 'wire', this.location, false);
    this.assign(wire, value);
    return contact(wire);
  }

  private translate(action: Action): void {
    if (action.kind === 'coil') this.translateCoil(action, action.guard);
    else if (action.kind === 'timer') this.translateTimer(action, action.guard);
    else this.translateCounter(action, action.guard);
  }

  private translateCoil({ mode, variable, power }: Coil, guard: Expression): void {
    if (mode === 'plain') this.assign(variable, power, guard);
    else if (mode === 'negated') this.assign(variable, negation(power), guard);
    else if (mode === 'set') this.assign(variable, or(and(guard, power), contact(variable)));
    else this.assign(variable, and(negation(and(guard, power)), contact(variable)));
  }

  private translateTimer(call: TimerCall, guard: Expression): void {
    const { type, timer, preset, expiry } = call;
    const clock = expiry === undefined ? this.clockOf(timer) : [];
    const pins = { input: this.wire(call.power), wasOn: contact(timer.input), output: contact(timer.output) };
    const starts = this.wire(timerStarts(type, pins));
    const timeIsUp = expiry === undefined ? atLeast(clock, this.presetInScans(call)) : contact(expiry);
    // A timer cannot expire as it starts, unless its preset is 0 or is not known.
    const isDue = and(timeIsUp, preset ? negation(starts) : ON);
    this.assign(timer.output, timerOutput(type, pins, starts, isDue), guard);
    this.assign(timer.input, pins.input, guard);
    // The clock is also cleared while the timer is idle, so that idle states do not differ by their clocks.
    if (expiry === undefined) this.load(clock, 0, and(guard, or(starts, negation(isTiming(type, pins)))));
  }

  private presetInScans({ preset }: TimerCall): number {
    const scanTime = required(this.program.scanTime, 'the scan time of a program with an exact timer');
    return Math.ceil(required(preset, 'the preset of an exact timer') / scanTime);
  }

  /** The number of scans since an exact timer started. It ticks in the prologue, whether the timer is called or not. */
  private clockOf(timer: Timer): Register {
    const known = this.registers.get(timer);
    if (known !== undefined) return known;
    const limit = required(this.clockLimits.get(timer), 'the longest preset of an exact timer');
    const clock = this.addRegister(timer, limit, 0);
    this.section = this.prologue;
    this.count(clock, 'up', negation(atLeast(clock, limit)));
    this.section = this.body;
    return clock;
  }

  private translateCounter(call: CounterCall, guard: Expression): void {
    const { counter, preset, reached, empty } = call;
    // A count may be negative, so the register holds its distance from the lowest count.
    const stored = (count: number): number => count - counter.low;
    const register =
      this.registers.get(counter) ?? this.addRegister(counter, stored(counter.high), stored(counter.initial));
    const countIsAtLeast = (count: number): Expression => atLeast(register, stored(count));
    const up = this.wire(call.up);
    const down = this.wire(call.down);
    const reset = this.wire(call.reset);
    const load = this.wire(call.load);
    // Each of these overrides the ones before it.
    if (up !== OFF) this.count(register, 'up', and(guard, up, negation(down), negation(countIsAtLeast(counter.high))));
    if (down !== OFF) this.count(register, 'down', and(guard, down, negation(up), countIsAtLeast(counter.low + 1)));
    if (load !== OFF) this.load(register, stored(preset), and(guard, load));
    if (reset !== OFF) this.load(register, stored(0), and(guard, reset));
    if (reached !== undefined) this.assign(reached, countIsAtLeast(preset), guard);
    if (empty !== undefined) this.assign(empty, negation(countIsAtLeast(1)), guard);
  }

  /** Each bit is named after its weight: `T1#1`, `T1#2`, `T1#4` and so on. */
  private addRegister(owner: Timer | Counter, greatest: number, initial: number): Register {
    const register = Array.from({ length: widthFor(greatest) }, (_, place) =>
      this.addVariable(`${owner.name}#${2 ** place}`, 'memory', this.location, bitOf(initial, place)),
    );
    this.registers.set(owner, register);
    return register;
  }

  /** Adds or subtracts 1 if `when` is true, with a carry or a borrow that ripples up from the lowest bit. */
  private count(register: Register, direction: 'up' | 'down', when: Expression): void {
    let carry = this.wire(when);
    for (const bit of register) {
      const passesCarryOn = direction === 'up' ? contact(bit) : negation(contact(bit));
      const nextCarry = this.wire(and(carry, passesCarryOn));
      this.assign(bit, negation(same(contact(bit), carry)));
      carry = nextCarry;
    }
  }

  /** Puts a constant into the register if `when` is true. */
  private load(register: Register, value: number, when: Expression): void {
    const loads = this.wire(when);
    for (const [place, bit] of register.entries()) {
      this.assign(bit, bitOf(value, place) ? or(loads, contact(bit)) : and(negation(loads), contact(bit)));
    }
  }
}

/** What a timer sees as it is called: its power now, its power at the last call, and its output. */
interface TimerPins {
  readonly input: Expression;
  readonly wasOn: Expression;
  readonly output: Expression;
}

/**
 * An off-delay starts on a falling edge, and the others on a rising edge. A pulse cannot be restarted while it lasts.
 */
function timerStarts(type: TimerCall['type'], { input, wasOn, output }: TimerPins): Expression {
  if (type === 'TOF') return and(wasOn, negation(input));
  if (type === 'TP') return and(input, negation(wasOn), negation(output));
  return and(input, negation(wasOn));
}

function timerOutput(type: TimerCall['type'], pins: TimerPins, starts: Expression, isDue: Expression): Expression {
  const { input, output } = pins;
  switch (type) {
    case 'TON':
      return and(input, or(output, isDue));
    case 'RTO':
      return or(output, and(input, isDue));
    case 'TOF':
      return or(input, and(output, negation(isDue)));
    case 'TP':
      return and(or(starts, output), negation(isDue));
  }
}

/** Whether the timer is still waiting for its time to be up. It is read once the output has been assigned. */
function isTiming(type: TimerCall['type'], { input, output }: TimerPins): Expression {
  if (type === 'TP') return output;
  if (type === 'TOF') return and(output, negation(input));
  return and(input, negation(output));
}
