// Makes a program of a reader's draft, by settling what can be known only when all of it has been read.

import { groupBy } from '../../../io/groups.js';
import { actionsOf, isInSource, type Program, targetsOf } from '../../model/program.js';
import type { ProgramBuilder } from '../common/builder.js';
import { settleInputs } from './inputs.js';
import { narrowCounters, settleTimers } from './timers.js';
import { Unmodelled } from './unmodelled.js';
import { inlineWires } from './wires.js';

export function finishProgram(builder: ProgramBuilder): Program {
  const unmodelled = new Unmodelled(builder);
  unmodelled.reportVolatileVariables();
  const rungs = unmodelled.rungsWithFreeValues();
  const actions = actionsOf(rungs);
  const writers = groupBy(actions, targetsOf);
  const variableNamed = nameLookUp(builder);
  settleInputs(builder, variableNamed, writers);
  settleTimers(builder, rungs, writers, unmodelled);
  narrowCounters(actions);
  inlineWires(rungs);
  return {
    format: builder.format,
    variables: builder.variables,
    rungs: rungs.filter((rung) => rung.actions.length > 0),
    rungCount: new Set(rungs.filter(isInSource).map(({ label }) => label)).size,
    assumptions: builder.assumptions,
    scanTime: builder.options.scanTime,
    conventions: [...builder.conventions],
    findings: builder.findings,
    inventory: Object.fromEntries(builder.inventory),
    aliases: builder.aliases,
    variableNamed,
  };
}

/** Finds a variable by its own name, or else by an alias that means no other variable. */
function nameLookUp(builder: ProgramBuilder): Program['variableNamed'] {
  const aliases = groupBy(builder.aliases, ({ name }) => [builder.keyOf(name)]);
  return (name) => {
    const named = builder.find(name);
    if (named !== undefined) return named;
    const meanings = new Set(aliases.get(builder.keyOf(name))?.map(({ variable }) => variable));
    return meanings.size === 1 ? [...meanings][0] : undefined;
  };
}
