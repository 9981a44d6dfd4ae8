// Finds the timer behind each variable in the role `approach-timer`. The railway then decides when that timer runs out.
// The coil itself is never forced, so whatever else can pick it up, such as a key, is still checked.

import { InputError } from '../../io/diagnostic.js';
import { groupBy } from '../../io/groups.js';
import { required } from '../../io/required.js';
import { variablesIn } from '../../ladder/model/expression.js';
import {
  type Action,
  actionsOf,
  expressionsOf,
  type Program,
  type Timer,
  type Variable,
  writersIn,
} from '../../ladder/model/program.js';
import type { RouteEnd } from '../layout/layout.js';
import type { Binding } from './binding.js';

export interface ApproachTimer {
  readonly signal: RouteEnd;
  /** The variable that was bound. */
  readonly variable: Variable;
  /** The free values that say that the time is up, one for each place where the timer is called. */
  readonly expiries: readonly Variable[];
  /** Of an on-delay timer: the variable that is true while it counts, or has run out. */
  readonly power?: Variable;
  /** The shortest of its presets, in microseconds. Undefined if one is not known. */
  readonly preset?: number;
}

export interface TimedProgram {
  /** The same program, with an expiry for each approach timer even where other timers count scans. */
  readonly program: Program;
  readonly timers: readonly ApproachTimer[];
}

/** The timers whose outputs a variable is made from directly, with nothing but a rung's own wires between. */
export function timersBehind(variable: Variable, writers: ReadonlyMap<Variable, Action[]>): Set<Timer> {
  const timers = new Set<Timer>();
  const timersOf = (each: Variable): Timer[] =>
    (writers.get(each) ?? []).flatMap((action) => (action.kind === 'timer' ? action.timer : []));
  const sources = new Set([variable]);
  for (const source of sources) {
    for (const timer of timersOf(source)) timers.add(timer);
    if (timersOf(source).length > 0 || (source !== variable && source.role !== 'wire')) continue;
    for (const read of variablesIn((writers.get(source) ?? []).flatMap(expressionsOf))) sources.add(read);
  }
  return timers;
}

function onlyTimerBehind(variable: Variable, writers: ReadonlyMap<Variable, Action[]>): Timer {
  const timers = [...timersBehind(variable, writers)];
  if (timers.length === 1) return timers[0];
  const found = timers.length === 0 ? 'no timer drives it' : `${timers.length} timers drive it`;
  throw new InputError(
    `\`${variable.name}\` has the role \`approach-timer\`, but ${found}`,
    variable.location,
    'Bind the timer itself, or the coil that its output drives.',
  );
}

/** A timer that counts scans cannot wait for a train, so those that are bound get a free expiry in place of the count. */
function withExpiries(program: Program, timers: ReadonlySet<Timer>): Program {
  const variables = [...program.variables];
  const withExpiry = (action: Action): Action => {
    if (action.kind !== 'timer' || action.expiry !== undefined || !timers.has(action.timer)) return action;
    const { name, output } = action.timer;
    const expiry: Variable = {
      name: `${name}.expires`,
      index: variables.length,
      location: output.location,
      role: 'expiry',
      initial: false,
    };
    variables.push(expiry);
    return { ...action, expiry };
  };
  const rungs = program.rungs.map((rung) => ({ ...rung, actions: rung.actions.map(withExpiry) }));
  return { ...program, variables, rungs };
}

export function findApproachTimers(binding: Binding, signals: readonly RouteEnd[]): TimedProgram {
  if (!binding.usesRole('approach-timer')) return { program: binding.program, timers: [] };
  const writers = writersIn(binding.program.rungs);
  const bound = signals.flatMap((signal) =>
    binding
      .terminalsOf('approach-timer', signal)
      // An input is a timer outside the program. The railway gives it its value, as it does `stopped`.
      .filter(({ variable }) => variable.role !== 'input')
      .map(({ variable }) => ({ signal, variable, timer: onlyTimerBehind(variable, writers) })),
  );
  const program = withExpiries(binding.program, new Set(bound.map(({ timer }) => timer)));
  const allCalls = actionsOf(program.rungs).filter((action) => action.kind === 'timer');
  const callsOf = groupBy(allCalls, ({ timer }) => [timer]);
  const timers = bound.map(({ signal, variable, timer }): ApproachTimer => {
    const calls = callsOf.get(timer) ?? [];
    const presets = calls.flatMap(({ preset }) => preset ?? []);
    return {
      signal,
      variable,
      expiries: calls.map(({ expiry }) => required(expiry, 'the expiry of an approach timer')),
      power: calls.every(({ type }) => type === 'TON' || type === 'RTO') ? timer.input : undefined,
      preset: presets.length === calls.length ? Math.min(...presets) : undefined,
    };
  });
  return { program, timers };
}
