import { resolve, relative } from 'node:path';
import { LimitReached } from '../checker/core/budget.js';
import type { AuditResult, Finding } from '../checker/core/result.js';
import type { Retracing, Trace } from '../checker/core/trace.js';
import { writeCertificate } from '../checker/symbolic/certification.js';
import type { Decision } from '../checker/symbolic/prover.js';
import { InputError } from '../io/diagnostic.js';
import type { Input } from '../io/files.js';
import type { SourceText } from '../io/text.js';
import type { Program } from '../ladder/model/program.js';
import type { Environment } from '../lang/rewrite/interpreter/evaluator.js';
import { Binding } from '../railway/interlocking/binding.js';
import { principlesText } from '../railway/interlocking/principles.js';
import {
  type AuditOptions,
  circuitFront,
  type Extra,
  type Front,
  ladderFront,
  type ProgramSummary,
} from './audits/frontend.js';
import { environmentOf } from './inputs/environment.js';
import { Interlocking } from './inputs/interlocking.js';
import { readAuditInput } from './inputs/audit-input.js';

export type { AuditOptions };

export interface AuditReport {
  readonly results: readonly AuditResult[];
  readonly findings: readonly Finding[];
  /** What was read. */
  readonly program: ProgramSummary;
  /** Whether a certificate that was asked for has been written. */
  readonly certified?: boolean;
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
    const subject = readAuditInput(input, options, environment.budget, principlesOf(options));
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
      return this.abandon('');
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      return this.abandon(error.message);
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
  abandon(reason: string): AuditReport {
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
