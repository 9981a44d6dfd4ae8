// Prepares rungs to be drawn in a report. Each coil becomes a network of contacts in series and in parallel. For each
// scan of a run, a string of 1s and 0s says which contacts and coils were live at the moment when their rung was run.

import type { Contacts, Network } from '../../checker/core/trace.js';
import { groupBy } from '../../io/groups.js';
import { and, LADDER_TEXT, negation, or } from '../model/expression.js';
import {
  type Action,
  actionsOf,
  type Expression,
  type Program,
  type Rung,
  targetsOf,
  type Variable,
} from '../model/program.js';
import { type Choices, Run } from '../model/scan.js';

/** A wire with more contacts is drawn as a coil of its own, so that branches which rejoin are not drawn many times. */
const MAX_CONTACTS_WRITTEN_OUT = 12;
const COIL_MARKS = { plain: undefined, negated: '/', set: 'S', reset: 'R' };

export interface DrawnRungs {
  /** For each rung, its networks. */
  readonly networks: Network[][];
  /** For each scan, a 1 or a 0 for each contact and then the coil of each network, in the order of `networks`. */
  readonly live: string[];
}

/** Stands for one character of `live`. A contact is looked at just before its action, and a coil just after it. */
interface Probe {
  readonly action: Action;
  /** Absent if the probe is of the coil. */
  readonly contact?: Expression;
}

/** The right-hand end of a network: a coil, or one input of a timer or a counter. */
interface Terminal {
  readonly coil: string;
  readonly mark?: string;
  readonly power: Expression;
}

/** Each rung is given as a list of its parts. */
export function drawRungs(program: Program, choices: Choices, rungs: readonly (readonly Rung[])[]): DrawnRungs {
  const probes: Probe[] = [];
  const networks = rungs.map((parts) => new RungDrawing(probes).draw(actionsOf(parts)));
  const run = new ProbedRun(program, choices.start, probes);
  const live: string[] = [];
  for (const chosen of choices.scans) {
    run.scan(chosen);
    live.push(run.readings.join(''));
  }
  return { networks, live };
}

/** Draws one rung, and adds a probe to the list for each contact and coil that it draws. */
class RungDrawing {
  /** The wires that are not drawn as coils. Their contacts are drawn wherever they are read. */
  private readonly wires = new Map<Variable, { readonly power: Expression; readonly action: Action }>();

  constructor(private readonly probes: Probe[]) {}

  /** The updates of hidden memory, such as that of an edge, are left out. */
  draw(actions: readonly Action[]): Network[] {
    const networks: Network[] = [];
    for (const action of actions) {
      if (action.kind === 'coil' && action.variable.role === 'memory') continue;
      if (this.takeAsWire(action)) continue;
      for (const { power, ...terminal } of terminalsOf(action)) {
        const contacts = this.contactsOf(and(action.guard, power), false, action, this.probes);
        this.probes.push({ action });
        networks.push({ contacts, ...terminal });
      }
    }
    return networks;
  }

  /** If the action gives its value to a small wire, keeps that to be drawn where it is read, and says so. */
  private takeAsWire(action: Action): boolean {
    if (action.kind !== 'coil' || action.variable.role !== 'wire') return false;
    const { variable, power, mode } = action;
    const trial: Probe[] = [];
    this.contactsOf(power, false, action, trial);
    const isWrittenOut = mode === 'plain' && trial.length <= MAX_CONTACTS_WRITTEN_OUT;
    if (isWrittenOut) this.wires.set(variable, { power, action });
    else this.wires.delete(variable);
    return isWrittenOut;
  }

  /** A ladder can negate only a contact, so negations are moved inwards by De Morgan's laws. */
  private contactsOf(power: Expression, isNegated: boolean, action: Action, probes: Probe[]): Contacts {
    switch (power.kind) {
      case 'constant':
        // An empty series is a plain wire, and an empty parallel is a gap.
        return power.value === isNegated ? { parallel: [] } : { series: [] };
      case 'not':
        return this.contactsOf(power.operands[0], !isNegated, action, probes);
      case 'same': {
        const bothOrNeither = or(and(...power.operands), and(...power.operands.map(negation)));
        return this.contactsOf(bothOrNeither, isNegated, action, probes);
      }
      case 'contact': {
        const wire = this.wires.get(power.variable);
        if (wire !== undefined) return this.contactsOf(wire.power, isNegated, wire.action, probes);
        probes.push({ action, contact: isNegated ? negation(power) : power });
        const contact = power.age === 0 ? power.variable.name : LADDER_TEXT.contact(power.variable, power.age);
        return isNegated ? { contact, negated: true } : { contact };
      }
      case 'and':
      case 'or': {
        const operands = power.operands.map((operand) => this.contactsOf(operand, isNegated, action, probes));
        const isSeries = power.kind === (isNegated ? 'or' : 'and');
        return isSeries ? { series: operands } : { parallel: operands };
      }
    }
  }
}

function terminalsOf(action: Action): Terminal[] {
  if (action.kind === 'coil')
    return [{ coil: action.variable.name, mark: COIL_MARKS[action.mode], power: action.power }];
  if (action.kind === 'timer') return [{ coil: action.timer.output.name, mark: action.type, power: action.power }];
  const inputs = { CU: action.up, CD: action.down, R: action.reset, LD: action.load };
  return Object.entries(inputs)
    .filter(([, power]) => power.kind !== 'constant')
    .map(([mark, power]) => ({ coil: action.counter.name, mark, power }));
}

/** A run that takes the reading of each probe as it carries out the probe's action. */
class ProbedRun extends Run {
  /** For each probe, its reading in the latest scan. */
  readonly readings: Uint8Array;
  /** For each action, the places of its probes in the list. */
  private readonly placesOf: ReadonlyMap<Action, readonly number[]>;

  constructor(
    program: Program,
    start: ReadonlySet<Variable>,
    private readonly probes: readonly Probe[],
  ) {
    super(program, start);
    this.readings = new Uint8Array(probes.length);
    this.placesOf = groupBy(probes.keys(), (place) => [probes[place].action]);
  }

  protected override perform(action: Action): void {
    const places = this.placesOf.get(action) ?? [];
    for (const place of places) {
      const { contact } = this.probes[place];
      if (contact !== undefined) this.readings[place] = Number(this.valueOf(contact));
    }
    super.perform(action);
    for (const place of places) {
      if (this.probes[place].contact === undefined) this.readings[place] = Number(this.isOutputOn(action));
    }
  }

  private isOutputOn(action: Action): boolean {
    const output = action.kind === 'timer' ? action.timer.output : targetsOf(action).at(0);
    return output !== undefined && this.isTrue(output);
  }
}
