// The draft of a program, which every reader fills in as it goes: it names the variables, puts actions into rungs, and
// keeps track of what is not modelled. `finishProgram` then makes a `Program` of it.

import { type Finding, findingAt } from '../../../checker/core/result.js';
import { InputError } from '../../../io/diagnostic.js';
import { fileAndLine, type Location } from '../../../io/text.js';
import { and, contact, ON } from '../../model/expression.js';
import type {
  Action,
  Coil,
  CoilMode,
  Condition,
  CounterCall,
  Expression,
  Program,
  VariableRole,
  TimerCall,
  Variable,
} from '../../model/program.js';

export interface ReadOptions {
  /** How long a scan takes, in microseconds. With it, timers are exact. */
  readonly scanTime?: number;
  /** Whether a falling edge is seen in the first scan if the signal is false then. By default it is. */
  readonly firstFallingEdge?: 'pulse' | 'quiet';
  /** Which value a contact reads of a coil that its own rung has just written. By default it may read either. */
  readonly feedback?: 'old' | 'new';
  /** The task, program or routine to read, where a file has several. */
  readonly program?: string;
  /** Coils that something outside may change between scans. */
  readonly input?: readonly string[];
}

/**
 * A place in a rung where something that is not modelled may write any variable at or within some paths. Those
 * variables are known only when the whole program has been read, and each is then given a free value here.
 */
export interface UnmodelledWrite {
  readonly kind: 'unmodelled';
  readonly paths: readonly string[];
  readonly cause: string;
  readonly guard: Expression;
}

export type DraftAction = Action | UnmodelledWrite;

export interface DraftRung {
  readonly label: string;
  readonly location: Location;
  text?: string;
  readonly isAdded?: boolean;
  readonly actions: DraftAction[];
}

/** Subroutines and blocks are written out at each call, so a small file could ask for any number of actions. */
const MAX_ACTIONS = 2_000_000;

export class ProgramBuilder {
  readonly variables: Variable[] = [];
  readonly rungs: DraftRung[] = [];
  readonly assumptions: Condition[] = [];
  readonly findings: Finding[] = [];
  readonly conventions = new Set<string>();
  readonly inventory = new Map<string, number>();
  /** The variables that are used, but that the file does not declare. */
  readonly undeclared = new Set<Variable>();
  /** The paths that something else, such as another task, may write at any moment. Each has a description of that. */
  readonly volatile = new Map<string, string>();
  /** For a variable at an address, its area of memory, such as `%m`. A write to that path may reach it too. */
  readonly areas = new Map<Variable, string>();
  /** Names as the rungs spell them, such as aliases. Conditions may use those that mean one variable only. */
  readonly aliases: { readonly name: string; readonly variable: Variable }[] = [];
  /** True in the scans in which the actions now being added are carried out. It is a constant or one contact. */
  guard = ON;
  private readonly byName = new Map<string, Variable>();
  /** How often each label has been numbered. */
  private readonly ordinals = new Map<string, number>();
  private readonly reported = new Set<string>();
  private actionCount = 0;

  constructor(
    readonly format: Program['format'],
    readonly options: ReadOptions,
    /** Where the rung being read is. */
    public location: Location,
  ) {}

  // Variables

  /** The form in which names are compared. Case matters in ladder text, but not in the XML formats. */
  keyOf(name: string): string {
    return this.format === 'text' ? name : name.toLowerCase();
  }

  find(name: string): Variable | undefined {
    return this.byName.get(this.keyOf(name));
  }

  /**
   * Finds a variable, or else makes it and passes it to `declare`. A new variable is a coil that starts false. It
   * becomes an input later if nothing turns out to write it.
   */
  variable(name: string, location: Location, declare?: (variable: Variable) => void): Variable {
    const known = this.find(name);
    if (known !== undefined) return known;
    const variable = this.addVariable(name, 'coil', location);
    this.byName.set(this.keyOf(name), variable);
    declare?.(variable);
    return variable;
  }

  /** A fresh name: `label#1`, then `label#2`, and so on. No source can spell these, so they clash with nothing. */
  freshName(label: string): string {
    const ordinal = (this.ordinals.get(label) ?? 0) + 1;
    this.ordinals.set(label, ordinal);
    return `${label}#${ordinal}`;
  }

  /** A new variable that is not in the source, and that cannot be found by name. */
  hiddenVariable(label: string, role: VariableRole): Variable {
    return this.addVariable(this.freshName(label), role, this.location);
  }

  private addVariable(name: string, role: VariableRole, location: Location): Variable {
    const variable = { name, index: this.variables.length, location, role, initial: false };
    this.variables.push(variable);
    return variable;
  }

  // Rungs and actions

  /** The rung being read. */
  get rung(): DraftRung {
    return this.rungs[this.rungs.length - 1];
  }

  beginRung(label: string, location: Location, text?: string): void {
    this.openRung({ label, location, text });
  }

  /** Begins a rung that the source does not have, to hold actions that the reader adds. */
  beginAddedRung(label: string, location: Location): void {
    this.openRung({ label, location, isAdded: true });
  }

  /** Makes this the rung that actions go into. A rung that calls a subroutine is opened again after the call. */
  openRung({ label, location, text, isAdded }: Omit<DraftRung, 'actions'>): void {
    this.location = location;
    this.rungs.push({ label, location, text, isAdded, actions: [] });
  }

  add(action: Coil | TimerCall | CounterCall | Omit<UnmodelledWrite, 'guard'>, guard = this.guard): void {
    this.actionCount++;
    if (this.actionCount > MAX_ACTIONS) {
      throw new InputError(`with its calls written out, the program has over ${MAX_ACTIONS} elements`, this.location);
    }
    this.rung.actions.push({ ...action, guard });
  }

  addCoil(variable: Variable, mode: CoilMode, power: Expression, isDrawn = false): void {
    this.add({ kind: 'coil', mode, variable, power, isDrawn });
  }

  /** Keeps a place in the rung for actions that are not known yet. Gives the function that puts them there. */
  reservePlace(): (actions: readonly DraftAction[]) => void {
    const { actions } = this.rung;
    const placeholder: UnmodelledWrite = { kind: 'unmodelled', paths: [], cause: '', guard: ON };
    actions.push(placeholder);
    return (replacements) => {
      actions.splice(actions.indexOf(placeholder), 1, ...replacements);
    };
  }

  /** Keeps the present value of an expression in a wire, so that what is written later does not change it. */
  wire(power: Expression): Expression {
    const isFixedAlready = power.kind === 'constant' || (power.kind === 'contact' && power.variable.role === 'wire');
    if (isFixedAlready) return power;
    const variable = this.hiddenVariable('wire', 'wire');
    this.add({ kind: 'coil', mode: 'plain', variable, power, isDrawn: false }, ON);
    return contact(variable);
  }

  /** The actions that `read` adds are carried out only if the condition is true. */
  when(condition: Expression, read: () => void): void {
    const outerGuard = this.guard;
    this.guard = this.wire(and(outerGuard, condition));
    read();
    this.guard = outerGuard;
  }

  // What is not modelled

  /** A value that may be true or false in each scan, to stand for the result of `cause`. The user is warned. */
  freeValue(label: string, cause: string, location = this.location): Expression {
    this.reportUnmodelled(cause, location);
    return contact(this.freeVariable(label, `${cause} (${fileAndLine(location)})`));
  }

  freeVariable(label: string, cause: string): Variable {
    const variable = this.hiddenVariable(label, 'free');
    variable.cause = cause;
    return variable;
  }

  /** If it has power, `cause` may write anything to the variables at or within these paths. The user is warned. */
  leaveFree(paths: readonly string[], cause: string, power = ON, location = this.location): void {
    this.reportUnmodelled(cause, location);
    const guard = this.wire(and(this.guard, power));
    this.add({ kind: 'unmodelled', paths, cause: `${cause} (${fileAndLine(location)})` }, guard);
  }

  private reportUnmodelled(cause: string, location: Location): void {
    this.report('not-modelled', 'warning', `not modelled, and so left free: ${cause}`, location);
  }

  // What the user is told

  /** Counts elements for the inventory. */
  tally(element: string, count = 1): void {
    this.inventory.set(element, (this.inventory.get(element) ?? 0) + count);
  }

  /** Adds a finding. A subroutine is read once for each call, so a finding that has been made already is dropped. */
  report(rule: string, severity: Finding['severity'], message: string, location = this.location): void {
    const key = `${location.offset} ${message}`;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    this.findings.push(findingAt(location, rule, severity, message));
  }
}
