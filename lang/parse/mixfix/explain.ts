// Says why tokens have no parse. Each function here looks for one cause, and gives the error if it finds it.

import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import { abridge } from '../../../io/text.js';
import { referenceKey } from '../flat/term.js';
import type { Operator } from '../signature/operator.js';
import { endOf, isPunctuation, type Token } from '../syntax/lexer.js';
import { readLiteral } from '../syntax/literals.js';
import type { Chart, ChartInput, EarleyItem } from './chart.js';
import type { Grammar } from './grammar.js';
import type { Production } from './production.js';

/** The module of the prelude that brings each family of literals. */
const MODULE_OF_LITERALS = { integer: 'NAT or INT', float: 'FLOAT', string: 'STRING', qid: 'QID' };

const MAX_OPERATORS_IN_HINT = 3;

/** One run of the parser: what it was given, and what came of it. */
export interface ParseAttempt {
  readonly grammar: Grammar;
  readonly variables: ReadonlyMap<string, string>;
  readonly tokens: readonly Token[];
  readonly input: ChartInput;
  readonly goals: readonly Production[];
  readonly chart: Chart;
}

/** The error for the first token that means nothing in the module, wherever it might stand. */
export function unknownWord(attempt: ParseAttempt): InputError | undefined {
  const { grammar, tokens, input, goals } = attempt;
  const goalParts = new Set(goals.flatMap((goal) => goal.parts));
  let position = 0;
  while (position < tokens.length) {
    const { text } = tokens[position];
    const leaves = input.leavesAt(position);
    const isKnown =
      leaves.length > 0 ||
      isPunctuation(text) ||
      grammar.words.has(text) ||
      goalParts.has(text) ||
      input.productionsAt(position).length > 0;
    if (!isKnown) return unknownWordError(tokens[position], attempt);
    position += Math.max(1, ...leaves.map((leaf) => leaf.length));
  }
  return undefined;
}

function unknownWordError(token: Token, attempt: ParseAttempt): InputError {
  const { grammar, variables } = attempt;
  const { text } = token;
  const literal = readLiteral(text);
  // `1.` reads as a float, but is more likely a number with a full stop stuck to it.
  if (literal !== undefined && !text.endsWith('.')) {
    const hint = `Import ${MODULE_OF_LITERALS[literal.family]}.`;
    return new InputError(`\`${abridge(text, 40)}\` is not a value that this module knows`, token, hint);
  }
  const sortOfVariable = /^.+:([^:]+)$/.exec(text)?.[1];
  if (sortOfVariable !== undefined) {
    const sortNames = grammar.signature.sorts.all.map((sort) => sort.name);
    const hint = spacingHint(text, attempt) ?? didYouMean(sortOfVariable, sortNames);
    return new InputError(`there is no sort \`${sortOfVariable}\``, token, hint);
  }
  const hint = spacingHint(text, attempt) ?? didYouMean(text, [...grammar.words, ...variables.keys()]);
  return new InputError(`\`${abridge(text, 40)}\` is not a declared operator or variable`, token, hint);
}

/** Suggests `N + 1` for `N+1`, if all the pieces are known. */
function spacingHint(text: string, { grammar, variables }: ParseAttempt): string | undefined {
  const pieces = text.match(/[\w']+|[^\w']+/g) ?? [];
  const isKnown = (piece: string): boolean => grammar.words.has(piece) || variables.has(piece) || /^\d+$/.test(piece);
  if (pieces.length <= 1 || !pieces.every(isKnown)) return undefined;
  return `Did you mean \`${pieces.join(' ')}\`? Only brackets and commas need no spaces.`;
}

/** The error for a round bracket with no partner. Other brackets are words of operators, and need not pair up. */
export function unbalancedBracket(tokens: readonly Token[]): InputError | undefined {
  const open: Token[] = [];
  for (const token of tokens) {
    if (token.text === '(') {
      open.push(token);
    } else if (token.text === ')') {
      if (open.length === 0) return new InputError('this `)` closes nothing', token);
      open.pop();
    }
  }
  return open.length > 0 ? new InputError('this `(` is never closed', open.at(-1)) : undefined;
}

/** The error when no better cause is known. It points at where the parser stopped, and shows what it was reading. */
export function noParse({ tokens, chart: { reached, open } }: ParseAttempt): InputError {
  const hint = declarationsHint(innermostOperators(open));
  if (reached === tokens.length) {
    return new InputError('this stops before it is complete', endOf(tokens[reached - 1]), hint);
  }
  return new InputError(`\`${abridge(tokens[reached].text, 40)}\` does not fit here`, tokens[reached], hint);
}

/** Of the operators whose terms are unfinished, those that started last. */
function innermostOperators(open: readonly EarleyItem[]): Operator[] {
  const unfinished = open.filter(
    ({ production, dot }) => production.operator !== undefined && dot < production.parts.length,
  );
  const latestStart = Math.max(...unfinished.map((item) => item.start));
  const innermost = unfinished.filter((item) => item.start === latestStart);
  return [...new Set(innermost.flatMap((item) => item.production.operator ?? []))];
}

function declarationsHint(operators: readonly Operator[]): string | undefined {
  if (operators.length === 0) return undefined;
  const lines = operators.slice(0, MAX_OPERATORS_IN_HINT).map(({ reference }) => `  op ${referenceKey(reference)}`);
  return ['Are brackets missing? If not, check the number and the sorts of the arguments of', ...lines].join('\n');
}
