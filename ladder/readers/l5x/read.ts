// Reads Rockwell's L5X export of a controller, a program, a routine, some rungs or an add-on instruction. One task, or
// a part that the user chooses, becomes the scan. Whatever the rest of the controller may write is left free.

import { InputError } from '../../../io/diagnostic.js';
import { optionName } from '../../../io/option-names.js';
import { didYouMean } from '../../../io/spelling.js';
import type { Xml } from '../../../io/xml.js';
import { ProgramBuilder, type ReadOptions } from '../common/builder.js';
import {
  Controller,
  type EntryPoint,
  hasRungs,
  type LogixProgram,
  qualifiedNameOf,
  type Routine,
  type Schedule,
} from './controller.js';
import { writtenByRoutine } from './effects.js';
import { RoutineReader } from './routines.js';

const MAX_NAMES_LISTED = 20;

export function readL5x(root: Xml, options: ReadOptions): ProgramBuilder {
  const builder = new ProgramBuilder('L5X', options, root.location);
  const element = root.first('Controller');
  if (element === undefined) throw root.error('there is no <Controller> in this export');
  const controller = new Controller(element, builder);
  const schedules = controller.schedules();
  if (schedules.length === 0) throw root.error('there is no ladder logic in this export');
  const chosen = options.program === undefined ? schedules[0] : scheduleNamed(options.program, schedules);

  const reader = new RoutineReader(builder, controller.addOns);
  for (const { routine, owner } of chosen.entries) reader.readRoutine(routine, owner, routine.element.location);
  reader.finish(root.location);

  markWritesOfOtherRoutines(controller, chosen, reader.routinesRead, builder);
  markConnectedParameters(controller, builder);
  const isExportOfPart = element.attributes.Use === 'Context';
  if (isExportOfPart) {
    builder.conventions.add('the exported logic runs in every scan, and nothing else writes its coils');
  } else if (chosen !== schedules[0] || controller.tasks.length > 1) {
    builder.conventions.add(`a scan is one run of ${chosen.name}`);
  }
  reportRoutinesNotRead(controller, reader.routinesRead, builder);
  return builder;
}

function scheduleNamed(wanted: string, schedules: readonly Schedule[]): Schedule {
  const found = schedules.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  if (found !== undefined) return found;
  const names = schedules.map(({ name }) => name);
  const message = `${optionName('program')}: there is no task, program or routine \`${wanted}\` with ladder logic`;
  const hint = didYouMean(wanted, names) ?? `There are: ${names.slice(0, MAX_NAMES_LISTED).join(', ')}.`;
  throw new InputError(message, undefined, hint);
}

/** Whatever else the controller runs may do so between any two instructions of the scan. */
function markWritesOfOtherRoutines(
  controller: Controller,
  chosen: Schedule,
  routinesRead: ReadonlySet<Routine>,
  builder: ProgramBuilder,
): void {
  // When one routine is audited, its caller is among the others. That call is the scan itself, so it is not followed.
  const alreadyCounted = chosen.isOneRoutine ? new Set(routinesRead) : undefined;
  for (const { owner, routine } of otherEntryPoints(controller, chosen)) {
    for (const path of writtenByRoutine(routine, owner, alreadyCounted)) {
      builder.volatile.set(path, qualifiedNameOf(routine, owner));
    }
  }
}

function otherEntryPoints(controller: Controller, chosen: Schedule): EntryPoint[] {
  const isChosen = ({ routine }: EntryPoint): boolean => chosen.entries.some((entry) => entry.routine === routine);
  const { MajorFaultProgram = '', PowerLossProgram = '' } = controller.element.attributes;
  return [
    ...controller.tasks.flatMap(({ entries }) => entries).filter((entry) => !isChosen(entry)),
    ...controller.entriesOf(MajorFaultProgram),
    ...controller.entriesOf(PowerLossProgram),
    ...[...controller.programs.values()].flatMap(unscheduledEntryPoints),
  ];
}

/** The controller itself starts a program's fault routine, and any routine of an equipment phase. */
function unscheduledEntryPoints(owner: LogixProgram): EntryPoint[] {
  const { Type, FaultRoutineName = '' } = owner.element.attributes;
  if (Type === 'EquipmentPhase') return [...owner.routines.values()].map((routine) => ({ owner, routine }));
  const routine = owner.routines.get(FaultRoutineName.toLowerCase());
  return routine === undefined ? [] : [{ owner, routine }];
}

/** The controller copies values along the connections between programs' parameters, and that is not modelled. */
function markConnectedParameters(controller: Controller, builder: ProgramBuilder): void {
  for (const connection of controller.element.all('ParameterConnections', 'ParameterConnection')) {
    for (const end of ['EndPoint1', 'EndPoint2']) {
      const paths = controller.scope.fixedPathsOf([connection.required(end)], connection.location);
      for (const path of paths) builder.volatile.set(path, 'a parameter connection');
    }
  }
}

function reportRoutinesNotRead(
  controller: Controller,
  routinesRead: ReadonlySet<Routine>,
  builder: ProgramBuilder,
): void {
  for (const program of controller.programs.values()) {
    for (const routine of program.routines.values()) {
      if (routinesRead.has(routine) || !hasRungs(routine)) continue;
      const name = qualifiedNameOf(routine, program);
      const message = `${name} is not part of this scan; ${optionName('program')} ${name} audits it`;
      builder.report('not-audited', 'warning', message, routine.element.location);
    }
  }
}
