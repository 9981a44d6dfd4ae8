// Writes what `checker/certificates` confirms: an invariant, and a proof of each of its obligations.

import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileError } from '../../io/files.js';
import { writeAtomically } from '../../io/output-file.js';
import { type Certificate, CERTIFICATE_FILE, type Claim, invariantOf } from '../certificates/certificate.js';
import { type Obligation, OBLIGATIONS } from '../certificates/obligations.js';
import type { Budget } from '../core/budget.js';
import { dimacsLines, fromDimacs } from '../sat/dimacs.js';
import { solverFor } from '../sat/satisfy.js';
import type { Decision, Prover } from './prover.js';

const NEIGHBOURHOOD = 500;

/** One failure after another, each with the solver's attention on the gates nearest to it. */
function refute({ encoding, failures }: Obligation, budget: Budget, writeLine: (line: string) => void): void {
  const solver = solverFor(encoding, 'cdcl', budget, writeLine);
  for (const failure of failures) {
    budget.poll();
    const near = new Set([Math.abs(failure)]);
    for (const variable of near)
      if (near.size < NEIGHBOURHOOD)
        for (const literal of encoding.operands.get(variable) ?? []) near.add(Math.abs(literal));
    solver.prefer([...near].map((variable) => variable - 1));
    if (solver.solve([fromDimacs(failure)]) !== 'unsatisfiable') throw new Error('an invariant is not inductive');
  }
}

export function writeCertificate(
  folder: string,
  subject: Certificate['subject'],
  claim: Claim,
  { strengthening, depth }: Prover,
  decisions: readonly Decision[],
  budget: Budget,
): void {
  const { latches } = claim.circuit;
  const numbers = new Map(latches.map(({ node }, index) => [node, index + 1]));
  const certificate: Certificate = {
    format: 1,
    subject,
    digest: claim.digest,
    proved: [...decisions.keys()].filter((index) => decisions[index].verdict === 'holds'),
    depth,
    latches: latches.map(({ name }) => name),
    strengthening: strengthening.map((clause) =>
      clause.map((signal) => (signal & 1 ? -1 : 1) * (numbers.get(signal >> 1) as number)),
    ),
  };
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError('write', folder, error);
  }
  budget.activity = 'writing the certificate';
  for (const [name, obligationOf] of Object.entries(OBLIGATIONS)) {
    const obligation = obligationOf(claim.circuit, invariantOf(certificate, claim), depth);
    writeAtomically(join(folder, `${name}.lrat`), (write) => refute(obligation, budget, (line) => write(`${line}\n`)));
    writeAtomically(join(folder, `${name}.cnf`), (write) => {
      for (const line of dimacsLines(obligation.encoding)) write(`${line}\n`);
    });
  }
  writeAtomically(join(folder, CERTIFICATE_FILE), (write) => write(`${JSON.stringify(certificate)}\n`));
}
