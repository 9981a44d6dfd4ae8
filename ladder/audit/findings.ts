// What can be said of a program without a condition.

import { type Finding, findingAt } from '../../checker/core/result.js';
import { groupBy } from '../../io/groups.js';
import { positionOf } from '../../io/text.js';
import { ON, variablesIn } from '../model/expression.js';
import {
  type Action,
  type Coil,
  type Condition,
  expressionsOf,
  type Program,
  type Rung,
  type Variable,
} from '../model/program.js';

export interface Drawn {
  readonly coil: Coil & Action;
  readonly rung: Rung;
}

export function drawnCoils({ rungs }: Program): Map<Variable, Drawn[]> {
  const drawn = rungs.flatMap((rung) =>
    rung.actions.flatMap((coil) => (coil.kind === 'coil' && coil.isDrawn ? { coil, rung } : [])),
  );
  return groupBy(drawn, ({ coil }) => [coil.variable]);
}

export function staticFindings(program: Program, conditions: readonly Condition[]): Finding[] {
  const read = variablesIn([
    ...program.rungs.flatMap(({ actions }) => actions.flatMap(expressionsOf)),
    ...conditions.map(({ expression }) => expression),
  ]);
  return [...drawnCoils(program)].flatMap(([variable, writes]) => {
    const { name, role, isOutput } = variable;
    const [first, last] = [writes[0], writes[writes.length - 1]];
    const findings: Finding[] = [];
    // Set and reset coils are meant to share a variable, and so are subroutines that are called on different conditions.
    const overwrites = writes.findLast(
      ({ coil }, index) => index > 0 && coil.guard === ON && (coil.mode === 'plain' || coil.mode === 'negated'),
    );
    if (overwrites !== undefined) {
      const message = `\`${name}\` is written twice, here and at line ${positionOf(first.rung.location).line}; the last write wins`;
      findings.push(findingAt(overwrites.rung.location, 'written-twice', 'warning', message));
    }
    if (role === 'input' && program.format === 'text')
      findings.push(
        findingAt(
          first.rung.location,
          'input-written',
          'warning',
          `the input \`${name}\` is written; the next scan reads it afresh`,
        ),
      );
    else if (role === 'coil' && !read.has(variable) && !isOutput)
      findings.push(
        findingAt(last.rung.location, 'never-read', 'note', `\`${name}\` is never read, and is not declared an output`),
      );
    return findings;
  });
}
