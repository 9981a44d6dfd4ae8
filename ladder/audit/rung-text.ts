// A rung as a trace quotes it. A rung that was drawn has no text of its own, so it is written out in ladder text.

import type { SourceRung } from '../../checker/core/trace.js';
import { positionOf } from '../../io/text.js';
import { contact, quoted, show, substituted } from '../model/expression.js';
import type { Action, Expression, Rung, Variable } from '../model/program.js';

/** A wire with a longer text keeps its name, so that branches which rejoin are not written many times. */
const MAX_LENGTH_WRITTEN_OUT = 80;
const COIL_PREFIXES = { plain: '', negated: '!', set: 'set ', reset: 'reset ' };

export function sourceRungOf({ label, location, text, actions }: Rung): SourceRung {
  const { file, line } = positionOf(location);
  return { label, file, line, text: text ?? textOf(actions) };
}

/** The text is only for people to read. It leaves out guards, presets, and the updates of hidden memory. */
function textOf(actions: readonly Action[]): string {
  const shortWires = new Map<Variable, Expression>();
  const writeOut = (expression: Expression): Expression =>
    substituted(expression, (variable) => shortWires.get(variable) ?? contact(variable));
  const statements: string[] = [];
  for (const action of actions) {
    if (action.kind === 'counter') {
      const inputs = [action.up, action.down, action.reset, action.load].map((input) => show(writeOut(input)));
      statements.push(`${action.counter.name}(${inputs.join(', ')})`);
    } else if (action.kind === 'timer') {
      statements.push(`${quoted(action.timer.output.name)} := ${action.type}(${show(writeOut(action.power))})`);
    } else if (action.variable.role !== 'memory') {
      const { variable, mode } = action;
      const power = writeOut(action.power);
      const text = show(power);
      if (variable.role === 'wire' && text.length <= MAX_LENGTH_WRITTEN_OUT) shortWires.set(variable, power);
      else statements.push(`${COIL_PREFIXES[mode]}${quoted(variable.name)} := ${text}`);
    }
  }
  return statements.join('; ');
}
