// A ladder program as every reader gives it: rungs of actions on Boolean variables. A controller runs it in scans.
// In each scan it reads the inputs, and then carries out the actions in order.

import type { Finding } from '../../checker/core/result.js';
import { groupBy } from '../../io/groups.js';
import type { Location } from '../../io/text.js';

/**
 * Where a variable gets its value from.
 * - `input`: it may have any value at the start of each scan.
 * - `coil`: rungs write it, and it keeps its value from scan to scan.
 * - `memory`: it is like a coil, but hidden inside an edge contact or a block.
 * - `wire`: it holds the power at one place in a rung, and is written in each scan before it is read.
 * - `free`: it stands for the result of something that is not modelled, and so may have any value in each scan.
 * - `expiry`: it says whether the time of an abstract timer is up, and may have any value in each scan.
 */
export type VariableRole = 'input' | 'coil' | 'memory' | 'wire' | 'free' | 'expiry';

export interface Variable {
  readonly name: string;
  /** Its place in the program's list of variables. */
  readonly index: number;
  readonly location: Location;
  role: VariableRole;
  /** Its value before the first scan. Undefined if it may start with either value. */
  initial: boolean | undefined;
  /** Whether the source declares it to be an output. */
  isOutput?: boolean;
  /** For a free value, a description of the thing that is not modelled. */
  cause?: string;
}

export type Expression =
  | { readonly kind: 'constant'; readonly value: boolean }
  /** With an `age` above 0, a contact reads the value that its variable had after the scan that many scans ago. */
  | { readonly kind: 'contact'; readonly variable: Variable; readonly age: number }
  /** `not` has one operand, and `same` has two. */
  | { readonly kind: 'not' | 'and' | 'or' | 'same'; readonly operands: readonly Expression[] };

/** A plain or negated coil is written whenever it is reached. A set or reset coil is written only if it has power. */
export type CoilMode = 'plain' | 'negated' | 'set' | 'reset';

export interface Coil {
  readonly kind: 'coil';
  readonly mode: CoilMode;
  readonly variable: Variable;
  readonly power: Expression;
  /** Whether the source has this coil. Readers add others, for wires and for the insides of blocks. */
  readonly isDrawn: boolean;
}

export interface Timer {
  readonly name: string;
  /** Remembers the power that the timer had at its last call. */
  readonly input: Variable;
  readonly output: Variable;
}

/**
 * A timer is either exact or abstract. An exact timer counts scans, so its preset and the program's scan time are both
 * known. An abstract timer keeps no time, and may expire in any scan after the one in which it starts.
 */
export interface TimerCall {
  readonly kind: 'timer';
  /** On-delay, off-delay, pulse, or retentive on-delay, which keeps its time and its output while it has no power. */
  readonly type: 'TON' | 'TOF' | 'TP' | 'RTO';
  readonly timer: Timer;
  readonly power: Expression;
  /** In microseconds. Undefined if it is not a known constant. */
  readonly preset?: number;
  /** The variable that says when an abstract timer expires. An exact timer has none. */
  readonly expiry?: Variable;
}

export interface Counter {
  readonly name: string;
  readonly initial: number;
  /** The count goes no lower than `low`, and no higher than `high`. */
  low: number;
  high: number;
}

/** A reset to 0 has priority over loading the preset, and that has priority over counting. */
export interface CounterCall {
  readonly kind: 'counter';
  readonly counter: Counter;
  /** It counts in every scan in which `up` or `down` is true. The reader has already turned edges into pulses. */
  readonly up: Expression;
  readonly down: Expression;
  readonly reset: Expression;
  readonly load: Expression;
  readonly preset: number;
  /** Is set to whether the count is at least the preset. */
  readonly reached?: Variable;
  /** Is set to whether the count is at most 0. */
  readonly empty?: Variable;
}

/** An action is carried out only if its `guard` is true. Jumps and conditional calls become guards. */
export type Action = (Coil | TimerCall | CounterCall) & { readonly guard: Expression };

export interface Rung {
  /** Such as `rung 3` or `Main/Signals rung 0`. */
  readonly label: string;
  readonly location: Location;
  /** The rung as it was written. A rung that was drawn has no text. */
  readonly text?: string;
  /** Whether a reader added it, as it does for the end of the scan. Other rungs are in the source. */
  readonly isAdded?: boolean;
  actions: Action[];
}

/** A named expression, which is judged after each scan. */
export interface Condition {
  readonly name: string;
  readonly expression: Expression;
  readonly location: Location;
}

/** The conditions are to be true after every scan of every run whose inputs meet the assumptions. */
export interface Requirements {
  readonly conditions: readonly Condition[];
  readonly assumptions: readonly Condition[];
}

export interface Program {
  readonly format: 'text' | 'PLCopen' | 'L5X';
  readonly variables: readonly Variable[];
  /** In scan order, with each call of a subroutine or a block written out where it is made. */
  readonly rungs: readonly Rung[];
  /** How many rungs of the source were read. A rung that calls others counts once, though it is split in `rungs`. */
  readonly rungCount: number;
  /** The assumptions that the program's own text makes about its inputs. */
  readonly assumptions: readonly Condition[];
  /** How long a scan takes, in microseconds. Without it, every timer is abstract. */
  readonly scanTime?: number;
  /** The choices that were made in reading the program, and on which verdicts depend. */
  readonly conventions: readonly string[];
  /** What the reader found worth a warning or a note. */
  readonly findings: readonly Finding[];
  /** How many of each kind of element the file has. */
  readonly inventory: Readonly<Record<string, number>>;
  /** Names as the rungs spell them, where a format lets a variable have several. */
  readonly aliases: readonly { readonly name: string; readonly variable: Variable }[];
  /** Looks up a name that a user may write, by the rules of the program's format. */
  variableNamed(name: string): Variable | undefined;
}

/** Whether the variable may have any value at the start of each scan, whatever it was before. */
export function isChosenEachScan({ role }: Variable): boolean {
  return role === 'input' || role === 'free' || role === 'expiry';
}

/** Whether a coil writes its variable even when it has no power, as set and reset coils do not. */
export function alwaysWrites({ mode }: Coil): boolean {
  return mode === 'plain' || mode === 'negated';
}

/** The actions of some rungs, in order. */
export function actionsOf(rungs: readonly Rung[]): Action[] {
  return rungs.flatMap(({ actions }) => actions);
}

/** For each variable, the actions of some rungs that write it. */
export function writersIn(rungs: readonly Rung[]): Map<Variable, Action[]> {
  return groupBy(actionsOf(rungs), targetsOf);
}

/** The expressions that an action reads. Its guard comes first. */
export function expressionsOf(action: Action): Expression[] {
  if (action.kind === 'counter') return [action.guard, action.up, action.down, action.reset, action.load];
  return [action.guard, action.power];
}

/** The variables that an action may write. */
export function targetsOf(action: Action): Variable[] {
  if (action.kind === 'coil') return [action.variable];
  if (action.kind === 'timer') return [action.timer.input, action.timer.output];
  return [action.reached, action.empty].filter((variable) => variable !== undefined);
}

export function isInSource({ isAdded }: Rung): boolean {
  return !isAdded;
}
