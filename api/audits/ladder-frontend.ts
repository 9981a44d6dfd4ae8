// The audit's front end for a ladder program. The work on its conditions is done in ladder/audit; this file sets that
// up from the options, and adds the side checks that they ask for.

import type { Budget } from '../../checker/core/budget.js';
import { InputError } from '../../io/diagnostic.js';
import { type Input, readInput } from '../../io/files.js';
import { optionName } from '../../io/option-names.js';
import type { SourceText } from '../../io/text.js';
import { Comparison, SAME_OUTPUTS } from '../../ladder/audit/comparison.js';
import { ConditionAudit } from '../../ladder/audit/conditions.js';
import { retraceTemporal } from '../../ladder/audit/lasso.js';
import type { Program, Variable } from '../../ladder/model/program.js';
import { readTemporal } from '../../ladder/readers/text/temporal.js';
import type { Environment } from '../../lang/rewrite/interpreter/evaluator.js';
import { type AuditInputOptions, type LadderInput, optionTexts, programOf } from '../inputs/audit-input.js';
import type { AuditOptions, Frontend, ProgramSummary, SideCheck } from './frontend.js';
import { decideTemporal } from './temporal.js';

export function ladderFrontend(ladder: LadderInput, options: AuditOptions, environment: Environment): Frontend {
  const { program, requirements, sources } = ladder;
  const { budget } = environment;
  const sideChecks = optionTexts('ltl', options.ltl).map((source) => temporalCheck(source, ladder, environment));
  if (options.against !== undefined) sideChecks.push(comparisonCheck(options.against, ladder, options, budget));
  const certified = options.certificate !== undefined;
  if (certified && requirements.conditions.length === 0)
    throw new InputError(
      'a certificate is of conditions, and none is given',
      undefined,
      `Give ${optionName('conditions')} or ${optionName('always')}.`,
    );
  const audit = new ConditionAudit(program, requirements, { ...options, certified }, budget);
  return {
    claim: audit.translation,
    prover: audit.prover,
    program: summaryOf(program),
    certificateOptions: certificateOptionsOf(options, sources.files),
    sideChecks,
    checkAssumptions: () => audit.checkAssumptions(),
    probe: (decisions) => audit.probe(decisions),
    results: (decisions) => audit.results(decisions),
    findings: () => audit.findings(),
    retrace: (property, stored) => audit.retrace(requirements.conditions[property], stored),
  };
}

/** Whether the program satisfies an LTL formula. */
function temporalCheck(
  source: SourceText,
  { program, requirements }: LadderInput,
  environment: Environment,
): SideCheck {
  const { assumptions } = requirements;
  const formula = readTemporal(source, program);
  return {
    name: source.text,
    decide: () => decideTemporal(source.text, formula, program, assumptions, environment),
    retrace: (stored) => retraceTemporal(formula, program, assumptions, stored, environment.budget),
  };
}

/** Whether the program gives the same outputs as an older version of it. */
function comparisonCheck(older: Input, ladder: LadderInput, options: AuditOptions, budget: Budget): SideCheck {
  const former = programOf(readInput(older), options);
  const compare = (): Comparison =>
    new Comparison(ladder.program, former, ladder.requirements.assumptions, options, budget);
  return {
    name: SAME_OUTPUTS,
    decide: () => compare().decide(),
    retrace: (stored) => compare().retrace(stored),
  };
}

function summaryOf({ format, variables, rungCount, inventory }: Program): ProgramSummary {
  const count = (role: Variable['role']): number => variables.filter((variable) => variable.role === role).length;
  return { format, inputs: count('input'), coils: count('coil'), rungs: rungCount, elements: inventory };
}

/** The options that shape the circuit. Files of conditions are stored as their texts, and not by their paths. */
function certificateOptionsOf(options: AuditOptions, conditions: readonly SourceText[]): AuditInputOptions {
  const { scanTime, firstFallingEdge, feedback, input, program, always, assume } = options;
  return { scanTime, firstFallingEdge, feedback, input, program, always, assume, conditions };
}
