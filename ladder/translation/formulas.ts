import { fileAndLine } from '../../io/text.js';
import { LADDER_TEXT, type Notation, quoted, show } from '../model/expression.js';
import { isChosenEachScan, type Rung, type Variable } from '../model/program.js';
import type { BooleanScan } from './translation.js';

/** One formula a line. `x` is the value before the scan, `x'` after it, and `x'1`, `x'2` on the way. */
export function formulaLines({ assignments, conditions, assumptions }: BooleanScan): string[] {
  const [writes, done] = [new Map<Variable, number>(), new Map<Variable, number>()];
  for (const { variable } of assignments) writes.set(variable, (writes.get(variable) ?? 0) + 1);
  const remembered = new Set<Variable>();
  const notation: Notation = {
    ...LADDER_TEXT,
    contact(variable) {
      const version = done.get(variable);
      if (version === undefined && !isChosenEachScan(variable)) remembered.add(variable);
      return (
        quoted(variable.name) + (version === undefined ? '' : version === writes.get(variable) ? "'" : `'${version}`)
      );
    },
  };
  const lines: string[] = [];
  let previous: Rung | undefined;
  for (const { variable, value, rung } of assignments) {
    const right = show(value, notation, true);
    done.set(variable, (done.get(variable) ?? 0) + 1);
    const origin =
      rung === undefined || rung === previous
        ? ''
        : `  # ${`${rung.label}, ${fileAndLine(rung.location)}`.replace(/\s/g, ' ')}`;
    lines.push(`${notation.contact(variable, 0)} <-> ${right}${origin}`);
    previous = rung;
  }
  const section = (title: string, body: readonly string[]): string[] =>
    body.length === 0 ? [] : [`# ${title}`, ...body, ''];
  const [assumed, required] = [assumptions, conditions].map((list) =>
    list.map(({ name, expression }) => `${quoted(name)}: ${show(expression, notation)}`),
  );
  const initial = [...remembered].flatMap(({ name, initial: value }) =>
    value === undefined ? [] : `${value ? '' : '!'}${quoted(name)}`,
  );
  return [
    ...section('Before the first scan', initial),
    ...section("One scan: x is the value before it, and x' the value after it", lines),
    ...section('Assumed of each scan', assumed),
    ...section('To be true after each scan', required),
  ].slice(0, -1);
}
