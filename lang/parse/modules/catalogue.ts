import { readdirSync, readFileSync } from 'node:fs';
import { Map as ImmutableMap } from 'immutable';
import { InputError } from '../../../io/diagnostic.js';
import { packagePath } from '../../../io/package.js';
import { didYouMean } from '../../../io/spelling.js';
import { type Location, sourceText } from '../../../io/text.js';
import type { Module } from '../flat/module.js';
import { unsupported } from '../syntax/keywords.js';
import { Lexer, type Warn } from '../syntax/lexer.js';
import type { Unit } from '../syntax/items.js';
import { readItem } from '../syntax/reader.js';
import { elaborateModule, elaborateView, type Scope } from './elaboration.js';
import type { View } from './instantiation.js';

interface Entry {
  readonly read: () => Unit;
  /** The modules that were imported automatically when it was read. */
  readonly automatic: readonly string[];
}

const LEFT_OUT: readonly [RegExp, string][] = [
  [/^(META-|FULL-MAUDE|LEXICAL$|TERM-ORDER$)/, 'reflection'],
  [/^(LOOP-MODE|SOCKET|FILE|STD-STREAM|PROCESS|DIRECTORY|COMMON-MESSAGES)$/, 'external objects'],
  [/^(BOOLEAN|INTEGER|REAL|REAL-INTEGER)$/, 'SMT solving'],

  [/^(DIOPHANTINE|(INT-)?(MATRIX|VECTOR))$/, 'the library for linear algebra'],
  [/^MACHINE-INT$/, 'a second copy of the integers'],
];

const keyOf = (keyword: string, name: string): string => `${keyword === 'view' ? 'view' : 'module'} ${name}`;

/** The modules and views defined up to some point. Defining another gives a new catalogue. */
export class Catalogue implements Scope {
  private static sharedPrelude: Catalogue | undefined;
  private readonly underWay = new Set<string>();

  private constructor(
    private readonly entries: ImmutableMap<string, Entry>,
    private elaborated: ImmutableMap<string, Module | View>,
    readonly warn: Warn,
    private readonly prelude?: Catalogue,
  ) {}

  /** Holds only the prelude, whose modules are elaborated when they are first imported. */
  static empty(warn: Warn): Catalogue {
    Catalogue.sharedPrelude ??= new Catalogue(readPrelude(), ImmutableMap(), () => undefined);
    return new Catalogue(ImmutableMap(), ImmutableMap(), warn, Catalogue.sharedPrelude);
  }

  get inPrelude(): boolean {
    return this.prelude === undefined;
  }

  /** As in Maude, replacing a module also changes the modules that import it. */
  define(unit: Unit, automatic: readonly string[]): Catalogue {
    const key = keyOf(unit.keyword.text, unit.name.text);
    const replaces = this.entries.has(key) || this.prelude?.entries.has(key);
    const next = new Catalogue(
      this.entries.set(key, { read: () => unit, automatic }),
      replaces ? ImmutableMap() : this.elaborated,
      this.warn,
      this.prelude,
    );
    next.find(key, unit.name);
    return next;
  }

  module(name: string, location?: Location): Module {
    return this.find(`module ${name}`, location) as Module;
  }

  view(name: string, location: Location): View {
    return this.find(`view ${name}`, location) as View;
  }

  private find(key: string, location?: Location): Module | View {
    const known = this.elaborated.get(key);
    if (known !== undefined) return known;
    const entry = this.entries.get(key);
    if (entry === undefined) {
      if (this.prelude?.entries.has(key)) return this.prelude.find(key, location);
      throw this.missing(key, location);
    }
    if (this.underWay.has(key)) throw new InputError(`the ${key} imports itself`, location);
    this.underWay.add(key);
    try {
      const unit = entry.read();
      const others = entry.automatic.filter((name) => name !== unit.name.text);
      const value = key.startsWith('view') ? elaborateView(unit, this) : elaborateModule(unit, this, others);
      this.elaborated = this.elaborated.set(key, value);
      return value;
    } finally {
      this.underWay.delete(key);
    }
  }

  private missing(key: string, location?: Location): InputError {
    const [type, name] = key.split(' ');
    const feature = LEFT_OUT.find(([pattern]) => type === 'module' && pattern.test(name))?.[1];
    if (feature !== undefined) return unsupported(name, feature, location);
    const known = [...this.entries.keys(), ...(this.prelude?.entries.keys() ?? [])].filter((each) =>
      each.startsWith(type),
    );
    return new InputError(
      `there is no ${type} \`${name}\``,
      location,
      didYouMean(
        name,
        known.map((each) => each.split(' ')[1]),
      ),
    );
  }
}

/** Finds where each unit starts, and leaves the reading until it is needed. */
function readPrelude(): ImmutableMap<string, Entry> {
  const entries: [string, Entry][] = [];
  const folder = packagePath('lang', 'prelude');
  for (const file of readdirSync(folder)) {
    const source = sourceText(`prelude/${file}`, readFileSync(`${folder}/${file}`, 'utf8'));
    for (const { 1: keyword, 2: name, index } of source.text.matchAll(/^(f?mod|fth|view) ([^\s{]+)/gm)) {
      entries.push([
        keyOf(keyword, name),
        { read: () => readItem(new Lexer(source, undefined, index)) as Unit, automatic: [] },
      ]);
    }
  }
  return ImmutableMap(entries);
}
