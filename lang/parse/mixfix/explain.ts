// Says why tokens have no parse, or more than one.

import { InputError } from '../../../io/diagnostic.js';
import { nearestName } from '../../../io/spelling.js';
import { abridge } from '../../../io/text.js';
import { referenceKey } from '../flat/term.js';
import { bracketChange } from '../syntax/cursor.js';
import { endOf, isPunctuation, textOf, type Token } from '../syntax/lexer.js';
import { readLiteral } from '../syntax/literals.js';
import { nodesOf } from '../syntax/tree.js';
import { type Chart, childrenOf, historyOf, type Input, type Phrase } from './chart.js';
import type { Grammar, Production } from './grammar.js';

const MODULE_OF_LITERALS = { integer: 'NAT or INT', float: 'FLOAT', string: 'STRING', qid: 'QID' };

export interface Attempt {
  readonly grammar: Grammar;
  readonly variables: ReadonlyMap<string, string>;
  readonly tokens: readonly Token[];
  readonly input: Input;
  readonly goals: readonly Production[];
}

export function unknownWord({ grammar, variables, tokens, input, goals }: Attempt): InputError | undefined {
  const keywords = new Set(goals.flatMap((goal) => goal.parts));
  for (let position = 0; position < tokens.length; position++) {
    const token = tokens[position];
    const lengths = input.leavesAt(position).map((leaf) => leaf.length);
    position += Math.max(1, ...lengths) - 1;
    const { text } = token;
    if (
      lengths.length > 0 ||
      isPunctuation(text) ||
      grammar.words.has(text) ||
      keywords.has(text) ||
      input.productionsAt(position).length > 0
    )
      continue;
    const literal = readLiteral(text);
    if (literal !== undefined && !text.endsWith('.')) {
      return new InputError(
        `\`${abridge(text, 40)}\` is not a value that this module knows`,
        token,
        `Import ${MODULE_OF_LITERALS[literal.family]}.`,
      );
    }
    const [, name, sort] = /^(.+):([^:]+)$/.exec(text) ?? [];
    const sortNames = grammar.signature.sorts.all.map((each) => each.name);
    const nearest =
      name === undefined ? nearestName(text, [...grammar.words, ...variables.keys()]) : nearestName(sort, sortNames);
    const message =
      name === undefined
        ? `\`${abridge(text, 40)}\` is not a declared operator or variable`
        : `there is no sort \`${sort}\``;
    return new InputError(
      message,
      token,
      spacingHint(text, grammar, variables) ?? (nearest && `Did you mean \`${nearest}\`?`),
    );
  }
  return undefined;
}

function spacingHint(text: string, grammar: Grammar, variables: ReadonlyMap<string, string>): string | undefined {
  const pieces = text.match(/[\w']+|[^\w']+/g) ?? [];
  const isKnown = (piece: string): boolean => grammar.words.has(piece) || variables.has(piece) || /^\d+$/.test(piece);
  return pieces.length > 1 && pieces.every(isKnown)
    ? `Did you mean \`${pieces.join(' ')}\`? Only brackets and commas need no spaces.`
    : undefined;
}

export function unbalancedBracket(tokens: readonly Token[]): InputError | undefined {
  const open: Token[] = [];
  for (const token of tokens) {
    if (token.text !== '(' && token.text !== ')') continue;
    if (bracketChange(token) > 0) open.push(token);
    else if (open.pop() === undefined) return new InputError('this `)` closes nothing', token);
  }
  return open.length > 0 ? new InputError('this `(` is never closed', open.at(-1)) : undefined;
}

export function noParse({ tokens }: Attempt, { reached, open }: Chart): InputError {
  const innermost = open.filter(
    ({ production, dot }) => production.operator !== undefined && dot < production.parts.length,
  );
  const latest = Math.max(...innermost.map((item) => item.start));
  const operators = new Set(
    innermost.filter((item) => item.start === latest).flatMap((item) => item.production.operator ?? []),
  );
  const declarations = [...operators].slice(0, 3).map((operator) => `  op ${referenceKey(operator.reference)}`);
  const hint =
    declarations.length > 0
      ? ['Are brackets missing? If not, check the number and the sorts of the arguments of', ...declarations].join('\n')
      : undefined;
  if (reached === tokens.length)
    return new InputError('this stops before it is complete', endOf(tokens[reached - 1]), hint);
  return new InputError(`\`${abridge(tokens[reached].text, 40)}\` does not fit here`, tokens[reached], hint);
}

/** The error for the first stretch of a parse that can be read in two ways, if there is one. */
export function ambiguity({ grammar, tokens }: Attempt, parses: readonly Phrase[]): InputError | undefined {
  const rivals =
    parses.length > 1
      ? parses
      : nodesOf(parses[0], childrenOf)
          .map(twoReadings)
          .find((each) => each !== undefined);
  if (rivals === undefined) return undefined;
  let [first, second] = rivals;
  // Narrow down to the part in which they differ.
  for (
    let [left, right] = [childrenOf(first), childrenOf(second)];
    left.length === right.length;
    [left, right] = [childrenOf(first), childrenOf(second)]
  ) {
    const differing = left.flatMap((child, i) => (child === right[i] ? [] : [[child, right[i]]]));
    if (differing.length !== 1 || first.item?.production.operator !== second.item?.production.operator) break;
    [first, second] = differing[0];
  }
  const show = (phrase: Phrase): string => {
    const kind = grammar.signature.sorts.kinds[(phrase.symbol < 0 ? childrenOf(phrase)[0] : phrase).symbol];
    const role =
      phrase.value !== undefined && 'type' in phrase.value && phrase.value.type === 'variable' ? 'a variable ' : '';
    return `  ${abridge(bracketed(phrase, tokens, 0), 300)}${kind === undefined ? '' : `    (${role}of kind ${kind.name})`}`;
  };
  const hint = [show(first), show(second), 'Add brackets, or say which sort is meant: (term).Sort'].join('\n');
  return new InputError('this can be read in two ways', tokens[first.start], hint);
}

function twoReadings(phrase: Phrase): Phrase[] | undefined {
  if (phrase.rival !== undefined) return [phrase, phrase.rival];
  const history = historyOf(phrase.item);
  const fork = history.findIndex((item) => item.rival !== undefined);
  if (fork === -1) return undefined;
  return [
    phrase,
    {
      ...phrase,
      item: history.slice(fork + 1).reduce((previous, item) => ({ ...item, previous }), history[fork].rival),
    },
  ];
}

/** The phrase with brackets round each of its mixfix parts. */
function bracketed(phrase: Phrase, tokens: readonly Token[], depth: number): string {
  if (phrase.item === undefined || depth > 20) return textOf(tokens.slice(phrase.start, phrase.end));
  const pieces: string[] = [];
  let position = phrase.start;
  for (const child of childrenOf(phrase)) {
    const text = bracketed(child, tokens, depth + 1);
    pieces.push(textOf(tokens.slice(position, child.start)), child.precedence > 0 ? `(${text})` : text);
    position = child.end;
  }
  pieces.push(textOf(tokens.slice(position, phrase.end)));
  return pieces
    .filter((piece) => piece !== '')
    .join(' ')
    .replace(/\( /g, '(')
    .replace(/ ([),])/g, '$1');
}
