// Sets up the search of a layout's timed model, in which a few trains run with real lengths and speeds.

import type { Outcome } from '../../checker/core/result.js';
import { unboundAssumptions, unboundFindings, unboundParts } from '../../railway/interlocking/unbound.js';
import { timedSpecification, type TrafficOptions } from '../../railway/timed/specification.js';
import { type CommonOptions, environmentOf } from '../inputs/environment.js';
import type { Interlocking } from '../inputs/interlocking.js';
import { prepareCheck, prepareRetracing } from '../inputs/specification.js';
import type { LayoutModel } from './model.js';

export function prepareTimedSearch(interlocking: Interlocking, options: CommonOptions & TrafficOptions): LayoutModel {
  const { station, routes } = interlocking;
  const environment = environmentOf(options);
  const binding = interlocking.bind();
  const unbound = unboundParts(station.layout, routes, binding);
  const assumptions = unboundAssumptions(unbound).map(({ summary, text }) => ({ summary, text }));
  const assumed = [...station.assumptions, ...binding.program.conventions, ...assumptions.map(({ text }) => text)];
  const timed = timedSpecification(station.layout, routes, binding, options);
  const source = { name: 'the timed model', text: timed.text };
  const check = prepareCheck(source, { deadlock: true }, environment);
  const completed = (results: readonly Outcome[]): Outcome[] =>
    results.map((result) => timed.completed(result, assumed));
  return {
    binding,
    routes,
    findings: unboundFindings(unbound),
    assumptions,
    run: () => completed(check.run()),
    abandon: (reason) => completed(check.abandon(reason)),
    retrace: (property, stored, mayDiffer) =>
      prepareRetracing(source, { deadlock: true }, environment)({ ...stored, property }, mayDiffer),
  };
}
