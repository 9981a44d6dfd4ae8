// The keywords of the language, and the errors for a word that stands where a keyword should. The keywords of Maude
// features that railcheck lacks are listed too, so that the error can name the feature.

import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import { abridge, type Location } from '../../../io/text.js';
import type { Token } from './lexer.js';

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** Each keyword that opens a module, a theory or a view, and the one that closes it. */
export const CLOSING_KEYWORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    fmod: 'endfm',
    mod: 'endm',
    omod: 'endom',
    tmod: 'endtm',
    tomod: 'endtom',
    fth: 'endfth',
    th: 'endth',
    oth: 'endoth',
    tth: 'endtth',
    toth: 'endtoth',
    view: 'endv',
  }),
);

/** The keywords that close a module, a theory or a view. */
export const CLOSERS: ReadonlySet<string> = new Set(CLOSING_KEYWORDS.values());

export const IMPORT_KEYWORDS = words('protecting pr extending ex including inc generated-by gb');

/** The keywords that start a sentence inside a module, a theory or a view. */
export const STATEMENT_KEYWORDS = words(`
  ${[...IMPORT_KEYWORDS].join(' ')} sort sorts subsort subsorts op ops var vars class subclass subclasses msg msgs
  eq ceq cq mb cmb rl crl attr`);

export const COMMAND_KEYWORDS = words(`
  reduce red rewrite rew frewrite frew continue cont search match xmatch parse select show set do trace break print
  trew tfrew tsearch utsearch find check mc`);

/** Commands that take the rest of their line, with no full stop. */
export const LOAD_KEYWORDS = words('load sload in');

export const QUIT_KEYWORDS = words('quit q');

/** The features of Maude that are not supported, each with its keywords. */
const MISSING_FEATURES: Readonly<Record<string, string>> = {
  'the strategy language': 'smod sth strat strats sd csd srewrite srew dsrewrite dsrew',
  unification: 'unify irredundant irred variant filtered get',
  narrowing: 'vu-narrow fvu-narrow narrow',
  'external objects': 'erewrite erew loop',
  'SMT solving': 'smt-search',
  reflection: 'down',
  "Maude's debugger": 'debug resume abort step where',
  'the shell commands of Maude': 'cd ls ll pwd pushd popd',
  'reduction with other sharing': 'creduce cred sreduce sred',
};

/** The error for something that needs a feature which is not supported. */
export function unsupported(what: string, feature: string, location?: Location): InputError {
  return new InputError(`\`${what}\` needs ${feature}, which railcheck does not support`, location);
}

/** The error for a token that should have been one of the `known` keywords. */
export function unknownKeyword(token: Token, expected: string, known: Iterable<string>): InputError {
  for (const [feature, keywords] of Object.entries(MISSING_FEATURES)) {
    if (words(keywords).has(token.text)) return unsupported(token.text, feature, token);
  }
  const message = `expected ${expected}, but found \`${abridge(token.text, 40)}\``;
  return new InputError(message, token, didYouMean(token.text, known));
}
