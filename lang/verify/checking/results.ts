import type { Budget } from '../../../checker/core/budget.js';
import type { Result } from '../../../checker/core/result.js';
import { type ExplicitDecision, NO_DEADLOCK, type Property } from '../../../checker/explicit/decide.js';
import { propositionsOf } from '../../../checker/ltl/formula.js';
import { sampledVariable } from '../../parse/modules/tick-rules.js';
import type { Start } from '../script/command.js';
import { coverageOf, vacuityNotes } from './coverage.js';
import type { Model } from './model.js';
import type { Replay } from './replay.js';

export interface Finding {
  readonly name: string;
  readonly start?: Start;
  readonly model: Model;
  readonly property: Property;
  readonly decision: ExplicitDecision;
  readonly replay?: Replay;
  /** Whether a proposition that is neither true nor false makes the verdict unknown. In Maude it is false. */
  readonly doubtsCount: boolean;
  readonly withCoverage?: boolean;
}

/** The time bound, and the sampling if any tick depends on it. */
function assumptionsOf(start: Start | undefined): string[] {
  if (start?.time === undefined) return [];
  const { module, signature } = start.context;
  const isSampled = module.statements.some((statement) => sampledVariable(statement, signature) !== undefined);
  return [
    ...(start.time.text === undefined ? [] : [start.time.text]),
    ...(isSampled ? [`set tick ${start.time.sampling.text}`] : []),
  ];
}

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
    assumptions: assumptionsOf(start),
    deadlocks: 0,
    notes: [],
  };
}

export function resultOf({
  name,
  start,
  model,
  property,
  decision,
  replay,
  doubtsCount,
  withCoverage,
}: Finding): Result {
  const { coverage: census } = decision;
  const propositions = property === NO_DEADLOCK ? [] : propositionsOf([property]);
  const doubts = propositions.flatMap((index) => model.propositions.doubts.get(index) ?? []);
  const isDoubtful = doubtsCount && decision.verdict === 'holds' && doubts.length > 0;
  const verdict = isDoubtful ? 'unknown' : decision.verdict;
  return {
    name,
    verdict,
    states: decision.states,
    init: start?.initial.text,
    reason: isDoubtful ? doubts[0] : decision.reason,
    depth: decision.verdict === 'unknown' ? decision.depth : undefined,
    assumptions: assumptionsOf(start),
    deadlocks: census.deadlocks,
    notes: [
      ...doubts.slice(isDoubtful ? 1 : 0),
      ...(verdict === 'holds' ? vacuityNotes(model, census, propositions) : []),
    ],
    trace: replay?.trace(),
    coverage: withCoverage ? coverageOf(model, census, propositions) : undefined,
  };
}
