// Sets up the proof of a layout for any number of trains, with all that it assumes.

import { unboundAssumptions, unboundFindings, unboundParts } from '../../railway/interlocking/unbound.js';
import { writeSafetyCertificate } from '../../railway/safety/certification.js';
import {
  type Assumption,
  earlyTimerAssumptions,
  earlyTimerFinding,
  modelAssumptions,
  modelFindings,
} from '../../railway/safety/explanation/assumptions.js';
import type { SignallingPlan } from '../../railway/safety/plan/plan.js';
import { RailwayClaims } from '../../railway/safety/proof/claims.js';
import { earlyTimers } from '../../railway/safety/proof/early-timers.js';
import { SafetyCheck, type SafetyOptions } from '../../railway/safety/safety-check.js';
import type { TrafficOptions } from '../../railway/timed/specification.js';
import { type CommonOptions, environmentOf } from '../inputs/environment.js';
import type { Interlocking, InterlockingOptions } from '../inputs/interlocking.js';
import { planOf } from '../inputs/plan.js';
import type { Station } from '../inputs/station.js';
import type { LayoutModel } from './model.js';
import type { TableFaults } from './table-faults.js';

export interface ProofOptions {
  /** End the proof as soon as one property is violated. */
  readonly firstViolation?: boolean;
  /** A folder in which to write proofs that `certify` can check. */
  readonly certificate?: string;
}

/** What a proof takes for granted: the guesses made in reading, the gaps in the binding, and the model itself. */
export function proofAssumptions(station: Station, plan: SignallingPlan): Assumption[] {
  const ofReading = [...station.assumptions, ...plan.binding.program.conventions];
  const unbound = unboundParts(plan.layout, plan.table, plan.binding);
  return [
    ...ofReading.map((text) => ({ summary: text, text })),
    ...unboundAssumptions(unbound).map(({ summary, text }) => ({ summary, text })),
    ...modelAssumptions(plan),
  ];
}

export function prepareProof(
  interlocking: Interlocking,
  faults: TableFaults,
  options: CommonOptions & InterlockingOptions & TrafficOptions & ProofOptions,
  revision?: number,
): LayoutModel {
  const { budget } = environmentOf(options);
  const plan = planOf(interlocking, options, revision);
  const claims = new RailwayClaims(plan, budget);
  const early = earlyTimers(claims.railway, budget);
  const assumptions = [...proofAssumptions(interlocking.station, plan), ...earlyTimerAssumptions(early)];
  const safetyOptions: SafetyOptions = {
    assumptions: assumptions.map(({ text }) => text),
    faultsOfRow: (route, others) => faults.ofRow(route, others),
    subRoutes: options.ladder === undefined ? interlocking.subRoutes : undefined,
    stopsAtFirstViolation: options.firstViolation,
    isCertified: options.certificate !== undefined,
  };
  const check = new SafetyCheck(claims, safetyOptions, budget);
  return {
    binding: plan.binding,
    routes: plan.routes,
    findings: [
      ...unboundFindings(unboundParts(plan.layout, plan.table, plan.binding)),
      ...modelFindings(plan),
      ...early.map(earlyTimerFinding),
    ],
    assumptions: assumptions.filter(({ summary, text }) => summary !== text),
    run: () => check.run(),
    abandon: (reason) => check.abandon(reason),
    certify: (folder, subject) => writeSafetyCertificate(folder, subject, check, budget),
    retrace: (name, stored) => check.retrace(name, stored),
  };
}
