// Finds out whether a term can be read in two ways. If it can, the error shows the smallest part in which the two
// readings differ, with brackets that make the difference plain.

import { InputError } from '../../../io/diagnostic.js';
import { abridge } from '../../../io/text.js';
import { textOf, type Token } from '../syntax/lexer.js';
import { nodesOf } from '../syntax/tree.js';
import { childrenOf, GOAL, historyOf, type Phrase } from './chart.js';
import type { ParseAttempt } from './explain.js';
import { isTermValue } from './production.js';

/** Deeper parts of a reading are shown as they were written. */
const MAX_BRACKETED_DEPTH = 20;
const MAX_SHOWN_CHARACTERS = 300;

interface TwoReadings {
  readonly first: Phrase;
  readonly second: Phrase;
}

/** The error for the first stretch that can be read in two ways, if there is one. The attempt must have a parse. */
export function ambiguity(attempt: ParseAttempt): InputError | undefined {
  const readings = findTwoReadings(attempt.chart.parses);
  if (readings === undefined) return undefined;
  const { first, second } = narrowDown(readings);
  const advice = 'Add brackets, or say which sort is meant: (term).Sort';
  const hint = [describe(first, attempt), describe(second, attempt), advice].join('\n');
  return new InputError('this can be read in two ways', attempt.tokens[first.start], hint);
}

function findTwoReadings(parses: readonly Phrase[]): TwoReadings | undefined {
  if (parses.length > 1) return { first: parses[0], second: parses[1] };
  for (const phrase of nodesOf(parses[0], childrenOf)) {
    const second = otherReading(phrase);
    if (second !== undefined) return { first: phrase, second };
  }
  return undefined;
}

/** The phrase's rival, or else the phrase as it would be if one of its items were replaced by that item's rival. */
function otherReading(phrase: Phrase): Phrase | undefined {
  if (phrase.rival !== undefined) return phrase.rival;
  const history = historyOf(phrase.item);
  const fork = history.findIndex((item) => item.rival !== undefined);
  if (fork === -1) return undefined;
  let item = history[fork].rival;
  for (const later of history.slice(fork + 1)) item = { ...later, previous: item };
  return { ...phrase, item };
}

/** Goes down into both readings for as long as they have the same operator and differ in only one argument. */
function narrowDown(readings: TwoReadings): TwoReadings {
  let { first, second } = readings;
  while (first.item?.production.operator === second.item?.production.operator) {
    const firstChildren = childrenOf(first);
    const secondChildren = childrenOf(second);
    if (firstChildren.length !== secondChildren.length) break;
    const differing = [...firstChildren.keys()].filter((index) => firstChildren[index] !== secondChildren[index]);
    if (differing.length !== 1) break;
    first = firstChildren[differing[0]];
    second = secondChildren[differing[0]];
  }
  return { first, second };
}

/** One line of the hint. It gives the kind too, since two readings may differ in nothing else. */
function describe(phrase: Phrase, { grammar, tokens }: ParseAttempt): string {
  const text = abridge(withBrackets(phrase, tokens, 0), MAX_SHOWN_CHARACTERS);
  const term = phrase.symbol === GOAL ? childrenOf(phrase)[0] : phrase;
  const kind = grammar.kindOfSymbol(term.symbol);
  if (kind === undefined) return `  ${text}`;
  const { value } = phrase;
  const isVariable = value !== undefined && isTermValue(value) && value.type === 'variable';
  return `  ${text}    (${isVariable ? 'a variable ' : ''}of kind ${kind.name})`;
}

/** The text of a phrase, with brackets round each of its mixfix parts. */
function withBrackets(phrase: Phrase, tokens: readonly Token[], depth: number): string {
  if (phrase.item === undefined || depth > MAX_BRACKETED_DEPTH) return textOf(tokens.slice(phrase.start, phrase.end));
  const pieces: string[] = [];
  let position = phrase.start;
  for (const child of childrenOf(phrase)) {
    const wordsBefore = textOf(tokens.slice(position, child.start));
    const text = withBrackets(child, tokens, depth + 1);
    pieces.push(wordsBefore, child.precedence > 0 ? `(${text})` : text);
    position = child.end;
  }
  pieces.push(textOf(tokens.slice(position, phrase.end)));
  const spaced = pieces.filter((piece) => piece !== '').join(' ');
  return spaced.replace(/\( /g, '(').replace(/ ([),])/g, '$1');
}
