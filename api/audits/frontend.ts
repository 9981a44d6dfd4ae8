// An audit takes either a ladder program or an AIGER circuit. A front end hides which: it gives the prover a circuit
// with properties, and explains the prover's decisions in the terms of the input.

import type { Claim } from '../../checker/certificates/certificate.js';
import type { AuditResult, Finding } from '../../checker/core/result.js';
import type { Retracing, Trace } from '../../checker/core/trace.js';
import type { Decision, Prover, ProverOptions } from '../../checker/symbolic/prover.js';
import type { Input } from '../../io/files.js';
import type { AuditInputOptions } from '../inputs/audit-input.js';
import type { CommonOptions } from '../inputs/environment.js';
import type { InterlockingOptions } from '../inputs/interlocking.js';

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

/** The size of what was read. Of a circuit, the latches count as coils. */
export interface ProgramSummary {
  readonly format: string;
  readonly inputs: number;
  readonly coils: number;
  readonly rungs: number;
  readonly elements: Readonly<Record<string, number>>;
}

/** A check that is made apart from the conditions and gives one result: an LTL formula, or a comparison of versions. */
export interface SideCheck {
  readonly name: string;
  readonly decide: () => AuditResult;
  readonly retrace: (stored: Trace) => Retracing;
}

export interface Frontend {
  readonly claim: Claim;
  readonly prover: Prover;
  readonly program: ProgramSummary;
  /** What a certificate must store, so that the same circuit can be made again when it is checked. */
  readonly certificateOptions: AuditInputOptions;
  readonly sideChecks: readonly SideCheck[];
  /** Throws `InputError` if the assumptions contradict each other, since every property would then hold. */
  checkAssumptions(): void;
  /** Looks for signs that conditions hold for the wrong reason. They appear in later results and findings. */
  probe?(decisions: readonly Decision[]): void;
  /** There is one decision, and one result, for each property of the claim. */
  results(decisions: readonly Decision[]): AuditResult[];
  findings(): Finding[];
  /** Follows a stored trace, as a counterexample to the claim's property with this index. */
  retrace(property: number, stored: Trace): Retracing;
}
