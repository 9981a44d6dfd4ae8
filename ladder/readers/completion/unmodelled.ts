// Accounts for the parts of a program that are not modelled. Each variable that one of them may write is given a free
// value, at each place where the write could be seen. The model then has all the runs of the real program, and more.

import { contact, ON, variablesIn } from '../../model/expression.js';
import {
  type Action,
  type Expression,
  expressionsOf,
  type Rung,
  targetsOf,
  type Variable,
} from '../../model/program.js';
import type { DraftAction, ProgramBuilder } from '../common/builder.js';
import { enclosingPaths } from '../common/paths.js';

export class Unmodelled {
  /** The paths that may be written. All paths here are in the form that `keyOf` gives. */
  private readonly written = new Set<string>();
  /** The paths that are written or have something written within them. */
  private readonly partlyWritten = new Set<string>();
  /** For each path, the variables at or within it. */
  private readonly variablesWithin = new Map<string, Variable[]>();
  /** The variables that may be written at any moment, each with a description of what may write it. */
  private readonly volatile = new Map<Variable, string>();

  constructor(private readonly builder: ProgramBuilder) {
    const writtenInRungs = builder.rungs.flatMap(({ actions }) =>
      actions.flatMap((action) => (action.kind === 'unmodelled' ? action.paths : [])),
    );
    for (const path of [...writtenInRungs, ...builder.volatile.keys()]) {
      const key = builder.keyOf(path);
      this.written.add(key);
      for (const enclosing of enclosingPaths(key)) this.partlyWritten.add(enclosing);
    }
    if (this.written.size > 0) this.indexVariables();
    for (const [path, cause] of builder.volatile) {
      for (const variable of this.variablesAt([path])) this.volatile.set(variable, cause);
    }
  }

  /** Whether anything in a timer or a counter, such as its preset, may be written. */
  touches(name: string): boolean {
    const key = this.builder.keyOf(name);
    return this.partlyWritten.has(key) || enclosingPaths(key).some((path) => this.written.has(path));
  }

  reportVolatileVariables(): void {
    for (const [{ name, location }, cause] of this.volatile) {
      const message = `\`${name}\` may be written by ${cause}, so it is free whenever it is read`;
      this.builder.report('shared', 'warning', message, location);
    }
  }

  /** The builder's rungs, with coils that write free values in place of all that is not modelled. */
  rungsWithFreeValues(): Rung[] {
    const { builder } = this;
    const rungs: Rung[] = builder.rungs.map((rung) => ({
      ...rung,
      actions: rung.actions.flatMap((action) => this.withFreeValues(action)),
    }));
    // Conditions read variables too, after the last rung.
    const actions = this.freeVolatile(this.volatile.keys());
    if (actions.length > 0)
      rungs.push({ label: 'the end of the scan', location: builder.location, isAdded: true, actions });
    return rungs;
  }

  private withFreeValues(action: DraftAction): Action | Action[] {
    if (action.kind === 'unmodelled') {
      return this.variablesAt(action.paths).map((variable) => this.freeingCoil(variable, action.cause, action.guard));
    }
    if (action.kind === 'counter' && this.touches(action.counter.name)) {
      const cause = `the count or preset of ${action.counter.name}`;
      return targetsOf(action).map((variable) => this.freeingCoil(variable, cause, action.guard));
    }
    if (this.volatile.size === 0) return action;
    return [...this.freeVolatile(variablesReadBy(action)), action];
  }

  /** Gives a new free value to each of these variables that is volatile. */
  private freeVolatile(variables: Iterable<Variable>): Action[] {
    return [...variables].flatMap((variable) => {
      const cause = this.volatile.get(variable);
      return cause === undefined ? [] : this.freeingCoil(variable, cause, ON);
    });
  }

  private freeingCoil(variable: Variable, cause: string, guard: Expression): Action {
    const power = contact(this.builder.freeVariable(variable.name, cause));
    return { kind: 'coil', mode: 'plain', variable, power, guard, isDrawn: false };
  }

  private indexVariables(): void {
    const { builder } = this;
    for (const variable of builder.variables) {
      const isHidden = builder.find(variable.name) !== variable;
      if (isHidden) continue;
      const paths = enclosingPaths(builder.keyOf(variable.name));
      const area = builder.areas.get(variable);
      if (area !== undefined) paths.push(area);
      for (const path of paths) {
        const variables = this.variablesWithin.get(path) ?? [];
        variables.push(variable);
        this.variablesWithin.set(path, variables);
      }
    }
  }

  private variablesAt(paths: readonly string[]): Variable[] {
    return [...new Set(paths.flatMap((path) => this.variablesWithin.get(this.builder.keyOf(path)) ?? []))];
  }
}

/** A timer also reads its own input and output bits. */
function variablesReadBy(action: Action): Set<Variable> {
  const read = variablesIn(expressionsOf(action));
  return action.kind === 'timer' ? new Set([...read, ...targetsOf(action)]) : read;
}
