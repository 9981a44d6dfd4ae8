// A station with its interlocking: the user's ladder program, or else the control table made into one.

import { findingAt } from '../../checker/core/result.js';
import { InputError } from '../../io/diagnostic.js';
import { type Input, readInput } from '../../io/files.js';
import { counted } from '../../io/text.js';
import { readProgram } from '../../ladder/readers/read.js';
import { Binding } from '../../railway/interlocking/binding.js';
import { SubRoutes } from '../../railway/interlocking/sub-routes.js';
import { type Naming, namingOf } from '../../railway/interlocking/naming.js';
import { interlockingText } from '../../railway/interlocking/program.js';
import type { LayoutFinding } from '../../railway/layout/layout.js';
import type { Route } from '../../railway/table/routes.js';
import { readStation, type Station, type TableOptions } from './station.js';
import { programOf, type ProgramOptions } from './audit-input.js';

export interface InterlockingOptions extends TableOptions, ProgramOptions {
  /** A ladder program, as the interlocking in place of the table. */
  readonly ladder?: Input;
  /** By role, the pattern of the program's names, such as `{ occupied: 'T{section}' }`. */
  readonly naming?: Readonly<Record<string, string>>;
}

export class Interlocking {
  readonly station: Station;
  readonly routes: readonly Route[];
  readonly locks: SubRoutes;
  readonly naming: Naming;

  constructor(
    layout: Input,
    private readonly options: InterlockingOptions,
  ) {
    this.station = readStation(layout, options);
    this.routes = this.station.routes.whole();
    this.locks = new SubRoutes(this.routes);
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
