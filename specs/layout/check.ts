// Checking a layout, with its table or a ladder program as the interlocking.

import { type Outcome, findingAt } from '../../checker/result.js';
import type { Retracing, Trace } from '../../checker/trace.js';
import { readProgram } from '../../ladder/readers/read.js';
import { InputError } from '../../source/diagnostic.js';
import { type Input, readInput } from '../../source/files.js';
import { counted } from '../../source/text.js';
import { programOf, type ProgramOptions } from '../audit/subject.js';
import type { Depiction, Diagram } from '../diagram/diagram.js';
import { diagramOf } from '../diagram/plan.js';
import { Stage, wiredMessages } from '../diagram/scenes.js';
import { Binding } from '../interlocking/binding.js';
import { Locks } from '../interlocking/locks.js';
import { type Naming, namingOf } from '../interlocking/naming.js';
import { interlockingText } from '../interlocking/program.js';
import { SafetyCheck } from '../safety/safety.js';
import { type CommonOptions, environmentOf, prepareCheck, prepareRetracing } from '../specification.js';
import type { Route } from '../table/routes.js';
import { timedSpecification, type TrafficOptions } from '../timed/specification.js';
import type { LayoutFinding } from './layout.js';
import { type LayoutSummary, readStation, type Station, type TableOptions } from './station.js';

export interface InterlockingOptions extends TableOptions, ProgramOptions {
  /** A ladder program, as the interlocking in place of the table. */
  readonly ladder?: Input;
  /** By role, the pattern of the program's names, such as `{ occupied: 'T{section}' }`. */
  readonly naming?: Readonly<Record<string, string>>;
}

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

export class Interlocking {
  readonly station: Station;
  readonly routes: readonly Route[];
  readonly locks: Locks;
  readonly naming: Naming;

  constructor(
    layout: Input,
    private readonly options: InterlockingOptions,
  ) {
    this.station = readStation(layout, options);
    this.routes = this.station.routes.whole();
    this.locks = new Locks(this.routes);
    this.naming = namingOf({ ...this.station.naming, ...options.naming }, (role) =>
      options.naming?.[role] === undefined ? this.station.locateNaming?.(role) : undefined,
    );
  }

  /** The table as a ladder program. */
  get text(): string {
    return interlockingText(this.station.layout, this.routes, this.locks, this.naming);
  }

  bound(): { binding: Binding; findings: LayoutFinding[] } {
    const { options, station, routes } = this;
    if (options.ladder === undefined)
      return { binding: new Binding(this.ownProgram(), this.naming, routes), findings: [] };
    const binding = new Binding(programOf(readInput(options.ladder), options), this.naming, routes);
    const unread = binding.verify(station.layout, routes);
    const findings = [...binding.program.findings];
    if (unread.length > 0)
      findings.push(
        findingAt(
          binding.program.rungs[0].location,
          'unbound',
          'warning',
          `the program has no input for ${counted(unread.length, 'section')}: ${unread.slice(0, 10).join(', ')}`,
        ),
      );
    return { binding, findings: findings.map((finding) => ({ ...finding, routes: [] })) };
  }

  private ownProgram(): Binding['program'] {
    const program = readProgram({ name: 'the interlocking', text: this.text });
    const names = [
      ...this.routes.flatMap(({ id }) => [this.naming('set', id), this.naming('green', id)]),
      ...this.locks.all.map(({ name }) => name),
    ];
    if (new Set(names).size < names.length)
      throw new InputError('two parts of the interlocking would have one name; rename a route, or change the patterns');
    return program;
  }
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
      const scenes = trace ? new Stage(station.layout, routes, binding).scenesOf(trace) : [];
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
