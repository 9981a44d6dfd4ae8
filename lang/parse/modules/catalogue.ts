// The modules and views that have been defined up to some point of a file, by name. A catalogue keeps the text of
// each, and elaborates that when it is needed. Defining another gives a new catalogue and leaves the old one as it
// was, so a definition that has an error changes nothing.

import { Map as ImmutableMap } from 'immutable';
import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import type { Location } from '../../../io/text.js';
import type { Module } from '../flat/module.js';
import type { Unit } from '../syntax/items.js';
import { unsupported } from '../syntax/keywords.js';
import type { Warn } from '../syntax/lexer.js';
import { elaborateModule } from './elaboration.js';
import type { ModuleScope } from './expressions.js';
import type { TheoryView } from './instantiation.js';
import { featureNeededBy, listPrelude } from './prelude.js';
import { elaborateView } from './views.js';

/** A module and a view may have the same name. Theories count as modules. */
type Namespace = 'module' | 'view';

interface Entry {
  readonly namespace: Namespace;
  readonly name: string;
  readonly read: () => Unit;
  /** The modules that were imported automatically where it was defined. */
  readonly automatic: readonly string[];
}

const namespaceOf = (keyword: string): Namespace => (keyword === 'view' ? 'view' : 'module');
const keyOf = (namespace: Namespace, name: string): string => `${namespace} ${name}`;

export class Catalogue implements ModuleScope {
  /** The prelude never sees the user's modules, so one copy of it serves every file. */
  private static sharedPrelude: Catalogue | undefined;
  /** The keys of the units that are being elaborated. To meet one of them again is to have found a cycle of imports. */
  private readonly underWay = new Set<string>();

  private constructor(
    private readonly entries: ImmutableMap<string, Entry>,
    /**
     * A cache, which holds for as long as no name is defined anew. test/lang/rewrite/reductions.test.ts checks that
     * case.
     */
    private elaborated: ImmutableMap<string, Module | TheoryView>,
    readonly warn: Warn,
    /** Where to look for a name that is not among the entries. It is absent in the prelude itself. */
    private readonly prelude?: Catalogue,
  ) {}

  /** A catalogue that has only the prelude. */
  static empty(warn: Warn): Catalogue {
    Catalogue.sharedPrelude ??= new Catalogue(preludeEntries(), ImmutableMap(), () => undefined);
    return new Catalogue(ImmutableMap(), ImmutableMap(), warn, Catalogue.sharedPrelude);
  }

  get inPrelude(): boolean {
    return this.prelude === undefined;
  }

  /** The catalogue with one more unit. As in Maude, replacing a module also changes the modules that import it. */
  define(unit: Unit, automatic: readonly string[]): Catalogue {
    const namespace = namespaceOf(unit.keyword.text);
    const name = unit.name.text;
    const key = keyOf(namespace, name);
    const replaces = this.entries.has(key) || this.prelude?.entries.has(key);
    const entries = this.entries.set(key, { namespace, name, read: () => unit, automatic });
    const next = new Catalogue(entries, replaces ? ImmutableMap() : this.elaborated, this.warn, this.prelude);
    // Elaborate it now, so that its errors are reported even if nothing uses it.
    next.find(namespace, name, unit.name);
    return next;
  }

  module(name: string, location?: Location): Module {
    const found = this.find('module', name, location);
    if ('target' in found) throw new Error(`the view ${name} is filed as a module`);
    return found;
  }

  view(name: string, location: Location): TheoryView {
    const found = this.find('view', name, location);
    if (!('target' in found)) throw new Error(`the module ${name} is filed as a view`);
    return found;
  }

  private find(namespace: Namespace, name: string, location?: Location): Module | TheoryView {
    const key = keyOf(namespace, name);
    const cached = this.elaborated.get(key);
    if (cached !== undefined) return cached;
    const entry = this.entries.get(key);
    if (entry === undefined) {
      if (this.prelude?.entries.has(key)) return this.prelude.find(namespace, name, location);
      throw this.unknownName(namespace, name, location);
    }
    if (this.underWay.has(key)) throw new InputError(`the ${namespace} ${name} imports itself`, location);
    this.underWay.add(key);
    try {
      const value = this.elaborate(entry);
      this.elaborated = this.elaborated.set(key, value);
      return value;
    } finally {
      this.underWay.delete(key);
    }
  }

  private elaborate({ namespace, name, read, automatic }: Entry): Module | TheoryView {
    if (namespace === 'view') return elaborateView(read(), this);
    const otherModules = automatic.filter((each) => each !== name);
    return elaborateModule(read(), this, otherModules);
  }

  private unknownName(namespace: Namespace, name: string, location?: Location): InputError {
    const feature = namespace === 'module' ? featureNeededBy(name) : undefined;
    if (feature !== undefined) return unsupported(name, feature, location);
    const entries = [...this.entries.values(), ...(this.prelude?.entries.values() ?? [])];
    const known = entries.filter((entry) => entry.namespace === namespace).map((entry) => entry.name);
    return new InputError(`there is no ${namespace} \`${name}\``, location, didYouMean(name, known));
  }
}

function preludeEntries(): ImmutableMap<string, Entry> {
  const entries = new Map<string, Entry>();
  for (const { keyword, name, read } of listPrelude()) {
    const namespace = namespaceOf(keyword);
    entries.set(keyOf(namespace, name), { namespace, name, read, automatic: [] });
  }
  return ImmutableMap(entries);
}
