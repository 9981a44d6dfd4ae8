// Rockwell's L5X export of a controller, a program, a routine, some rungs or an add-on instruction.

import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import type { Xml } from '../../../io/xml.js';
import { ProgramBuilder, type ReadOptions } from '../common/builder.js';
import { fixedPart } from '../common/paths.js';
import { type Routine, type Unit, writtenByRoutine } from './effects.js';
import { type AddOn, RoutineReader, scopeOfAddOn } from './routines.js';
import { instructionsOf, parseRung } from './rung-text.js';
import { byName, Scope } from './tags.js';

interface Entry {
  readonly unit: Unit;
  readonly routine: Routine;
}

/** What is run in one scan. */
interface Task {
  readonly name: string;
  readonly entries: readonly Entry[];
}

const mapValues = <From, To>(map: ReadonlyMap<string, From>, change: (value: From) => To): Map<string, To> =>
  new Map([...map].map(([key, value]) => [key, change(value)]));

function routinesOf(owner: Xml, builder: ProgramBuilder): Map<string, Routine> {
  return mapValues(byName(owner.all('Routines').flatMap(({ children }) => children)), (element) => {
    const contents = element.all('RLLContent');
    if (contents.length > 1) throw contents[1].error('this routine has edits that are not finished');
    const rungs =
      contents[0]?.all('Rung').map(parseRung) ??
      (element.attributes.Type === 'RLL' && element.name === 'Routine' ? [] : undefined);
    builder.tally(`${rungs ? 'RLL' : (element.attributes.Type ?? 'other')} routines`);
    builder.tally('rungs', rungs?.length ?? 0);
    for (const { leg } of rungs ?? []) {
      if (leg.some((each) => 'legs' in each)) builder.tally('branched rungs');
      for (const { name } of instructionsOf(leg)) builder.tally(name);
    }
    return { name: element.required('Name'), element, rungs };
  });
}

/** The main routine; or in an export of a part, those that no other calls. */
function entriesOf(program: Xml, unit: Unit): Entry[] {
  const main = unit.routines.get(program.attributes.MainRoutineName?.toLowerCase() ?? '');
  const routines = [...unit.routines.values()];
  const instructions = routines.flatMap(({ rungs }) => rungs?.flatMap(({ leg }) => instructionsOf(leg)) ?? []);
  const called = new Set(
    instructions.filter(({ name }) => /^(JSR|FOR)$/i.test(name)).map(({ operands }) => operands[0]?.toLowerCase()),
  );
  const isOwn = ({ element, rungs }: Routine): boolean =>
    element.attributes.Use !== 'Reference' && (rungs !== undefined || element.children.length > 0);
  const roots = main ? [main] : routines.filter((routine) => !called.has(routine.name.toLowerCase()) && isOwn(routine));
  return roots.map((routine) => ({ unit, routine }));
}

const hasLadder = ({ entries }: Task): boolean =>
  entries.some(({ unit }) => [...unit.routines.values()].some(({ rungs }) => rungs?.length));

class Controller {
  readonly addOns: Map<string, AddOn>;
  readonly programs: Map<string, Xml>;
  readonly units: Map<string, Unit>;
  readonly tasks: Task[];
  readonly scope: Scope;

  constructor(
    readonly element: Xml,
    builder: ProgramBuilder,
  ) {
    const definitions = byName(element.all('AddOnInstructionDefinitions').flatMap(({ children }) => children));
    this.addOns = mapValues(definitions, (each) => ({ element: each, routines: routinesOf(each, builder) }));
    this.programs = byName(element.all('Programs', 'Program'));
    builder.tally('programs', this.programs.size);
    builder.tally('add-on instructions', this.addOns.size);
    const tags = [element, ...this.programs.values()].map((owner) => byName(owner.all('Tags', 'Tag')));
    const isUnique = (name: string): boolean => tags.filter((each) => each.has(name.toLowerCase())).length === 1;
    this.scope = new Scope(
      tags[0],
      (name) => name,
      (name) => (name.startsWith('\\') ? this.units.get(name.slice(1).toLowerCase())?.scope : undefined),
    );
    let index = 0;
    this.units = mapValues(this.programs, (program) => {
      const name = program.required('Name');
      const scope = new Scope(
        tags[++index],
        (tag) => (isUnique(tag) ? tag : `Program:${name}.${tag}`),
        () => this.scope,
      );
      return { name, scope, routines: routinesOf(program, builder) };
    });
    const tasks = element
      .all('Tasks', 'Task')
      .toSorted((a, b) => Number(b.attributes.Type === 'CONTINUOUS') - Number(a.attributes.Type === 'CONTINUOUS'));
    this.tasks = tasks.map((task) => ({
      name: task.required('Name'),
      entries: task.all('ScheduledPrograms', 'ScheduledProgram').flatMap((each) => this.entries(each.required('Name'))),
    }));
    if (!this.tasks.some(hasLadder))
      this.tasks = [{ name: 'the export', entries: [...this.programs.keys()].flatMap((name) => this.entries(name)) }];
  }

  entries(programName: string): Entry[] {
    const [program, unit] = [this.programs.get(programName.toLowerCase()), this.units.get(programName.toLowerCase())];
    return program === undefined || unit === undefined || program.flag('Disabled') ? [] : entriesOf(program, unit);
  }

  /** All that `--program` may name. The first with ladder in it is the default. */
  choices(): Task[] {
    const units = [...this.units.values()];
    return [
      ...this.tasks,
      ...units.map(({ name }) => ({ name, entries: this.entries(name) })),
      ...units.flatMap((unit) =>
        [...unit.routines.values()].map((routine) => ({
          name: `${unit.name}/${routine.name}`,
          entries: [{ unit, routine }],
        })),
      ),
      ...[...this.addOns.values()].flatMap((addOn) => {
        const name = addOn.element.required('Name');
        const routine = addOn.routines.get('logic');
        const unit = { name, scope: scopeOfAddOn(addOn), routines: addOn.routines };
        return routine ? { name, entries: [{ unit, routine }] } : [];
      }),
    ];
  }
}

/** Whatever else runs may do so between any two instructions. */
function markShared(controller: Controller, chosen: Task, reader: RoutineReader, builder: ProgramBuilder): void {
  const others = controller.tasks
    .flatMap(({ entries }) => entries)
    .filter(({ routine }) => !chosen.entries.some((entry) => entry.routine === routine));
  const handlers = [controller.element.attributes.MajorFaultProgram, controller.element.attributes.PowerLossProgram];
  others.push(...handlers.flatMap((name) => controller.entries(name ?? '')));
  for (const [key, unit] of controller.units) {
    const { attributes } = controller.programs.get(key) as Xml;
    const unprompted =
      attributes.Type === 'EquipmentPhase' ? [...unit.routines.keys()] : [attributes.FaultRoutineName?.toLowerCase()];
    for (const name of unprompted)
      for (const routine of [unit.routines.get(name ?? '') ?? []].flat()) others.push({ unit, routine });
  }
  const seen = new Set(reader.called);
  for (const { unit, routine } of others)
    for (const path of writtenByRoutine(routine, unit, chosen.name.includes('/') ? seen : new Set()))
      builder.volatile.set(path, `${unit.name}/${routine.name}`);
  for (const connection of controller.element.all('ParameterConnections', 'ParameterConnection')) {
    for (const end of ['EndPoint1', 'EndPoint2']) {
      const path = controller.scope.resolve(connection.required(end), connection.location)?.path;
      if (path !== undefined) builder.volatile.set(fixedPart(path), 'a parameter connection');
    }
  }
}

export function readL5x(root: Xml, options: ReadOptions): ProgramBuilder {
  const builder = new ProgramBuilder('L5X', options, root.location);
  const element = root.first('Controller');
  if (element === undefined) throw root.error('there is no <Controller> in this export');
  const controller = new Controller(element, builder);
  const choices = controller.choices().filter(hasLadder);
  const wanted = options.program?.toLowerCase();
  const chosen = choices.find(({ name }) => wanted === undefined || name.toLowerCase() === wanted);
  if (choices.length === 0) throw root.error('there is no ladder logic in this export');
  if (chosen === undefined) {
    const names = choices.map(({ name }) => name);
    throw new InputError(
      `--program: there is no task, program or routine \`${options.program}\` with ladder logic`,
      undefined,
      didYouMean(options.program ?? '', names) ?? `There are: ${names.slice(0, 20).join(', ')}.`,
    );
  }
  const reader = new RoutineReader(builder, controller.addOns);
  for (const { routine, unit } of chosen.entries) reader.run(routine, unit, routine.element.location);
  reader.instructions.finish(root.location);
  markShared(controller, chosen, reader, builder);
  if (element.attributes.Use === 'Context')
    builder.conventions.add('the exported logic runs in every scan, and nothing else writes its coils');
  else if (choices[0] !== chosen || controller.tasks.length > 1)
    builder.conventions.add(`a scan is one run of ${chosen.name}`);
  for (const unit of controller.units.values()) {
    for (const routine of unit.routines.values()) {
      if (reader.called.has(routine) || !routine.rungs?.length) continue;
      const name = `${unit.name}/${routine.name}`;
      builder.report(
        'not-audited',
        'warning',
        `${name} is not part of this scan; --program ${name} audits it`,
        routine.element.location,
      );
    }
  }
  return builder;
}
