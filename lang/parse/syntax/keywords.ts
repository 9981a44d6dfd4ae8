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

export const CLOSERS: ReadonlySet<string> = new Set(CLOSING_KEYWORDS.values());

export const IMPORT_KEYWORDS = words('protecting pr extending ex including inc generated-by gb');

export const STATEMENT_KEYWORDS = words(`
  ${[...IMPORT_KEYWORDS].join(' ')} sort sorts subsort subsorts op ops var vars class subclass subclasses msg msgs
  eq ceq cq mb cmb rl crl attr`);

export const COMMAND_KEYWORDS = words(`
  reduce red rewrite rew frewrite frew continue cont search match xmatch parse select show set do trace break print
  trew tfrew tsearch utsearch find check mc`);

/** Commands that take the rest of their line, with no full stop. */
export const LOAD_KEYWORDS = words('load sload in');

export const QUIT_KEYWORDS = words('quit q');

const FEATURES: Readonly<Record<string, string>> = {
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

export function unsupported(what: string, feature: string, location?: Location): InputError {
  return new InputError(`\`${what}\` needs ${feature}, which railcheck does not support`, location);
}

export function unknownKeyword(token: Token, expected: string, known: Iterable<string>): InputError {
  const feature = Object.keys(FEATURES).find((each) => FEATURES[each].split(' ').includes(token.text));
  if (feature !== undefined) return unsupported(token.text, feature, token);
  const message = `expected ${expected}, but found \`${abridge(token.text, 40)}\``;
  return new InputError(message, token, didYouMean(token.text, known));
}
