// Checking a layout, with its table or a ladder program as the interlocking. By default this is the proof for any number
// of trains; the other way is a search of a timed model with a few.

import type { Outcome } from '../checker/core/result.js';
import type { Retracing, Trace } from '../checker/core/trace.js';
import { InputError } from '../io/diagnostic.js';
import type { Input } from '../io/files.js';
import { optionName } from '../io/option-names.js';
import type { Depiction, Diagram } from '../railway/diagram/diagram.js';
import { diagramOf } from '../railway/diagram/plan.js';
import { SceneBuilder, wiredMessages } from '../railway/diagram/scenes.js';
import type { LayoutFinding } from '../railway/layout/layout.js';
import type { Assumption } from '../railway/safety/explanation/assumptions.js';
import type { Cause } from '../railway/safety/explanation/causes.js';
import type { TrafficOptions } from '../railway/timed/specification.js';
import type { CommonOptions } from './inputs/environment.js';
import { Interlocking, type InterlockingOptions } from './inputs/interlocking.js';
import type { LayoutSummary } from './inputs/station.js';
import { prepareProof, type ProofOptions } from './layouts/proof.js';
import { subjectOf } from './layouts/subject.js';
import { TableFaults } from './layouts/table-faults.js';
import { prepareTimedSearch } from './layouts/timed-search.js';

export interface LayoutOptions extends CommonOptions, InterlockingOptions, TrafficOptions, ProofOptions {
  /** Search a timed model with a few trains, in place of the proof for any number. */
  readonly timed?: boolean;
}

export type LayoutResult = Outcome & {
  /** Of a counterexample to the proof: the rungs or the table's rows that let it happen. */
  readonly causes?: readonly Cause[];
};

export interface LayoutReport {
  readonly results: readonly LayoutResult[];
  /** What was guessed, derived or left free. */
  readonly findings: readonly LayoutFinding[];
  readonly layout: LayoutSummary;
  /** Those of the results' assumptions that have a shorter wording too. */
  readonly assumptions: readonly Assumption[];
  /** Whether a certificate that was asked for has been written. */
  readonly certified?: boolean;
}

export interface LayoutCheck {
  run(): LayoutReport;
  /** The results so far, and `unknown` for the rest. */
  abandon(reason: string): LayoutReport;
  /** One for each property of that name. */
  retrace(name: string, stored: Trace, mayDiffer: boolean): Retracing[];
  /** With no trace, the diagram alone. */
  depict(trace?: Trace): Depiction;
}

const FOR_TIMED_ONLY = ['trains', 'trainLength', 'radio'] as const;
const FOR_PROOF_ONLY = ['firstViolation', 'certificate'] as const;

function rejectStrayOptions(options: LayoutOptions): void {
  const isGiven = (key: keyof LayoutOptions): boolean => options[key] !== undefined && options[key] !== false;
  const stray = options.timed ? FOR_PROOF_ONLY.find(isGiven) : FOR_TIMED_ONLY.find(isGiven);
  if (stray === undefined) return;
  if (options.timed) throw new InputError(`${optionName(stray)} is not for ${optionName('timed')}`);
  throw new InputError(
    `${optionName(stray)} is for ${optionName('timed')}; the proof is for any number of trains, of any length`,
  );
}

/** `revision` is that of the model. Only a stored trace asks for another than today's. */
export function prepareLayoutCheck(input: Input, options: LayoutOptions, revision?: number): LayoutCheck {
  const interlocking = new Interlocking(input, options);
  rejectStrayOptions(options);
  const { station } = interlocking;
  const faults = new TableFaults(station);
  const model = options.timed
    ? prepareTimedSearch(interlocking, options)
    : prepareProof(interlocking, faults, options, revision);
  const { certificate } = options;
  let certified = certificate === undefined ? undefined : false;
  const report = (results: readonly Outcome[]): LayoutReport => ({
    results,
    findings: [...station.findings, ...station.routes.table.findings, ...faults.warnings(), ...model.findings],
    layout: station.summary,
    assumptions: model.assumptions,
    certified,
  });
  let diagram: Diagram | undefined;
  return {
    run() {
      const results = model.run();
      if (certificate !== undefined) certified = model.certify?.(certificate, subjectOf(certificate, input, options));
      return report(results);
    },
    abandon: (reason) => report(model.abandon(reason)),
    retrace: model.retrace,
    depict(trace) {
      diagram ??= diagramOf(station.layout, model.routes);
      const scenes = trace ? new SceneBuilder(station.layout, model.routes, model.binding).scenesOf(trace) : [];
      if (!options.timed) return { diagram, scenes };
      const messages = [...(trace?.messages ?? []), ...wiredMessages(scenes)];
      return { diagram, scenes, messages: messages.sort((first, second) => first.sent - second.sent) };
    },
  };
}

/** Whether a layout is safe. Throws `InputError` on bad input. */
export function checkLayout(layout: Input, options: LayoutOptions = {}): LayoutReport {
  return prepareLayoutCheck(layout, options).run();
}
