// The entry point for auditing a ladder program or an AIGER circuit. The prover decides all the conditions together;
// then come the side checks, the certificate if one is asked for, and the search for conditions that hold vacuously.

import { relative, resolve } from 'node:path';
import { type Budget, LimitReached } from '../checker/core/budget.js';
import type { AuditResult, Finding } from '../checker/core/result.js';
import type { Retracing, Trace } from '../checker/core/trace.js';
import { writeCertificate } from '../checker/symbolic/certification.js';
import type { Decision } from '../checker/symbolic/prover.js';
import type { Input } from '../io/files.js';
import { circuitFrontend } from './audits/circuit-frontend.js';
import type { AuditOptions, Frontend, ProgramSummary, SideCheck } from './audits/frontend.js';
import { ladderFrontend } from './audits/ladder-frontend.js';
import { layoutPrinciplesOf } from './audits/layout-principles.js';
import { isLadder, readAuditInput } from './inputs/audit-input.js';
import { environmentOf } from './inputs/environment.js';

export type { AuditOptions };

export interface AuditReport {
  readonly results: readonly AuditResult[];
  readonly findings: readonly Finding[];
  /** What was read. */
  readonly program: ProgramSummary;
  /** Whether a certificate that was asked for has been written. */
  readonly certified?: boolean;
}

/** The verdict on each condition of a ladder program or an AIGER circuit. Throws `InputError` on bad input. */
export function audit(program: Input, options: AuditOptions = {}): AuditReport {
  return new Audit(program, options).run();
}

/** An audit whose inputs have been read. It keeps what it has decided, so it can report even if it is interrupted. */
export class Audit {
  private readonly budget: Budget;
  private readonly frontend: Frontend;
  private readonly sideResults = new Map<SideCheck, AuditResult>();
  private decisions?: Decision[];
  private certified?: boolean;

  constructor(
    private readonly input: Input,
    private readonly options: AuditOptions,
  ) {
    const environment = environmentOf(options);
    this.budget = environment.budget;
    const principles = layoutPrinciplesOf(options);
    const audited = readAuditInput(input, options, this.budget, principles?.conditionsOn.bind(principles));
    if (isLadder(audited)) {
      const frontend = ladderFrontend(audited, options, environment);
      this.frontend = principles?.extend(frontend, audited) ?? frontend;
    } else {
      this.frontend = circuitFrontend(audited, options, this.budget);
    }
    if (options.certificate !== undefined) this.certified = false;
  }

  run(): AuditReport {
    const { frontend } = this;
    const { certificate } = this.options;
    try {
      frontend.checkAssumptions();
      this.decisions = frontend.prover.run();
      this.runSideChecks();
      if (certificate !== undefined) this.certify(certificate, this.decisions);
      frontend.probe?.(this.decisions);
      // Everything has its result by now, so no reason is needed.
      return this.abandon('');
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      return this.abandon(error.message);
    }
  }

  /** Follows a stored trace once for each condition or side check of that name. */
  retrace(name: string, stored: Trace): Retracing[] {
    const { frontend } = this;
    return [
      ...frontend.claim.properties.flatMap((each, index) =>
        each.name === name ? frontend.retrace(index, stored) : [],
      ),
      ...frontend.sideChecks.filter((check) => check.name === name).map((check) => check.retrace(stored)),
    ];
  }

  /** Reports the results so far. The rest are `unknown`, for the reason given. */
  abandon(reason: string): AuditReport {
    const { frontend, certified } = this;
    const results = [
      ...frontend.results(this.decisions ?? frontend.prover.decisions(reason)),
      ...frontend.sideChecks.map((check) => this.sideResults.get(check) ?? unknownResult(check.name, reason)),
    ];
    return { results, findings: frontend.findings(), program: frontend.program, certified };
  }

  private runSideChecks(): void {
    for (const check of this.frontend.sideChecks) {
      this.budget.activity = undefined;
      this.sideResults.set(check, decideWithinLimits(check));
    }
  }

  private certify(folder: string, decisions: Decision[]): void {
    const { claim, prover, certificateOptions } = this.frontend;
    const file = typeof this.input === 'string' ? relative(resolve(folder), resolve(this.input)) : undefined;
    writeCertificate(folder, { file, options: certificateOptions }, claim, prover, decisions, this.budget);
    this.certified = true;
  }
}

/** A side check that reaches a limit is `unknown`, and the audit goes on to the next. */
function decideWithinLimits({ name, decide }: SideCheck): AuditResult {
  try {
    return decide();
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    return unknownResult(name, error.message);
  }
}

function unknownResult(name: string, reason: string): AuditResult {
  return { name, verdict: 'unknown', reason, assumptions: [], notes: [] };
}
