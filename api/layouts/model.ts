// What the two ways to check a layout have in common: the proof for any number of trains, and the timed search.

import type { Certificate } from '../../checker/certificates/certificate.js';
import type { Outcome } from '../../checker/core/result.js';
import type { Retracing, Trace } from '../../checker/core/trace.js';
import type { Binding } from '../../railway/interlocking/binding.js';
import type { LayoutFinding } from '../../railway/layout/layout.js';
import type { Assumption } from '../../railway/safety/explanation/assumptions.js';
import type { Route } from '../../railway/table/routes.js';

/** A model of the railway, ready to be checked. */
export interface LayoutModel {
  readonly binding: Binding;
  /** All that its trains can take. */
  readonly routes: readonly Route[];
  readonly findings: readonly LayoutFinding[];
  readonly assumptions: readonly Assumption[];
  run(): readonly Outcome[];
  /** The results so far, and `unknown` for the rest. */
  abandon(reason: string): readonly Outcome[];
  /** After `run`, writes a certificate of what holds. Says whether it was done within the limits. */
  readonly certify?: (folder: string, subject: Certificate['subject']) => boolean;
  readonly retrace: (name: string, stored: Trace, mayDiffer: boolean) => Retracing[];
}
