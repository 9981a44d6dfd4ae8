// Works out what is to be checked or simulated. The file's own commands say that, and the options can replace their
// initial state, their time bound or their formulas.

import { InputError } from '../../../io/diagnostic.js';
import { optionName } from '../../../io/option-names.js';
import { type Location, sourceText } from '../../../io/text.js';
import { unite } from '../../parse/flat/module.js';
import { termKey } from '../../parse/flat/term.js';
import { type Token, tokenize, type Warn } from '../../parse/syntax/lexer.js';
import {
  type Command,
  type ParsedTerm,
  type Question,
  questionAskedBy,
  type Start,
  type TimeOptions,
} from '../script/command.js';
import { Context } from '../script/context.js';
import { readGround, readLtlFormula } from '../script/phrases.js';
import type { Script } from '../script/script.js';
import { readTimeBound, readTimedState, samplingIn } from '../script/timed-phrases.js';

export interface Overrides {
  /** The initial state, in place of that of the file's commands. */
  readonly init?: string;
  /** Explore only up to this elapsed time. */
  readonly timeBound?: string;
}

export interface QuestionOptions extends Overrides {
  /** Formulas to check in place of the file's commands. */
  readonly ltl?: string | readonly string[];
  /** Also check that every reachable state has a successor. */
  readonly deadlock?: boolean;
}

/** The value of an option, ready to be parsed. An error in it is shown under the option's name. */
interface OptionTokens {
  readonly tokens: readonly Token[];
  readonly location: Location;
}

const MAX_STARTS_LISTED = 5;

export function questionsOf(
  script: Script,
  commands: readonly Command[],
  options: QuestionOptions,
  warn: Warn,
): Question[] {
  const formulas = [options.ltl ?? []].flat();
  const questions =
    formulas.length > 0
      ? formulaQuestions(defaultStart(script, commands, options), formulas)
      : fileQuestions(commands, options, warn);
  if (options.deadlock) {
    const starts = questions.length > 0 ? distinctStarts(questions) : [defaultStart(script, commands, options)];
    for (const start of starts) questions.push({ ...start, name: 'no-deadlock', property: { type: 'no-deadlock' } });
  }
  if (questions.length === 0) {
    const withOptions = `Give ${optionName('init')} and ${optionName('ltl')}`;
    throw new InputError(
      'there is nothing to check: the file has no model-checking command',
      undefined,
      `${withOptions}, or add \`red modelCheck(...) .\` or \`(mc ... .)\` to the file.`,
    );
  }
  return questions;
}

/** A start in the file's last module, for work that none of the file's commands asks for. */
export function defaultStart(script: Script, commands: readonly Command[], overrides: Overrides): Start {
  const context = lastContext(script);
  const init = tokenizeOption('init', overrides.init ?? defaultInitialText(context, commands));
  const { location } = init;
  const time = context.isTimed
    ? { sampling: samplingIn(context, script.tickMode, location), clocked: false }
    : undefined;
  const start = { context, location, time, initial: readInitialState(context, time, init) };
  return withTimeBound(start, overrides.timeBound);
}

function formulaQuestions(start: Start, formulas: readonly string[]): Question[] {
  return formulas.map((text) => {
    const { tokens, location } = tokenizeOption('ltl', text);
    const formula = readLtlFormula(start.context, tokens, location);
    return { ...start, location, name: formula.text, property: { type: 'formula', formula: formula.term } };
  });
}

function fileQuestions(commands: readonly Command[], { init, timeBound }: Overrides, warn: Warn): Question[] {
  const questions = commands
    .flatMap((command) => questionAskedBy(command) ?? [])
    .map((question) => withTimeBound(withInitialState(question, init), timeBound));
  const others = commands.filter((command) => questionAskedBy(command) === undefined);
  if (others.length > 0 && questions.length > 0) {
    warn(
      `\`check\` leaves out ${others.length} other command(s) that give no verdict; \`railcheck run\` runs them`,
      others[0].location,
    );
  }
  return questions;
}

/** One start for each pair of a module and an initial term. */
function distinctStarts(starts: readonly Start[]): Start[] {
  const keyOf = ({ context, initial }: Start): string => `${context.module.name}\n${termKey(initial.term)}`;
  return [...new Map(starts.map((start) => [keyOf(start), start])).values()];
}

/** The file's last module. If it defines propositions but does not import the model checker, that is added to it. */
function lastContext(script: Script): Context {
  const { module } = script;
  if (module === undefined) throw new InputError('the file defines no module');
  const context = Context.of(module);
  if (context.signature.builtin('satisfies') === undefined) return context;
  const checker = script.catalogue.module(context.modelCheckerName);
  const hasChecker = context.signature.builtin('model-check') !== undefined;
  return hasChecker ? context : Context.of({ ...module, ...unite([module, checker]) });
}

/** The one state that the file's commands all start from. If there are no such commands, a constant `init` will do. */
function defaultInitialText(context: Context, commands: readonly Command[]): string {
  const starts = commands.flatMap((command) => startOfRun(command) ?? []);
  const texts = [...new Set(starts.map((start) => start.initial.text))];
  if (texts.length === 1) return texts[0];
  const hasConstant = context.signature.operators.some(({ name, arity }) => name === 'init' && arity === 0);
  if (texts.length === 0 && hasConstant) return 'init';

  const listed = texts.slice(0, MAX_STARTS_LISTED).join('; ');
  const hint = texts.length > 1 ? `The file's commands start from: ${listed}` : undefined;
  throw new InputError(`give the initial state with ${optionName('init')}`, undefined, hint);
}

/** The start of a command that checks, searches or rewrites. */
function startOfRun(command: Command): Start | undefined {
  return command.type === 'search' || command.type === 'rewrite' ? command : questionAskedBy(command);
}

function withInitialState(question: Question, text: string | undefined): Question {
  if (text === undefined) return question;
  return { ...question, initial: readInitialState(question.context, question.time, tokenizeOption('init', text)) };
}

function withTimeBound<Base extends Start>(start: Base, text: string | undefined): Base {
  if (text === undefined) return start;
  const { tokens, location } = tokenizeOption('timeBound', text);
  const latest = readTimeBound(start.context, '<=', tokens, location);
  if (start.time === undefined) {
    throw new InputError('`modelCheck` knows no time, so it cannot have a time bound', start.location);
  }
  return { ...start, time: { sampling: start.time.sampling, clocked: true, latest, text: `in time <= ${text}` } };
}

/** If the text can be read in several kinds, that of the sort State is preferred. */
function readInitialState(context: Context, time: TimeOptions | undefined, init: OptionTokens): ParsedTerm {
  const { tokens, location } = init;
  const stateKind = context.signature.builtin('satisfies')?.domain[0];
  const kinds = stateKind !== undefined && context.parser.isTerm(tokens, stateKind) ? [stateKind] : [];
  return time === undefined
    ? readGround(context, tokens, location, ...kinds)
    : readTimedState(context, tokens, location);
}

function tokenizeOption(option: keyof QuestionOptions, text: string): OptionTokens {
  const source = sourceText(optionName(option), text);
  return { tokens: tokenize(source), location: { source, offset: 0 } };
}
