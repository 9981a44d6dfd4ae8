import type { SourceRung } from '../../checker/core/trace.js';
import { positionOf } from '../../io/text.js';
import { contact, quoted, show, substituted } from '../model/expression.js';
import { type Action, type Expression, expressionsOf, type Rung, type Variable } from '../model/program.js';

/** A wire with a longer value keeps its name, so that branches which rejoin are not written again and again. */
const LONGEST_WRITTEN_OUT = 80;
const MODES = { plain: '', negated: '!', set: 'set ', reset: 'reset ' };

/** For reading only: the updates of edge memories are left out. */
function textOf(actions: readonly Action[]): string {
  const wires = new Map<Variable, Expression>();
  const writtenOut = (expression: Expression): Expression =>
    substituted(expression, (variable) => wires.get(variable) ?? contact(variable));
  const parts = actions.flatMap((action) => {
    const [, ...powers] = expressionsOf(action).map(writtenOut);
    const text = powers.map((power) => show(power)).join(', ');
    if (action.kind === 'counter') return `${action.counter.name}(${text})`;
    if (action.kind === 'timer') return `${quoted(action.timer.output.name)} := ${action.type}(${text})`;
    const { variable, mode } = action;
    if (variable.role === 'wire' && text.length <= LONGEST_WRITTEN_OUT) wires.set(variable, powers[0]);
    return variable.role === 'memory' || wires.has(variable) ? [] : `${MODES[mode]}${quoted(variable.name)} := ${text}`;
  });
  return parts.join('; ');
}

/** With its own text, or if it was drawn, as ladder text. */
export function sourceOf({ label, location, text, actions }: Rung): SourceRung {
  const { file, line } = positionOf(location);
  return { label, file, line, text: text ?? textOf(actions) };
}
