import { dirname } from 'node:path';
import { InputError } from '../../../io/diagnostic.js';
import { identityOf, readSource } from '../../../io/files.js';
import { didYouMean } from '../../../io/spelling.js';
import type { Location, SourceText } from '../../../io/text.js';
import type { Module } from '../../parse/flat/module.js';
import { Catalogue } from '../../parse/modules/catalogue.js';
import { evaluateModuleExpression } from '../../parse/modules/expressions.js';
import { blamingBoundary, misplacedBoundary } from '../../parse/syntax/boundaries.js';
import { Cursor, findWords } from '../../parse/syntax/cursor.js';
import type { Sentence } from '../../parse/syntax/items.js';
import { Lexer, textOf, type Token, type Warn } from '../../parse/syntax/lexer.js';
import { readModuleExpression } from '../../parse/syntax/module-expression.js';
import { readItem } from '../../parse/syntax/reader.js';
import type { Action, Command } from './command.js';
import { Context } from './context.js';
import { candidatesFor, isBuiltIn, notFound } from './loading.js';
import { readBounds } from './phrases.js';
import { readPlainCommand } from './plain-commands.js';
import { readTickMode, readTimedCommand, type TickMode, TIMED_KEYWORDS } from './timed-commands.js';

/** Of files that load each other. */
const DEEPEST_LOAD = 100;
const MAX_LOADS = 10_000;
const DISPLAY_SETTINGS = ['show', 'print', 'trace', 'break', 'verbose', 'profile', 'clear'];
const BOUNDED_COMMANDS = /^(t?f?rew(rite)?|u?t?search|x?match)$/;

function readSwitch(cursor: Cursor): boolean {
  const on = cursor.accept('on');
  if (!on && !cursor.accept('off')) throw cursor.expected('`on` or `off`');
  cursor.expectEnd();
  return on;
}

/** Reads files and texts into modules and commands. Nothing is run, so a late error comes before any answer. */
export class Script {
  catalogue: Catalogue;
  tickMode: TickMode = { maximal: false, text: 'det' };
  /** Whether `quit` was read. */
  ended = false;
  private current: (() => Module) | undefined;
  private decimalNumbers = true;
  private loadCount = 0;
  private automaticImports: readonly string[] = ['BOOL'];
  private readonly loading: string[] = [];
  private readonly loaded = new Set<string>();

  /** `load` looks beside the loading file, and then in `libraries`. */
  constructor(
    private readonly warn: Warn,
    private readonly libraries: readonly string[] = [],
  ) {
    this.catalogue = Catalogue.empty(warn);
  }

  /** The module last defined, selected or named in a command. */
  get module(): Module | undefined {
    return this.current?.();
  }

  readFile(path: string, requestedAt?: Location): Command[] {
    const source = readSource(path, requestedAt);
    const identity = identityOf(path) ?? path;
    if (++this.loadCount > MAX_LOADS) throw new InputError(`there are more than ${MAX_LOADS} loads`, requestedAt);
    if (this.loading.length >= DEEPEST_LOAD)
      throw new InputError(`loads are nested more than ${DEEPEST_LOAD} deep`, requestedAt);
    if (this.loading.includes(identity)) throw new InputError(`${path} loads itself`, requestedAt);
    this.loaded.add(identity);
    this.loading.push(identity);
    try {
      return this.read(source, dirname(path));
    } finally {
      this.loading.pop();
    }
  }

  read(source: SourceText, folder = '.'): Command[] {
    const lexer = new Lexer(source, this.warn);
    let commands: Command[] = [];
    for (let item = readItem(lexer); item !== undefined; item = readItem(lexer)) {
      if (item.type === 'quit') {
        // A file that ends with `quit` can still be loaded by another, or be followed by commands.
        this.ended = this.loading.length === 0;
        break;
      }
      if (item.type === 'load') commands = commands.concat(this.load(item.path, item.keyword, folder));
      else if (item.type === 'unit') {
        const { keyword, name } = item;
        this.catalogue = this.catalogue.define(item, this.automaticImports);
        if (keyword.text !== 'view') this.current = () => this.catalogue.module(name.text);
      } else {
        const sentence = item;
        const action = blamingBoundary(sentence, () => this.readCommand(sentence));
        if (action !== undefined)
          commands.push({
            ...action,
            decimalNumbers: this.decimalNumbers,
            location: item.keyword,
            text: `${textOf([item.keyword, ...item.tokens])} .`,
          });
      }
    }
    return commands;
  }

  private load(name: string, keyword: Token, folder: string): Command[] {
    if (isBuiltIn(name)) return [];
    const path = candidatesFor(name, [folder, ...this.libraries]).find(identityOf);
    if (path === undefined) throw notFound(name, keyword);
    return keyword.text === 'sload' && this.loaded.has(identityOf(path) as string) ? [] : this.readFile(path, keyword);
  }

  private readCommand({ keyword, tokens }: Sentence): Action | undefined {
    const cursor = new Cursor(tokens, keyword);
    const word = keyword.text;
    if (word === 'set') return void this.readSetting(cursor, keyword);
    if (word === 'select') {
      this.select(cursor);
      return void cursor.expectEnd();
    }
    if (word === 'cont' || word === 'continue') {
      const count = cursor.atEnd ? undefined : cursor.natural('a number of steps');
      cursor.expectEnd();
      return { type: 'continue', count };
    }
    if (word === 'show' && cursor.accept('search', 'graph')) return (cursor.expectEnd(), { type: 'show search graph' });
    if (word === 'show' && cursor.accept('path')) {
      const action = {
        type: 'show path',
        labelsOnly: cursor.accept('labels'),
        state: cursor.natural('the number of a state'),
      } as const;
      return (cursor.expectEnd(), action);
    }
    if (['show', 'do', 'trace', 'break', 'print'].includes(word)) return void this.ignore(cursor, keyword);
    const which =
      word !== 'find' ? undefined : cursor.accept('earliest') ? 'earliest' : (cursor.expect('latest'), 'latest');
    const bounds = BOUNDED_COMMANDS.test(word) ? readBounds(cursor) : [];
    if (cursor.peek() === 'in' && findWords(tokens.slice(cursor.index), ':') !== -1) {
      cursor.index++;
      this.select(cursor);
      cursor.expect(':');
    }
    const preamble = { keyword, bounds, context: Context.of(this.module ?? this.catalogue.module('CONVERSION')) };
    return TIMED_KEYWORDS.includes(word)
      ? readTimedCommand(preamble, cursor.rest(), this.tickMode, which)
      : readPlainCommand(preamble, cursor.rest());
  }

  private select(cursor: Cursor): void {
    const expression = readModuleExpression(cursor);
    const module = evaluateModuleExpression(expression, this.catalogue);
    this.current = () => module;
  }

  private readSetting(cursor: Cursor, keyword: Token): void {
    if (cursor.accept('tick')) this.tickMode = readTickMode(cursor);
    else if (['include', 'protect', 'extend'].some((mode) => cursor.accept(mode))) {
      const name = cursor.word('the name of a module');
      const others = this.automaticImports.filter((each) => each !== name.text);
      const on = readSwitch(cursor);
      if (on) this.catalogue.module(name.text, name);
      this.automaticImports = on ? [...others, name.text] : others;
    } else if (cursor.accept('print', 'number')) this.decimalNumbers = readSwitch(cursor);
    else if (DISPLAY_SETTINGS.includes(cursor.peek() ?? '')) this.ignore(cursor, keyword);
    else throw cursor.expected('a setting', didYouMean(cursor.peek() ?? '', ['tick', 'include', ...DISPLAY_SETTINGS]));
  }

  /** A missing full stop must not let such a command swallow the next one. */
  private ignore({ tokens }: Cursor, keyword: Token): void {
    const joined = misplacedBoundary({ keyword, tokens });
    if (joined !== undefined) throw joined;
    this.warn(`\`${textOf([keyword, ...tokens])}\` does nothing in railcheck`, keyword);
  }
}
