import { Encoding } from '../../checker/certificates/encoding.js';
import { baseCase } from '../../checker/certificates/obligations.js';
import { dimacsLines } from '../../checker/sat/dimacs.js';
import type { Variable } from '../model/program.js';
import type { Translation } from './translation.js';

/**
 * With conditions: satisfiable if one is broken within that many scans of the start. Without: one scan from any state.
 * Comments give the literal of each input and coil.
 */
export function dimacsOf(
  { circuit, scan, properties }: Translation,
  coils: readonly Variable[],
  scans: number,
): Iterable<string> {
  const isBounded = properties.length > 0;
  const after = coils.map((coil) => ({ name: `${coil.name}'`, signal: scan.valueOf(coil) }));
  const encoding = isBounded
    ? baseCase(
        circuit,
        properties.map(({ literal: signal }) => [signal]),
        scans,
      ).encoding
    : new Encoding(circuit, false);
  if (!isBounded) encoding.clauses.push([encoding.allowed(0)]);
  const before = [...circuit.inputs, ...(isBounded ? [] : circuit.latches)].map(({ name, node }) => ({
    name,
    signal: 2 * node,
  }));
  const comments = Array.from({ length: isBounded ? scans : 1 }, (_, step) =>
    [...before, ...after].map(
      ({ name, signal }) => `${encoding.literalOf(signal, step)} ${name}${isBounded ? ` in scan ${step + 1}` : ''}`,
    ),
  );
  const meaning = isBounded
    ? `satisfiable if a condition is broken within ${scans} scan(s)`
    : "one scan: x is the value before it, and x' after it";
  return dimacsLines(encoding, [meaning, ...comments.flat()]);
}
