// Finds the variables of a statement or a search goal that are used before anything gives them a value.

import { InputError } from '../../../io/diagnostic.js';
import { type Fragment, type Term, type TermVariable, variableKey, variablesInTerm } from '../flat/term.js';
import type { Token } from '../syntax/lexer.js';

/**
 * The variables that are used before a pattern binds them, each once. The order is that of execution: the patterns
 * are matched, the condition is tried from left to right, and then the results are built.
 */
export function unboundVariables(
  patterns: readonly Term[],
  condition: readonly Fragment[],
  results: readonly Term[],
): TermVariable[] {
  const bound = new Set<string>();
  const unbound = new Map<string, TermVariable>();
  const bind = (term: Term): void => {
    for (const variable of variablesInTerm(term)) bound.add(variableKey(variable));
  };
  const use = (term: Term): void => {
    for (const variable of variablesInTerm(term)) {
      const key = variableKey(variable);
      if (!bound.has(key)) unbound.set(key, variable);
    }
  };

  patterns.forEach(bind);
  for (const fragment of condition) {
    switch (fragment.type) {
      case 'equal':
        use(fragment.left);
        use(fragment.right);
        break;
      case 'match':
        use(fragment.right);
        bind(fragment.left);
        break;
      case 'rewrite':
        use(fragment.left);
        bind(fragment.right);
        break;
      case 'sort':
        use(fragment.left);
        break;
    }
  }
  results.forEach(use);
  return [...unbound.values()];
}

/** The error for an unbound variable. It points at the first of the tokens that names the variable. */
export function unboundError(variable: TermVariable, tokens: readonly Token[]): InputError {
  const token = tokens.find(({ text }) => text === variable.name || text.startsWith(`${variable.name}:`));
  const hint = 'Bind it on the left side or with `:=` in the condition, or mark the statement `[nonexec]`.';
  return new InputError(
    `the variable \`${variable.name}\` is used before anything gives it a value`,
    token ?? tokens[0],
    hint,
  );
}
