import { aigerBytes } from '../../checker/circuit/aiger.js';
import { not } from '../../checker/circuit/circuit.js';
import { Budget } from '../../checker/core/budget.js';
import { InputError } from '../../io/diagnostic.js';
import type { Input } from '../../io/files.js';
import { variablesIn } from '../../ladder/model/expression.js';
import { dimacsOf } from '../../ladder/translation/dimacs.js';
import { formulaLines } from '../../ladder/translation/formulas.js';
import { moduleText } from '../../ladder/translation/module.js';
import { sliceOf } from '../../ladder/translation/slice.js';
import { booleanScan, Translation } from '../../ladder/translation/translation.js';
import { readAuditInput, type AuditInputOptions } from '../inputs/audit-input.js';

export const PROGRAM_FORMATS = ['formulas', 'dimacs', 'aiger', 'aag', 'maude'] as const;

export interface ExportOptions extends AuditInputOptions {
  readonly to: (typeof PROGRAM_FORMATS)[number];
  /** For DIMACS with conditions. By default 1. */
  readonly scans?: number;
}

const joined = (lines: Iterable<string>): string => `${[...lines].join('\n')}\n`;

export function exportProgram(input: Input, options: ExportOptions): string | Uint8Array {
  const { to, scans = 1 } = options;
  const budget = new Budget();
  const subject = readAuditInput(input, options, budget);
  const isAiger = to === 'aiger' || to === 'aag';
  if (!('program' in subject)) {
    if (!isAiger) throw new InputError('an AIGER file can be exported only as `aiger` or `aag`');
    return aigerBytes(subject.circuit, subject.bad, to === 'aiger');
  }
  const source = booleanScan(subject.program, subject.requirements);
  const coils = subject.program.variables.filter(({ role }) => role === 'coil');
  if (options.scans !== undefined && (to !== 'dimacs' || source.conditions.length === 0))
    throw new InputError('--scans is for DIMACS with conditions');
  if (to === 'formulas') return joined(formulaLines(source));
  if (to === 'maude')
    return moduleText(
      source,
      sliceOf(source, [...coils, ...variablesIn(source.conditions.map(({ expression }) => expression))]),
    );
  const translation = new Translation(source, budget);
  if (!isAiger) return joined(dimacsOf(translation, coils, scans));
  const { circuit, scan, properties } = translation;
  const bad = properties.map(({ name, literal: signal }) => ({ name, literal: not(signal) }));
  return aigerBytes(
    circuit,
    bad.length > 0 ? bad : coils.map((coil) => ({ name: `${coil.name}'`, literal: scan.valueOf(coil) })),
    to === 'aiger',
  );
}
