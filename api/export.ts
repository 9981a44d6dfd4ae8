// The entry point for writing a layout or a program in another format. The file's content tells which of them it is.

import { Budget } from '../checker/core/budget.js';
import { InputError } from '../io/diagnostic.js';
import { decodeSource, type Input, readBytes } from '../io/files.js';
import { principlesText } from '../railway/interlocking/principles.js';
import { RailwayClaims } from '../railway/safety/proof/claims.js';
import { timedSpecification } from '../railway/timed/specification.js';
import { type ExportOptions, exportProgram, PROGRAM_FORMATS } from './audits/export.js';
import type { LayoutOptions } from './check-layout.js';
import { Interlocking } from './inputs/interlocking.js';
import { planOf } from './inputs/plan.js';
import { holdsLayout } from './inputs/station.js';

export const EXPORT_FORMATS = [...PROGRAM_FORMATS, 'ladder', 'conditions'] as const;

const LAYOUT_FORMATS: readonly string[] = ['maude', 'ladder', 'conditions', 'aiger', 'aag'];

export interface AnyExportOptions extends Omit<ExportOptions, 'to'>, Omit<LayoutOptions, 'certificate'> {
  /** By default, a program is written as formulas, and a layout as a Maude specification. */
  readonly to?: (typeof EXPORT_FORMATS)[number];
}

export function exportFile(path: string, options: AnyExportOptions): string | Uint8Array {
  // A pipe can be read only once, so the text is passed on. Binary AIGER is not text, and has to go by its path.
  const bytes = readBytes(path);
  const isBinaryAiger = bytes.toString('latin1', 0, 4) === 'aig ';
  const source = isBinaryAiger ? undefined : decodeSource(path, bytes);
  if (source !== undefined && holdsLayout(source)) return exportLayout(source, options);
  const { to, table, ladder, derive, naming, bindings } = options;
  if (to === 'ladder' || to === 'conditions' || (table ?? ladder ?? derive ?? naming ?? bindings) !== undefined)
    throw new InputError(`${path} is not a layout, and those options are for one`);
  return exportProgram(source ?? path, { ...options, to: to ?? 'formulas' });
}

/** Gives a layout's timed model, its table as a ladder program, its signalling principles, or its whole circuit. */
function exportLayout(input: Input, options: AnyExportOptions): string | Uint8Array {
  const { to = 'maude' } = options;
  if (!LAYOUT_FORMATS.includes(to))
    throw new InputError('a layout can be exported as `maude`, `ladder`, `conditions`, `aiger` or `aag`');
  if ((options.conditions ?? options.always ?? options.assume) !== undefined)
    throw new InputError('conditions are for a ladder program, and this is a layout');
  const interlocking = new Interlocking(input, options);
  if (to === 'ladder') return interlocking.text;
  if (to === 'aiger' || to === 'aag')
    return new RailwayClaims(planOf(interlocking, options), new Budget()).asAiger(to === 'aiger');
  const binding = interlocking.bind();
  if (to === 'conditions') return principlesText(interlocking.routes, binding);
  return timedSpecification(interlocking.station.layout, interlocking.routes, binding, options).text;
}
