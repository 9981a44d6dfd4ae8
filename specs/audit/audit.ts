import { resolve, relative } from 'node:path';
import { LimitReached } from '../../checker/budget.js';
import type { Claim } from '../../checker/certificates/certificate.js';
import type { AuditResult, Finding } from '../../checker/result.js';
import type { AigerModel } from '../../checker/symbolic/aiger.js';
import { writeCertificate } from '../../checker/symbolic/certification.js';
import { contradictionIn } from '../../checker/symbolic/constraints.js';
import { type Decision, Prover, type ProverOptions } from '../../checker/symbolic/prover.js';
import { circuitTrace, resultOf, retraceCircuit } from '../../checker/symbolic/results.js';
import type { Retracing, Trace } from '../../checker/trace.js';
import { Comparison, SAME_OUTPUTS } from '../../ladder/audit/comparison.js';
import { ConditionAudit } from '../../ladder/audit/conditions.js';
import { retraceTemporal } from '../../ladder/audit/lasso.js';
import { readTemporal } from '../../ladder/readers/temporal.js';
import type { Environment } from '../../lang/rewriting/evaluator.js';
import { InputError } from '../../source/diagnostic.js';
import { type Input, readInput } from '../../source/files.js';
import { counted, type SourceText } from '../../source/text.js';
import type { Program } from '../../ladder/model/program.js';
import { Binding } from '../interlocking/binding.js';
import { principlesText } from '../interlocking/principles.js';
import { Interlocking, type InterlockingOptions } from '../layout/check.js';
import { type CommonOptions, environmentOf } from '../specification.js';
import { claimOf, type LadderSubject, optionTexts, programOf, readSubject, type SubjectOptions } from './subject.js';
import { decideTemporal } from './temporal.js';

export interface AuditOptions
  extends CommonOptions, SubjectOptions, ProverOptions, Omit<InterlockingOptions, 'ladder'> {
  /** A layout, from which the signalling principles make further conditions. */
  readonly layout?: Input;
  /** LTL formulas, for programs with few inputs. */
  readonly ltl?: string | readonly string[];
  /** An older version, whose outputs are to be the same. */
  readonly against?: Input;
  /** A folder for the invariant of the proved conditions, and its proofs. */
  readonly certificate?: string;
}

export interface AuditReport {
  readonly results: readonly AuditResult[];
  readonly findings: readonly Finding[];
  /** What was read. */
  readonly program: {
    readonly format: string;
    readonly inputs: number;
    readonly coils: number;
    readonly rungs: number;
    readonly elements: Readonly<Record<string, number>>;
  };
  /** Whether a certificate that was asked for has been written. */
  readonly certified?: boolean;
}

/** A check that gives one result, apart from the conditions. */
interface Extra {
  readonly name: string;
  readonly decide: () => AuditResult;
  readonly retrace: (stored: Trace) => Retracing;
  result?: AuditResult;
}

/** What differs between a ladder program and a circuit. */
interface Front {
  readonly claim: Claim;
  readonly prover: Prover;
  readonly program: AuditReport['program'];
  /** For a certificate. */
  readonly options: SubjectOptions;
  readonly extras: readonly Extra[];
  checkAssumptions(): void;
  probe?(decisions: readonly Decision[]): void;
  results(decisions: readonly Decision[]): AuditResult[];
  findings(): Finding[];
  retrace(property: number, stored: Trace): Retracing;
}

function ladderFront(
  { program, requirements, sources }: LadderSubject,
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

function circuitFront(model: AigerModel, options: AuditOptions, { budget }: Environment): Front {
  if (options.against !== undefined || options.layout !== undefined || [options.ltl ?? []].flat().length > 0)
    throw new InputError('--against, --layout and --ltl are for ladder programs');
  const claim = claimOf(model);
  const { circuit, properties } = claim;
  const assumptions = circuit.constraints.length > 0 ? [counted(circuit.constraints.length, 'constraint')] : [];
  const goals = { properties: properties.map(({ signal }) => signal), certified: options.certificate !== undefined };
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
            ? circuitTrace(circuit, decision.witness, properties[index].signal)
            : undefined,
      })),
    findings: () => findings,
    retrace: (property, stored) => retraceCircuit(circuit, properties[property].signal, stored),
  };
}

function principlesOf(options: AuditOptions): ((program: Program) => SourceText) | undefined {
  const { layout, table, derive, naming } = options;
  if (layout === undefined && (table ?? derive ?? naming) !== undefined)
    throw new InputError('--table, --derive and --name need --layout');
  if (layout === undefined) return undefined;
  const interlocking = new Interlocking(layout, options);
  return (program) => ({
    name: 'the signalling principles',
    text: principlesText(interlocking.routes, new Binding(program, interlocking.naming, interlocking.routes)),
  });
}

export class Audit {
  private readonly environment: Environment;
  private readonly front: Front;
  private decisions?: Decision[];
  private certified?: boolean;

  constructor(
    private readonly input: Input,
    private readonly options: AuditOptions,
  ) {
    const environment = (this.environment = environmentOf(options));
    const subject = readSubject(input, options, environment.budget, principlesOf(options));
    this.front =
      'program' in subject ? ladderFront(subject, options, environment) : circuitFront(subject, options, environment);
    if (options.certificate !== undefined) this.certified = false;
  }

  run(): AuditReport {
    const { front } = this;
    const { budget } = this.environment;
    const { certificate } = this.options;
    try {
      front.checkAssumptions();
      const decisions = (this.decisions = front.prover.run());
      for (const extra of front.extras) {
        budget.activity = undefined;
        extra.result = unlessCutShort(extra);
      }
      if (certificate !== undefined) {
        const file = typeof this.input === 'string' ? relative(resolve(certificate), resolve(this.input)) : undefined;
        writeCertificate(certificate, { file, options: front.options }, front.claim, front.prover, decisions, budget);
        this.certified = true;
      }
      front.probe?.(decisions);
      return this.report('');
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      return this.report(error.message);
    }
  }

  /** One for each property of that name. */
  retrace(name: string, stored: Trace): Retracing[] {
    const { front } = this;
    return [
      ...front.claim.properties.flatMap((each, index) => (each.name === name ? front.retrace(index, stored) : [])),
      ...front.extras.flatMap((extra) => (extra.name === name ? extra.retrace(stored) : [])),
    ];
  }

  /** The results so far, and `unknown` for the rest. */
  report(reason: string): AuditReport {
    const { front, certified } = this;
    const results = [
      ...front.results(this.decisions ?? front.prover.decisions(reason)),
      ...front.extras.map(({ name, result }) => result ?? unknown(name, reason)),
    ];
    return { results, findings: front.findings(), program: front.program, certified };
  }
}

function unknown(name: string, reason: string): AuditResult {
  return { name, verdict: 'unknown', reason, assumptions: [], notes: [] };
}

function unlessCutShort({ name, decide }: Extra): AuditResult {
  try {
    return decide();
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    return unknown(name, error.message);
  }
}

/** The verdict on each condition of a ladder program or an AIGER circuit. Throws `InputError` on bad input. */
export function audit(program: Input, options: AuditOptions = {}): AuditReport {
  return new Audit(program, options).run();
}
