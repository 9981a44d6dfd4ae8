// Matches up the variables of two versions of a program, by name, so that the versions can be compared.

import { groupBy } from '../../io/groups.js';
import { ON, variablesIn } from '../model/expression.js';
import {
  type Action,
  actionsOf,
  expressionsOf,
  type Program,
  targetsOf,
  type TimerCall,
  type Variable,
} from '../model/program.js';
import type { BooleanScan } from '../translation/translation.js';

export interface ProgramVersion {
  readonly program: Program;
  readonly scan: BooleanScan;
}

/** An output in both versions. If one of them lacks it, it counts as false there. */
export interface OutputPair {
  readonly name: string;
  readonly current?: Variable;
  readonly former?: Variable;
}

/** Its maps lead from a variable of the current version to one of the former. */
export class VersionCorrespondence {
  /** The outputs that must be the same after every scan. */
  readonly outputs: readonly OutputPair[];
  /** The inputs that the versions share. */
  readonly inputs = new Map<Variable, Variable>();
  /** The coils and memories that are supposed to be equal. A tie is dropped if it turns out to be wrong. */
  readonly ties = new Map<Variable, Variable>();

  constructor(
    readonly current: ProgramVersion,
    readonly former: ProgramVersion,
  ) {
    this.outputs = pairOutputs(current.program, former.program);
    // Hidden variables, and those that the translation adds, cannot be found with `variableNamed`.
    const byExactName = new Map(allVariablesOf(former).map((variable) => [variable.name, variable]));
    const written = new Set(current.scan.assignments.map(({ variable }) => variable));
    for (const variable of allVariablesOf(current)) {
      const { name, role, initial } = variable;
      const other = former.program.variableNamed(name) ?? byExactName.get(name);
      if (other === undefined || other.role !== role || other.initial !== initial) continue;
      if (role === 'input') this.inputs.set(variable, other);
      else if (written.has(variable) && (role === 'coil' || role === 'memory')) this.ties.set(variable, other);
    }
  }

  /** Two abstract timers expire together if they are alike, and are tied to have always had the same input. */
  sharedExpiries(): Map<Variable, Variable> {
    const shared = new Map<Variable, Variable>();
    const formerCalls = soleTimerCalls(this.former.program);
    for (const [input, call] of soleTimerCalls(this.current.program)) {
      const tiedInput = this.ties.get(input);
      const other = tiedInput && formerCalls.get(tiedInput);
      if (call.expiry === undefined || other?.expiry === undefined) continue;
      if (areAlike(call, other)) shared.set(call.expiry, other.expiry);
    }
    return shared;
  }
}

function allVariablesOf({ program, scan }: ProgramVersion): Variable[] {
  return [...new Set([...program.variables, ...scan.assignments.map(({ variable }) => variable)])];
}

function pairOutputs(current: Program, former: Program): OutputPair[] {
  const pairs = outputsOf(current, former).map((output): OutputPair => ({
    name: output.name,
    current: output,
    former: former.variableNamed(output.name),
  }));
  const paired = new Set(pairs.map((pair) => pair.former));
  for (const output of outputsOf(former, current)) {
    if (paired.has(output)) continue;
    const counterpart = current.variableNamed(output.name);
    pairs.push({ name: (counterpart ?? output).name, current: counterpart, former: output });
  }
  return pairs;
}

/**
 * The outputs that a version declares. If neither version declares any, they are taken to be the coils that both have,
 * and the coils that nothing else reads.
 */
function outputsOf(program: Program, other: Program): Variable[] {
  const declared = program.variables.filter(({ isOutput }) => isOutput);
  if (declared.length > 0 || other.variables.some(({ isOutput }) => isOutput)) return declared;
  const read = new Set(actionsOf(program.rungs).flatMap(othersReadBy));
  const coils = program.variables.filter(({ role }) => role === 'coil');
  return coils.filter((coil) => other.variableNamed(coil.name) !== undefined || !read.has(coil));
}

/** What an action reads apart from its own targets, which it reads if it holds itself on. */
function othersReadBy(action: Action): Variable[] {
  const targets = targetsOf(action);
  return [...variablesIn(expressionsOf(action))].filter((variable) => !targets.includes(variable));
}

/** The calls of the timers that are called in one place only, by the timer's input variable. */
function soleTimerCalls({ rungs }: Program): Map<Variable, TimerCall & Action> {
  const calls = actionsOf(rungs).filter((action) => action.kind === 'timer');
  const sole = [...groupBy(calls, ({ timer }) => [timer.input])].filter(([, own]) => own.length === 1);
  return new Map(sole.map(([input, [call]]) => [input, call]));
}

/** Whether both are made in every scan, with one type and one known preset. */
function areAlike(first: TimerCall & Action, second: TimerCall & Action): boolean {
  const haveSamePreset = first.preset !== undefined && first.preset === second.preset;
  return haveSamePreset && first.type === second.type && first.guard === ON && second.guard === ON;
}
