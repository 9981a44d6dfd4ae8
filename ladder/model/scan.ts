// The plain interpreter, which runs a program scan by scan. Counterexamples are replayed on it. It shares no code with
// the translation, so that each is a check on the other.

import { required } from '../../io/required.js';
import {
  type Action,
  type Coil,
  type Counter,
  type CounterCall,
  type Expression,
  isChosenEachScan,
  type Program,
  type Timer,
  type TimerCall,
  type Variable,
} from './program.js';

/** All that a program leaves open about one run. Each set holds the variables that are chosen to be true. */
export interface Choices {
  /** Chosen once, from the coils that have no initial value. */
  readonly start: ReadonlySet<Variable>;
  /** Chosen for each scan, from the inputs, free values and expiries. */
  readonly scans: readonly ReadonlySet<Variable>[];
}

/** One run of a program, with the values after each of its scans so far. */
export class Run {
  /** `states[n][variable.index]` is 1 if the variable is true after scan n. `states[0]` has the initial values. */
  readonly states: Uint8Array[];
  /** The last of `states`, which the present scan changes in place. */
  private values: Uint8Array;
  /** When each timer last started, in microseconds. */
  private readonly startedAt = new Map<Timer, number>();
  private readonly counts = new Map<Counter, number>();

  constructor(
    readonly program: Program,
    start: ReadonlySet<Variable> = new Set(),
    /** Is called just before an action changes the value of a variable. */
    private readonly onWrite?: (action: Action, variable: Variable) => void,
  ) {
    this.values = Uint8Array.from(program.variables, (variable) => Number(variable.initial ?? start.has(variable)));
    this.states = [this.values];
  }

  /** How many scans have been run. */
  get scans(): number {
    return this.states.length - 1;
  }

  /** Runs one more scan. Of the inputs, free values and expiries, those in `chosen` are true. */
  scan(chosen: ReadonlySet<Variable>): void {
    this.values = this.values.slice();
    this.states.push(this.values);
    for (const variable of this.program.variables) {
      if (isChosenEachScan(variable)) this.values[variable.index] = Number(chosen.has(variable));
    }
    for (const { actions } of this.program.rungs) {
      for (const action of actions) this.perform(action);
    }
  }

  /** The value of a variable after a scan, or by default its value now. */
  isTrue(variable: Variable, scan = this.scans): boolean {
    return this.states[scan][variable.index] === 1;
  }

  /** The value of an expression after a scan, or by default its value now. */
  valueOf(expression: Expression, scan = this.scans): boolean {
    switch (expression.kind) {
      case 'constant':
        return expression.value;
      case 'contact':
        return this.isTrue(expression.variable, Math.max(0, scan - expression.age));
      case 'not':
        return !this.valueOf(expression.operands[0], scan);
      case 'and':
        return expression.operands.every((operand) => this.valueOf(operand, scan));
      case 'or':
        return expression.operands.some((operand) => this.valueOf(operand, scan));
      case 'same':
        return this.valueOf(expression.operands[0], scan) === this.valueOf(expression.operands[1], scan);
    }
  }

  protected perform(action: Action): void {
    if (!this.valueOf(action.guard)) return;
    if (action.kind === 'coil') this.driveCoil(action);
    else if (action.kind === 'timer') this.callTimer(action);
    else this.callCounter(action);
  }

  private write(action: Action, variable: Variable, value: boolean): void {
    if (this.values[variable.index] === Number(value)) return;
    this.onWrite?.(action, variable);
    this.values[variable.index] = Number(value);
  }

  private driveCoil(coil: Coil & Action): void {
    const { mode, variable } = coil;
    const power = this.valueOf(coil.power);
    if (mode === 'plain') this.write(coil, variable, power);
    else if (mode === 'negated') this.write(coil, variable, !power);
    else if (power) this.write(coil, variable, mode === 'set');
  }

  /** The time of the present scan, in microseconds. */
  private get now(): number {
    return this.scans * (this.program.scanTime ?? 0);
  }

  private callTimer(call: TimerCall & Action): void {
    const { type, timer } = call;
    const pins = {
      input: this.valueOf(call.power),
      wasOn: this.isTrue(timer.input),
      output: this.isTrue(timer.output),
    };
    const starts = timerStarts(type, pins);
    if (starts) this.startedAt.set(timer, this.now);
    const output = timerOutput(type, pins, starts, this.isDue(call, starts));
    this.write(call, timer.input, pins.input);
    this.write(call, timer.output, output);
  }

  /** Whether a timer's time is up. */
  private isDue({ timer, preset, expiry }: TimerCall, starts: boolean): boolean {
    if (expiry === undefined) {
      const elapsed = this.now - (this.startedAt.get(timer) ?? 0);
      return elapsed >= required(preset, 'the preset of an exact timer');
    }
    // An abstract timer cannot expire as it starts, unless its preset is 0 or is not known.
    return this.isTrue(expiry) && (!starts || !preset);
  }

  private callCounter(call: CounterCall & Action): void {
    const count = this.nextCount(call);
    this.counts.set(call.counter, count);
    if (call.reached !== undefined) this.write(call, call.reached, count >= call.preset);
    if (call.empty !== undefined) this.write(call, call.empty, count <= 0);
  }

  private nextCount({ counter, up, down, reset, load, preset }: CounterCall): number {
    if (this.valueOf(reset)) return 0;
    if (this.valueOf(load)) return preset;
    const before = this.counts.get(counter) ?? counter.initial;
    const after = before + Number(this.valueOf(up)) - Number(this.valueOf(down));
    return Math.max(counter.low, Math.min(counter.high, after));
  }
}

/** What a timer sees as it is called: its power now, its power at the last call, and its output so far. */
interface TimerPins {
  readonly input: boolean;
  readonly wasOn: boolean;
  readonly output: boolean;
}

/**
 * An off-delay starts on a falling edge, and the others on a rising edge. A pulse cannot be restarted while it lasts.
 */
function timerStarts(type: TimerCall['type'], { input, wasOn, output }: TimerPins): boolean {
  if (type === 'TOF') return wasOn && !input;
  if (type === 'TP' && output) return false;
  return input && !wasOn;
}

function timerOutput(type: TimerCall['type'], { input, output }: TimerPins, starts: boolean, isDue: boolean): boolean {
  switch (type) {
    case 'TON':
      return input && (output || isDue);
    case 'RTO':
      return output || (input && isDue);
    case 'TOF':
      return input || (output && !isDue);
    case 'TP':
      return (starts || output) && !isDue;
  }
}
