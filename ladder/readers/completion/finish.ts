// Settles what can be known only once a whole program is read: which variables are inputs, and which timers are exact.

import { InputError } from '../../../io/diagnostic.js';
import { groupBy } from '../../../io/groups.js';
import { didYouMean } from '../../../io/spelling.js';
import { showDuration } from '../../model/duration.js';
import { OFF } from '../../model/expression.js';
import { type Action, isInSource, type Program, type Rung, targetsOf, type Variable } from '../../model/program.js';
import type { ProgramBuilder } from '../common/builder.js';
import { Unmodelled } from './unmodelled.js';
import { joinWires } from './wires.js';

/** What the program cannot make true must be set from outside, or it would be pointless. */
function findInputs(
  builder: ProgramBuilder,
  variableNamed: Program['variableNamed'],
  writers: ReadonlyMap<Variable, Action[]>,
): void {
  for (const name of builder.options.input ?? []) {
    const variable = variableNamed(name);
    const names = builder.variables.map((each) => each.name);
    if (variable === undefined)
      throw new InputError(`--input: the program has no \`${name}\``, undefined, didYouMean(name, names));
    variable.role = 'input';
  }
  for (const variable of builder.variables) {
    const { name, location } = variable;
    const actions = writers.get(variable) ?? [];
    if (builder.undeclared.has(variable) && (actions.length === 0 || builder.format !== 'text')) {
      const consequence = actions.length === 0 ? 'it is taken for an input' : 'it is taken to start false';
      builder.report('undeclared', 'warning', `\`${name}\` is not declared, so ${consequence}`, location);
    }
    if (variable.role !== 'coil') continue;
    if (actions.length === 0) {
      variable.role = 'input';
      if (variable.isOutput)
        builder.report(
          'never-written',
          'warning',
          `no rung writes the output \`${name}\`, so it is taken for an input`,
          location,
        );
    } else if (
      builder.format !== 'text' &&
      !variable.initial &&
      actions.every((action) => action.kind === 'coil' && action.mode === 'reset' && action.isDrawn)
    ) {
      variable.role = 'input';
      builder.report('only-reset', 'note', `\`${name}\` is only ever reset, so it is taken for an input`, location);
    }
  }
  for (const variable of builder.variables) if (variable.role === 'input') variable.initial = false;
}

function settleTimers(
  builder: ProgramBuilder,
  rungs: readonly Rung[],
  writers: ReadonlyMap<Variable, Action[]>,
  unmodelled: Unmodelled,
): void {
  const { scanTime } = builder.options;
  for (const rung of rungs) {
    rung.actions = rung.actions.map((action) => {
      if (action.kind !== 'timer') return action;
      const { timer } = action;
      const others = [timer.input, timer.output].flatMap((member) => writers.get(member) ?? []);
      const isKnown =
        !unmodelled.touches(timer.name) &&
        timer.output.role !== 'input' &&
        others.every((other) =>
          other.kind === 'timer'
            ? other.preset !== undefined && other.type === action.type
            : other.kind === 'coil' && !other.isDrawn,
        );
      if (scanTime !== undefined && isKnown && action.type !== 'RTO') {
        builder.conventions.add(`each scan takes ${showDuration(scanTime)}`);
        return action;
      }
      if (scanTime !== undefined) {
        const reason = isKnown ? 'it is retentive' : 'its preset or its time is not fixed';
        builder.report(
          'abstract-timer',
          'note',
          `the timer ${timer.name} may expire in any scan, because ${reason}`,
          rung.location,
        );
      }
      // A retentive timer may be restarted with next to no time left.
      const preset = isKnown && action.type !== 'RTO' ? action.preset : undefined;
      return { ...action, preset, expiry: builder.hidden(`${timer.name}.expires`, 'expiry') };
    });
  }
}

/** A counter that only goes one way need not be followed beyond the values that it is compared with. */
function narrowCounters(actions: readonly Action[]): void {
  const calls = actions.filter((action) => action.kind === 'counter');
  for (const [counter, own] of groupBy(calls, (call) => [call.counter])) {
    if (own.some(({ up }) => up !== OFF) && own.some(({ down }) => down !== OFF)) continue;
    const values = [0, counter.initial, ...own.map(({ preset }) => preset)];
    counter.low = Math.min(...values) - 1;
    counter.high = Math.max(...values) + 1;
  }
}

export function finishProgram(builder: ProgramBuilder): Program {
  const unmodelled = new Unmodelled(builder);
  const rungs = unmodelled.rungs();
  const actions = rungs.flatMap((rung) => rung.actions);
  const writers = groupBy(actions, targetsOf);
  const nicknames = groupBy(builder.nicknames, ([name]) => [builder.keyOf(name)]);
  const variableNamed = (name: string): Variable | undefined => {
    const meanings = new Set(nicknames.get(builder.keyOf(name))?.map(([, variable]) => variable));
    return builder.find(name) ?? (meanings.size === 1 ? [...meanings][0] : undefined);
  };
  findInputs(builder, variableNamed, writers);
  settleTimers(builder, rungs, writers, unmodelled);
  narrowCounters(actions);
  joinWires(rungs);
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
    variableNamed,
  };
}
