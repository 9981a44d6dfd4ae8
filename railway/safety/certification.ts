// Writes the certificate of a layout's proof: the invariant behind the properties that hold, and a run for each route.

import type { Certificate } from '../../checker/certificates/certificate.js';
import { type Budget, LimitReached } from '../../checker/core/budget.js';
import { writeWithProofs } from '../../checker/symbolic/certification.js';
import type { Witness } from '../../checker/symbolic/engine.js';
import { type Evidence, nodeCertificateOf } from '../../checker/symbolic/node-certificate.js';
import { RailwayClaims } from './proof/claims.js';
import type { RailwayProver } from './proof/railway-prover.js';
import type { SafetyCheck } from './safety-check.js';

/** The check must have been run with `isCertified`. Says whether the certificate was written within the limits. */
export function writeSafetyCertificate(
  folder: string,
  subject: Certificate['subject'],
  check: SafetyCheck,
  budget: Budget,
): boolean {
  if (check.prover === undefined) return false;
  try {
    // The prover has added to its circuit. This one is as `certify` will build it.
    const claim = new RailwayClaims(check.claims.railway.plan, budget);
    writeWithProofs(folder, nodeCertificateOf(subject, claim, evidenceOf(check, check.prover)), claim, budget);
    return true;
  } catch (error) {
    if (error instanceof LimitReached) return false;
    throw error;
  }
}

function evidenceOf(check: SafetyCheck, prover: RailwayProver): Evidence {
  const holding = [...prover.rulings].filter(([, { verdict }]) => verdict === 'holds').map(([claim]) => claim);
  // A property is quicker to prove part by part. And a proof may rest on the claim that some route is never used.
  const parts = holding.flatMap((claim) => claim.parts.map((part) => [part]));
  const ofProperties = check.claims.properties.map((property) => check.safetyClaims.get(property));
  return {
    circuit: check.claims.circuit,
    proved: ofProperties.flatMap((claim, index) => (claim !== undefined && holding.includes(claim) ? index : [])),
    strengthening: [...prover.strengthening, ...parts],
    depth: prover.depth,
    runs: runsOfRoutes(check, prover),
  };
}

/** For each route of the table, a run in which it is given to a train. Undefined if some route has none. */
function runsOfRoutes({ claims, routeClaims }: SafetyCheck, { rulings }: RailwayProver): Witness[] | undefined {
  const { availability } = claims;
  const runs = [...availability.goals.keys()].flatMap((route) => {
    const neverUsed = routeClaims?.get(route);
    if (neverUsed === undefined) return availability.directAttempt(route);
    const ruling = rulings.get(neverUsed);
    return ruling?.verdict === 'violated' ? ruling.witness : [];
  });
  return runs.length === availability.goals.size ? runs : undefined;
}
