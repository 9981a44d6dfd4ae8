// Joins the traces of two versions of a program, run on the same inputs, into one trace that shows both.

import type { Step, Trace } from '../../checker/core/trace.js';
import type { Variable } from '../model/program.js';
import type { Choices } from '../model/scan.js';

/** What the joint trace calls a variable of the former version. The versions share their inputs, and nothing else. */
export function formerName({ name, role }: Pick<Variable, 'name' | 'role'>): string {
  return role === 'input' ? name : `old ${name}`;
}

/** The former version's choices are stored too, so that the joint trace can be replayed on both. */
export function sideBySide(current: Trace, former: Trace, formerChoices: Choices): Trace {
  const roles = new Map(former.signals?.map(({ name, role }) => [name, role]));
  const rename = (name = ''): string => formerName({ name, role: roles.get(name) ?? 'coil' });
  const formerSignals = [...roles].map(([name, role]) => ({ name: rename(name), role }));
  const byName = new Map([...(current.signals ?? []), ...formerSignals].map((signal) => [signal.name, signal]));
  const signals = [...byName.values()];
  return {
    ...current,
    steps: current.steps.map((step, index) => joinSteps(step, former.steps[index], formerChoices.scans[index], rename)),
    signals: [...signals.filter(({ role }) => role === 'input'), ...signals.filter(({ role }) => role !== 'input')],
    rungs: [...(current.rungs ?? []), ...(former.rungs ?? [])],
    start: [...(current.start ?? []), ...[...formerChoices.start].map(formerName)],
    possiblySpurious: current.possiblySpurious || former.possiblySpurious,
  };
}

function joinSteps(
  current: Step,
  former: Step,
  formerChosen: ReadonlySet<Variable>,
  rename: (name?: string) => string,
): Step {
  const currentValues = current.values ?? {};
  const formerValues = Object.fromEntries(
    Object.entries(former.values ?? {}).map(([name, value]) => [rename(name), value]),
  );
  const values = { ...currentValues, ...formerValues };
  const trueNames = Object.keys(values).filter((name) => values[name]);
  // An input that both traces show changes only once.
  const formerChanges = former.changes
    .map((change) => ({ ...change, attribute: rename(change.attribute) }))
    .filter(({ attribute }) => !Object.hasOwn(currentValues, attribute));
  return {
    ...current,
    state: trueNames.join(', '),
    values,
    changes: [...current.changes, ...formerChanges],
    inputs: [...new Set([...(current.inputs ?? []), ...[...formerChosen].map(formerName)])],
    live: `${current.live}${former.live}`,
  };
}
