// The plain interpreter. Counterexamples are replayed on it, and it shares nothing with the translation.

import {
  type Action,
  type Counter,
  type CounterCall,
  type Expression,
  isChosenEachScan,
  type Program,
  type Timer,
  type TimerCall,
  type Variable,
} from './program.js';

/** The true ones among the values that a program does not fix. */
export interface Choices {
  /** Of the coils with no initial value. */
  readonly start: ReadonlySet<Variable>;
  /** For each scan: of the inputs, free values and expiries. */
  readonly scans: readonly ReadonlySet<Variable>[];
}

export class Run {
  /** By variable: the values before the first scan, and then after each. The last is the one being changed. */
  readonly states: Uint8Array[];
  private values: Uint8Array;
  private readonly startedAt = new Map<Timer, number>();
  private readonly counts = new Map<Counter, number>();

  constructor(
    readonly program: Program,
    start: ReadonlySet<Variable> = new Set(),
    /** Told of each change before it is made. */
    private readonly onWrite?: (action: Action, variable: Variable) => void,
  ) {
    this.values = Uint8Array.from(program.variables, (variable) => Number(variable.initial ?? start.has(variable)));
    this.states = [this.values];
  }

  get scans(): number {
    return this.states.length - 1;
  }

  scan(chosen: ReadonlySet<Variable>): void {
    this.states.push((this.values = this.values.slice()));
    for (const variable of this.program.variables)
      if (isChosenEachScan(variable)) this.values[variable.index] = Number(chosen.has(variable));
    for (const { actions } of this.program.rungs) for (const action of actions) this.perform(action);
  }

  /** With the values that `states` has for that scan. */
  valueOf(expression: Expression, scan = this.scans): boolean {
    switch (expression.kind) {
      case 'constant':
        return expression.value;
      case 'contact':
        return this.states[Math.max(0, scan - expression.age)][expression.variable.index] === 1;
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

  private write(action: Action, variable: Variable | undefined, value: boolean): void {
    if (variable === undefined || this.values[variable.index] === Number(value)) return;
    this.onWrite?.(action, variable);
    this.values[variable.index] = Number(value);
  }

  protected perform(action: Action): void {
    if (!this.valueOf(action.guard)) return;
    if (action.kind === 'timer') return this.time(action);
    if (action.kind === 'counter') return this.count(action);
    const { mode, variable } = action;
    const power = this.valueOf(action.power);
    if (mode === 'plain' || mode === 'negated') this.write(action, variable, power === (mode === 'plain'));
    else if (power) this.write(action, variable, mode === 'set');
  }

  private time(call: TimerCall & Action): void {
    const { type, timer, preset, expiry } = call;
    const now = this.scans * (this.program.scanTime ?? 0);
    const input = this.valueOf(call.power);
    const wasOn = this.values[timer.input.index] === 1;
    let output = this.values[timer.output.index] === 1;
    const starts = type === 'TOF' ? wasOn && !input : input && !wasOn && !(type === 'TP' && output);
    if (starts) this.startedAt.set(timer, now);
    const isDue =
      expiry === undefined
        ? now - (this.startedAt.get(timer) ?? 0) >= (preset as number)
        : this.values[expiry.index] === 1 && (!starts || !preset);
    if (type === 'TOF') output = input || (output && !isDue);
    else if (type === 'TP') output = (starts || output) && !isDue;
    else if (input) output ||= isDue;
    else if (type === 'TON') output = false;
    this.write(call, timer.input, input);
    this.write(call, timer.output, output);
  }

  private count(call: CounterCall & Action): void {
    const { counter, preset } = call;
    let count =
      (this.counts.get(counter) ?? counter.initial) + Number(this.valueOf(call.up)) - Number(this.valueOf(call.down));
    count = this.valueOf(call.reset)
      ? 0
      : this.valueOf(call.load)
        ? preset
        : Math.max(counter.low, Math.min(counter.high, count));
    this.counts.set(counter, count);
    this.write(call, call.reached, count >= preset);
    this.write(call, call.empty, count <= 0);
  }
}
