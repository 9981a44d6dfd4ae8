// A project in PLCopen's TC6 XML: which of its units make up a scan, and what else may write their variables.

import { InputError } from '../../../io/diagnostic.js';
import type { Xml } from '../../../io/xml.js';
import { ProgramBuilder, type ReadOptions } from '../common/builder.js';
import { namesIn } from '../common/structured-text.js';
import { ladderBodies, UnitReader } from './calls.js';
import { type Pou, Project, Scope } from './declarations.js';
import { pathsOf, writtenBy } from './effects.js';
import { Operands } from './operands.js';

interface Instance {
  readonly name: string;
  readonly pou: Pou;
  /** If it is there, only this action is run, in every scan. */
  readonly action?: Xml;
}

/** What is run in one scan. */
interface Task {
  readonly name: string;
  readonly instances: readonly Instance[];
}

const actionsOf = ({ element }: Pou): Xml[] => element.all('actions', 'action');
const hasLadder = ({ pou }: Instance): boolean =>
  [pou.element, ...actionsOf(pou)].some((owner) => ladderBodies(owner).length > 0);

function tasksOf(root: Xml, project: Project): Task[] {
  return [...root.descendants('task'), ...root.descendants('resource')].map((owner) => ({
    name: owner.required('name'),
    instances: owner.all('pouInstance').flatMap((element) => {
      const name = element.required('name');
      const pou = project.pous.get((element.attributes.typeName || name).toLowerCase());
      if (pou === undefined)
        throw element.error(`the project has no program \`${element.attributes.typeName || name}\``);
      return { name, pou };
    }),
  }));
}

function choose(root: Xml, project: Project, tasks: readonly Task[], wanted: string | undefined): Task {
  const units = [...project.pous.values()].map((pou) => ({ name: pou.name, instances: [{ name: pou.name, pou }] }));
  const actions = [...project.pous.values()].flatMap((pou) =>
    actionsOf(pou)
      .filter((action) => ladderBodies(action).length > 0)
      .map((action) => ({
        name: `${pou.name}.${action.required('name')}`,
        instances: [{ name: pou.name, pou, action }],
      })),
  );
  const programs = units.filter(({ instances }) => instances[0].pou.element.attributes.pouType === 'program');
  const kinds = [tasks, programs, units, actions].map((list: readonly Task[]) =>
    list.filter(({ instances }) => instances.some(hasLadder)),
  );
  const names = [...new Set(kinds.flat().map(({ name }) => name))];
  if (names.length === 0) throw root.error('there is no ladder body in this project');
  const candidates =
    wanted === undefined
      ? (kinds.find((list) => list.length > 0) as Task[])
      : kinds
          .flat()
          .filter(({ name }) => name.toLowerCase() === wanted.toLowerCase())
          .slice(0, 1);
  if (candidates.length === 1) return candidates[0];
  const problem =
    wanted === undefined
      ? 'this project has ladder logic in several places'
      : `there is no ladder logic in \`${wanted}\``;
  throw new InputError(problem, root.location, `Choose with --program: ${names.slice(0, 20).join(', ')}.`);
}

function takeInventory(root: Xml, project: Project, builder: ProgramBuilder): void {
  builder.tally('units', project.pous.size);
  for (const body of root.descendants('body'))
    for (const { name } of body.children.slice(0, 1)) builder.tally(`${name} bodies`);
  for (const element of root.descendants('LD').flatMap(({ children }) => children)) {
    const { name, attributes } = element;
    const kind = [attributes.storage, attributes.edge].find((each) => each !== undefined && each !== 'none');
    if (name === 'coil' || name === 'contact')
      builder.tally(`${kind ?? (element.flag('negated') ? 'negated' : 'plain')} ${name}s`);
    else if (name === 'block') builder.tally(element.required('typeName'));
  }
}

/** The chart or the text that calls an action is not modelled, so an action runs in any scan, and in any order with the rest. */
function readInstance({ pou, action }: Instance, scope: Scope, reader: UnitReader, builder: ProgramBuilder): void {
  const operands = new Operands(builder, scope, true);
  const [bodies, actions] = [ladderBodies(pou.element), actionsOf(pou)];
  builder.beginRung(`the start of ${pou.name}`, pou.element.location);
  operands.resetTemporaries();
  if (action !== undefined) {
    builder.conventions.add(
      `the action ${action.attributes.name} runs in every scan, and the rest of ${pou.name} does not`,
    );
    return reader.readBodies(ladderBodies(action), operands, `${pou.name}.${action.attributes.name}`);
  }
  const inLadder = actions.filter((each) => ladderBodies(each).length > 0);
  const foreign = [
    ...pou.element.all('body').filter((body) => body.first('LD') === undefined),
    ...actions.filter((each) => !inLadder.includes(each)),
    ...pou.element.all('transitions'),
    ...pou.element.all('addData'),
  ];
  if (bodies.length + inLadder.length === 0)
    return builder.spoil(writtenBy(foreign, scope), `the program ${pou.name}, which is not in ladder`);
  for (const path of writtenBy(foreign, scope))
    builder.volatile.set(path, `the parts of ${pou.name} that are not in ladder`);
  reader.readBodies(bodies, operands, pou.name);
  for (const each of inLadder) {
    const label = `${pou.name}.${each.required('name')}`;
    const others = [...bodies, ...inLadder.filter((other) => other !== each)];
    const named = new Set(
      others
        .flatMap((other) => other.descendants())
        .flatMap((element) => (element.children.length === 0 ? namesIn(element.text) : []))
        .flatMap((name) => [scope.resolve(name) ?? []].flat().flatMap(pathsOf)),
    );
    for (const path of writtenBy([each], scope)) if (named.has(path)) builder.volatile.set(path, `the action ${label}`);
    builder.beginRung(`the call of ${label}`, each.location);
    const runs = builder.free(`${label}.runs`, `when the action ${label} runs (--program ${label} takes it alone)`);
    builder.when(runs, () => reader.readBodies(ladderBodies(each), operands, label));
  }
}

export function readPlcopen(root: Xml, options: ReadOptions): ProgramBuilder {
  const builder = new ProgramBuilder('PLCopen', options, root.location);
  const project = new Project(root);
  const tasks = tasksOf(root, project);
  const chosen = choose(root, project, tasks, options.program);
  const reader = new UnitReader(builder);
  takeInventory(root, project, builder);
  for (const instance of chosen.instances)
    readInstance(
      instance,
      new Scope(
        project,
        instance.pou,
        chosen.instances.filter(hasLadder).length > 1 || !hasLadder(instance) ? `${instance.name}.` : '',
      ),
      reader,
      builder,
    );
  if (!builder.rungs.some(({ actions }) => actions.some((action) => action.kind !== 'spoiling')))
    throw root.error('the ladder body has no coil and no block');

  const running = tasks.flatMap(({ instances }) => instances);
  const programs = [...project.pous.values()].filter(({ element }) => element.attributes.pouType === 'program');
  const others =
    running.length > 0
      ? running.filter((instance) => !chosen.instances.includes(instance)).map(({ pou }) => pou)
      : programs;
  // A unit that was chosen by name stands for one of its instances.
  const own = tasks.includes(chosen) ? -1 : others.indexOf(chosen.instances[0].pou);
  for (const pou of others.filter((_, index) => index !== own))
    for (const path of writtenBy([pou.element], new Scope(project, pou, `${pou.name}#.`)))
      builder.volatile.set(path, `the program ${pou.name}`);
  for (const pou of project.pous.values()) {
    for (const body of pou.element.descendants('LD').filter((each) => !reader.bodiesRead.has(each)))
      builder.report(
        'not-audited',
        'warning',
        `this ladder body of ${pou.name} is not part of the scan`,
        body.location,
      );
  }
  for (const setting of root.descendants('configVars').flatMap(({ children }) => children))
    throw setting.error('<configVars> may give variables other addresses and initial values, and is not supported');
  return builder;
}
