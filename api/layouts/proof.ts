// Sets up the proof of a layout for any number of trains, with all that it assumes.

import type { Budget } from '../../checker/core/budget.js';
import { unboundAssumptions, unboundFindings, unboundParts } from '../../railway/interlocking/unbound.js';
import { writeSafetyCertificate } from '../../railway/safety/certification.js';
import {
  earlyTimerAssumptions,
  earlyTimerFinding,
  modelAssumptions,
  modelFindings,
} from '../../railway/safety/explanation/assumptions.js';
import type { Railway } from '../../railway/safety/model/railway.js';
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

/**
 * What a proof takes for granted: the guesses made in reading, the gaps in the binding, and the model itself. The
 * findings say where that is doubtful. It runs the railway's circuit, and may add to it.
 */
export function provisosOf(
  station: Station,
  railway: Railway,
  budget: Budget,
): Pick<LayoutModel, 'assumptions' | 'findings'> {
  const { plan } = railway;
  const ofReading = [...station.assumptions, ...plan.binding.program.conventions];
  const unbound = unboundParts(plan.layout, plan.table, plan.binding);
  const early = earlyTimers(railway, budget);
  return {
    assumptions: [
      ...ofReading.map((text) => ({ summary: text, text })),
      ...unboundAssumptions(unbound).map(({ summary, text }) => ({ summary, text })),
      ...modelAssumptions(plan),
      ...earlyTimerAssumptions(early),
    ],
    findings: [...unboundFindings(unbound), ...modelFindings(plan), ...early.map(earlyTimerFinding)],
  };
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
  const { assumptions, findings } = provisosOf(interlocking.station, claims.railway, budget);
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
    findings,
    assumptions: assumptions.filter(({ summary, text }) => summary !== text),
    run: () => check.run(),
    abandon: (reason) => check.abandon(reason),
    certify: (folder, subject) => writeSafetyCertificate(folder, subject, check, budget),
    retrace: (name, stored) => check.retrace(name, stored),
  };
}
