// Turns the checker's decision on a property into the result that users see, with its assumptions, notes and trace.

import type { Budget } from '../../../checker/core/budget.js';
import type { Result } from '../../../checker/core/result.js';
import { type ExplicitDecision, NO_DEADLOCK, type Property } from '../../../checker/explicit/decide.js';
import { propositionsOf } from '../../../checker/ltl/formula.js';
import { sampledVariable } from '../../parse/modules/tick-rules.js';
import type { Start } from '../script/command.js';
import { coverageOf, vacuityNotes } from './coverage.js';
import type { Model } from './model.js';
import type { Replay } from './replay.js';

export interface CheckedProperty {
  readonly name: string;
  /** Absent for a call of `modelCheck` inside a larger term. */
  readonly start?: Start;
  readonly model: Model;
  readonly property: Property;
  readonly decision: ExplicitDecision;
  /** Present if the property is violated. */
  readonly replay?: Replay;
}

export interface ResultOptions {
  /** Whether a proposition that is neither true nor false turns `holds` into `unknown`. In Maude it counts as false. */
  readonly undefinedIsUnknown: boolean;
  readonly withCoverage?: boolean;
}

export function resultOfCheck(checked: CheckedProperty, options: ResultOptions): Result {
  const { name, start, model, property, decision, replay } = checked;
  const counts = decision.coverage;
  const propositions = property === NO_DEADLOCK ? [] : propositionsOf([property]);
  const undefinedNotes = propositions.flatMap((index) => model.propositions.undefinedPropositions.get(index) ?? []);
  const isUnproved = options.undefinedIsUnknown && decision.verdict === 'holds' && undefinedNotes.length > 0;
  const verdict = isUnproved ? 'unknown' : decision.verdict;
  // The first undefined proposition is then the reason, so it is not repeated as a note.
  const notes = isUnproved ? undefinedNotes.slice(1) : undefinedNotes;
  return {
    name,
    verdict,
    states: decision.states,
    init: start?.initial.text,
    reason: isUnproved ? undefinedNotes[0] : decision.reason,
    depth: decision.verdict === 'unknown' ? decision.depth : undefined,
    assumptions: timeAssumptionsOf(start),
    deadlocks: counts.deadlocks,
    notes: verdict === 'holds' ? [...notes, ...vacuityNotes(model, counts, propositions)] : notes,
    trace: replay?.trace(),
    coverage: options.withCoverage ? coverageOf(model, counts, propositions) : undefined,
  };
}

/** The result of a check that was cut short before the checker gave any decision. */
export function unknownResult(
  name: string,
  reason: string,
  { states, depth }: Pick<Budget, 'states' | 'depth'>,
  start?: Start,
): Result {
  return {
    name,
    verdict: 'unknown',
    states,
    init: start?.initial.text,
    reason,
    depth,
    assumptions: timeAssumptionsOf(start),
    deadlocks: 0,
    notes: [],
  };
}

/** A timed verdict is relative to the time bound, and to the sampling if any tick depends on that. */
function timeAssumptionsOf(start: Start | undefined): string[] {
  if (start?.time === undefined) return [];
  const { text: bounds, sampling } = start.time;
  const { module, signature } = start.context;
  const assumptions = bounds === undefined ? [] : [bounds];
  const isSampled = module.statements.some((statement) => sampledVariable(statement, signature) !== undefined);
  if (isSampled) assumptions.push(`set tick ${sampling.text}`);
  return assumptions;
}
