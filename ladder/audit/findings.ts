// The findings about coils that can be read off a program without running it: a coil that is written twice, an input
// that is written, and a coil that is never read.

import { type Finding, findingAt } from '../../checker/core/result.js';
import { groupBy } from '../../io/groups.js';
import { positionOf } from '../../io/text.js';
import { ON, variablesIn } from '../model/expression.js';
import {
  type Action,
  actionsOf,
  alwaysWrites,
  type Coil,
  type Condition,
  expressionsOf,
  type Program,
  type Rung,
  type Variable,
} from '../model/program.js';

/** A coil of the source, and the rung that it is in. */
export interface DrawnCoil {
  readonly coil: Coil & Action;
  readonly rung: Rung;
}

/** For each variable that the source has a coil for, those coils in scan order. */
export function drawnCoils({ rungs }: Program): Map<Variable, DrawnCoil[]> {
  const drawn = rungs.flatMap((rung) =>
    rung.actions.flatMap((coil) => (coil.kind === 'coil' && coil.isDrawn ? { coil, rung } : [])),
  );
  return groupBy(drawn, ({ coil }) => [coil.variable]);
}

export function staticFindings(program: Program, conditions: readonly Condition[]): Finding[] {
  const read = variablesIn([
    ...actionsOf(program.rungs).flatMap(expressionsOf),
    ...conditions.map(({ expression }) => expression),
  ]);
  const findings: Finding[] = [];
  for (const [variable, writes] of drawnCoils(program)) {
    const { role, isOutput } = variable;
    const overwrite = writes.slice(1).findLast(isUnconditional);
    if (overwrite !== undefined) findings.push(writtenTwice(variable, writes[0], overwrite));
    if (role === 'input' && program.format === 'text') findings.push(inputWritten(variable, writes[0]));
    if (role === 'coil' && !read.has(variable) && !isOutput)
      findings.push(neverRead(variable, writes[writes.length - 1]));
  }
  return findings;
}

/**
 * Set and reset coils are meant to share a variable, and so are subroutines that are called on different conditions.
 */
function isUnconditional({ coil }: DrawnCoil): boolean {
  return coil.guard === ON && alwaysWrites(coil);
}

function writtenTwice({ name }: Variable, first: DrawnCoil, overwrite: DrawnCoil): Finding {
  const { line } = positionOf(first.rung.location);
  const message = `\`${name}\` is written twice, here and at line ${line}; the last write wins`;
  return findingAt(overwrite.rung.location, 'written-twice', 'warning', message);
}

function inputWritten({ name }: Variable, { rung }: DrawnCoil): Finding {
  const message = `the input \`${name}\` is written; the next scan reads it afresh`;
  return findingAt(rung.location, 'input-written', 'warning', message);
}

function neverRead({ name }: Variable, { rung }: DrawnCoil): Finding {
  return findingAt(rung.location, 'never-read', 'note', `\`${name}\` is never read, and is not declared an output`);
}
