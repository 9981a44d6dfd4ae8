import { InputError } from '../../io/diagnostic.js';
import { didYouMean } from '../../io/spelling.js';
import type { Program, Variable } from '../../ladder/model/program.js';
import type { Layout, Points, RouteEnd, Section } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import type { Naming, Role } from './naming.js';

const INPUT_ROLES: readonly Role[] = [
  'request',
  'cancel',
  'occupied',
  'detected-normal',
  'detected-reverse',
  'stopped',
];

/** The variables of a program that stand for the parts of a layout. */
export class Binding {
  /** A route may be named after a signal. Its coil is then not that signal's. */
  private readonly greens: ReadonlySet<Variable | undefined>;

  constructor(
    readonly program: Program,
    private readonly naming: Naming,
    routes: readonly Route[],
  ) {
    this.greens = new Set(routes.map(({ id }) => program.variableNamed(naming('green', id))));
  }

  find(role: Role, part: Route | Section | Points | RouteEnd): Variable | undefined {
    const variable = this.program.variableNamed(this.naming(role, 'id' in part ? part.id : part.name));
    if (role === 'proceed' && this.greens.has(variable)) return undefined;
    if (variable !== undefined && INPUT_ROLES.includes(role) !== (variable.role === 'input'))
      throw new InputError(
        `\`${variable.name}\` has the role \`${role}\`, so it must be ${INPUT_ROLES.includes(role) ? 'an input' : 'a coil'}`,
        variable.location,
      );
    return variable;
  }

  required(role: Role, part: Route | Section | Points | RouteEnd): Variable {
    const variable = this.find(role, part);
    if (variable !== undefined) return variable;
    const name = this.naming(role, 'id' in part ? part.id : part.name);
    const hint = [
      didYouMean(
        name,
        this.program.variables.map((each) => each.name),
      ) ?? [],
      `If it has other names, give their pattern: --name '${role}=...'.`,
    ];
    throw new InputError(
      `the ladder program has no \`${name}\``,
      this.program.rungs[0].location,
      hint.flat().join(' '),
    );
  }

  /** The coils that must all be true for a route's signal to admit a train to it. */
  clearing(route: Route): Variable[] {
    const [green, proceed, set] = [
      this.find('green', route),
      this.find('proceed', route.entry),
      this.find('set', route),
    ];
    return proceed === undefined ? [this.required('green', route)] : [proceed, green ?? set ?? []].flat();
  }

  /** Whether those tell the route from the others of its signal. If not, the points do. */
  tellsRoute(route: Route): boolean {
    return (this.find('green', route) ?? this.find('set', route)) !== undefined;
  }

  /** Throws if the program cannot work the layout. Gives the names of the sections that it does not read. */
  verify(layout: Layout, routes: readonly Route[]): string[] {
    for (const route of routes) this.clearing(route);
    for (const points of new Set(routes.flatMap(({ path }) => path.settings.map((setting) => setting.points))))
      this.required('reverse', points);
    const used = new Set(routes.flatMap(({ path }) => path.sections));
    return layout.sections
      .filter((section) => used.has(section) && this.find('occupied', section) === undefined)
      .map(({ name }) => name);
  }
}
