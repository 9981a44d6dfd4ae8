// Reads specification files, item by item. A module goes into the catalogue, a `load` is followed, a setting is noted,
// and a command is parsed in the module that is current at that point.
//
// Nothing is run here, so an error late in a file is reported before any answer is given.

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
import type { Sentence, Unit } from '../../parse/syntax/items.js';
import { Lexer, textOf, type Token, type Warn } from '../../parse/syntax/lexer.js';
import { readModuleExpression } from '../../parse/syntax/module-expression.js';
import { readItem } from '../../parse/syntax/reader.js';
import type { Command, CommandBody } from './command.js';
import { Context } from './context.js';
import { candidatePaths, isBuiltInFile, missingFileError } from './loading.js';
import { type Preamble, readBounds } from './phrases.js';
import { readPlainCommand } from './plain-commands.js';
import { readTimedCommand, TIMED_KEYWORDS } from './timed-commands.js';
import { readTickMode, type TickMode } from './timed-phrases.js';

const MAX_LOAD_DEPTH = 100;
const MAX_LOADS = 10_000;

/** Settings and commands that only change what Maude shows. They are accepted with a warning. */
const IGNORED_SETTINGS = ['show', 'print', 'trace', 'break', 'verbose', 'profile', 'clear'];
const IGNORED_COMMANDS = ['show', 'do', 'trace', 'break', 'print'];

/** The commands that take bounds such as `[1, 10]`. */
const BOUNDED_COMMANDS = /^(t?f?rew(rite)?|u?t?search|x?match)$/;
/** The module of a command that comes before any has been defined. */
const DEFAULT_MODULE = 'CONVERSION';

/** All that has been read so far. One script can read several files and texts in turn. */
export class Script {
  catalogue: Catalogue;
  tickMode: TickMode = { maximal: false, text: 'det' };
  /** Whether `quit` was read. */
  ended = false;
  /** Gives the current module. It is a function because a module is flattened only when it is needed. */
  private currentModule: (() => Module) | undefined;
  private decimalNumbers = true;
  /** The modules that every new module imports, as `set include` has left them. */
  private automaticImports: readonly string[] = ['BOOL'];
  private loadCount = 0;
  /** The identities of the files that are being read, the outermost first, and of all that have been opened. */
  private readonly loading: string[] = [];
  private readonly loaded = new Set<string>();

  /** `load` looks beside the loading file, and then in the folders of `libraries`. */
  constructor(
    private readonly warn: Warn,
    private readonly libraries: readonly string[] = [],
  ) {
    this.catalogue = Catalogue.empty(warn);
  }

  /** The module last defined, selected or named in a command. */
  get module(): Module | undefined {
    return this.currentModule?.();
  }

  /** Returns the commands of a file and of the files that it loads. */
  readFile(path: string, requestedAt?: Location): Command[] {
    const source = readSource(path, requestedAt);
    const identity = identityOf(path) ?? path;
    this.loadCount++;
    if (this.loadCount > MAX_LOADS) throw new InputError(`there are more than ${MAX_LOADS} loads`, requestedAt);
    if (this.loading.length >= MAX_LOAD_DEPTH) {
      throw new InputError(`loads are nested more than ${MAX_LOAD_DEPTH} deep`, requestedAt);
    }
    if (this.loading.includes(identity)) throw new InputError(`${path} loads itself`, requestedAt);

    this.loaded.add(identity);
    this.loading.push(identity);
    try {
      return this.read(source, dirname(path));
    } finally {
      this.loading.pop();
    }
  }

  /** The same for a text, whose loads are looked for in `folder`. */
  read(source: SourceText, folder = '.'): Command[] {
    const lexer = new Lexer(source, this.warn);
    const commandsByItem: Command[][] = [];
    for (let item = readItem(lexer); item !== undefined; item = readItem(lexer)) {
      if (item.type === 'quit') {
        // In a file, `quit` ends only that file, which may be loaded by another or be followed by more commands.
        this.ended = this.loading.length === 0;
        break;
      }
      if (item.type === 'load') commandsByItem.push(this.load(item.path, item.keyword, folder));
      else if (item.type === 'unit') this.define(item);
      else commandsByItem.push(this.readSentence(item));
    }
    return commandsByItem.flat();
  }

  /** `sload` differs from `load` in that it does not read a file a second time. */
  private load(name: string, keyword: Token, folder: string): Command[] {
    if (isBuiltInFile(name)) return [];
    for (const path of candidatePaths(name, [folder, ...this.libraries])) {
      const identity = identityOf(path);
      if (identity === undefined) continue;
      return keyword.text === 'sload' && this.loaded.has(identity) ? [] : this.readFile(path, keyword);
    }
    throw missingFileError(name, keyword);
  }

  private define(unit: Unit): void {
    this.catalogue = this.catalogue.define(unit, this.automaticImports);
    if (unit.keyword.text !== 'view') this.currentModule = () => this.catalogue.module(unit.name.text);
  }

  /** A sentence gives one command, or none if it only changes how later ones are read. */
  private readSentence(sentence: Sentence): Command[] {
    const { keyword, tokens } = sentence;
    const body = blamingBoundary(sentence, () => this.readCommand(new Cursor(tokens, keyword), keyword));
    if (body === undefined) return [];
    const text = `${textOf([keyword, ...tokens])} .`;
    return [{ ...body, decimalNumbers: this.decimalNumbers, location: keyword, text }];
  }

  private readCommand(cursor: Cursor, keyword: Token): CommandBody | undefined {
    const word = keyword.text;
    if (word === 'cont' || word === 'continue') return readContinue(cursor);
    if (word === 'show' && cursor.accept('search', 'graph')) return readShowSearchGraph(cursor);
    if (word === 'show' && cursor.accept('path')) return readShowPath(cursor);

    if (word === 'set') {
      this.readSetting(cursor, keyword);
    } else if (word === 'select') {
      this.select(cursor);
      cursor.expectEnd();
    } else if (IGNORED_COMMANDS.includes(word)) {
      this.ignore(cursor, keyword);
    } else {
      return this.readCommandOnTerms(cursor, keyword);
    }
    return undefined;
  }

  private readCommandOnTerms(cursor: Cursor, keyword: Token): CommandBody {
    const preamble = this.readPreamble(cursor, keyword);
    return TIMED_KEYWORDS.includes(keyword.text)
      ? readTimedCommand(preamble, cursor.rest(), this.tickMode)
      : readPlainCommand(preamble, cursor.rest());
  }

  private readPreamble(cursor: Cursor, keyword: Token): Preamble {
    const which = keyword.text === 'find' ? readEarliestOrLatest(cursor) : undefined;
    const bounds = BOUNDED_COMMANDS.test(keyword.text) ? readBounds(cursor) : {};
    const namesModule = cursor.peek() === 'in' && findWords(cursor.tokens.slice(cursor.index), ':') !== -1;
    if (namesModule) {
      cursor.expect('in');
      this.select(cursor);
      cursor.expect(':');
    }
    const module = this.module ?? this.catalogue.module(DEFAULT_MODULE);
    return { keyword, which, bounds, context: Context.of(module) };
  }

  private select(cursor: Cursor): void {
    const expression = readModuleExpression(cursor);
    const module = evaluateModuleExpression(expression, this.catalogue);
    this.currentModule = () => module;
  }

  /** Reads what follows `set`. */
  private readSetting(cursor: Cursor, keyword: Token): void {
    const setting = cursor.peek() ?? '';
    if (cursor.accept('tick')) {
      this.tickMode = readTickMode(cursor);
    } else if (cursor.accept('include') || cursor.accept('protect') || cursor.accept('extend')) {
      this.readAutomaticImport(cursor);
    } else if (cursor.accept('print', 'number')) {
      this.decimalNumbers = readOnOrOff(cursor);
    } else if (IGNORED_SETTINGS.includes(setting)) {
      this.ignore(cursor, keyword);
    } else {
      throw cursor.expected('a setting', didYouMean(setting, ['tick', 'include', ...IGNORED_SETTINGS]));
    }
  }

  /** Reads the `BOOL off` of `set include BOOL off`. */
  private readAutomaticImport(cursor: Cursor): void {
    const name = cursor.word('the name of a module');
    const isOn = readOnOrOff(cursor);
    // Looking the module up reports it if it is unknown.
    if (isOn) this.catalogue.module(name.text, name);
    const others = this.automaticImports.filter((each) => each !== name.text);
    this.automaticImports = isOn ? [...others, name.text] : others;
  }

  private ignore({ tokens }: Cursor, keyword: Token): void {
    // Nothing parses these tokens, so a missing full stop could let them swallow the next command unnoticed.
    const missingStop = misplacedBoundary({ keyword, tokens });
    if (missingStop !== undefined) throw missingStop;
    this.warn(`\`${textOf([keyword, ...tokens])}\` does nothing in railcheck`, keyword);
  }
}

function readContinue(cursor: Cursor): CommandBody {
  const count = cursor.atEnd ? undefined : cursor.natural('a number of steps');
  cursor.expectEnd();
  return { type: 'continue', count };
}

function readShowSearchGraph(cursor: Cursor): CommandBody {
  cursor.expectEnd();
  return { type: 'show search graph' };
}

function readShowPath(cursor: Cursor): CommandBody {
  const labelsOnly = cursor.accept('labels');
  const state = cursor.natural('the number of a state');
  cursor.expectEnd();
  return { type: 'show path', labelsOnly, state };
}

function readEarliestOrLatest(cursor: Cursor): 'earliest' | 'latest' {
  if (cursor.accept('earliest')) return 'earliest';
  cursor.expect('latest');
  return 'latest';
}

function readOnOrOff(cursor: Cursor): boolean {
  const isOn = cursor.accept('on');
  if (!isOn && !cursor.accept('off')) throw cursor.expected('`on` or `off`');
  cursor.expectEnd();
  return isOn;
}
