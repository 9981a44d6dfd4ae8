// A claim is one reading of a variable's name: that it has some role for the element that it mentions. Claims come from
// the vocabulary, from affixes whose role is known at other elements, and from affixes that merely recur.

import { groupBy } from '../../../io/groups.js';
import { type Binding, elementsWithRole } from '../binding.js';
import { type RailwayElement, type RailwayRole, ROLE_NAMES, ROLES } from '../roles.js';
import type { Assignment } from './assignment.js';
import type { VariableClass } from './candidates.js';
import type { Mention } from './mentions.js';
import { isKnownWord, isVetoed, type Meaning, meaningOf } from './vocabulary.js';

export interface Claim extends Meaning {
  readonly mention: Mention;
  /** What it is guessed from, for the user. */
  readonly reason: string;
}

/** The roles that may go to a recurring affix whose words mean nothing. Each has the sibling that it could be taken for. */
const ROLES_BY_RECURRENCE: readonly { role: RailwayRole; is: VariableClass; sibling?: RailwayRole }[] = [
  { role: 'occupied', is: 'input' },
  { role: 'request', is: 'input' },
  { role: 'cancel', is: 'input', sibling: 'request' },
  { role: 'detected-normal', is: 'input', sibling: 'detected-reverse' },
  { role: 'detected-reverse', is: 'input', sibling: 'detected-normal' },
  { role: 'approach-timer', is: 'timer' },
  { role: 'proceed', is: 'coil' },
  { role: 'call-reverse', is: 'coil' },
];

/** A recurring affix must be found at more than this share of the elements of its kind. */
const LEAST_SHARE = 0.5;

export function affixKey({ affix, candidate }: Mention): string {
  return `${candidate.is} ${affix.toLowerCase()}`;
}

/** A word that is not known may be a part of another element's name, as in `T1A_occ`, unless it is found at several. */
export function claimsByVocabulary(mentions: readonly Mention[]): Claim[] {
  const byWord = groupBy(mentions, ({ words }) => words);
  const recurring = new Set([...byWord].filter(([, having]) => elementsOf(having).size > 1).map(([word]) => word));
  return mentions.flatMap((mention) => {
    const { kind, candidate, words, affix } = mention;
    const meaning = meaningOf(kind, candidate.is, words);
    if (meaning === undefined || !words.every((word) => isKnownWord(word) || recurring.has(word))) return [];
    return { ...meaning, mention, reason: `the words of ${affix}` };
  });
}

/** Where an affix has a role at one element, it is taken to have the same at the others. */
export function claimsByExample(mentions: readonly Mention[], assignment: Assignment): Claim[] {
  const examples = new Map<string, Meaning>();
  for (const mention of mentions) {
    for (const role of ROLE_NAMES) {
      const entries = assignment.entriesOf(role, mention.elements[0]);
      const entry = entries.find(({ variable }) => variable === mention.candidate.variable);
      if (entry !== undefined) examples.set(affixKey(mention), { role, isNegated: entry.isNegated, isWeak: false });
    }
  }
  return mentions.flatMap((mention) => {
    const meaning = examples.get(affixKey(mention));
    return meaning === undefined ? [] : { ...meaning, mention, reason: `other variables named ${mention.affix}` };
  });
}

/** For each role that no element has yet, in turn, the claims of the one affix that could have it. */
export function* claimsByRecurrence(
  mentions: readonly Mention[],
  assignment: Assignment,
  { layout, routes }: Binding,
): Generator<Claim[]> {
  for (const { role, is, sibling } of ROLES_BY_RECURRENCE) {
    if (assignment.usesRole(role) || (sibling !== undefined && !assignment.usesRole(sibling))) continue;
    if (role === 'proceed' && assignment.usesRole('green')) continue;
    const unexplained = mentions.filter(
      ({ kind, candidate, words }) =>
        kind === ROLES[role].of &&
        candidate.is === is &&
        !assignment.isTaken(candidate.variable) &&
        !isVetoed(kind, is, words) &&
        meaningOf(kind, is, words) === undefined,
    );
    const outputs = unexplained.filter(({ candidate }) => candidate.variable.isOutput);
    const commonest = commonestAffix(outputs.length > 0 ? outputs : unexplained);
    const count = elementsOf(commonest).size;
    if (count < 2 || count <= LEAST_SHARE * elementsWithRole(role, layout, routes).length) continue;
    const reason = `${commonest[0].affix} recurring; check its role, and whether it needs a !`;
    yield commonest.map((mention) => ({ role, isNegated: false, isWeak: true, mention, reason }));
  }
}

/** The mentions with the affix that is found at most elements. There are none if two affixes tie. */
function commonestAffix(mentions: readonly Mention[]): Mention[] {
  const groups = [...groupBy(mentions, (mention) => [affixKey(mention)]).values()];
  const [first = [], second = []] = groups.sort((one, other) => elementsOf(other).size - elementsOf(one).size);
  return elementsOf(first).size > elementsOf(second).size ? first : [];
}

function elementsOf(mentions: readonly Mention[]): Set<RailwayElement> {
  return new Set(mentions.flatMap(({ elements }) => elements));
}
