// Rungs as contacts in series and in parallel, with the state of each at the moment when its rung was run.

import type { Contacts, Network } from '../../checker/core/trace.js';
import { groupBy } from '../../io/groups.js';
import { and, LADDER_TEXT, not, or } from '../model/expression.js';
import { type Action, type Expression, type Program, type Rung, targetsOf, type Variable } from '../model/program.js';
import { type Choices, Run } from '../model/scan.js';

/** A wire with more contacts is drawn as a coil of its own, so that branches which rejoin are not drawn again and again. */
const MAX_CONTACTS_WRITTEN_OUT = 12;
const MARKS = { plain: undefined, negated: '/', set: 'S', reset: 'R' };

/** Something to look at just before an action, or with no expression its result just after. */
interface Probe {
  readonly action: Action;
  readonly expression?: Expression;
}

type Wires = Map<Variable, { readonly power: Expression; readonly action: Action }>;

function contactsOf(power: Expression, isNegated: boolean, action: Action, wires: Wires, probes: Probe[]): Contacts {
  const inner = (operand: Expression, negated = isNegated): Contacts =>
    contactsOf(operand, negated, action, wires, probes);
  switch (power.kind) {
    case 'constant':
      return power.value === isNegated ? { parallel: [] } : { series: [] };
    case 'not':
      return inner(power.operands[0], !isNegated);
    case 'same':
      return inner(or(and(...power.operands), and(...power.operands.map(not))));
    case 'contact': {
      const wire = wires.get(power.variable);
      if (wire !== undefined) return contactsOf(wire.power, isNegated, wire.action, wires, probes);
      probes.push({ action, expression: isNegated ? not(power) : power });
      const contact = power.age === 0 ? power.variable.name : LADDER_TEXT.contact(power.variable, power.age);
      return isNegated ? { contact, negated: true } : { contact };
    }
    default: {
      const operands = power.operands.map((operand) => inner(operand));
      return (power.kind === 'and') === isNegated ? { parallel: operands } : { series: operands };
    }
  }
}

function outputsOf(action: Action): (Omit<Network, 'contacts'> & { power: Expression })[] {
  if (action.kind === 'coil') return [{ coil: action.variable.name, mark: MARKS[action.mode], power: action.power }];
  if (action.kind === 'timer') return [{ coil: action.timer.output.name, mark: action.type, power: action.power }];
  return Object.entries({ CU: action.up, CD: action.down, R: action.reset, LD: action.load })
    .filter(([, power]) => power.kind !== 'constant')
    .map(([mark, power]) => ({ coil: action.counter.name, mark, power }));
}

/** The updates of edge memories are left out. */
function networksOf(actions: readonly Action[], probes: Probe[]): Network[] {
  const wires: Wires = new Map();
  return actions.flatMap((action) =>
    outputsOf(action).flatMap(({ power, ...output }) => {
      const variable = action.kind === 'coil' ? action.variable : undefined;
      if (variable?.role === 'memory') return [];
      const own: Probe[] = [];
      if (variable?.role === 'wire') {
        contactsOf(power, false, action, wires, own);
        wires.delete(variable);
        if (own.splice(0).length <= MAX_CONTACTS_WRITTEN_OUT && output.mark === undefined)
          return (wires.set(variable, { power, action }), []);
      }
      const contacts = contactsOf(and(action.guard, power), false, action, wires, own);
      for (const probe of [...own, { action }]) probes.push(probe);
      return { contacts, ...output };
    }),
  );
}

/** The networks of each group of rungs, and for each scan what is live in them. */
export function drawnRungs(
  program: Program,
  choices: Choices,
  groups: readonly (readonly Rung[])[],
): { networks: Network[][]; live: string[] } {
  const probes: Probe[] = [];
  const actionsOf = (rungs: readonly Rung[]): Action[] => rungs.flatMap(({ actions }) => actions);
  const networks = groups.map((rungs) => networksOf(actionsOf(rungs), probes));
  const byAction = groupBy(probes.keys(), (index) => [probes[index].action]);
  const seen = new Uint8Array(probes.length);
  const run = new (class extends Run {
    protected override perform(action: Action): void {
      const own = byAction.get(action) ?? [];
      for (const index of own) seen[index] = Number(this.valueOf(probes[index].expression ?? action.guard));
      super.perform(action);
      const result = action.kind === 'timer' ? action.timer.output : targetsOf(action)[0];
      for (const index of own)
        if (!probes[index].expression) seen[index] = result ? this.states[this.scans][result.index] : 0;
    }
  })(program, choices.start);
  return { networks, live: choices.scans.map((chosen) => (run.scan(chosen), seen.join(''))) };
}
