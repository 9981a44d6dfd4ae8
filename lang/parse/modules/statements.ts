import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { type Statement, termsOf } from '../flat/module.js';
import { depthOf, type Term } from '../flat/term.js';
import type { TermParser } from '../mixfix/term-parser.js';
import { splitStatement } from '../syntax/attributes.js';
import { blamingBoundary } from '../syntax/boundaries.js';
import { MAX_NESTING } from '../syntax/cursor.js';
import type { Sentence } from '../syntax/items.js';
import { textOf } from '../syntax/lexer.js';
import { unboundError, unboundVariables } from './bindings.js';
import { completeStatement } from './objects.js';
import { sampledVariable } from './tick-rules.js';

/** Parses an equation, a membership or a rule. */
export function readStatement(
  sentence: Sentence,
  parser: TermParser,
  context: { inTheory: boolean; objectOriented: boolean },
): Statement {
  const { keyword, tokens } = sentence;
  const conditional = keyword.text.startsWith('c');
  const type = keyword.text.endsWith('q') ? 'equation' : keyword.text.endsWith('rl') ? 'rule' : 'membership';
  const { body, verbatim, ...attributes } = blamingBoundary(sentence, () => splitStatement(tokens));
  const base = {
    ...attributes,
    location: keyword,
    inTheory: context.inTheory,
    text: `${textOf([keyword, ...tokens])} .`,
  };
  const written = blamingBoundary(sentence, (): Statement => {
    if (type === 'membership') {
      const [left, sort, condition] = parser.membership(body, keyword, conditional);
      return { ...base, type, left, sort, condition };
    }
    const { left, right, condition } = parser.pair(body, keyword, type === 'rule' ? '=>' : '=', conditional);
    return { ...base, type, left, right, condition };
  });
  checkDepth(termsOf(written), keyword);
  if (written.owise && type !== 'equation') throw new InputError('only an equation can be `owise`', keyword);
  if (type !== 'rule' && written.condition.some((fragment) => fragment.type === 'rewrite')) {
    throw new InputError('only a rule can have a rewrite in its condition', keyword);
  }
  const statement = context.objectOriented && !verbatim ? completeStatement(written, parser.signature) : written;
  if (statement.nonexec) return statement;
  const results = statement.type === 'membership' ? [] : [statement.right];
  const unbound = unboundVariables([statement.left], statement.condition, results);
  if (unbound.length === 0) return statement;
  if (sampledVariable(statement, parser.signature) !== undefined) return { ...statement, nonexec: true };
  throw unboundError(unbound[0], [keyword, ...tokens]);
}

export function checkDepth(terms: readonly Term[], location: Location): void {
  if (terms.some((term) => depthOf(term) > 2 * MAX_NESTING)) {
    throw new InputError(`a term in a statement or a pattern may be at most ${2 * MAX_NESTING} deep`, location);
  }
}
