// The audit's front end for an AIGER circuit. The file brings its own properties and constraints, so the circuit goes
// to the prover as it is.

import type { Claim } from '../../checker/certificates/certificate.js';
import type { AigerModel } from '../../checker/circuit/aiger.js';
import type { Circuit } from '../../checker/circuit/circuit.js';
import type { Budget } from '../../checker/core/budget.js';
import type { AuditResult, Finding } from '../../checker/core/result.js';
import { contradictionIn } from '../../checker/symbolic/constraints.js';
import { type Decision, Prover } from '../../checker/symbolic/prover.js';
import { circuitTrace, resultOf, retraceCircuit } from '../../checker/symbolic/results.js';
import { InputError } from '../../io/diagnostic.js';
import { optionName } from '../../io/option-names.js';
import { counted } from '../../io/text.js';
import { claimOf, listOf } from '../inputs/audit-input.js';
import type { AuditOptions, Frontend, ProgramSummary } from './frontend.js';

const OUTPUTS_NOT_AUDITED: Finding = {
  rule: 'not-audited',
  severity: 'note',
  message: 'the file lists its properties, so its outputs are not checked',
};

export function circuitFrontend(model: AigerModel, options: AuditOptions, budget: Budget): Frontend {
  if (options.against !== undefined || options.layout !== undefined || listOf(options.ltl).length > 0)
    throw new InputError(
      `${optionName('against')}, ${optionName('layout')} and ${optionName('ltl')} are for ladder programs`,
    );
  const claim = claimOf(model);
  const { circuit, properties } = claim;
  const goals = { properties: properties.map(({ literal }) => literal), certified: options.certificate !== undefined };
  const findings = model.otherOutputs > 0 ? [{ ...OUTPUTS_NOT_AUDITED }] : [];
  return {
    claim,
    prover: new Prover(circuit, goals, options, budget),
    program: summaryOf(circuit),
    certificateOptions: {},
    sideChecks: [],
    checkAssumptions() {
      findings.push(...checkConstraints(model, budget));
    },
    results: (decisions) => decisions.map((decision, property) => explainDecision(claim, property, decision)),
    findings: () => findings,
    retrace: (property, stored) => retraceCircuit(circuit, properties[property].literal, stored),
  };
}

function summaryOf({ size, inputs, latches }: Circuit): ProgramSummary {
  // One node of a circuit is the constant.
  const gates = size - 1 - inputs.length - latches.length;
  return { format: 'AIGER', inputs: inputs.length, coils: latches.length, rungs: 0, elements: { gates } };
}

/** Throws if the constraints allow not even one step, and warns if they allow only short runs. */
function checkConstraints(model: AigerModel, budget: Budget): Finding[] {
  const steps = contradictionIn(model.circuit, budget)?.steps;
  if (steps === undefined) return [];
  if (steps === 1) throw model.constraintError('the constraints contradict each other, so everything would hold');
  return [{ rule: 'constraints', severity: 'warning', message: `no run of ${steps} steps meets the constraints` }];
}

function explainDecision({ circuit, properties }: Claim, property: number, decision: Decision): AuditResult {
  const { name, literal } = properties[property];
  const { constraints } = circuit;
  const assumptions = constraints.length > 0 ? [counted(constraints.length, 'constraint')] : [];
  return {
    ...resultOf(name, decision, assumptions),
    trace: decision.verdict === 'violated' ? circuitTrace(circuit, decision.witness, literal) : undefined,
  };
}
