// The entry point for drafting the I/O list that binds a ladder program to a layout.

import type { Finding } from '../checker/core/result.js';
import { type Input, readInput } from '../io/files.js';
import { draftIoList, type DraftRow } from '../railway/interlocking/draft/draft.js';
import { programOf } from './inputs/audit-input.js';
import { Interlocking, type InterlockingOptions } from './inputs/interlocking.js';

export type { DraftRow };

export interface BindingsOptions extends InterlockingOptions {
  readonly ladder: Input;
}

export interface BindingsDraft {
  /** The rows of the list, in order. */
  readonly bindings: readonly DraftRow[];
  /** What was found in reading the layout, its table and the program. */
  readonly findings: readonly Finding[];
}

/** Drafts the I/O list of a ladder program, for the user to correct. Throws `InputError` on bad input. */
export function draftBindings(layout: Input, options: BindingsOptions): BindingsDraft {
  const interlocking = new Interlocking(layout, options);
  const { station, routes, naming } = interlocking;
  const program = programOf(readInput(options.ladder), options);
  return {
    bindings: draftIoList(program, naming, station.layout, routes, interlocking.readIoList()),
    findings: [...station.findings, ...station.routes.table.findings, ...program.findings],
  };
}
