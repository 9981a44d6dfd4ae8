// What a layout adds to the audit of a ladder program: its signalling principles as further conditions, the assumptions
// under which those are judged, and the findings about the layout and about what the binding leaves out.

import type { Finding } from '../../checker/core/result.js';
import { InputError } from '../../io/diagnostic.js';
import type { Input } from '../../io/files.js';
import { optionName } from '../../io/option-names.js';
import { required } from '../../io/required.js';
import type { SourceText } from '../../io/text.js';
import type { Program } from '../../ladder/model/program.js';
import { principlesText } from '../../railway/interlocking/principles.js';
import {
  type UnboundAssumption,
  unboundAssumptions,
  unboundFindings,
  unboundParts,
} from '../../railway/interlocking/unbound.js';
import type { LadderInput } from '../inputs/audit-input.js';
import { Interlocking } from '../inputs/interlocking.js';
import type { AuditOptions, Frontend } from './frontend.js';

/** An audit leaves every input and timer free, and has a condition of its own for a signal that has no route. */
const NOT_ASSUMED: readonly UnboundAssumption['about'][] = ['inputs', 'timers', 'routes'];

interface WrittenPrinciples {
  readonly source: SourceText;
  readonly assumptions: readonly string[];
  readonly findings: readonly Finding[];
}

export class LayoutPrinciples {
  private readonly interlocking: Interlocking;
  private written?: WrittenPrinciples;

  constructor(layout: Input, options: AuditOptions) {
    this.interlocking = new Interlocking(layout, options);
  }

  /** Binds the program, and writes the principles as a file of conditions on it. */
  conditionsOn(program: Program): SourceText {
    const { station, routes } = this.interlocking;
    const binding = this.interlocking.bind(program);
    const source = { name: 'the signalling principles', text: principlesText(routes, binding) };
    const unbound = unboundParts(station.layout, routes, binding);
    const assumed = unboundAssumptions(unbound).filter(({ about }) => !NOT_ASSUMED.includes(about));
    this.written = {
      source,
      assumptions: [...station.assumptions, ...assumed.map(({ text }) => text)],
      findings: [...station.findings, ...station.routes.table.findings, ...unboundFindings(unbound)],
    };
    return source;
  }

  /** Adds the findings, and gives the assumptions to the principles. The user's own conditions do not rest on them. */
  extend(frontend: Frontend, { requirements }: LadderInput): Frontend {
    const { source, assumptions, findings } = required(this.written, 'the text of the signalling principles');
    const isPrinciple = (index: number): boolean => requirements.conditions[index].location.source === source;
    return {
      ...frontend,
      results: (decisions) =>
        frontend
          .results(decisions)
          .map((result, index) =>
            isPrinciple(index) ? { ...result, assumptions: [...result.assumptions, ...assumptions] } : result,
          ),
      findings: () => [...findings, ...frontend.findings()],
    };
  }
}

/** Undefined if the options give no layout. They must then have nothing that needs one. */
export function layoutPrinciplesOf(options: AuditOptions): LayoutPrinciples | undefined {
  const { layout, table, derive, naming, bindings } = options;
  if (layout !== undefined) return new LayoutPrinciples(layout, options);
  if (bindings !== undefined) throw new InputError(`${optionName('bindings')} needs ${optionName('layout')}`);
  if ((table ?? derive ?? naming) === undefined) return undefined;
  throw new InputError(
    `${optionName('table')}, ${optionName('derive')} and ${optionName('naming')} need ${optionName('layout')}`,
  );
}
