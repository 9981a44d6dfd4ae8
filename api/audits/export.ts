// Writes a ladder program or an AIGER circuit in a format that other tools read.

import { aigerBytes } from '../../checker/circuit/aiger.js';
import { not } from '../../checker/circuit/circuit.js';
import { Budget } from '../../checker/core/budget.js';
import { InputError } from '../../io/diagnostic.js';
import type { Input } from '../../io/files.js';
import { optionName } from '../../io/option-names.js';
import { variablesIn } from '../../ladder/model/expression.js';
import type { Variable } from '../../ladder/model/program.js';
import { dimacsOf } from '../../ladder/translation/dimacs.js';
import { formulaLines } from '../../ladder/translation/formulas.js';
import { moduleText } from '../../ladder/translation/module.js';
import { sliceOf } from '../../ladder/translation/slice.js';
import { booleanScan, Translation } from '../../ladder/translation/translation.js';
import { type AuditInputOptions, isLadder, type LadderInput, readAuditInput } from '../inputs/audit-input.js';

/** `aiger` is the binary form of AIGER, and `aag` is its text form. */
export const PROGRAM_FORMATS = ['formulas', 'dimacs', 'aiger', 'aag', 'maude'] as const;

export interface ExportOptions extends AuditInputOptions {
  readonly to: (typeof PROGRAM_FORMATS)[number];
  /** How many scans to unroll, for DIMACS with conditions. By default 1. */
  readonly scans?: number;
}

export function exportProgram(input: Input, options: ExportOptions): string | Uint8Array {
  const { to } = options;
  const budget = new Budget();
  const exported = readAuditInput(input, options, budget);
  if (isLadder(exported)) return exportLadder(exported, options, budget);
  if (to !== 'aiger' && to !== 'aag') throw new InputError('an AIGER file can be exported only as `aiger` or `aag`');
  return aigerBytes(exported.circuit, exported.bad, to === 'aiger');
}

function exportLadder(ladder: LadderInput, { to, scans }: ExportOptions, budget: Budget): string | Uint8Array {
  const scan = booleanScan(ladder.program, ladder.requirements);
  const coils = ladder.program.variables.filter(({ role }) => role === 'coil');
  if (scans !== undefined && (to !== 'dimacs' || scan.conditions.length === 0))
    throw new InputError(`${optionName('scans')} is for DIMACS with conditions`);
  switch (to) {
    case 'formulas':
      return joinLines(formulaLines(scan));
    case 'maude': {
      const inConditions = variablesIn(scan.conditions.map(({ expression }) => expression));
      return moduleText(scan, sliceOf(scan, [...coils, ...inConditions]));
    }
    case 'dimacs':
      return joinLines(dimacsOf(new Translation(scan, budget), coils, scans ?? 1));
    case 'aiger':
    case 'aag':
      return ladderAsAiger(new Translation(scan, budget), coils, to === 'aiger');
  }
}

/** Each output is true where a condition fails. With no conditions, the outputs are the coils after a scan. */
function ladderAsAiger(translation: Translation, coils: readonly Variable[], isBinary: boolean): string | Uint8Array {
  const { circuit, scan, properties } = translation;
  const outputs =
    properties.length > 0
      ? properties.map(({ name, literal }) => ({ name, literal: not(literal) }))
      : coils.map((coil) => ({ name: `${coil.name}'`, literal: scan.valueOf(coil) }));
  return aigerBytes(circuit, outputs, isBinary);
}

function joinLines(lines: Iterable<string>): string {
  return `${[...lines].join('\n')}\n`;
}
