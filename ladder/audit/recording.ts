// Runs a program on the interpreter with given choices, and records what each action changed. A counterexample is
// confirmed and explained from such a recording.

import type { Trace } from '../../checker/core/trace.js';
import { groupBy } from '../../io/groups.js';
import { type Action, type Condition, isChosenEachScan, type Program, type Variable } from '../model/program.js';
import { type Choices, Run } from '../model/scan.js';

export class Recording {
  readonly run: Run;
  /** For each scan, the variables whose values each action changed. The first scan is at index 0. */
  readonly changes: Map<Action, Variable[]>[] = [];

  constructor(
    program: Program,
    readonly choices: Choices,
  ) {
    this.run = new Run(program, choices.start, (action, variable) => this.noteChange(action, variable));
    for (const chosen of choices.scans) {
      this.changes.push(new Map());
      this.run.scan(chosen);
    }
  }

  private noteChange(action: Action, variable: Variable): void {
    const changes = this.changes[this.changes.length - 1];
    changes.set(action, [...(changes.get(action) ?? []), variable]);
  }
}

export function firstScansOf({ start, scans }: Choices, count: number): Choices {
  return { start, scans: scans.slice(0, count) };
}

/**
 * The choices that a stored trace made. The program may have changed since, so names that it no longer leaves open are
 * ignored. `nameOf` gives the name that the trace has for a variable.
 */
export function choicesIn(
  trace: Trace,
  { variables }: Program,
  nameOf = ({ name }: Variable): string => name,
): Choices {
  const byName = groupBy(variables, (variable) => [nameOf(variable)]);
  const variablesNamed = (names: readonly string[] = []): Variable[] => names.flatMap((name) => byName.get(name) ?? []);
  return {
    start: new Set(variablesNamed(trace.start).filter(({ initial }) => initial === undefined)),
    scans: trace.steps.map(({ inputs }) => new Set(variablesNamed(inputs).filter(isChosenEachScan))),
  };
}

/** Records a run for as long as it meets the assumptions. If it has to stop early, `obstacle` says why. */
export function recordWhileAllowed(
  program: Program,
  choices: Choices,
  assumptions: readonly Condition[],
): { recording: Recording; obstacle?: string } {
  const whole = new Recording(program, choices);
  for (let scan = 1; scan <= whole.run.scans; scan++) {
    const broken = assumptions.find(({ expression }) => !whole.run.valueOf(expression, scan));
    if (broken === undefined) continue;
    const recording = new Recording(program, firstScansOf(choices, scan - 1));
    return { recording, obstacle: `its inputs break the assumption ${broken.name}` };
  }
  return { recording: whole };
}
