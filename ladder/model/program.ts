// A ladder program as every reader gives it: rungs of actions on Boolean variables, run in order in each scan.

import type { Finding } from '../../checker/core/result.js';
import type { Location } from '../../io/text.js';

/**
 * - `input`: any value at the start of each scan.
 * - `coil`: keeps its value from scan to scan.
 * - `memory`: the same, inside an edge contact or a block.
 * - `wire`: the power at one place in a rung. It is written before it is read.
 * - `free`: the result of something that is not modelled.
 * - `expiry`: whether the time of an abstract timer is up.
 */
export type Role = 'input' | 'coil' | 'memory' | 'wire' | 'free' | 'expiry';

export interface Variable {
  readonly name: string;
  readonly index: number;
  readonly location: Location;
  role: Role;
  /** Undefined if it may start with either value. */
  initial: boolean | undefined;
  isOutput?: boolean;
  /** Of a free value: what it stands for. */
  cause?: string;
}

export type Expression =
  | { readonly kind: 'constant'; readonly value: boolean }
  /** With an `age` above 0, the value at the end of the scan that many before. */
  | { readonly kind: 'contact'; readonly variable: Variable; readonly age: number }
  | { readonly kind: 'not' | 'and' | 'or' | 'same'; readonly operands: readonly Expression[] };

export type CoilMode = 'plain' | 'negated' | 'set' | 'reset';

export interface Coil {
  readonly kind: 'coil';
  readonly mode: CoilMode;
  readonly variable: Variable;
  readonly power: Expression;
  /** Whether it is a coil in the source, and not part of something else. */
  readonly isDrawn: boolean;
}

export interface Timer {
  readonly name: string;
  /** Its input at the last call. */
  readonly input: Variable;
  readonly output: Variable;
}

export interface TimerCall {
  readonly kind: 'timer';
  /** RTO is an on-delay timer that keeps its time, and its output, while its input is false. */
  readonly type: 'TON' | 'TOF' | 'TP' | 'RTO';
  readonly timer: Timer;
  readonly power: Expression;
  /** In microseconds. Undefined if it is not a known constant. */
  readonly preset?: number;
  /** Absent if the timer is exact. */
  readonly expiry?: Variable;
}

export interface Counter {
  readonly name: string;
  readonly initial: number;
  /** The count stops at these. */
  low: number;
  high: number;
}

/** Resets to 0, or else loads the preset, or else counts. `up` and `down` are pulses already. */
export interface CounterCall {
  readonly kind: 'counter';
  readonly counter: Counter;
  readonly up: Expression;
  readonly down: Expression;
  readonly reset: Expression;
  readonly load: Expression;
  readonly preset: number;
  /** Set to whether the count is at least the preset, and at most 0. */
  readonly reached?: Variable;
  readonly empty?: Variable;
}

/** It is carried out only if `guard` is true, as in a subroutine that is called on a condition. */
export type Action = (Coil | TimerCall | CounterCall) & { readonly guard: Expression };

export interface Rung {
  readonly label: string;
  readonly location: Location;
  /** As written, where the source is text. */
  readonly text?: string;
  actions: Action[];
}

export interface Condition {
  readonly name: string;
  readonly expression: Expression;
  readonly location: Location;
}

export interface Requirements {
  readonly conditions: readonly Condition[];
  readonly assumptions: readonly Condition[];
}

export interface Program {
  readonly format: 'text' | 'PLCopen' | 'L5X';
  readonly variables: readonly Variable[];
  readonly rungs: readonly Rung[];
  /** As in the source. A rung that calls others is several of `rungs`. */
  readonly rungCount: number;
  readonly assumptions: readonly Condition[];
  /** In microseconds. */
  readonly scanTime?: number;
  /** Choices made in reading it, on which verdicts depend. */
  readonly conventions: readonly string[];
  readonly findings: readonly Finding[];
  /** How many of each element the file has. */
  readonly inventory: Readonly<Record<string, number>>;
  variableNamed(name: string): Variable | undefined;
}

export function isChosenEachScan({ role }: Variable): boolean {
  return role === 'input' || role === 'free' || role === 'expiry';
}

export function expressionsOf(action: Action): Expression[] {
  const { guard } = action;
  return action.kind === 'counter' ? [guard, action.up, action.down, action.reset, action.load] : [guard, action.power];
}

export function targetsOf(action: Action): Variable[] {
  if (action.kind === 'coil') return [action.variable];
  if (action.kind === 'timer') return [action.timer.input, action.timer.output];
  return [action.reached ?? [], action.empty ?? []].flat();
}

/** As against those that a reader adds, such as the end of the scan. */
export function isInSource({ label }: Rung): boolean {
  return /\brung \S+$/.test(label);
}
