// What `check` and `simulate` are to work on: the file's own commands, as changed by the options.

import { InputError } from '../../../io/diagnostic.js';
import { type Location, sourceText } from '../../../io/text.js';
import { unite } from '../../parse/flat/module.js';
import { integerTerm, termKey } from '../../parse/flat/term.js';
import { type Token, tokenize, type Warn } from '../../parse/syntax/lexer.js';
import type { Command, Question, Start } from '../script/command.js';
import { Context } from '../script/context.js';
import { readFormula, readGround } from '../script/phrases.js';
import type { Script } from '../script/script.js';
import { readTimedState, readTimeLimit, samplingIn } from '../script/timed-commands.js';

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

function optionTokens(option: string, text: string): [Token[], Location] {
  const source = sourceText(`--${option}`, text);
  return [tokenize(source), { source, offset: 0 }];
}

function startKey({ context, initial }: Start): string {
  return `${context.module.name}\n${termKey(initial.term)}`;
}

/** The last module, with the model checker if it defines propositions but leaves that to a later module. */
function lastContext(script: Script): Context {
  const { module } = script;
  if (module === undefined) throw new InputError('the file defines no module');
  const context = Context.of(module);
  if (context.signature.builtin('satisfies') === undefined) return context;
  const checker = script.catalogue.module(context.isTimed ? 'TIMED-MODEL-CHECKER' : 'MODEL-CHECKER');
  return context.signature.builtin('model-check') === undefined
    ? Context.of({ ...module, ...unite([module, checker]) })
    : context;
}

function overridden<Base extends Start>(start: Base, { init, timeBound }: Overrides): Base {
  const { context } = start;
  let { initial, time } = start;
  if (init !== undefined) {
    const [tokens, place] = optionTokens('init', init);
    const kind = context.signature.builtin('satisfies')?.domain[0];
    const kinds = kind !== undefined && context.parser.isTerm(tokens, kind) ? [kind] : [];
    initial =
      time === undefined ? readGround(context, tokens, place, ...kinds) : readTimedState(context, tokens, place);
  }
  if (timeBound !== undefined) {
    const [tokens, place] = optionTokens('time-bound', timeBound);
    const latest = readTimeLimit(context, tokens, place);
    if (time === undefined)
      throw new InputError('`modelCheck` knows no time, so it cannot have a time bound', start.location);
    time = { sampling: time.sampling, clocked: true, latest, text: `in time <= ${timeBound}` };
  }
  return { ...start, initial, time };
}

/** A start in the last module: from `--init`, or else from the file's commands, or else from a constant `init`. */
export function defaultStart(script: Script, commands: readonly Command[], overrides: Overrides): Start {
  const context = lastContext(script);
  const written = commands.flatMap((command): Start | Start[] =>
    'question' in command
      ? (command.question ?? [])
      : 'arrow' in command || command.type === 'rewrite'
        ? [command]
        : [],
  );
  const texts = [...new Set(written.map((start) => start.initial.text))];
  const hasConstant = context.signature.operators.some(({ name, arity }) => name === 'init' && arity === 0);
  const init =
    overrides.init ?? (texts.length === 1 ? texts[0] : hasConstant && texts.length === 0 ? 'init' : undefined);
  if (init === undefined) {
    const hint = texts.length > 1 ? `The file's commands start from: ${texts.slice(0, 5).join('; ')}` : undefined;
    throw new InputError('give the initial state with --init', undefined, hint);
  }
  const [, location] = optionTokens('init', init);
  const time = context.isTimed
    ? { sampling: samplingIn(context, script.tickMode, location), clocked: false }
    : undefined;
  return overridden({ context, location, time, initial: { term: integerTerm(0n), text: '' } }, { ...overrides, init });
}

export function questionsOf(
  script: Script,
  commands: readonly Command[],
  options: QuestionOptions,
  warn: Warn,
): Question[] {
  const formulas = [options.ltl ?? []].flat();
  const own = commands.flatMap((command) => ('question' in command ? (command.question ?? []) : []));
  let questions: Question[];
  if (formulas.length > 0) {
    const start = defaultStart(script, commands, options);
    questions = formulas.map((text) => {
      const [tokens, location] = optionTokens('ltl', text);
      const { term, text: name } = readFormula(start.context, tokens, location);
      return { ...start, location, name, claim: { type: 'formula', formula: term } };
    });
  } else {
    questions = own.map((question) => overridden(question, options));
    const others = commands.filter((command) => !('question' in command && command.question));
    if (others.length > 0 && own.length > 0)
      warn(
        `\`check\` leaves out ${others.length} other command(s) that give no verdict; \`railcheck run\` runs them`,
        others[0].location,
      );
  }
  if (options.deadlock) {
    const starts =
      questions.length > 0
        ? [...new Map(questions.map((question) => [startKey(question), question])).values()]
        : [defaultStart(script, commands, options)];
    questions.push(
      ...starts.map((start): Question => ({ ...start, name: 'no-deadlock', claim: { type: 'no-deadlock' } })),
    );
  }
  if (questions.length === 0) {
    throw new InputError(
      'there is nothing to check: the file has no model-checking command',
      undefined,
      'Give --init and --ltl, or add `red modelCheck(...) .` or `(mc ... .)` to the file.',
    );
  }
  return questions;
}
