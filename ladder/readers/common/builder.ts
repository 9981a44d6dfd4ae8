// What the readers have in common: naming variables, and putting actions into rungs.

import { type Finding, findingAt } from '../../../checker/core/result.js';
import { InputError } from '../../../io/diagnostic.js';
import { fileAndLine, type Location } from '../../../io/text.js';
import { and, contact, not, ON, or } from '../../model/expression.js';
import type {
  Action,
  Coil,
  CoilMode,
  Condition,
  CounterCall,
  Expression,
  Program,
  Role,
  TimerCall,
  Variable,
} from '../../model/program.js';

export interface ReadOptions {
  /** In microseconds. With it, timers are exact. */
  readonly scanTime?: number;
  /** Whether a falling edge is seen in the first scan if the signal is false then. By default it is. */
  readonly firstFallingEdge?: 'pulse' | 'quiet';
  /** What a contact reads of a coil that its own rung has just written. By default, either. */
  readonly feedback?: 'old' | 'new';
  /** The task, program or routine to read, where a file has several. */
  readonly program?: string;
  /** Coils that something outside may change between scans. */
  readonly input?: readonly string[];
}

/** Something that is not modelled may write whatever lies at or within these paths. */
export interface Spoiling {
  readonly kind: 'spoiling';
  readonly paths: readonly string[];
  readonly cause: string;
  readonly guard: Expression;
}

export interface DraftRung {
  readonly label: string;
  readonly location: Location;
  text?: string;
  readonly actions: (Action | Spoiling)[];
}

/** Subroutines and blocks are written out at each call, so a small file could ask for any number. */
const MAX_ACTIONS = 2_000_000;

export class ProgramBuilder {
  readonly variables: Variable[] = [];
  readonly rungs: DraftRung[] = [];
  readonly assumptions: Condition[] = [];
  readonly findings: Finding[] = [];
  readonly conventions = new Set<string>();
  readonly inventory = new Map<string, number>();
  readonly undeclared = new Set<Variable>();
  /** Paths that something else may write at any moment, with what that is. */
  readonly volatile = new Map<string, string>();
  /** Further paths that a variable lies within, such as its area of memory. */
  readonly areas = new Map<Variable, string>();
  /** Names as rungs write them, such as aliases. Conditions may use those that mean one variable only. */
  readonly nicknames: [string, Variable][] = [];
  /** Whether what is being read is carried out in this scan. It is never more than one contact. */
  guard = ON;
  private readonly byName = new Map<string, Variable>();
  private readonly ordinals = new Map<string, number>();
  private readonly reported = new Set<string>();
  private actions = 0;

  constructor(
    readonly format: Program['format'],
    readonly options: ReadOptions,
    /** Of the rung being read. */
    public location: Location,
  ) {}

  keyOf(name: string): string {
    return this.format === 'text' ? name : name.toLowerCase();
  }

  find(name: string): Variable | undefined {
    return this.byName.get(this.keyOf(name));
  }

  /** It is a coil unless nothing turns out to write it. `declare` is called if it is new. */
  variable(name: string, location: Location, declare?: (variable: Variable) => void): Variable {
    const known = this.find(name);
    if (known !== undefined) return known;
    const variable = this.create(name, 'coil', location);
    this.byName.set(this.keyOf(name), variable);
    declare?.(variable);
    return variable;
  }

  /** An action that does nothing, whose place another can take later. */
  placeholder(): Spoiling {
    const action: Spoiling = { kind: 'spoiling', paths: [], cause: '', guard: ON };
    this.rung.actions.push(action);
    return action;
  }

  /** `label#1`, `label#2`, ...: no source can name these. */
  numbered(label: string): string {
    const ordinal = (this.ordinals.get(label) ?? 0) + 1;
    this.ordinals.set(label, ordinal);
    return `${label}#${ordinal}`;
  }

  hidden(label: string, role: Role): Variable {
    return this.create(this.numbered(label), role, this.location);
  }

  tally(element: string, count = 1): void {
    this.inventory.set(element, (this.inventory.get(element) ?? 0) + count);
  }

  report(rule: string, severity: Finding['severity'], message: string, location = this.location): void {
    if (this.reported.has(`${location.offset} ${message}`)) return;
    this.reported.add(`${location.offset} ${message}`);
    this.findings.push(findingAt(location, rule, severity, message));
  }

  beginRung(label: string, location: Location, text?: string): void {
    this.location = location;
    this.rungs.push({ label, location, text, actions: [] });
  }

  /** Goes on with a rung after the rungs of something that it called. */
  resumeRung({ label, location, text }: DraftRung): void {
    this.beginRung(label, location, text);
  }

  get rung(): DraftRung {
    return this.rungs[this.rungs.length - 1];
  }

  add(action: Coil | TimerCall | CounterCall | Omit<Spoiling, 'guard'>, guard = this.guard): void {
    if (++this.actions > MAX_ACTIONS)
      throw new InputError(`with its calls written out, the program has over ${MAX_ACTIONS} elements`, this.location);
    this.rung.actions.push({ ...action, guard });
  }

  coil(variable: Variable, mode: CoilMode, power: Expression, isDrawn = false): void {
    this.add({ kind: 'coil', mode, variable, power, isDrawn });
  }

  /** The value as it is now, whatever is written later. */
  wire(power: Expression): Expression {
    if (power.kind === 'constant' || (power.kind === 'contact' && power.variable.role === 'wire')) return power;
    const variable = this.hidden('wire', 'wire');
    this.add({ kind: 'coil', mode: 'plain', variable, power, isDrawn: false }, ON);
    return contact(variable);
  }

  /** Reads something that is carried out only on a condition. */
  when(condition: Expression, read: () => void): void {
    const { guard } = this;
    this.guard = this.wire(and(guard, condition));
    read();
    this.guard = guard;
  }

  free(label: string, cause: string, location = this.location): Expression {
    this.reportUnmodelled(cause, location);
    return contact(this.freeVariable(label, `${cause} (${fileAndLine(location)})`));
  }

  freeVariable(label: string, cause: string): Variable {
    return Object.assign(this.hidden(label, 'free'), { cause });
  }

  spoil(paths: readonly string[], cause: string, power = ON, location = this.location): void {
    this.reportUnmodelled(cause, location);
    const guard = this.wire(and(this.guard, power));
    this.add({ kind: 'spoiling', paths, cause: `${cause} (${fileAndLine(location)})` }, guard);
  }

  private reportUnmodelled(cause: string, location: Location): void {
    this.report('not-modelled', 'warning', `not modelled, and so left free: ${cause}`, location);
  }

  private create(name: string, role: Role, location: Location): Variable {
    const variable = { name, index: this.variables.length, location, role, initial: false };
    this.variables.push(variable);
    return variable;
  }
}

/** Jumps forward within one routine, as guards on what they pass over. */
export class Jumps {
  private readonly entry: Expression;
  private readonly passed = new Set<string>();
  private readonly pending = new Map<string, { taken: Expression; location: Location }>();

  constructor(private readonly builder: ProgramBuilder) {
    this.entry = builder.guard;
  }

  /** With no label, to the end of the routine. */
  jump(power: Expression, location: Location, label?: string): void {
    const { builder } = this;
    if (label !== undefined) {
      const key = label.toLowerCase();
      if (this.passed.has(key))
        throw new InputError(`the jump back to \`${label}\` makes a loop, which is not supported`, location);
      const taken = and(builder.guard, power);
      const earlier = this.pending.get(key);
      this.pending.set(key, { taken: builder.wire(earlier ? or(earlier.taken, taken) : taken), location });
    }
    builder.guard = builder.wire(and(builder.guard, not(power)));
  }

  label(label: string): void {
    const key = label.toLowerCase();
    const jumps = this.pending.get(key);
    if (jumps !== undefined) this.builder.guard = this.builder.wire(or(this.builder.guard, jumps.taken));
    this.pending.delete(key);
    this.passed.add(key);
  }

  end(): void {
    for (const [label, { location }] of this.pending) throw new InputError(`there is no label \`${label}\``, location);
    this.builder.guard = this.entry;
  }
}
