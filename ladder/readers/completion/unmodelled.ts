// Gives a free value to each variable that something not modelled may write, at each place where that could be seen.

import { contact, ON, variablesIn } from '../../model/expression.js';
import {
  type Action,
  type Expression,
  expressionsOf,
  type Rung,
  targetsOf,
  type Variable,
} from '../../model/program.js';
import type { ProgramBuilder } from '../common/builder.js';
import { EVERYTHING } from '../common/paths.js';

/** `a.b[1]` lies within `a.b` and `a`. */
function enclosing(path: string): string[] {
  return [EVERYTHING, ...[...path.matchAll(/[.[]/g)].map(({ index }) => path.slice(0, index)), path];
}

export class Unmodelled {
  private readonly within = new Map<string, Variable[]>();
  private readonly written = new Set<string>();
  /** The paths that hold something written. */
  private readonly around = new Set<string>();

  constructor(private readonly builder: ProgramBuilder) {
    const spoilt = builder.rungs.flatMap(({ actions }) =>
      actions.flatMap((action) => (action.kind === 'spoiling' ? action.paths : [])),
    );
    for (const path of [...spoilt, ...builder.volatile.keys()]) {
      this.written.add(builder.keyOf(path));
      for (const each of enclosing(builder.keyOf(path))) this.around.add(each);
    }
    if (this.written.size === 0) return;
    for (const variable of builder.variables) {
      if (builder.find(variable.name) !== variable) continue;
      for (const path of [...enclosing(builder.keyOf(variable.name)), builder.areas.get(variable) ?? []].flat()) {
        if (!this.within.has(path)) this.within.set(path, []);
        this.within.get(path)?.push(variable);
      }
    }
  }

  /** Whether anything in a timer or a counter, such as its preset, may be written. */
  touches(name: string): boolean {
    const key = this.builder.keyOf(name);
    return this.around.has(key) || enclosing(key).some((path) => this.written.has(path));
  }

  rungs(): Rung[] {
    const { builder } = this;
    const volatile = new Map<Variable, string>();
    for (const [path, cause] of builder.volatile)
      for (const variable of this.variablesAt([path])) volatile.set(variable, cause);
    for (const [variable, cause] of volatile)
      builder.report(
        'shared',
        'warning',
        `\`${variable.name}\` may be written by ${cause}, so it is free whenever it is read`,
        variable.location,
      );
    const refreshed = (variables: Iterable<Variable>): Action[] =>
      [...variables].flatMap((variable) =>
        volatile.has(variable) ? this.freed(variable, volatile.get(variable) as string, ON) : [],
      );
    const rungs = builder.rungs.map((rung) => ({
      ...rung,
      actions: rung.actions.flatMap((action): Action | Action[] => {
        if (action.kind === 'spoiling')
          return this.variablesAt(action.paths).map((variable) => this.freed(variable, action.cause, action.guard));
        if (action.kind === 'counter' && this.touches(action.counter.name))
          return targetsOf(action).map((variable) =>
            this.freed(variable, `the count or preset of ${action.counter.name}`, action.guard),
          );
        if (volatile.size === 0) return action;
        return [
          ...refreshed(
            new Set([...variablesIn(expressionsOf(action)), ...(action.kind === 'timer' ? targetsOf(action) : [])]),
          ),
          action,
        ];
      }),
    }));
    const last = refreshed(volatile.keys());
    return last.length === 0
      ? rungs
      : [...rungs, { label: 'the end of the scan', location: builder.location, actions: last }];
  }

  private variablesAt(paths: readonly string[]): Variable[] {
    return [...new Set(paths.flatMap((path) => this.within.get(this.builder.keyOf(path)) ?? []))];
  }

  private freed(variable: Variable, cause: string, guard: Expression): Action {
    const power = contact(this.builder.freeVariable(variable.name, cause));
    return { kind: 'coil', mode: 'plain', variable, power, guard, isDrawn: false };
  }
}
