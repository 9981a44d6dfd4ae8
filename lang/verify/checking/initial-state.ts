import type { Deadline } from '../../../checker/core/fraction.js';
import { InputError } from '../../../io/diagnostic.js';
import { termsOfFragment, type TermVariable, variableKey, variablesInTerm } from '../../parse/flat/term.js';
import { HIDDEN_PREFIX } from '../../parse/modules/objects.js';
import type { Signature } from '../../parse/signature/signature.js';
import { Engine } from '../../rewrite/compiler/engine.js';
import { buildClause, type OpenClause } from '../../rewrite/interpreter/clause.js';
import type { Environment, Evaluator } from '../../rewrite/interpreter/evaluator.js';
import type { RuleSet } from '../../rewrite/interpreter/rules.js';
import { timeValue, type Timing } from '../../search/time/clock.js';
import { timedRules } from '../../search/time/sampling.js';
import type { Goal, Start, TimeBound } from '../script/command.js';

/** A command's initial term, reduced, in an engine of its own. */
export interface Launch {
  readonly engine: Evaluator;
  readonly initial: number;
  readonly rules: RuleSet;
  readonly timing?: Timing;
  /** A lower bound on the elapsed time. */
  readonly earliest?: Deadline;
}

export function launch(
  { context, initial: written, time, location }: Start,
  environment: Environment,
  loopsAtDeadline = false,
): Launch {
  const { theory } = context;
  const engine = new Engine(theory, environment);
  if (time === undefined) return { engine, initial: engine.reduce(written.term), rules: theory.rules };
  const deadlineOf = (bound: TimeBound | undefined): Deadline | undefined =>
    bound && { limit: timeValue(engine, engine.reduce(bound.limit), 'the time bound', location), strict: bound.strict };
  const [earliest, deadline] = [deadlineOf(time.earliest), deadlineOf(time.latest)];
  const { step } = time.sampling;
  if (step !== undefined && timeValue(engine, engine.reduce(step), 'the length of a tick', location).sign === 0) {
    throw new InputError('`set tick` gives ticks of length 0, so time would never pass', location);
  }
  const initial = engine.reduce(written.term);
  if (engine.store.operatorOf(initial)?.builtin === 'in-time')
    throw new InputError('a timed command starts at time 0, so its state takes no `in time`', location);
  return {
    engine,
    initial,
    rules: timedRules(theory, time.sampling),
    timing: { clocked: time.clocked, deadline, loopsAtDeadline },
    earliest,
  };
}

/** A goal as a clause whose results are the values of the variables that the user wrote. */
export function goalClause(
  signature: Signature,
  { pattern, condition }: Goal,
): { clause: OpenClause; variables: TermVariable[] } {
  const all = [pattern, ...condition.flatMap(termsOfFragment)]
    .flatMap(variablesInTerm)
    .filter(({ name }) => !name.startsWith(HIDDEN_PREFIX));
  const variables = [...new Map(all.map((variable) => [variableKey(variable), variable])).values()];
  return { clause: buildClause(signature, pattern, condition, variables), variables };
}
