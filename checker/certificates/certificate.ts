// Reads and checks a certificate: a folder with an invariant that includes the proved properties, and LRAT proofs that
// the invariant is inductive. The check builds the clauses again from the circuit, and trusts nothing in the folder.
// So that a fault in the prover cannot also hide itself, this folder takes only types from the rest of `checker/`.

import { join } from 'node:path';
import { InputError } from '../../io/diagnostic.js';
import { readLines, readSource } from '../../io/files.js';
import { parseJson } from '../../io/json.js';
import { validate } from '../../io/schema.js';
import type { Circuit, Clause, Literal, NamedLiteral } from '../circuit/circuit.js';
import { type AuxiliaryNode, literalAmong, withAuxiliary } from './auxiliary.js';
import type { Netlist } from './encoding.js';
import { checkRefutation, Rejection } from './lrat.js';
import { OBLIGATIONS } from './obligations.js';
import { checkRuns, type StoredRun } from './runs.js';

export const CERTIFICATE_FILE = 'certificate.json';
const MAX_DEPTH = 10_000;

interface CommonFields {
  /** What a front end needs to build the same circuit again. */
  readonly subject: Readonly<Record<string, unknown>>;
  /** The digest of the claim that it was made for. */
  readonly digest: string;
  /** The properties that are proved, by their place among all, from 0. */
  readonly proved: readonly number[];
  /** The steps that the induction assumes. */
  readonly depth: number;
  /** The clauses that make up the invariant together with the proved properties. */
  readonly strengthening: readonly (readonly number[])[];
}

/** Its clauses speak of the circuit's latches, which count from 1 and are negative if negated. */
export interface LatchCertificate extends CommonFields {
  readonly format: 1;
  /** The names of the latches, for a person who reads `strengthening`. */
  readonly latches: readonly string[];
}

/** Its clauses have the literals of any nodes, its own among them. schemas/certificate-2.json describes it. */
export interface NodeCertificate extends CommonFields {
  readonly format: 2;
  readonly auxiliary: readonly AuxiliaryNode[];
  /** One for each goal of the claim. Absent if the certificate does not say that the goals can be reached. */
  readonly runs?: readonly StoredRun[];
}

export type Certificate = LatchCertificate | NodeCertificate;

/** A circuit with its properties, each true where all is well, and a hash of what they were made from. */
export interface Claim {
  readonly circuit: Circuit;
  readonly properties: readonly NamedLiteral[];
  /** Each of these is to be true at some time in some run. */
  readonly goals?: readonly NamedLiteral[];
  readonly digest: string;
}

/** Clauses that are said to be true in every step, and the circuit that they speak of. */
export interface Invariant {
  readonly circuit: Netlist;
  readonly clauses: readonly Clause[];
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
  // The file may hold any JSON. The checks that follow make good the cast.
  const certificate = parseJson(source) as Certificate | null;
  if (certificate?.format === 2) validate(certificate, 'certificate-2.json', () => location);
  else if (certificate?.format !== 1) throw new InputError('this is not a certificate of format 1 or 2', location);
  if (!isWellFormed(certificate))
    throw new InputError('this certificate is damaged: a field is missing or is of the wrong kind', location);
  return certificate;
}

function itemAt<Item>(list: readonly Item[], index: number): Item {
  if (index < 0 || index >= list.length) throw new Rejection('it names a property or a coil that does not exist');
  return list[index];
}

/** The circuit's literal for one of `strengthening`. The lowest bit of a literal negates it. */
function latchLiteral({ latches }: Circuit, stored: number): Literal {
  const { current } = itemAt(latches, Math.abs(stored) - 1);
  return stored < 0 ? current ^ 1 : current;
}

export function invariantOf(certificate: Certificate, claim: Claim): Invariant {
  const proved = certificate.proved.map((index) => [itemAt(claim.properties, index).literal]);
  const clausesBy = (decode: (stored: number) => Literal): Clause[] =>
    certificate.strengthening.map((clause) => clause.map(decode));
  if (certificate.format === 1) {
    const { circuit } = claim;
    return { circuit, clauses: [...proved, ...clausesBy((stored) => latchLiteral(circuit, stored))] };
  }
  const circuit = withAuxiliary(claim.circuit, certificate.auxiliary);
  return { circuit, clauses: [...clausesBy((stored) => literalAmong(circuit.size, stored)), ...proved] };
}

/** Returns only if the certificate's properties hold of the circuit by the proofs in the folder, and its runs are good. */
export function checkCertificate(folder: string, certificate: Certificate, claim: Claim): void {
  if (certificate.digest !== claim.digest) throw new Rejection('it was made for another program');
  if (certificate.format === 2 && certificate.runs !== undefined)
    checkRuns(claim.circuit, certificate.runs, claim.goals ?? []);
  const { circuit, clauses } = invariantOf(certificate, claim);
  for (const [name, obligationOf] of Object.entries(OBLIGATIONS)) {
    const { encoding } = obligationOf(circuit, clauses, certificate.depth);
    const path = join(folder, `${name}.lrat`);
    checkRefutation(encoding.clauses, readLines(path), path);
  }
}
