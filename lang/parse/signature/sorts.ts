import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import type { Location } from '../../../io/text.js';
import type { Contents } from '../flat/module.js';
import { kindName } from '../syntax/names.js';

/** A sort, or a kind taken as the sort of all its terms, ill-formed ones included. */
export interface Sort {
  readonly id: number;
  readonly name: string;
  readonly kind: Kind;
}

/** Sorts that are connected by subsort declarations. */
export class Kind implements Sort {
  readonly kind: Kind = this;
  readonly sorts: Sort[] = [];
  id = 0;
  name = '';

  constructor(readonly index: number) {}

  /** A name that is still good in a module that adds sorts to the kind. */
  get reference(): string {
    return kindName(this.sorts[0].name);
  }
}

const MAXIMUM_SORTS = 10_000;

export class SortOrder {
  readonly all: Sort[] = [];
  readonly kinds: Kind[] = [];
  /** 1 at `upper.id * all.length + lower.id` if lower <= upper. */
  readonly table: Uint8Array;
  private readonly byName = new Map<string, Sort>();

  constructor({ sorts, subsorts }: Pick<Contents, 'sorts' | 'subsorts'>) {
    if (sorts.length > MAXIMUM_SORTS)
      throw new InputError(`a module may have at most ${MAXIMUM_SORTS} sorts`, sorts[MAXIMUM_SORTS].location);
    const uppers = new Map(sorts.map(({ name }) => [name, [] as string[]]));
    const neighbours = new Map(sorts.map(({ name }) => [name, [] as string[]]));
    for (const { lower, upper, location } of subsorts) {
      for (const name of [lower, upper]) if (!uppers.has(name)) throw unknownSort(name, uppers.keys(), location);
      uppers.get(lower)?.push(upper);
      neighbours.get(lower)?.push(upper);
      neighbours.get(upper)?.push(lower);
    }
    for (const { name } of sorts) if (!this.byName.has(name)) this.addKind(closure(name, neighbours), uppers);
    this.table = new Uint8Array(this.all.length ** 2);
    for (const sort of this.all) {
      const above = sort === sort.kind ? [] : [...closure(sort.name, uppers)].map((name) => this.get(name));
      for (const upper of [...above, sort.kind]) this.table[upper.id * this.all.length + sort.id] = 1;
    }
    const cycle = subsorts.findLast(({ lower, upper }) => this.leq(this.get(upper), this.get(lower)));
    if (cycle !== undefined) throw new InputError(`\`${cycle.lower}\` would be a subsort of itself`, cycle.location);
  }

  leq(lower: Sort, upper: Sort): boolean {
    return this.table[upper.id * this.all.length + lower.id] === 1;
  }

  /** Finds `Nat`, or the kind `[Nat]`. */
  find(name: string): Sort | undefined {
    return name.startsWith('[') ? this.byName.get(name.slice(1, -1))?.kind : this.byName.get(name);
  }

  get(name: string, location?: Location): Sort {
    const sort = this.find(name);
    if (sort === undefined) throw unknownSort(name.replace(/^\[|\]$/g, ''), this.byName.keys(), location);
    return sort;
  }

  private addKind(names: ReadonlySet<string>, uppers: ReadonlyMap<string, string[]>): void {
    const kind = new Kind(this.kinds.length);
    for (const name of names) {
      const sort = { id: this.all.length, name, kind };
      this.all.push(sort);
      kind.sorts.push(sort);
      this.byName.set(name, sort);
    }
    kind.id = this.all.push(kind) - 1;
    kind.name = `[${[...names].filter((name) => uppers.get(name)?.length === 0).join(',')}]`;
    this.kinds.push(kind);
  }
}

export function referenceTo(sort: Sort): string {
  return sort === sort.kind ? sort.kind.reference : sort.name;
}

function closure(start: string, edges: ReadonlyMap<string, string[]>): Set<string> {
  const reached = new Set([start]);
  for (const name of reached) for (const next of edges.get(name) ?? []) reached.add(next);
  return reached;
}

function unknownSort(name: string, known: Iterable<string>, location?: Location): InputError {
  return new InputError(`there is no sort \`${name}\``, location, didYouMean(name, known));
}
