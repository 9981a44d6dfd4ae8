// Writes a certificate for `checker/certificates` to confirm: the invariant that the prover found, and for each of its
// obligations the clauses and a proof that they are unsatisfiable.

import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileError } from '../../io/files.js';
import { writeAtomically } from '../../io/output-file.js';
import { required } from '../../io/required.js';
import { type Certificate, CERTIFICATE_FILE, type Claim, invariantOf } from '../certificates/certificate.js';
import type { Encoding } from '../certificates/encoding.js';
import { type Obligation, OBLIGATIONS } from '../certificates/obligations.js';
import { type Circuit, type Clause, isNegated, type Literal, nodeOf } from '../circuit/circuit.js';
import type { Budget } from '../core/budget.js';
import { dimacsLines, fromDimacs } from '../sat/dimacs.js';
import { varOf } from '../sat/literal.js';
import { solverFor } from '../sat/satisfy.js';
import type { Decision, Prover } from './prover.js';

const NEIGHBOURHOOD_SIZE = 500;

/** The solver's variables for the gates nearest to a literal of the encoding, nearest first. */
function neighbourhoodOf(encoding: Encoding, dimacsLiteral: number): number[] {
  const near = new Set([Math.abs(dimacsLiteral)]);
  for (const variable of near) {
    if (near.size >= NEIGHBOURHOOD_SIZE) break;
    for (const operand of encoding.operands.get(variable) ?? []) near.add(Math.abs(operand));
  }
  return [...near].map((variable) => varOf(fromDimacs(variable)));
}

/**
 * Writes the proof of an obligation. It refutes one failure after another, deciding first the gates nearest to each.
 */
function refute({ encoding, failures }: Obligation, budget: Budget, writeLine: (line: string) => void): void {
  const solver = solverFor(encoding, 'cdcl', budget, writeLine);
  for (const failure of failures) {
    budget.poll();
    solver.prefer(neighbourhoodOf(encoding, failure));
    if (solver.solve([fromDimacs(failure)]) !== 'unsatisfiable') throw new Error('an invariant is not inductive');
  }
}

/** Clauses over latches as a certificate stores them: latches count from 1, and are negative if negated. */
function storedClauses({ latches }: Circuit, clauses: readonly Clause[]): number[][] {
  const numberByNode = new Map(latches.map(({ node }, index) => [node, index + 1]));
  const stored = (literal: Literal): number => {
    const number = required(numberByNode.get(nodeOf(literal)), 'a latch of the invariant');
    return isNegated(literal) ? -number : number;
  };
  return clauses.map((clause) => clause.map(stored));
}

function writeObligation(folder: string, name: string, obligation: Obligation, budget: Budget): void {
  writeAtomically(join(folder, `${name}.lrat`), (write) => refute(obligation, budget, (line) => write(`${line}\n`)));
  writeAtomically(join(folder, `${name}.cnf`), (write) => {
    for (const line of dimacsLines(obligation.encoding)) write(`${line}\n`);
  });
}

/** Writes a certificate of either format into a folder, with the proofs of its obligations. */
export function writeWithProofs(folder: string, certificate: Certificate, claim: Claim, budget: Budget): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError('write', folder, error);
  }
  budget.activity = 'writing the certificate';
  const { circuit, clauses } = invariantOf(certificate, claim);
  for (const [name, obligationOf] of Object.entries(OBLIGATIONS))
    writeObligation(folder, name, obligationOf(circuit, clauses, certificate.depth), budget);
  writeAtomically(join(folder, CERTIFICATE_FILE), (write) => write(`${JSON.stringify(certificate)}\n`));
}

/** Writes format 1. The prover must have been run with `certified` goals, which are the claim's properties. */
export function writeCertificate(
  folder: string,
  subject: Certificate['subject'],
  claim: Claim,
  { strengthening, depth }: Prover,
  decisions: readonly Decision[],
  budget: Budget,
): void {
  const { circuit, digest } = claim;
  const certificate: Certificate = {
    format: 1,
    subject,
    digest,
    proved: [...decisions.keys()].filter((index) => decisions[index].verdict === 'holds'),
    depth,
    latches: circuit.latches.map(({ name }) => name),
    strengthening: storedClauses(circuit, strengthening),
  };
  writeWithProofs(folder, certificate, claim, budget);
}
