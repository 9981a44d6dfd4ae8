// Reads an equation, a membership or a rule, and checks that it can be executed.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { type Statement, termsOf } from '../flat/module.js';
import { depthOf, type Term } from '../flat/term.js';
import type { TermParser } from '../mixfix/term-parser.js';
import type { Signature } from '../signature/signature.js';
import { blamingBoundary } from '../syntax/boundaries.js';
import { MAX_NESTING } from '../syntax/cursor.js';
import type { Sentence } from '../syntax/items.js';
import { textOf } from '../syntax/lexer.js';
import { splitStatement, type StatementParts } from '../syntax/statement-attributes.js';
import { unboundError, unboundVariables } from './bindings.js';
import { completeStatement } from './objects.js';
import { sampledVariable } from './tick-rules.js';

/** Statements and patterns are compiled by recursion. The terms in commands are not, and may be far deeper. */
const MAX_TERM_DEPTH = 2 * MAX_NESTING;

export function readStatement(
  sentence: Sentence,
  parser: TermParser,
  { inTheory, objectOriented }: { inTheory: boolean; objectOriented: boolean },
): Statement {
  const parts = blamingBoundary(sentence, () => splitStatement(sentence.tokens));
  const written = blamingBoundary(sentence, () => parseStatement(sentence, parts, parser, inTheory));
  checkForm(written);
  const statement = objectOriented && !parts.verbatim ? completeStatement(written, parser.signature) : written;
  return checkBindings(statement, sentence, parser.signature);
}

function parseStatement(sentence: Sentence, parts: StatementParts, parser: TermParser, inTheory: boolean): Statement {
  const { keyword, tokens } = sentence;
  const { body, label, owise, nonexec } = parts;
  const common = { label, owise, nonexec, location: keyword, inTheory, text: `${textOf([keyword, ...tokens])} .` };
  const conditional = keyword.text.startsWith('c');
  switch (keyword.text) {
    case 'mb':
    case 'cmb':
      return { ...common, type: 'membership', ...parser.membership(body, keyword, conditional) };
    case 'rl':
    case 'crl':
      return { ...common, type: 'rule', ...parser.pair(body, keyword, '=>', conditional) };
    default:
      return { ...common, type: 'equation', ...parser.pair(body, keyword, '=', conditional) };
  }
}

function checkForm(statement: Statement): void {
  const { type, owise, condition, location } = statement;
  checkDepth(termsOf(statement), location);
  if (owise && type !== 'equation') throw new InputError('only an equation can be `owise`', location);
  if (type !== 'rule' && condition.some((fragment) => fragment.type === 'rewrite')) {
    throw new InputError('only a rule can have a rewrite in its condition', location);
  }
}

export function checkDepth(terms: readonly Term[], location: Location): void {
  if (terms.some((term) => depthOf(term) > MAX_TERM_DEPTH)) {
    throw new InputError(`a term in a statement or a pattern may be at most ${MAX_TERM_DEPTH} deep`, location);
  }
}

/**
 * An executable statement must bind each variable before it uses it. The exception is a tick rule whose duration is
 * left to time sampling. That is given back marked `nonexec`, as only the timed commands can apply it.
 */
function checkBindings(statement: Statement, { keyword, tokens }: Sentence, signature: Signature): Statement {
  if (statement.nonexec) return statement;
  const results = statement.type === 'membership' ? [] : [statement.right];
  const unbound = unboundVariables([statement.left], statement.condition, results);
  if (unbound.length === 0) return statement;
  if (sampledVariable(statement, signature) !== undefined) return { ...statement, nonexec: true };
  throw unboundError(unbound[0], [keyword, ...tokens]);
}
