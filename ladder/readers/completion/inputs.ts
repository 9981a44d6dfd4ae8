// Decides which variables are inputs, beyond those that the file declares to be. A variable that the program could
// never make true must be set from outside, or there would be no point in it.

import { InputError } from '../../../io/diagnostic.js';
import { optionName } from '../../../io/option-names.js';
import { didYouMean } from '../../../io/spelling.js';
import type { Action, Program, Variable } from '../../model/program.js';
import type { ProgramBuilder } from '../common/builder.js';

/** `writers` has the actions that write each variable. */
export function settleInputs(
  builder: ProgramBuilder,
  variableNamed: Program['variableNamed'],
  writers: ReadonlyMap<Variable, readonly Action[]>,
): void {
  markRequestedInputs(builder, variableNamed);
  for (const variable of builder.variables) {
    const writes = writers.get(variable) ?? [];
    if (builder.undeclared.has(variable)) reportUndeclared(builder, variable, writes);
    if (variable.role === 'coil') inferInput(builder, variable, writes);
    if (variable.role === 'input') variable.initial = false;
  }
}

function markRequestedInputs(builder: ProgramBuilder, variableNamed: Program['variableNamed']): void {
  for (const name of builder.options.input ?? []) {
    const variable = variableNamed(name);
    if (variable === undefined) {
      const names = builder.variables.map((each) => each.name);
      throw new InputError(
        `${optionName('input')}: the program has no \`${name}\``,
        undefined,
        didYouMean(name, names),
      );
    }
    variable.role = 'input';
  }
}

/** In ladder text, a rung that writes a coil is declaration enough. */
function reportUndeclared(builder: ProgramBuilder, { name, location }: Variable, writes: readonly Action[]): void {
  if (writes.length > 0 && builder.format === 'text') return;
  const consequence = writes.length === 0 ? 'it is taken for an input' : 'it is taken to start false';
  builder.report('undeclared', 'warning', `\`${name}\` is not declared, so ${consequence}`, location);
}

/** Makes a coil an input if nothing writes it, or if, in an XML format, rungs only ever reset it. */
function inferInput(builder: ProgramBuilder, coil: Variable, writes: readonly Action[]): void {
  const { name, location } = coil;
  if (writes.length === 0) {
    coil.role = 'input';
    if (coil.isOutput) {
      const message = `no rung writes the output \`${name}\`, so it is taken for an input`;
      builder.report('never-written', 'warning', message, location);
    }
  } else if (builder.format !== 'text' && !coil.initial && writes.every(isDrawnReset)) {
    coil.role = 'input';
    builder.report('only-reset', 'note', `\`${name}\` is only ever reset, so it is taken for an input`, location);
  }
}

function isDrawnReset(action: Action): boolean {
  return action.kind === 'coil' && action.mode === 'reset' && action.isDrawn;
}
