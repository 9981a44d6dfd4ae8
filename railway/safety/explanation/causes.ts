// Where the fault is: the rungs of a program, or the rows of a table, that let a counterexample happen.
//
// For a program this is a dynamic slice, as in Korel and Laski, "Dynamic program slicing" (1988), kept to what changed:
// from the coils of the signals and points at the hazard, back through the changes that brought theirs about.

import { groupBy } from '../../../io/groups.js';
import { type Location, positionOf } from '../../../io/text.js';
import { variablesIn } from '../../../ladder/model/expression.js';
import { expressionsOf, isInSource, type Rung, targetsOf, type Variable } from '../../../ladder/model/program.js';
import type { Section } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';
import type { SignallingPlan } from '../plan/plan.js';
import type { CoilChange } from './change-log.js';

export interface Cause {
  /** Such as `rung 12` or `route A-B`. */
  readonly label: string;
  readonly file?: string;
  readonly line?: number;
  /** What it did. */
  readonly text: string;
}

function placeOf(location: Location): Pick<Cause, 'file' | 'line'> {
  const { file, line } = positionOf(location);
  return { file, line };
}

/** The coils that clear a signal into a section, or move the points in it. */
function outputsInto({ routes, binding, layout }: SignallingPlan, section: Section): Set<Variable> {
  const leading = routes.filter(({ path }) => path.sections.includes(section));
  const points = [
    ...layout.points.filter((each) => each.section === section),
    ...leading.flatMap(({ path }) => path.settings.map((setting) => setting.points)),
  ];
  const terminals = [
    ...leading.flatMap((route) => [
      ...binding.terminalsOf('green', route),
      ...binding.terminalsOf('proceed', route.entry),
    ]),
    ...points.flatMap((each) =>
      (['reverse', 'call-normal', 'call-reverse'] as const).flatMap((role) => binding.terminalsOf(role, each)),
    ),
  ];
  return new Set(terminals.map(({ variable }) => variable));
}

function changesBehind(outputs: ReadonlySet<Variable>, changes: readonly CoilChange[]): CoilChange[] {
  const slice = new Set(changes.filter(({ variable }) => outputs.has(variable)));
  // The loop also visits the changes that it adds.
  for (const change of slice) for (const earlier of change.after) slice.add(earlier);
  return changes.filter((change) => slice.has(change));
}

/**
 * A lock that is never taken is a cause too. These are the coils that let a change happen by staying as they were,
 * although a coil that they read had changed. One that waits for a button was never asked to change.
 */
function idleCoils(
  plan: SignallingPlan,
  slice: readonly CoilChange[],
  changes: readonly CoilChange[],
): Map<Rung, Variable[]> {
  const changed = new Set(changes.map(({ variable }) => variable));
  const relied = new Set(slice.flatMap(({ unchanged }) => unchanged).filter((variable) => !changed.has(variable)));
  const buttons = new Set(
    plan.table.flatMap((route) => plan.binding.terminalsOf('request', route)).map(({ variable }) => variable),
  );
  const idle = new Map<Rung, Variable[]>();
  for (const rung of plan.program.rungs) {
    const coils = rung.actions.flatMap(targetsOf).filter((target) => target.role === 'coil' && relied.has(target));
    if (coils.length === 0) continue;
    const read = [...variablesIn(rung.actions.flatMap(expressionsOf))];
    if (read.some((each) => changed.has(each)) && !read.some((each) => buttons.has(each))) idle.set(rung, coils);
  }
  return idle;
}

function describeChanges(changes: readonly CoilChange[]): string {
  const byCoil = groupBy(changes, ({ variable }) => [variable]);
  const describe = ({ value, scan }: CoilChange): string => `${value ? 'on' : 'off'} in step ${scan}`;
  return [...byCoil].map(([{ name }, own]) => `${name} ${own.map(describe).join(', ')}`).join('; ');
}

/** The rung that acted last comes first, and those that failed to act come at the end. */
export function rungsBehind(plan: SignallingPlan, section: Section, changes: readonly CoilChange[]): Cause[] {
  const slice = changesBehind(outputsInto(plan, section), changes);
  const shown = slice.filter(({ variable, rung }) => variable.role === 'coil' && isInSource(rung));
  const byRung = groupBy(shown.toReversed(), ({ rung }) => [rung]);
  const causeOf = ({ label, location }: Rung, text: string): Cause => ({ label, ...placeOf(location), text });
  const idle = [...idleCoils(plan, slice, changes)].filter(([rung]) => !byRung.has(rung));
  return [
    ...[...byRung].map(([rung, own]) => causeOf(rung, describeChanges(own.toReversed()))),
    ...idle.map(([rung, coils]) => causeOf(rung, `${coils.map(({ name }) => name).join(', ')} never changed`)),
  ];
}

/** The rows of the routes that were set in the run, each with what `lint` has against it. */
export function rowsBehind(
  { table, binding }: SignallingPlan,
  changes: readonly CoilChange[],
  faultsOf: (route: Route, others: readonly Route[]) => string[],
): Cause[] {
  const settingOf = (route: Route): CoilChange | undefined =>
    changes.find(
      ({ variable, value }) => value && binding.terminalsOf('set', route).some((each) => each.variable === variable),
    );
  const set = table.filter((route) => settingOf(route) !== undefined);
  return set.map((route) => {
    const text = [`set in step ${settingOf(route)?.scan}`, ...faultsOf(route, set)].join('; ');
    return { label: `route ${route.id}`, ...placeOf(route.row.location), text };
  });
}
