// Full LTL on a ladder program, by explicit search of its module in the rewriting language.

import { LimitReached } from '../../checker/core/budget.js';
import type { AuditResult, Result } from '../../checker/core/result.js';
import { assumptionsOf } from '../../ladder/audit/conditions.js';
import { explained, Recording } from '../../ladder/audit/explanation.js';
import { afterScan, holds, temporalScan } from '../../ladder/audit/lasso.js';
import { contact, forEachContact, variablesIn } from '../../ladder/model/expression.js';
import type { Condition, Program, Variable } from '../../ladder/model/program.js';
import type { Choices } from '../../ladder/model/scan.js';
import type { Temporal } from '../../ladder/readers/text/temporal.js';
import { moduleText, stringLiteralOf } from '../../ladder/translation/module.js';
import type { Slice } from '../../ladder/translation/slice.js';
import type { BooleanScan } from '../../ladder/translation/translation.js';
import type { Environment } from '../../lang/rewrite/interpreter/evaluator.js';
import { prepareCheck } from '../inputs/specification.js';

/** Every state has a successor for each choice of these. */
const MAX_INPUTS = 16;

function termOf(formula: Temporal, scan: BooleanScan): string {
  if (formula.kind === 'constant') return formula.value ? 'True' : 'False';
  if (formula.kind === 'contact') return `on(${stringLiteralOf([...variablesIn([scan.withoutAges(formula)])][0])})`;
  const symbol =
    formula.kind === 'operator' ? formula.symbol : { not: '~', and: '/\\', or: '\\/', same: '<->' }[formula.kind];
  const [first, ...others] = formula.operands.map((operand) => termOf(operand, scan));
  return `(${others.length === 0 ? `${symbol} ${first}` : [first, ...others].join(` ${symbol} `)})`;
}

/** A state does not hold the inputs that led to it, so they are found again by trying each choice. */
function choicesBehind(
  states: readonly (string | undefined)[],
  scan: BooleanScan,
  { assignments, chosen, kept }: Slice,
): Choices {
  const subsets = (variables: readonly Variable[]): Variable[][] =>
    variables
      .reduce<Variable[][]>((sets, variable) => [...sets, ...sets.map((set) => [...set, variable])], [[]])
      .sort((a, b) => a.length - b.length);
  const remembered = kept.filter((variable) => !chosen.includes(variable));
  const inputs = subsets(chosen);
  const leadsTo = (before: readonly Variable[], given: readonly Variable[], state?: string): boolean => {
    const on = afterScan(assignments, [...before, ...given]);
    return (
      (state === undefined || kept.every((variable) => on.has(variable) === isIn(state, variable))) &&
      scan.assumptions.every(({ expression }) => holds(expression, on))
    );
  };
  const isIn = (state: string, variable: Variable): boolean => state.includes(stringLiteralOf(variable));
  const initial = remembered.filter((variable) => variable.initial);
  const start = subsets(remembered.filter((variable) => variable.initial === undefined)).find((set) =>
    inputs.some((given) => leadsTo([...initial, ...set], given, states[0])),
  );
  const scans = states.map((state, index) => {
    const before =
      index === 0
        ? [...initial, ...(start ?? [])]
        : remembered.filter((variable) => isIn(states[index - 1] ?? '', variable));
    const given = inputs.find((each) => leadsTo(before, each, state));
    if (given === undefined) throw new LimitReached('the assumptions allow no further scan from some state');
    return new Set(given);
  });
  return { start: new Set(start), scans };
}

export function decideTemporal(
  name: string,
  formula: Temporal,
  program: Program,
  assumed: readonly Condition[],
  environment: Environment,
): AuditResult {
  const { atoms, scan, slice, expiries } = temporalScan(formula, program, assumed);
  const assumptions = [
    ...assumptionsOf(program, assumed),
    ...(expiries.length > 0 ? ['each timer that runs expires in the end'] : []),
  ];
  const choices = slice.chosen.length + slice.kept.filter(({ initial }) => initial === undefined).length;
  if (choices > MAX_INPUTS)
    throw new LimitReached(`the formula depends on ${choices} inputs, and --ltl takes at most ${MAX_INPUTS}`);
  const premise = expiries.map((expiry) => `[] <> on(${stringLiteralOf(expiry)})`).join(' /\\ ');
  const ltl = `${premise && `(${premise}) -> `}O ${termOf(formula, scan)}`;
  const [result]: Result[] = prepareCheck(
    { name: 'the ladder module', text: moduleText(scan, slice) },
    { init: 'start', ltl },
    environment,
  ).run();
  const { verdict, states, reason, depth } = result;
  const common = { name, verdict, engine: 'search', states, reason, depth, assumptions };
  if (result.trace === undefined) {
    if (verdict === 'holds' && result.deadlocks > 0)
      throw new LimitReached('the assumptions allow no further scan from some state');
    return {
      ...common,
      notes: result.notes
        .filter((note) => !/\brules?\b/.test(note))
        .map((note) => note.replace(/on\("(.*?)"\)/g, '$1')),
    };
  }
  const texts = result.trace.steps.slice(1).map(({ state }) => state);
  // A formula that no run could meet is refuted before the first scan. Any scan then shows that.
  const recording = new Recording(program, choicesBehind(texts.length > 0 ? texts : [undefined], scan, slice));
  for (const [index, text] of texts.entries()) {
    for (const atom of atoms) {
      forEachContact(atom, (variable, age) => {
        const [bit] = variablesIn([scan.withoutAges(contact(variable, age))]);
        if (recording.run.valueOf(contact(variable, age), index + 1) !== text.includes(stringLiteralOf(bit)))
          throw new Error(`the counterexample to ${name} does not replay`);
      });
    }
  }
  const { trace, notes } = explained(recording, atoms, variablesIn(atoms), true);
  return {
    ...common,
    notes,
    trace: { ...trace, loop: result.trace.loop === undefined ? undefined : result.trace.loop - 1 },
  };
}
