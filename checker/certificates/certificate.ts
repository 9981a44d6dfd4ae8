// Reads and checks a certificate: a folder with an invariant that includes the proved properties, and LRAT proofs that
// the invariant is inductive. The check builds the clauses again from the circuit, and trusts nothing in the folder.
// So that a fault in the prover cannot also hide itself, this folder takes only types from the rest of `checker/`.

import { join } from 'node:path';
import { InputError } from '../../io/diagnostic.js';
import { readLines, readSource } from '../../io/files.js';
import { parseJson } from '../../io/json.js';
import type { Circuit, Clause, Literal, NamedLiteral } from '../circuit/circuit.js';
import { checkRefutation, Rejection } from './lrat.js';
import { OBLIGATIONS } from './obligations.js';

export const CERTIFICATE_FILE = 'certificate.json';
const MAX_DEPTH = 10_000;

export interface Certificate {
  readonly format: 1;
  /** What a front end needs to build the same circuit again. */
  readonly subject: Readonly<Record<string, unknown>>;
  /** The digest of the claim that it was made for. */
  readonly digest: string;
  /** The properties that are proved, by their place among all, from 0. */
  readonly proved: readonly number[];
  /** The steps that the induction assumes. */
  readonly depth: number;
  /** The names of the latches, for a person who reads `strengthening`. */
  readonly latches: readonly string[];
  /**
   * The clauses that make up the invariant together with the proved properties. They speak of latches, which count
   * from 1 and are negative if negated.
   */
  readonly strengthening: readonly (readonly number[])[];
}

/** A circuit with its properties, each true where all is well, and a hash of what they were made from. */
export interface Claim {
  readonly circuit: Circuit;
  readonly properties: readonly NamedLiteral[];
  readonly digest: string;
}

function areIntegers(list: unknown): boolean {
  return Array.isArray(list) && list.every(Number.isInteger);
}

function isWellFormed({ subject, proved, depth, strengthening }: Certificate): boolean {
  const hasClauses = Array.isArray(strengthening) && strengthening.every(areIntegers);
  const hasDepth = Number.isInteger(depth) && depth >= 1 && depth <= MAX_DEPTH;
  return subject instanceof Object && areIntegers(proved) && hasClauses && hasDepth;
}

export function readCertificate(folder: string): Certificate {
  const source = readSource(join(folder, CERTIFICATE_FILE));
  const location = { source, offset: 0 };
  // The file may hold any JSON. The two checks that follow make good the cast.
  const certificate = parseJson(source) as Certificate | null;
  if (certificate?.format !== 1) throw new InputError('this is not a certificate of format 1', location);
  if (!isWellFormed(certificate))
    throw new InputError('this certificate is damaged: a field is missing or is of the wrong kind', location);
  return certificate;
}

function itemAt<Item>(list: readonly Item[], index: number): Item {
  if (index < 0 || index >= list.length) throw new Rejection('it names a condition or a coil that does not exist');
  return list[index];
}

/** The circuit's literal for one of `strengthening`. The lowest bit of a literal negates it. */
function latchLiteral({ latches }: Circuit, stored: number): Literal {
  const { current } = itemAt(latches, Math.abs(stored) - 1);
  return stored < 0 ? current ^ 1 : current;
}

/** The clauses that the certificate says are true in every step. */
export function invariantOf({ proved, strengthening }: Certificate, { circuit, properties }: Claim): Clause[] {
  return [
    ...proved.map((index) => [itemAt(properties, index).literal]),
    ...strengthening.map((clause) => clause.map((stored) => latchLiteral(circuit, stored))),
  ];
}

/** Returns only if the proofs in the folder show that the certificate's properties hold of the circuit. */
export function checkCertificate(folder: string, certificate: Certificate, claim: Claim): void {
  if (certificate.digest !== claim.digest) throw new Rejection('it was made for another program');
  const invariant = invariantOf(certificate, claim);
  for (const [name, obligationOf] of Object.entries(OBLIGATIONS)) {
    const { encoding } = obligationOf(claim.circuit, invariant, certificate.depth);
    const path = join(folder, `${name}.lrat`);
    checkRefutation(encoding.clauses, readLines(path), path);
  }
}
