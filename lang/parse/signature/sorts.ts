// The sorts of a module and their subsort order. Sorts that are connected by subsort declarations form a kind.

import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import type { Location } from '../../../io/text.js';
import type { Contents } from '../flat/module.js';
import { kindName, sortInKindName } from '../syntax/names.js';

/** A sort, or a kind taken as the sort of all its terms, ill-formed ones included. */
export interface Sort {
  /** Its index in `SortOrder.all`. */
  readonly id: number;
  readonly name: string;
  readonly kind: Kind;
}

/** A connected component of the subsort order. It is also a sort itself, above all the sorts in it. */
export class Kind implements Sort {
  readonly kind: Kind = this;
  readonly sorts: Sort[] = [];
  id = 0;
  /** Its maximal sorts in square brackets, as Maude prints it. */
  name = '';

  /** `index` is its place in `SortOrder.kinds`. */
  constructor(readonly index: number) {}

  /** A name to refer to it by. Unlike `name`, this still works in a module that adds sorts to the kind. */
  get reference(): string {
    return kindName(this.sorts[0].name);
  }
}

/** The table of the order grows with the square of this. */
const MAX_SORTS = 10_000;

/** For each sort, the sorts that one subsort declaration leads to. */
type SortGraph = ReadonlyMap<string, string[]>;

type SortDeclarations = Pick<Contents, 'sorts' | 'subsorts'>;

export class SortOrder {
  /** Every sort and every kind. Each kind comes just after its sorts. */
  readonly all: Sort[] = [];
  readonly kinds: Kind[] = [];
  /** Has a 1 at `upper.id * all.length + lower.id` if lower <= upper. Compiled equations read it directly. */
  readonly table: Uint8Array;
  private readonly byName = new Map<string, Sort>();

  constructor({ sorts, subsorts }: SortDeclarations) {
    if (sorts.length > MAX_SORTS) {
      throw new InputError(`a module may have at most ${MAX_SORTS} sorts`, sorts[MAX_SORTS].location);
    }
    const { supersorts, neighbours } = graphsOf({ sorts, subsorts });
    for (const { name } of sorts) {
      if (!this.byName.has(name)) this.addKind(reachableFrom(name, neighbours), supersorts);
    }
    this.table = new Uint8Array(this.all.length ** 2);
    this.fillTable(supersorts);
    const cycle = subsorts.findLast(({ lower, upper }) => this.leq(this.get(upper), this.get(lower)));
    if (cycle !== undefined) throw new InputError(`\`${cycle.lower}\` would be a subsort of itself`, cycle.location);
  }

  /** Whether `lower` is `upper` or one of its subsorts. */
  leq(lower: Sort, upper: Sort): boolean {
    return this.table[upper.id * this.all.length + lower.id] === 1;
  }

  /** Finds a sort such as `Nat`, or a kind such as `[Nat]`. */
  find(name: string): Sort | undefined {
    const member = sortInKindName(name);
    return member === undefined ? this.byName.get(name) : this.byName.get(member)?.kind;
  }

  /** The same, but an unknown name is an error in the input, at `location`. */
  get(name: string, location?: Location): Sort {
    const sort = this.find(name);
    if (sort === undefined) throw unknownSort(name.replace(/^\[|\]$/g, ''), this.byName.keys(), location);
    return sort;
  }

  private addKind(names: ReadonlySet<string>, supersorts: SortGraph): void {
    const kind = new Kind(this.kinds.length);
    for (const name of names) {
      const sort = { id: this.all.length, name, kind };
      this.all.push(sort);
      kind.sorts.push(sort);
      this.byName.set(name, sort);
    }
    const maximalSorts = [...names].filter((name) => supersorts.get(name)?.length === 0);
    kind.id = this.all.length;
    kind.name = `[${maximalSorts.join(',')}]`;
    this.all.push(kind);
    this.kinds.push(kind);
  }

  /** Records the reflexive and transitive closure of the declarations, with each kind above its sorts. */
  private fillTable(supersorts: SortGraph): void {
    for (const sort of this.all) {
      const namesAbove = sort === sort.kind ? [] : [...reachableFrom(sort.name, supersorts)];
      const above = [...namesAbove.map((name) => this.get(name)), sort.kind];
      for (const upper of above) this.table[upper.id * this.all.length + sort.id] = 1;
    }
  }
}

/** The name by which terms and declarations refer to a sort or a kind. */
export function referenceTo(sort: Sort): string {
  return sort === sort.kind ? sort.kind.reference : sort.name;
}

/** The subsort declarations as two graphs: one whose edges lead upwards, and one whose edges go both ways. */
function graphsOf({ sorts, subsorts }: SortDeclarations): { supersorts: SortGraph; neighbours: SortGraph } {
  const supersorts = new Map<string, string[]>(sorts.map(({ name }) => [name, []]));
  const neighbours = new Map<string, string[]>(sorts.map(({ name }) => [name, []]));
  for (const { lower, upper, location } of subsorts) {
    const unknown = [lower, upper].find((name) => !supersorts.has(name));
    if (unknown !== undefined) throw unknownSort(unknown, supersorts.keys(), location);
    supersorts.get(lower)?.push(upper);
    neighbours.get(lower)?.push(upper);
    neighbours.get(upper)?.push(lower);
  }
  return { supersorts, neighbours };
}

/** A breadth-first search: the loop over the set also visits the names that are added on the way. */
function reachableFrom(start: string, graph: SortGraph): Set<string> {
  const reached = new Set([start]);
  for (const name of reached) {
    for (const next of graph.get(name) ?? []) reached.add(next);
  }
  return reached;
}

function unknownSort(name: string, known: Iterable<string>, location?: Location): InputError {
  return new InputError(`there is no sort \`${name}\``, location, didYouMean(name, known));
}
