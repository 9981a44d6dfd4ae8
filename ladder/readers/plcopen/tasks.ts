// The tasks of a PLCopen project, and the choice of what is to be audited as the scan.

import { InputError } from '../../../io/diagnostic.js';
import { optionName } from '../../../io/option-names.js';
import type { Xml } from '../../../io/xml.js';
import { ladderBodiesOf, type PlcopenProject, type Pou } from './declarations.js';

export interface PouInstance {
  readonly name: string;
  readonly pou: Pou;
  /** If the user has chosen one action of the POU, only that is run, and in every scan. */
  readonly action?: Xml;
}

/** What is run in one scan: a task of the project, or a POU or an action that is audited on its own. */
export interface PouTask {
  readonly name: string;
  readonly instances: readonly PouInstance[];
}

const MAX_NAMES_LISTED = 20;

/** An action of a POU is a named body, which a sequential function chart or other code may call. */
export function actionElementsOf({ element }: Pou): Xml[] {
  return element.all('actions', 'action');
}

export function isInLadder(owner: Xml): boolean {
  return ladderBodiesOf(owner).length > 0;
}

export function hasLadder({ pou }: PouInstance): boolean {
  return isInLadder(pou.element) || actionElementsOf(pou).some(isInLadder);
}

export function programsOf(project: PlcopenProject): Pou[] {
  return [...project.pous.values()].filter(({ element }) => element.attributes.pouType === 'program');
}

/** A resource counts as a task too, because it may run instances that belong to none. */
export function tasksOf(root: Xml, project: PlcopenProject): PouTask[] {
  return [...root.descendants('task'), ...root.descendants('resource')].map((owner) => ({
    name: owner.required('name'),
    instances: owner.all('pouInstance').map((element) => instanceOf(element, project)),
  }));
}

function instanceOf(element: Xml, project: PlcopenProject): PouInstance {
  const name = element.required('name');
  const typeName = element.attributes.typeName || name;
  const pou = project.pous.get(typeName.toLowerCase());
  if (pou === undefined) throw element.error(`the project has no program \`${typeName}\``);
  return { name, pou };
}

/**
 * Finds the task, POU or action that the user has named. If none is named, it looks for ladder logic in the tasks, or
 * failing that in the programs, in all the POUs, or in the actions. It must find just one.
 */
export function chooseTask(root: Xml, project: PlcopenProject, tasks: readonly PouTask[], wanted?: string): PouTask {
  const pous = [...project.pous.values()];
  const kinds = [tasks, programsOf(project).map(taskOfPou), pous.map(taskOfPou), pous.flatMap(tasksOfActions)];
  const kindsWithLadder = kinds
    .map((kind) => kind.filter(({ instances }) => instances.some(hasLadder)))
    .filter((kind) => kind.length > 0);
  if (kindsWithLadder.length === 0) throw root.error('there is no ladder body in this project');
  const candidates = kindsWithLadder.flat();
  if (wanted !== undefined) {
    const named = candidates.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
    if (named === undefined) throw askForChoice(`there is no ladder logic in \`${wanted}\``, root, candidates);
    return named;
  }
  const [preferred] = kindsWithLadder;
  if (preferred.length > 1) throw askForChoice('this project has ladder logic in several places', root, candidates);
  return preferred[0];
}

function taskOfPou(pou: Pou): PouTask {
  return { name: pou.name, instances: [{ name: pou.name, pou }] };
}

function tasksOfActions(pou: Pou): PouTask[] {
  return actionElementsOf(pou)
    .filter(isInLadder)
    .map((action) => ({
      name: `${pou.name}.${action.required('name')}`,
      instances: [{ name: pou.name, pou, action }],
    }));
}

function askForChoice(problem: string, root: Xml, candidates: readonly PouTask[]): InputError {
  const names = [...new Set(candidates.map(({ name }) => name))].slice(0, MAX_NAMES_LISTED);
  return new InputError(problem, root.location, `Choose with ${optionName('program')}: ${names.join(', ')}.`);
}
