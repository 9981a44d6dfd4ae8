// Writes a program as clauses in the DIMACS format, for other SAT solvers. Comments in the file give the DIMACS literal
// of each input and coil.

import { Encoding } from '../../checker/certificates/encoding.js';
import { baseCase } from '../../checker/certificates/obligations.js';
import { type CircuitInput, literalOf, type NamedLiteral } from '../../checker/circuit/circuit.js';
import { dimacsLines } from '../../checker/sat/dimacs.js';
import type { Variable } from '../model/program.js';
import type { Translation } from './translation.js';

/**
 * If the program has conditions, the clauses are satisfiable when one is broken within that many scans of the start.
 * If it has none, they describe one scan from any state.
 */
export function dimacsOf(translation: Translation, coils: readonly Variable[], scans: number): Iterable<string> {
  const coilsAfter = coils.map((coil) => ({ name: `${coil.name}'`, literal: translation.scan.valueOf(coil) }));
  if (translation.properties.length === 0) return oneScan(translation, coilsAfter);
  return boundedCheck(translation, coilsAfter, scans);
}

function oneScan({ circuit }: Translation, coilsAfter: readonly NamedLiteral[]): Iterable<string> {
  const encoding = new Encoding(circuit, false);
  encoding.clauses.push([encoding.allowed(0)]);
  const named = [...circuit.inputs.map(namedLiteralOf), ...circuit.latches.map(namedLiteralOf), ...coilsAfter];
  const legend = named.map(({ name, literal }) => `${encoding.literalOf(literal, 0)} ${name}`);
  return dimacsLines(encoding, ["one scan: x is the value before it, and x' after it", ...legend]);
}

function boundedCheck(
  { circuit, properties }: Translation,
  coilsAfter: readonly NamedLiteral[],
  scans: number,
): Iterable<string> {
  const conditions = properties.map(({ literal }) => [literal]);
  const { encoding } = baseCase(circuit, conditions, scans);
  const named = [...circuit.inputs.map(namedLiteralOf), ...coilsAfter];
  const comments = [`satisfiable if a condition is broken within ${scans} scan(s)`];
  for (let step = 0; step < scans; step++) {
    for (const { name, literal } of named) {
      comments.push(`${encoding.literalOf(literal, step)} ${name} in scan ${step + 1}`);
    }
  }
  return dimacsLines(encoding, comments);
}

function namedLiteralOf({ name, node }: CircuitInput): NamedLiteral {
  return { name, literal: literalOf(node) };
}
