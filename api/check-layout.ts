// Checking a layout, with its table or a ladder program as the interlocking.

import type { Outcome } from '../checker/core/result.js';
import type { Retracing, Trace } from '../checker/core/trace.js';
import { InputError } from '../io/diagnostic.js';
import type { Input } from '../io/files.js';
import type { Depiction, Diagram } from '../railway/diagram/diagram.js';
import { diagramOf } from '../railway/diagram/plan.js';
import { SceneBuilder, wiredMessages } from '../railway/diagram/scenes.js';
import type { LayoutFinding } from '../railway/layout/layout.js';
import { SafetyCheck } from '../railway/safety/safety.js';
import { timedSpecification, type TrafficOptions } from '../railway/timed/specification.js';
import { type CommonOptions, environmentOf } from './inputs/environment.js';
import { Interlocking, type InterlockingOptions } from './inputs/interlocking.js';
import { prepareCheck, prepareRetracing } from './inputs/specification.js';
import type { LayoutSummary } from './inputs/station.js';

export interface LayoutOptions extends CommonOptions, InterlockingOptions, TrafficOptions {
  /** Search a timed model with a few trains, in place of the proof for any number. */
  readonly timed?: boolean;
  /** End the proof as soon as one property is violated. */
  readonly firstViolation?: boolean;
}

export interface LayoutReport {
  readonly results: readonly Outcome[];
  /** What was guessed, derived or left free. */
  readonly findings: readonly LayoutFinding[];
  readonly layout: LayoutSummary;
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

export function prepareLayoutCheck(input: Input, options: LayoutOptions): LayoutCheck {
  const environment = environmentOf(options);
  const interlocking = new Interlocking(input, options);
  const { station, routes, locks } = interlocking;
  const { binding, findings } = interlocking.bound();
  const assumptions = [...station.assumptions, ...binding.program.conventions];
  const timed = options.timed ? timedSpecification(station.layout, routes, binding, options) : undefined;
  if (timed === undefined && (options.trains ?? options.trainLength ?? options.train ?? options.radio) !== undefined)
    throw new InputError(
      '--trains, --train-length, --train and --radio are for --timed; the proof is for any number of trains, of any length',
    );
  if (timed && options.firstViolation) throw new InputError('--first-violation is not for --timed');
  const model = { name: 'the timed model', text: timed?.text ?? '' };
  const check = timed
    ? prepareCheck(model, { deadlock: true }, environment)
    : new SafetyCheck(station.layout, routes, binding, locks, assumptions, environment.budget, options.firstViolation);
  const report = (results: readonly Outcome[]): LayoutReport => ({
    results: timed ? results.map((result) => timed.completed(result, assumptions)) : results,
    findings: [...station.findings, ...station.routes.table.findings, ...findings],
    layout: station.summary,
  });
  let diagram: Diagram | undefined;
  return {
    run: () => report(check.run()),
    abandon: (reason) => report(check.abandon(reason)),
    retrace: (property, stored, mayDiffer) =>
      check instanceof SafetyCheck
        ? check.retrace(property, stored)
        : prepareRetracing(model, { deadlock: true }, environment)({ ...stored, property }, mayDiffer),
    depict(trace) {
      diagram ??= diagramOf(station.layout, routes);
      const scenes = trace ? new SceneBuilder(station.layout, routes, binding).scenesOf(trace) : [];
      return {
        diagram,
        scenes,
        messages: timed && [...(trace?.messages ?? []), ...wiredMessages(scenes)].sort((a, b) => a.sent - b.sent),
      };
    },
  };
}

/** Whether a layout is safe. Throws `InputError` on bad input. */
export function checkLayout(layout: Input, options: LayoutOptions = {}): LayoutReport {
  return prepareLayoutCheck(layout, options).run();
}
