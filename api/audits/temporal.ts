// Decides a full LTL formula on a ladder program. The part of the program that the formula depends on is written as a
// module of the rewriting language, in which a step is a scan, and that is model-checked by explicit search. A
// counterexample is then run on the program's own interpreter, which confirms it and explains it.

import { LimitReached } from '../../checker/core/budget.js';
import type { AuditResult } from '../../checker/core/result.js';
import type { Trace } from '../../checker/core/trace.js';
import { optionName } from '../../io/option-names.js';
import { assumptionsOf } from '../../ladder/audit/conditions.js';
import { explainRun } from '../../ladder/audit/explanation.js';
import { temporalScan, type TemporalScan } from '../../ladder/audit/lasso.js';
import { Recording } from '../../ladder/audit/recording.js';
import { contact, forEachContact, variablesIn } from '../../ladder/model/expression.js';
import type { Condition, Expression, Program, Variable } from '../../ladder/model/program.js';
import type { LadderFormula } from '../../ladder/readers/text/temporal.js';
import { moduleText, stringLiteralOf } from '../../ladder/translation/module.js';
import type { Slice } from '../../ladder/translation/slice.js';
import type { BooleanScan } from '../../ladder/translation/translation.js';
import type { Environment } from '../../lang/rewrite/interpreter/evaluator.js';
import { prepareCheck } from '../inputs/specification.js';
import { choicesBehind, isTrueIn, NO_FURTHER_SCAN } from './scan-choices.js';

/** Every state has a successor for each choice of inputs, so the work doubles with each input. */
const MAX_INPUTS = 16;

const CONNECTIVES = { not: '~', and: '/\\', or: '\\/', same: '<->' };

export function decideTemporal(
  name: string,
  formula: LadderFormula,
  program: Program,
  assumed: readonly Condition[],
  environment: Environment,
): AuditResult {
  const temporal = temporalScan(formula, program, assumed);
  const { scan, slice, expiries } = temporal;
  const assumptions = [
    ...assumptionsOf(program, assumed),
    ...(expiries.length > 0 ? ['each timer that runs expires in the end'] : []),
  ];
  rejectTooManyInputs(slice);
  const ltl = propertyText(formula, temporal);
  const module = { name: 'the ladder module', text: moduleText(scan, slice) };
  const [result] = prepareCheck(module, { init: 'start', ltl }, environment).run();
  const { verdict, states, reason, depth } = result;
  const outcome = { name, verdict, engine: 'search', states, reason, depth, assumptions };
  if (result.trace !== undefined)
    return { ...outcome, ...explainCounterexample(name, result.trace, program, temporal) };
  if (verdict === 'holds' && result.deadlocks > 0) throw new LimitReached(NO_FURTHER_SCAN);
  return { ...outcome, notes: inLadderTerms(result.notes) };
}

/** A variable with no initial value is a free choice too, so it counts as an input. */
function rejectTooManyInputs({ chosen, kept }: Slice): void {
  const inputs = chosen.length + kept.filter(({ initial }) => initial === undefined).length;
  if (inputs > MAX_INPUTS)
    throw new LimitReached(
      `the formula depends on ${inputs} inputs, and ${optionName('ltl')} takes at most ${MAX_INPUTS}`,
    );
}

/**
 * The property for the module. Its first state comes before any scan, so the formula is put under "next". A timer's
 * expiry is a free input, so the formula need hold only of the runs in which each expiry comes again and again.
 */
function propertyText(formula: LadderFormula, { scan, expiries }: TemporalScan): string {
  const fromFirstScan = `O ${formulaText(formula, scan)}`;
  if (expiries.length === 0) return fromFirstScan;
  const fairness = expiries.map((expiry) => `[] <> on(${stringLiteralOf(expiry)})`).join(' /\\ ');
  return `(${fairness}) -> ${fromFirstScan}`;
}

function formulaText(formula: LadderFormula, scan: BooleanScan): string {
  if (formula.kind === 'constant') return formula.value ? 'True' : 'False';
  if (formula.kind === 'contact') return `on(${stringLiteralOf(variableFor(formula, scan))})`;
  const symbol = formula.kind === 'operator' ? formula.symbol : CONNECTIVES[formula.kind];
  const operands = formula.operands.map((operand) => formulaText(operand, scan));
  return operands.length === 1 ? `(${symbol} ${operands[0]})` : `(${operands.join(` ${symbol} `)})`;
}

/** The variable of the module that has a contact's value. A contact such as `prev(x)` has a variable of its own. */
function variableFor(read: Expression, scan: BooleanScan): Variable {
  const [variable] = variablesIn([scan.withoutAges(read)]);
  return variable;
}

/** The user has not seen the module. So notes on its rules are dropped, and its proposition `on("x")` becomes `x`. */
function inLadderTerms(notes: readonly string[]): string[] {
  return notes.filter((note) => !/\brules?\b/.test(note)).map((note) => note.replace(/on\("(.*?)"\)/g, '$1'));
}

/** Turns a run of the module into a trace of scans. The module's first state comes before any scan, and is left out. */
function explainCounterexample(
  name: string,
  { steps, loop }: Trace,
  program: Program,
  temporal: TemporalScan,
): Pick<AuditResult, 'notes' | 'trace'> {
  const { atoms, scan, slice } = temporal;
  // A formula that no run could meet is refuted before the first scan. There are then no states, and any scan shows it.
  const states = steps.slice(1).map(({ state }) => state);
  const recording = new Recording(program, choicesBehind(states, scan, slice));
  confirmOnInterpreter(name, states, recording, temporal);
  const { trace, notes } = explainRun(recording, atoms, variablesIn(atoms), true);
  return { notes, trace: { ...trace, loop: loop === undefined ? undefined : loop - 1 } };
}

/** After each scan, every contact of the formula must have the same value in the interpreter as in the module. */
function confirmOnInterpreter(
  name: string,
  states: readonly string[],
  { run }: Recording,
  { atoms, scan }: TemporalScan,
): void {
  for (const [index, state] of states.entries()) {
    for (const atom of atoms) {
      forEachContact(atom, (variable, age) => {
        const read = contact(variable, age);
        if (run.valueOf(read, index + 1) !== isTrueIn(state, variableFor(read, scan)))
          throw new Error(`the counterexample to ${name} does not replay`);
      });
    }
  }
}
