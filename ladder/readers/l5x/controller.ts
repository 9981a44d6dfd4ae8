// The structure of a Logix controller. Its tasks run programs, and programs and add-on instructions have routines.
// All maps here are keyed by names in lower case.

import type { Xml } from '../../../io/xml.js';
import type { ProgramBuilder } from '../common/builder.js';
import { type Instruction, instructionsOf, type ParsedRung, parseRung } from './rung-text.js';
import { elementsByName, type Tag, TagScope } from './tags.js';

export interface Routine {
  readonly name: string;
  readonly element: Xml;
  /** Absent if the routine is not in ladder. */
  readonly rungs?: readonly ParsedRung[];
}

/** What a routine runs within: a program, or one call of an add-on instruction. */
export interface RoutineOwner {
  readonly name: string;
  readonly scope: TagScope;
  readonly routines: ReadonlyMap<string, Routine>;
}

export interface LogixProgram extends RoutineOwner {
  readonly element: Xml;
}

/** The definition of an add-on instruction, which is Logix's form of a function block. */
export interface AddOn {
  readonly element: Xml;
  readonly routines: ReadonlyMap<string, Routine>;
}

/** A routine that runs without being called by another. */
export interface EntryPoint {
  readonly owner: RoutineOwner;
  readonly routine: Routine;
}

/** What is run in one scan: a task, or a smaller part of the controller that the user has chosen to audit. */
export interface Schedule {
  readonly name: string;
  readonly entries: readonly EntryPoint[];
  readonly isOneRoutine?: boolean;
}

export class Controller {
  readonly addOns: ReadonlyMap<string, AddOn>;
  readonly programs = new Map<string, LogixProgram>();
  readonly tasks: readonly Schedule[];
  /** The tags that all the programs share. */
  readonly scope: TagScope;

  /** It also counts the routines, rungs and instructions for the builder's inventory. */
  constructor(
    readonly element: Xml,
    builder: ProgramBuilder,
  ) {
    this.addOns = readAddOns(element, builder);
    const programs = [...elementsByName(element.all('Programs', 'Program')).values()];
    builder.tally('programs', programs.length);
    builder.tally('add-on instructions', this.addOns.size);
    const sharedTags = tagsOf(element);
    const programTags = programs.map(tagsOf);
    const allTags = [sharedTags, ...programTags];
    this.scope = new TagScope(
      sharedTags,
      (name) => name,
      (name) => this.scopeOfProgram(name),
    );
    for (const [index, program] of programs.entries()) {
      const name = program.required('Name');
      // A program's tag goes by its bare name, unless another scope has a tag of that name too.
      const pathOf = (tag: string): string => (isUnique(tag, allTags) ? tag : `Program:${name}.${tag}`);
      const scope = new TagScope(programTags[index], pathOf, () => this.scope);
      this.programs.set(name.toLowerCase(), {
        name,
        element: program,
        scope,
        routines: readRoutines(program, builder),
      });
    }
    this.tasks = this.readTasks();
  }

  /** The routines that start when a program is run. A program that is missing or disabled has none. */
  entriesOf(programName: string): EntryPoint[] {
    const owner = this.programs.get(programName.toLowerCase());
    if (owner === undefined || owner.element.flag('Disabled')) return [];
    return rootRoutinesOf(owner).map((routine) => ({ owner, routine }));
  }

  /** All that has ladder logic and may be chosen to audit: tasks, then programs, routines and add-on instructions. */
  schedules(): Schedule[] {
    const programs = [...this.programs.values()];
    return [
      ...this.tasks,
      ...programs.map(({ name }) => ({ name, entries: this.entriesOf(name) })),
      ...programs.flatMap(routineSchedules),
      ...[...this.addOns.values()].flatMap((addOn) => addOnSchedule(addOn) ?? []),
    ].filter(hasLadder);
  }

  /** An operand may start with `\Program`, to reach a tag of that program. */
  private scopeOfProgram(name: string): TagScope | undefined {
    return name.startsWith('\\') ? this.programs.get(name.slice(1).toLowerCase())?.scope : undefined;
  }

  /** The continuous task comes first. If no task has ladder logic, as in an export of a part, all programs are run. */
  private readTasks(): Schedule[] {
    const elements = this.element.all('Tasks', 'Task');
    const isContinuous = ({ attributes }: Xml): boolean => attributes.Type === 'CONTINUOUS';
    const inOrder = [...elements.filter(isContinuous), ...elements.filter((task) => !isContinuous(task))];
    const tasks = inOrder.map((task) => ({
      name: task.required('Name'),
      entries: task
        .all('ScheduledPrograms', 'ScheduledProgram')
        .flatMap((each) => this.entriesOf(each.required('Name'))),
    }));
    if (tasks.some(hasLadder)) return tasks;
    return [{ name: 'the export', entries: [...this.programs.keys()].flatMap((name) => this.entriesOf(name)) }];
  }
}

/** `Program/Routine`, as messages and options name a routine. */
export function qualifiedNameOf(routine: Routine, owner: RoutineOwner): string {
  return `${owner.name}/${routine.name}`;
}

/** The routine that an instruction such as JSR names in its first operand. */
export function calleeOf({ operands }: Instruction, owner: RoutineOwner): Routine | undefined {
  return operands.length === 0 ? undefined : owner.routines.get(operands[0].toLowerCase());
}

export function instructionsInRoutine({ rungs = [] }: Routine): Instruction[] {
  return rungs.flatMap(({ leg }) => instructionsOf(leg));
}

export function hasRungs({ rungs = [] }: Routine): boolean {
  return rungs.length > 0;
}

/** The parameters and local tags of an add-on instruction. With no instance, it is being audited on its own. */
export function scopeOfAddOn({ element }: AddOn, instance?: Tag): TagScope {
  const tags = elementsByName([...element.all('Parameters', 'Parameter'), ...element.all('LocalTags', 'LocalTag')]);
  const pathOf = (name: string): string => (instance ? `${instance.path}.${name}` : name);
  return new TagScope(tags, pathOf, () => undefined, instance);
}

function tagsOf(owner: Xml): Map<string, Xml> {
  return elementsByName(owner.all('Tags', 'Tag'));
}

function isUnique(name: string, scopes: readonly ReadonlyMap<string, Xml>[]): boolean {
  return scopes.filter((tags) => tags.has(name.toLowerCase())).length === 1;
}

/** The children of a list, whatever their kind. One whose source is protected is an `<EncodedData>`. */
function membersOf(owner: Xml, list: string): Map<string, Xml> {
  return elementsByName(owner.all(list).flatMap(({ children }) => children));
}

function readAddOns(controller: Xml, builder: ProgramBuilder): Map<string, AddOn> {
  const definitions = [...membersOf(controller, 'AddOnInstructionDefinitions')];
  return new Map(definitions.map(([key, element]) => [key, { element, routines: readRoutines(element, builder) }]));
}

function readRoutines(owner: Xml, builder: ProgramBuilder): Map<string, Routine> {
  const routines = new Map<string, Routine>();
  for (const [key, element] of membersOf(owner, 'Routines')) {
    const routine = { name: element.required('Name'), element, rungs: readRungs(element) };
    tallyRoutine(routine, builder);
    routines.set(key, routine);
  }
  return routines;
}

/** Undefined if the routine is not in ladder, which Logix calls RLL, for relay ladder logic. */
function readRungs(routine: Xml): ParsedRung[] | undefined {
  const contents = routine.all('RLLContent');
  if (contents.length > 1) throw contents[1].error('this routine has edits that are not finished');
  if (contents.length === 1) return contents[0].all('Rung').map(parseRung);
  const isEmptyLadder = routine.name === 'Routine' && routine.attributes.Type === 'RLL';
  return isEmptyLadder ? [] : undefined;
}

function tallyRoutine({ element, rungs }: Routine, builder: ProgramBuilder): void {
  const language = rungs === undefined ? (element.attributes.Type ?? 'other') : 'RLL';
  builder.tally(`${language} routines`);
  builder.tally('rungs', rungs?.length ?? 0);
  for (const { leg } of rungs ?? []) {
    if (leg.some((each) => 'legs' in each)) builder.tally('branched rungs');
    for (const { name } of instructionsOf(leg)) builder.tally(name);
  }
}

/** A program's main routine. An export of a part may lack it, and then the roots are the routines that none calls. */
function rootRoutinesOf(program: LogixProgram): Routine[] {
  const main = program.routines.get(program.element.attributes.MainRoutineName?.toLowerCase() ?? '');
  if (main !== undefined) return [main];
  const routines = [...program.routines.values()];
  const calls = routines.flatMap(instructionsInRoutine).filter(({ name }) => /^(JSR|FOR)$/i.test(name));
  const called = new Set(calls.map((call) => calleeOf(call, program)));
  return routines.filter((routine) => !called.has(routine) && isExported(routine));
}

/** An export of a part also lists routines that it only refers to. */
function isExported({ element, rungs }: Routine): boolean {
  return element.attributes.Use !== 'Reference' && (rungs !== undefined || element.children.length > 0);
}

function routineSchedules(owner: LogixProgram): Schedule[] {
  return [...owner.routines.values()].map((routine) => ({
    name: qualifiedNameOf(routine, owner),
    entries: [{ owner, routine }],
    isOneRoutine: true,
  }));
}

function addOnSchedule(addOn: AddOn): Schedule | undefined {
  const name = addOn.element.required('Name');
  const owner = { name, scope: scopeOfAddOn(addOn), routines: addOn.routines };
  const routine = addOn.routines.get('logic');
  return routine && { name, entries: [{ owner, routine }] };
}

function hasLadder({ entries }: Schedule): boolean {
  return entries.some(({ owner }) => [...owner.routines.values()].some(hasRungs));
}
