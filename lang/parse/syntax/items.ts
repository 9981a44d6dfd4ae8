// What a file is made of, before any term in it is parsed: modules, views and commands, cut into sentences of tokens.

import type { Token } from './lexer.js';

/** A statement or a command: its keyword, and what stands between that and its full stop. */
export interface Sentence {
  readonly keyword: Token;
  readonly tokens: readonly Token[];
}

/** A module, a theory or a view. Its terms cannot be parsed until its operators are known. */
export interface Unit {
  readonly type: 'unit';
  readonly keyword: Token;
  readonly name: Token;
  /** The tokens between the name and `is`: any parameters, and for a view, `from THEORY to MODULE`. */
  readonly header: readonly Token[];
  readonly sentences: readonly Sentence[];
}

/** One thing at the top level of a file. */
export type Item =
  | Unit
  | ({ readonly type: 'command' } & Sentence)
  | { readonly type: 'load'; readonly keyword: Token; readonly path: string }
  | { readonly type: 'quit' };
