// Reads a project in PLCopen's TC6 XML. One task, or a part that the user chooses, becomes the scan. Whatever the other
// programs may write is left free.

import type { Xml } from '../../../io/xml.js';
import { ProgramBuilder, type ReadOptions } from '../common/builder.js';
import { PouReader } from './calls.js';
import { PlcopenProject, type Pou, PouScope } from './declarations.js';
import { writtenByParts } from './effects.js';
import { InstanceReader } from './instance.js';
import { chooseTask, hasLadder, type PouTask, programsOf, tasksOf } from './tasks.js';

export function readPlcopen(root: Xml, options: ReadOptions): ProgramBuilder {
  const builder = new ProgramBuilder('PLCopen', options, root.location);
  const project = new PlcopenProject(root);
  const tasks = tasksOf(root, project);
  const chosen = chooseTask(root, project, tasks, options.program);
  takeInventory(root, project, builder);

  const reader = new PouReader(builder);
  readTask(chosen, project, reader, builder);
  const hasAnyAction = builder.rungs.some(({ actions }) => actions.some(({ kind }) => kind !== 'unmodelled'));
  if (!hasAnyAction) throw root.error('the ladder body has no coil and no block');

  for (const pou of otherPrograms(project, tasks, chosen)) {
    const written = writtenByParts([pou.element], PouScope.ofUnreadInstance(project, pou));
    for (const path of written) builder.volatile.set(path, `the program ${pou.name}`);
  }
  reportBodiesNotRead(project, reader.bodiesRead, builder);
  rejectConfigVars(root);
  return builder;
}

function readTask({ instances }: PouTask, project: PlcopenProject, reader: PouReader, builder: ProgramBuilder): void {
  const inLadder = instances.filter(hasLadder);
  for (const instance of instances) {
    // If only one instance has ladder logic, its variables go by their bare names.
    const isSoleLadder = inLadder.length === 1 && inLadder[0] === instance;
    const scope = new PouScope(project, instance.pou, isSoleLadder ? '' : `${instance.name}.`);
    new InstanceReader(builder, reader, scope).read(instance.action);
  }
}

/** The programs that may run beside the scan. If the project has no instances, any of its programs may. */
function otherPrograms(project: PlcopenProject, tasks: readonly PouTask[], chosen: PouTask): Pou[] {
  const running = tasks.flatMap(({ instances }) => instances);
  const outsideScan = running.filter((instance) => !chosen.instances.includes(instance));
  const others = running.length > 0 ? outsideScan.map(({ pou }) => pou) : programsOf(project);
  if (tasks.includes(chosen)) return others;
  // A POU that was chosen by name stands for one of its instances. Any further ones still run beside it.
  const own = others.indexOf(chosen.instances[0].pou);
  return others.filter((_, index) => index !== own);
}

function takeInventory(root: Xml, project: PlcopenProject, builder: ProgramBuilder): void {
  builder.tally('units', project.pous.size);
  for (const body of root.descendants('body')) {
    const language = body.children.at(0)?.name;
    if (language !== undefined) builder.tally(`${language} bodies`);
  }
  for (const element of root.descendants('LD').flatMap(({ children }) => children)) {
    if (element.name === 'coil' || element.name === 'contact') builder.tally(`${varietyOf(element)} ${element.name}s`);
    else if (element.name === 'block') builder.tally(element.required('typeName'));
  }
}

/** Of a coil or a contact: `set`, `reset`, `rising`, `falling`, `negated` or `plain`. */
function varietyOf(element: Xml): string {
  const { storage = 'none', edge = 'none' } = element.attributes;
  if (storage !== 'none') return storage;
  if (edge !== 'none') return edge;
  return element.flag('negated') ? 'negated' : 'plain';
}

function reportBodiesNotRead(project: PlcopenProject, bodiesRead: ReadonlySet<Xml>, builder: ProgramBuilder): void {
  for (const { name, element } of project.pous.values()) {
    for (const body of element.descendants('LD')) {
      if (bodiesRead.has(body)) continue;
      builder.report('not-audited', 'warning', `this ladder body of ${name} is not part of the scan`, body.location);
    }
  }
}

function rejectConfigVars(root: Xml): void {
  const [setting] = root.descendants('configVars').flatMap(({ children }) => children);
  if (setting === undefined) return;
  throw setting.error('<configVars> may give variables other addresses and initial values, and is not supported');
}
