// Turns a recorded run into a trace for the user. The trace shows only the inputs, coils and rungs that bring the
// outcome about, and notes say which of the model's liberties it relies on.

import type { Change, SourceRung, Step, Trace } from '../../checker/core/trace.js';
import { groupBy } from '../../io/groups.js';
import { optionName } from '../../io/option-names.js';
import {
  actionsOf,
  type Expression,
  isChosenEachScan,
  isInSource,
  type Program,
  type Rung,
  type Variable,
} from '../model/program.js';
import { type Causes, findCauses } from './causes.js';
import { drawRungs } from './networks.js';
import type { Recording } from './recording.js';
import { sourceRungOf } from './rung-text.js';

const MAX_RUNGS_DRAWN = 40;

export interface Explanation {
  readonly trace: Trace;
  readonly notes: readonly string[];
}

/** A variable that the trace shows, and the heading that it is shown under. */
interface ShownVariable {
  readonly variable: Variable;
  readonly role: 'input' | 'free' | 'coil';
}

/**
 * Explains the values that the goals have after the last scan, or with `everyScan` after each. The `named` variables
 * are those that the user asked about, and they are shown whether they matter or not.
 */
export function explainRun(
  recording: Recording,
  goals: readonly Expression[],
  named: ReadonlySet<Variable>,
  everyScan = false,
): Explanation {
  const { run, choices } = recording;
  const causes = findCauses(recording, goals, everyScan ? 1 : run.scans);
  const relevant = [...new Set([...named, ...causes.variables])];
  const shown = variablesToShow(relevant, named);
  const responsible = responsibleRungs(recording, causes, named);
  const { networks, live } = drawRungs(run.program, choices, responsible.slice(0, MAX_RUNGS_DRAWN));
  const rungs = responsible.map((parts, index): SourceRung => ({
    ...sourceRungOf(parts[parts.length - 1]),
    networks: networks[index],
  }));
  const trace = {
    steps: choices.scans.map((_, index) => stepOf(recording, index + 1, shown, live[index])),
    signals: shown.map(({ variable, role }) => ({ name: variable.name, role })),
    rungs,
    start: namesOf(choices.start),
    possiblySpurious: relevant.some(({ cause }) => cause !== undefined),
  };
  return { trace, notes: notesOn(relevant, run.program) };
}

/** Inputs, then free values, then coils. The memory of a block counts as a coil if the user has named it. */
function variablesToShow(relevant: readonly Variable[], named: ReadonlySet<Variable>): ShownVariable[] {
  const inOrder = relevant.toSorted((first, second) => first.index - second.index);
  const shownRoleOf = (variable: Variable): string =>
    variable.role === 'memory' && named.has(variable) ? 'coil' : variable.role;
  return (['input', 'free', 'coil'] as const).flatMap((role) =>
    inOrder.filter((variable) => shownRoleOf(variable) === role).map((variable) => ({ variable, role })),
  );
}

/**
 * The rungs of the source that wrote something which matters, leaving out coils that stay false and are not named.
 * Each is given as all its parts, since a call splits a rung and a subroutine may be written out many times.
 */
function responsibleRungs({ run }: Recording, causes: Causes, named: ReadonlySet<Variable>): Rung[][] {
  const isEverTrue = (variable: Variable): boolean => run.states.some((_, scan) => run.isTrue(variable, scan));
  const isOfInterest = (variable: Variable): boolean =>
    variable.role !== 'wire' && (named.has(variable) || isEverTrue(variable));
  const parts = run.program.rungs.filter((rung) => isInSource(rung) && causes.rungs.get(rung)?.some(isOfInterest));
  return [...groupBy(parts, ({ location }) => [location]).values()];
}

function stepOf(recording: Recording, scan: number, shown: readonly ShownVariable[], live: string): Step {
  const variables = shown.map(({ variable }) => variable);
  const valueOf = (variable: Variable): boolean => shownValue(recording, variable, scan);
  return {
    state: namesOf(variables.filter(valueOf)).join(', '),
    propositions: [],
    changes: variables.flatMap((variable) => changeOf(recording, variable, scan) ?? []),
    values: Object.fromEntries(variables.map((variable) => [variable.name, valueOf(variable)])),
    inputs: namesOf(recording.choices.scans[scan - 1]),
    live,
  };
}

/** In the first scan, every variable counts as changed. */
function changeOf(recording: Recording, variable: Variable, scan: number): Change | undefined {
  const from = scan === 1 ? undefined : String(shownValue(recording, variable, scan - 1));
  const to = String(shownValue(recording, variable, scan));
  return from === to ? undefined : { attribute: variable.name, from, to };
}

/** An input is shown as it was given, even if a rung then wrote it. */
function shownValue({ run, choices }: Recording, variable: Variable, scan: number): boolean {
  return isChosenEachScan(variable) ? choices.scans[scan - 1].has(variable) : run.isTrue(variable, scan);
}

/** Says where the trace depends on a choice that the real controller may not be free to make. */
function notesOn(relevant: readonly Variable[], program: Program): string[] {
  const unmodelled = [...new Set(relevant.flatMap(({ cause }) => cause ?? []))];
  const timers = abstractTimersAmong(relevant, program);
  const unset = namesOf(relevant.filter((variable) => variable.initial === undefined && !isChosenEachScan(variable)));
  const notes: string[] = [];
  if (unmodelled.length > 0) {
    notes.push(`possibly spurious: the trace depends on what is not modelled: ${unmodelled.join('; ')}`);
  }
  if (timers.length > 0) {
    notes.push(`the trace lets ${timers.join(', ')} expire in any scan; ${optionName('scanTime')} makes timers exact`);
  }
  if (unset.length > 0) notes.push(`the trace chooses the initial value of ${unset.join(', ')}`);
  return notes;
}

/** The names of the timers whose expiries are among the variables. */
function abstractTimersAmong(variables: readonly Variable[], program: Program): string[] {
  const expiries = variables.filter(({ role }) => role === 'expiry');
  if (expiries.length === 0) return [];
  const calls = actionsOf(program.rungs).filter((action) => action.kind === 'timer');
  const timerNames = new Map(calls.map(({ expiry, timer }) => [expiry, timer.name]));
  return [...new Set(expiries.flatMap((expiry) => timerNames.get(expiry) ?? []))];
}

function namesOf(variables: Iterable<Variable>): string[] {
  return [...variables].map(({ name }) => name);
}
