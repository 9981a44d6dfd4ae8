// What the words in a variable's name commonly mean in signalling: the names of British relays, and plain English.

import type { ElementKind, RailwayRole } from '../roles.js';
import type { VariableClass } from './candidates.js';

export interface Meaning {
  readonly role: RailwayRole;
  readonly isNegated: boolean;
  /** Whether the variable should have the role only if no better one does, as a lock relay may stand in for a call. */
  readonly isWeak: boolean;
}

/** The words that give a variable a role. Those after `!` negate it, and those after `?` are weak. */
type Sense = readonly [role: RailwayRole, words: string];

interface Lexicon {
  /** The first that has a word of the name gives its meaning. */
  readonly senses: readonly Sense[];
  /** A name with one of these words has none of the senses. */
  readonly vetoes?: string;
}

const NORMAL = 'normal norm nrm nor n';
const REVERSE = 'reverse reversed rev rvs r';
const DETECTION = 'det detect detected detection ind indication fb feedback';
const COMMAND = 'cmd command call drive motor move throw';
const BUTTON = 'request req pb button btn push select';
const CLEAR = 'hr green proceed yellow ?dr ?hhr ?clear ?off ?go ?g !?red !?danger !?stop';
const BUTTONS: readonly Sense[] = [
  ['cancel', 'cancel cncl canc pull ?release ?reset'],
  ['request', `${BUTTON} ?set ?call`],
];

const LEXICONS: Readonly<Partial<Record<`${ElementKind} ${VariableClass}`, Lexicon>>> = {
  'section input': {
    senses: [['occupied', 'occ occupied occupancy busy !tpr !tr !tp !clear !clr !free !vacant !unoccupied']],
    vetoes: `${BUTTON} key reset`,
  },
  'points input': {
    senses: [
      ['detected-normal', `nkr nwkr nk nwk ${NORMAL}`],
      ['detected-reverse', `rkr rwkr rk rwk ${REVERSE}`],
    ],
    vetoes: `${BUTTON} ${COMMAND} key`,
  },
  'points coil': {
    senses: [
      ['call-normal', `nwr nw nwz ?nlr ${NORMAL}`],
      ['call-reverse', `rwr rw rwz ?rlr ${REVERSE}`],
    ],
    vetoes: `${DETECTION} key lamp lock locked free`,
  },
  'route input': { senses: BUTTONS },
  'route coil': {
    senses: [
      ['set', 'set rs rlr rsr ?rr ?locked ?stick ?active !?nlr'],
      ['green', CLEAR],
    ],
    vetoes: `${BUTTON} lamp`,
  },
  'signal input': { senses: [['stopped', 'stopped'], ['approach-timer', 'jr ajr timer'], ...BUTTONS] },
  'signal coil': { senses: [['proceed', CLEAR]], vetoes: `${BUTTON} ${DETECTION} approach berth` },
  'signal timer': { senses: [['approach-timer', 'jr ajr ter approach timer tmr time timeout ?ton']] },
};

/** A name with one of these is about something other than the state of its element. */
const FAULT_WORDS = new Set('fault fail failed failure alarm error test'.split(' '));
const NEGATIONS = new Set(['not', 'no', 'non']);
/** These say nothing of the role, and nothing against it. */
const FILLERS = 'track section tc points point signal sig route is pos position input output i o q di do dn';

interface ParsedLexicon {
  readonly senses: readonly ReadonlyMap<string, Meaning>[];
  readonly vetoes: ReadonlySet<string>;
}

function parseSense([role, words]: Sense): Map<string, Meaning> {
  return new Map(
    words
      .split(' ')
      .map((word) => [word.replace(/^[!?]+/, ''), { role, isNegated: word.includes('!'), isWeak: word.includes('?') }]),
  );
}

const PARSED = new Map<string, ParsedLexicon>(
  Object.entries(LEXICONS).map(([key, { senses, vetoes }]) => [
    key,
    { senses: senses.map(parseSense), vetoes: new Set(vetoes?.split(' ')) },
  ]),
);

const KNOWN_WORDS = new Set([
  ...[...PARSED.values()].flatMap(({ senses, vetoes }) => [...vetoes, ...senses.flatMap((sense) => [...sense.keys()])]),
  ...FAULT_WORDS,
  ...NEGATIONS,
  ...FILLERS.split(' '),
]);

export function isKnownWord(word: string): boolean {
  return KNOWN_WORDS.has(word);
}

/** Whether a word shows that the variable has none of the roles of its kind of element, as `key` does for points. */
export function isVetoed(kind: ElementKind, is: VariableClass, words: readonly string[]): boolean {
  const vetoes = PARSED.get(`${kind} ${is}`)?.vetoes;
  return words.some((word) => FAULT_WORDS.has(word) || vetoes?.has(word));
}

/** What a variable means, by the words that stand beside an element's name in its own. */
export function meaningOf(kind: ElementKind, is: VariableClass, words: readonly string[]): Meaning | undefined {
  if (isVetoed(kind, is, words)) return undefined;
  // A single letter counts only where no longer word does, so `n_P1_rev` is not taken for normal.
  const find = (among: readonly string[]): Meaning | undefined =>
    PARSED.get(`${kind} ${is}`)
      ?.senses.flatMap((sense) => among.flatMap((word) => sense.get(word) ?? []))
      .at(0);
  const meaning = find(words.filter(({ length }) => length > 1)) ?? find(words);
  const isInverted = words.some((word) => NEGATIONS.has(word));
  return meaning && { ...meaning, isNegated: meaning.isNegated !== isInverted };
}
