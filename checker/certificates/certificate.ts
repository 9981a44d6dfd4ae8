import { join } from 'node:path';
import { InputError } from '../../io/diagnostic.js';
import { readLines, readSource } from '../../io/files.js';
import { parseJson } from '../../io/json.js';
import type { Circuit, Clause, NamedLiteral } from '../circuit/circuit.js';
import { checkRefutation, Rejection } from './lrat.js';
import { OBLIGATIONS } from './obligations.js';

export const CERTIFICATE_FILE = 'certificate.json';
const GREATEST_DEPTH = 10_000;

export interface Certificate {
  readonly format: 1;
  /** What a front end needs to build the same circuit again. */
  readonly subject: Readonly<Record<string, unknown>>;
  readonly digest: string;
  /** The properties that are proved, by their place among all, from 0. */
  readonly proved: readonly number[];
  /** The steps that the induction assumes. */
  readonly depth: number;
  /** For the reader of `strengthening`. */
  readonly latches: readonly string[];
  /** With the properties, the invariant. Each is a clause of latches, which count from 1 and are negative if negated. */
  readonly strengthening: readonly (readonly number[])[];
}

/** A circuit with its properties, each true where all is well, and a hash of what they were made from. */
export interface Claim {
  readonly circuit: Circuit;
  readonly properties: readonly NamedLiteral[];
  readonly digest: string;
}

export function readCertificate(folder: string): Certificate {
  const source = readSource(join(folder, CERTIFICATE_FILE));
  const certificate = parseJson(source) as Certificate;
  if (certificate?.format !== 1) throw new InputError('this is not a certificate of format 1', { source, offset: 0 });
  const { subject, proved, depth, strengthening } = certificate;
  const areIntegers = (list: unknown): boolean => Array.isArray(list) && list.every(Number.isInteger);
  const isWhole =
    subject instanceof Object &&
    areIntegers(proved) &&
    Array.isArray(strengthening) &&
    strengthening.every(areIntegers) &&
    Number.isInteger(depth) &&
    depth >= 1 &&
    depth <= GREATEST_DEPTH;
  if (!isWhole)
    throw new InputError('this certificate is damaged: a field is missing or is of the wrong kind', {
      source,
      offset: 0,
    });
  return certificate;
}

export function invariantOf({ proved, strengthening }: Certificate, { circuit, properties }: Claim): Clause[] {
  const pick = <Item>(list: readonly Item[], index: number): Item => {
    if (index < 0 || index >= list.length) throw new Rejection('it names a condition or a coil that does not exist');
    return list[index];
  };
  return [
    ...proved.map((index) => [pick(properties, index).literal]),
    ...strengthening.map((clause) =>
      clause.map((literal) => 2 * pick(circuit.latches, Math.abs(literal) - 1).node + Number(literal < 0)),
    ),
  ];
}

/** Returns only if the proofs in the folder show that the certificate's properties hold of the circuit. */
export function checkCertificate(folder: string, certificate: Certificate, claim: Claim): void {
  if (certificate.digest !== claim.digest) throw new Rejection('it was made for another program');
  const invariant = invariantOf(certificate, claim);
  for (const [name, obligation] of Object.entries(OBLIGATIONS)) {
    const path = join(folder, `${name}.lrat`);
    checkRefutation(obligation(claim.circuit, invariant, certificate.depth).encoding.clauses, readLines(path), path);
  }
}
