// The variables of a program that could be bound to a layout, under the names by which the user knows them.

import { groupBy } from '../../../io/groups.js';
import { actionsOf, type Program, type Variable, writersIn } from '../../../ladder/model/program.js';
import { timersBehind } from '../approach-timers.js';

export type VariableClass = 'input' | 'coil' | 'timer';

export interface Candidate {
  readonly variable: Variable;
  /** A name by which an I/O list can refer to it. */
  readonly name: string;
  readonly is: VariableClass;
}

/** A variable has one candidate for each of its names. Its aliases come first, since its own name may be an address. */
export function candidatesOf(program: Program): Candidate[] {
  const actions = actionsOf(program.rungs);
  const writers = writersIn(program.rungs);
  const timerInputs = new Set(actions.flatMap((action) => (action.kind === 'timer' ? action.timer.input : [])));
  const aliases = groupBy(program.aliases, ({ variable }) => [variable]);
  return program.variables.flatMap((variable) => {
    if ((variable.role !== 'input' && variable.role !== 'coil') || timerInputs.has(variable)) return [];
    const names = new Set([...(aliases.get(variable) ?? []).map(({ name }) => name), variable.name]);
    // In a list, a leading `!` would be taken for a negation.
    const usable = [...names].filter((name) => program.variableNamed(name) === variable && !name.startsWith('!'));
    const classes: VariableClass[] = [variable.role];
    if (timersBehind(variable, writers).size === 1) classes.push('timer');
    return classes.flatMap((is) => usable.map((name) => ({ variable, name, is })));
  });
}
