// A station with its interlocking: the user's ladder program, or else the control table made into one.

import { InputError } from '../../io/diagnostic.js';
import { type Input, readInput } from '../../io/files.js';
import { optionName } from '../../io/option-names.js';
import type { Program } from '../../ladder/model/program.js';
import { readProgram } from '../../ladder/readers/read.js';
import { Binding } from '../../railway/interlocking/binding.js';
import { type IoListRow, readIoList } from '../../railway/interlocking/io-list.js';
import { Naming } from '../../railway/interlocking/naming.js';
import { plainNaming } from '../../railway/interlocking/program-names.js';
import { interlockingText } from '../../railway/interlocking/program.js';
import { SubRoutes } from '../../railway/interlocking/sub-routes.js';
import type { Route } from '../../railway/table/routes.js';
import { programOf, type ProgramOptions } from './audit-input.js';
import { readStation, type Station, type TableOptions } from './station.js';

export interface InterlockingOptions extends TableOptions, ProgramOptions {
  /** A ladder program, as the interlocking in place of the table. */
  readonly ladder?: Input;
  /** By role, the pattern of the program's names, such as `{ occupied: 'T{section}' }`. */
  readonly naming?: Readonly<Record<string, string>>;
  /** An I/O list in CSV or .xlsx, for a ladder program whose names follow no pattern. */
  readonly bindings?: Input;
}

export class Interlocking {
  readonly station: Station;
  readonly routes: readonly Route[];
  readonly naming: Naming;
  private madeSubRoutes?: SubRoutes;

  constructor(
    layout: Input,
    private readonly options: InterlockingOptions,
  ) {
    this.station = readStation(layout, options);
    this.routes = this.station.routes.whole();
    this.naming = new Naming({ ...this.station.naming, ...options.naming }, (role) =>
      options.naming?.[role] === undefined ? this.station.locateNaming?.(role) : undefined,
    );
  }

  /** Only the table's own program needs these, so they are not made until they are asked for. */
  get subRoutes(): SubRoutes {
    this.madeSubRoutes ??= new SubRoutes(this.routes);
    return this.madeSubRoutes;
  }

  /** The table as a ladder program that obeys every pattern. */
  get text(): string {
    return this.tableAsText(this.naming);
  }

  /** Binds the given program, or else the one that the options name, or else the table's own. */
  bind(program?: Program): Binding {
    const { options, station, routes } = this;
    if (program !== undefined) return new Binding(program, this.naming, station.layout, routes, this.readIoList());
    if (options.ladder === undefined) return this.bindOwnProgram();
    const binding = this.bind(programOf(readInput(options.ladder), options));
    binding.requireControlOfRoutes();
    return binding;
  }

  /** The rows of the I/O list, or none if no list is given. */
  readIoList(): IoListRow[] {
    const { bindings } = this.options;
    return bindings === undefined ? [] : readIoList(bindings, this.station.layout, this.routes);
  }

  private bindOwnProgram(): Binding {
    const naming = plainNaming(this.naming);
    const program = readProgram({ name: 'the interlocking', text: this.tableAsText(naming) });
    return new Binding(program, naming, this.station.layout, this.routes);
  }

  private tableAsText(naming: Naming): string {
    if (this.options.bindings !== undefined)
      throw new InputError(
        `${optionName('bindings')} is for a ladder program, and not for a control table`,
        undefined,
        `It goes with ${optionName('ladder')}, where that program is checked.`,
      );
    return interlockingText(this.station.layout, this.routes, this.subRoutes, naming);
  }
}
