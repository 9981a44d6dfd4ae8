import { InputError } from '../io/diagnostic.js';
import { decodeSource, type Input, readBytes } from '../io/files.js';
import { isXml, readXml } from '../io/xml.js';
import { principlesText } from '../railway/interlocking/principles.js';
import { timedSpecification } from '../railway/timed/specification.js';
import { type ExportOptions, exportProgram, PROGRAM_FORMATS } from './audits/export.js';
import type { LayoutOptions } from './check-layout.js';
import { Interlocking } from './inputs/interlocking.js';
import { isLayout } from './inputs/station.js';

export const EXPORT_FORMATS = [...PROGRAM_FORMATS, 'ladder', 'conditions'] as const;

export interface AnyExportOptions extends Omit<ExportOptions, 'to'>, LayoutOptions {
  /** By default formulas of a program, and the specification of a layout. */
  readonly to?: (typeof EXPORT_FORMATS)[number];
}

/** The text of a layout, or else the program. A pipe can be read only once; binary AIGER has to go by its path. */
function contentOf(path: string): { input: Input; isOfLayout: boolean } {
  const bytes = readBytes(path);
  if (bytes.toString('latin1', 0, 4) === 'aig ') return { input: path, isOfLayout: false };
  const input = decodeSource(path, bytes);
  return { input, isOfLayout: isXml(input) ? /^(railml|infrastructure)$/i.test(readXml(input).name) : isLayout(input) };
}

export function exportFile(path: string, options: AnyExportOptions): string | Uint8Array {
  const { to } = options;
  const { input, isOfLayout } = contentOf(path);
  if (!isOfLayout) {
    if (
      to === 'ladder' ||
      to === 'conditions' ||
      (options.table ?? options.ladder ?? options.derive ?? options.naming) !== undefined
    )
      throw new InputError(`${path} is not a layout, and those options are for one`);
    return exportProgram(input, { ...options, to: to ?? 'formulas' });
  }
  if (to !== undefined && !['maude', 'ladder', 'conditions'].includes(to))
    throw new InputError('a layout can be exported as `maude`, `ladder` or `conditions`');
  if ((options.conditions ?? options.always ?? options.assume) !== undefined)
    throw new InputError('conditions are for a ladder program, and this is a layout');
  const interlocking = new Interlocking(input, options);
  if (to === 'ladder') return interlocking.text;
  const { binding } = interlocking.bound();
  return to === 'conditions'
    ? principlesText(interlocking.routes, binding)
    : timedSpecification(interlocking.station.layout, interlocking.routes, binding, options).text;
}
