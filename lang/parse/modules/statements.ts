import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { type Statement, termsOf } from '../flat/module.js';
import { depthOf, type Fragment, type Term, type Variable, variableKey, variablesOf } from '../flat/term.js';
import type { TermParser } from '../mixfix/term-parser.js';
import type { Signature } from '../signature/signature.js';
import { splitStatement } from '../syntax/attributes.js';
import { blamingBoundary } from '../syntax/boundaries.js';
import { MAXIMUM_NESTING } from '../syntax/cursor.js';
import type { Sentence } from '../syntax/items.js';
import { textOf, type Token } from '../syntax/lexer.js';
import { completeStatement } from './objects.js';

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
    const [left, right, condition] = parser.pair(body, keyword, type === 'rule' ? '=>' : '=', conditional);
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
  if (terms.some((term) => depthOf(term) > 2 * MAXIMUM_NESTING)) {
    throw new InputError(`a term in a statement or a pattern may be at most ${2 * MAXIMUM_NESTING} deep`, location);
  }
}

export function unboundError(variable: Variable, tokens: readonly Token[]): InputError {
  const token = tokens.find(({ text }) => text === variable.name || text.startsWith(`${variable.name}:`));
  const hint = 'Bind it on the left side or with `:=` in the condition, or mark the statement `[nonexec]`.';
  return new InputError(
    `the variable \`${variable.name}\` is used before anything gives it a value`,
    token ?? tokens[0],
    hint,
  );
}

/** The variables that are used before a pattern binds them, each once. */
export function unboundVariables(
  patterns: readonly Term[],
  condition: readonly Fragment[],
  results: readonly Term[],
): Variable[] {
  const bound = new Set<string>();
  const unbound = new Map<string, Variable>();
  const bind = (term: Term): void => variablesOf(term).forEach((variable) => bound.add(variableKey(variable)));
  const use = (term: Term): void => {
    for (const variable of variablesOf(term))
      if (!bound.has(variableKey(variable))) unbound.set(variableKey(variable), variable);
  };
  patterns.forEach(bind);
  for (const fragment of condition) {
    use(fragment.type === 'match' ? fragment.right : fragment.left);
    if (fragment.type === 'equal') use(fragment.right);
    else if (fragment.type === 'match') bind(fragment.left);
    else if (fragment.type === 'rewrite') bind(fragment.right);
  }
  results.forEach(use);
  return [...unbound.values()];
}

/** For a rule `{t} => {t'} in time u`: `{t'}` and `u`. */
export function tickParts(statement: Statement, signature: Signature): readonly Term[] | undefined {
  if (statement.type !== 'rule' || statement.right.type !== 'application') return undefined;
  return signature.resolve(statement.right.operator).builtin === 'in-time' ? statement.right.args : undefined;
}

/** The duration of a tick rule, if it is a variable that nothing binds and the only such variable. */
export function sampledVariable(statement: Statement, signature: Signature): Variable | undefined {
  const parts = tickParts(statement, signature);
  if (parts?.[1].type !== 'variable') return undefined;
  const unbound = unboundVariables([statement.left], statement.condition, parts);
  return unbound.length === 1 && variableKey(unbound[0]) === variableKey(parts[1]) ? parts[1] : undefined;
}
