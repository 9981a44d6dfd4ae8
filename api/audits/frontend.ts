// A ladder program or a circuit, as the engines are given it and as its results are explained.

import type { Claim } from '../../checker/certificates/certificate.js';
import type { AigerModel } from '../../checker/circuit/aiger.js';
import type { AuditResult, Finding } from '../../checker/core/result.js';
import type { Retracing, Trace } from '../../checker/core/trace.js';
import { contradictionIn } from '../../checker/symbolic/constraints.js';
import { type Decision, Prover, type ProverOptions } from '../../checker/symbolic/prover.js';
import { circuitTrace, resultOf, retraceCircuit } from '../../checker/symbolic/results.js';
import { InputError } from '../../io/diagnostic.js';
import { type Input, readInput } from '../../io/files.js';
import { counted } from '../../io/text.js';
import { Comparison, SAME_OUTPUTS } from '../../ladder/audit/comparison.js';
import { ConditionAudit } from '../../ladder/audit/conditions.js';
import { retraceTemporal } from '../../ladder/audit/lasso.js';
import { readTemporal } from '../../ladder/readers/text/temporal.js';
import type { Environment } from '../../lang/rewrite/interpreter/evaluator.js';
import type { CommonOptions } from '../inputs/environment.js';
import type { InterlockingOptions } from '../inputs/interlocking.js';
import { claimOf, type LadderInput, optionTexts, programOf, type AuditInputOptions } from '../inputs/audit-input.js';
import { decideTemporal } from './temporal.js';

export interface AuditOptions
  extends CommonOptions, AuditInputOptions, ProverOptions, Omit<InterlockingOptions, 'ladder'> {
  /** A layout, from which the signalling principles make further conditions. */
  readonly layout?: Input;
  /** LTL formulas, for programs with few inputs. */
  readonly ltl?: string | readonly string[];
  /** An older version, whose outputs are to be the same. */
  readonly against?: Input;
  /** A folder for the invariant of the proved conditions, and its proofs. */
  readonly certificate?: string;
}

export interface ProgramSummary {
  readonly format: string;
  readonly inputs: number;
  readonly coils: number;
  readonly rungs: number;
  readonly elements: Readonly<Record<string, number>>;
}

/** A check that gives one result, apart from the conditions. */
export interface Extra {
  readonly name: string;
  readonly decide: () => AuditResult;
  readonly retrace: (stored: Trace) => Retracing;
  result?: AuditResult;
}

/** What differs between a ladder program and a circuit. */
export interface Front {
  readonly claim: Claim;
  readonly prover: Prover;
  readonly program: ProgramSummary;
  /** For a certificate. */
  readonly options: AuditInputOptions;
  readonly extras: readonly Extra[];
  checkAssumptions(): void;
  probe?(decisions: readonly Decision[]): void;
  results(decisions: readonly Decision[]): AuditResult[];
  findings(): Finding[];
  retrace(property: number, stored: Trace): Retracing;
}

export function ladderFront(
  { program, requirements, sources }: LadderInput,
  options: AuditOptions,
  environment: Environment,
): Front {
  const { budget } = environment;
  const { assumptions } = requirements;
  const extras = optionTexts('ltl', options.ltl).map((source): Extra => {
    const formula = readTemporal(source, program);
    return {
      name: source.text,
      decide: () => decideTemporal(source.text, formula, program, assumptions, environment),
      retrace: (stored) => retraceTemporal(formula, program, assumptions, stored, budget),
    };
  });
  if (options.against !== undefined) {
    const former = programOf(readInput(options.against), options);
    const comparison = (): Comparison => new Comparison(program, former, assumptions, options, budget);
    extras.push({
      name: SAME_OUTPUTS,
      decide: () => comparison().decide(),
      retrace: (stored) => comparison().retrace(stored),
    });
  }
  if (options.certificate !== undefined && requirements.conditions.length === 0)
    throw new InputError(
      'a certificate is of conditions, and none is given',
      undefined,
      'Give --conditions or --always.',
    );
  const audit = new ConditionAudit(
    program,
    requirements,
    { ...options, certified: options.certificate !== undefined },
    budget,
  );
  const having = (role: string): number => program.variables.filter((variable) => variable.role === role).length;
  const { scanTime, firstFallingEdge, feedback, input, always, assume } = options;
  return {
    claim: audit.translation,
    prover: audit.prover,
    program: {
      format: program.format,
      inputs: having('input'),
      coils: having('coil'),
      rungs: program.rungCount,
      elements: program.inventory,
    },
    options: {
      scanTime,
      firstFallingEdge,
      feedback,
      input,
      program: options.program,
      always,
      assume,
      conditions: sources.files,
    },
    extras,
    checkAssumptions: () => audit.checkAssumptions(),
    probe: (decisions) => audit.probe(decisions),
    results: (decisions) => audit.results(decisions),
    findings: () => audit.findings(),
    retrace: (property, stored) => audit.retrace(requirements.conditions[property], stored),
  };
}

export function circuitFront(model: AigerModel, options: AuditOptions, { budget }: Environment): Front {
  if (options.against !== undefined || options.layout !== undefined || [options.ltl ?? []].flat().length > 0)
    throw new InputError('--against, --layout and --ltl are for ladder programs');
  const claim = claimOf(model);
  const { circuit, properties } = claim;
  const assumptions = circuit.constraints.length > 0 ? [counted(circuit.constraints.length, 'constraint')] : [];
  const goals = {
    properties: properties.map(({ literal: signal }) => signal),
    certified: options.certificate !== undefined,
  };
  const findings: Finding[] = [];
  if (model.otherOutputs > 0)
    findings.push({
      rule: 'not-audited',
      severity: 'note',
      message: 'the file lists its properties, so its outputs are not checked',
    });
  return {
    claim,
    prover: new Prover(circuit, goals, options, budget),
    program: {
      format: 'AIGER',
      inputs: circuit.inputs.length,
      coils: circuit.latches.length,
      rungs: 0,
      elements: { gates: circuit.size - 1 - circuit.inputs.length - circuit.latches.length },
    },
    options: {},
    extras: [],
    checkAssumptions() {
      const steps = contradictionIn(circuit, budget)?.steps;
      if (steps === 1) throw model.constraintError('the constraints contradict each other, so everything would hold');
      if (steps !== undefined)
        findings.push({
          rule: 'constraints',
          severity: 'warning',
          message: `no run of ${steps} steps meets the constraints`,
        });
    },
    results: (decisions) =>
      decisions.map((decision, index) => ({
        ...resultOf(properties[index].name, decision, assumptions),
        trace:
          decision.verdict === 'violated'
            ? circuitTrace(circuit, decision.witness, properties[index].literal)
            : undefined,
      })),
    findings: () => findings,
    retrace: (property, stored) => retraceCircuit(circuit, properties[property].literal, stored),
  };
}
