// Writes a scan as propositional formulas, one to a line. `x` is the value of a variable before the scan, and `x'` its
// value after it. A variable that is written several times has the values `x'1`, `x'2` and so on along the way.

import { fileAndLine } from '../../io/text.js';
import { LADDER_TEXT, type Notation, quoted, show } from '../model/expression.js';
import { type Condition, isChosenEachScan, type Rung, type Variable } from '../model/program.js';
import type { Assignment } from './equations.js';
import type { BooleanScan } from './translation.js';

/** Follows the assignments in order, and knows which version of each variable a contact reads at that point. */
class Versions {
  /** The variables whose value from the last scan has been read. */
  readonly remembered = new Set<Variable>();
  readonly notation: Notation = { ...LADDER_TEXT, contact: (variable) => this.nameOf(variable) };
  private readonly writesInAll = new Map<Variable, number>();
  private readonly writesSoFar = new Map<Variable, number>();

  constructor(assignments: readonly Assignment[]) {
    for (const { variable } of assignments) increment(this.writesInAll, variable);
  }

  countWrite(variable: Variable): void {
    increment(this.writesSoFar, variable);
  }

  nameOf(variable: Variable): string {
    const name = quoted(variable.name);
    const version = this.writesSoFar.get(variable);
    if (version === undefined) {
      if (!isChosenEachScan(variable)) this.remembered.add(variable);
      return name;
    }
    return version === this.writesInAll.get(variable) ? `${name}'` : `${name}'${version}`;
  }
}

function increment(counts: Map<Variable, number>, variable: Variable): void {
  counts.set(variable, (counts.get(variable) ?? 0) + 1);
}

export function formulaLines({ assignments, conditions, assumptions }: BooleanScan): string[] {
  const versions = new Versions(assignments);
  const conditionLine = ({ name, expression }: Condition): string =>
    `${quoted(name)}: ${show(expression, versions.notation)}`;
  // The order matters. Conditions read the last versions, and only after them is it known what is remembered.
  const scan = assignmentLines(assignments, versions);
  const assumed = assumptions.map(conditionLine);
  const required = conditions.map(conditionLine);
  const lines = [
    ...section('Before the first scan', initialValueLines(versions.remembered)),
    ...section("One scan: x is the value before it, and x' the value after it", scan),
    ...section('Assumed of each scan', assumed),
    ...section('To be true after each scan', required),
  ];
  // The last section needs no blank line after it.
  return lines.slice(0, -1);
}

/** The first line of each rung ends with a comment that says where the rung is. */
function assignmentLines(assignments: readonly Assignment[], versions: Versions): string[] {
  const lines: string[] = [];
  let previousRung: Rung | undefined;
  for (const { variable, value, rung } of assignments) {
    const right = show(value, versions.notation, true);
    versions.countWrite(variable);
    const comment = rung === undefined || rung === previousRung ? '' : `  # ${originOf(rung)}`;
    lines.push(`${versions.nameOf(variable)} <-> ${right}${comment}`);
    previousRung = rung;
  }
  return lines;
}

/** A line break in a label or a file's name would end the comment, so it becomes a space. */
function originOf({ label, location }: Rung): string {
  return `${label}, ${fileAndLine(location)}`.replace(/\s/g, ' ');
}

function initialValueLines(variables: ReadonlySet<Variable>): string[] {
  return [...variables]
    .filter(({ initial }) => initial !== undefined)
    .map(({ name, initial }) => (initial ? quoted(name) : `!${quoted(name)}`));
}

function section(title: string, body: readonly string[]): string[] {
  return body.length === 0 ? [] : [`# ${title}`, ...body, ''];
}
