// Guesses the variables for the roles that the user has left open. The claims on them are granted from the most likely
// down, and each variable is given to one claim only.

import { groupBy } from '../../../io/groups.js';
import type { RouteEnd } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';
import type { Binding } from '../binding.js';
import { GUESS_MARK } from '../io-list.js';
import { isButton, isRoute, type RailwayElement, type RailwayRole } from '../roles.js';
import type { Assignment, Entry } from './assignment.js';
import type { Candidate } from './candidates.js';
import { affixKey, type Claim, claimsByExample, claimsByRecurrence, claimsByVocabulary } from './claims.js';
import { type Mention, mentionsIn } from './mentions.js';
import { isKnownWord } from './vocabulary.js';

const DRIVE_ROLES: readonly RailwayRole[] = ['reverse', 'call-normal', 'call-reverse'];
const CLEARING_ROLES: readonly RailwayRole[] = ['green', 'proceed'];

/** Adds its guesses to the assignment, which has what the user gave. */
export function guessOpenRoles(assignment: Assignment, candidates: readonly Candidate[], binding: Binding): void {
  const mentions = mentionsIn(candidates, binding.layout, binding.routes);
  const guesser = new Guesser(assignment, binding, mentions);
  guesser.grant(claimsByExample(mentions, assignment));
  guesser.grant(withoutInnerAspects(claimsByVocabulary(mentions)));
  for (const claims of claimsByRecurrence(mentions, assignment, binding)) guesser.grant(claims);
}

function isOutput({ mention }: Claim): boolean {
  return mention.candidate.variable.isOutput ?? false;
}

/** Where declared outputs clear the signals, an inner coil with a like name does not. */
function withoutInnerAspects(claims: readonly Claim[]): readonly Claim[] {
  const isAspect = ({ role }: Claim): boolean => CLEARING_ROLES.includes(role);
  if (!claims.some((claim) => isAspect(claim) && isOutput(claim))) return claims;
  return claims.filter((claim) => !isAspect(claim) || isOutput(claim));
}

class Guesser {
  private readonly byAffix: ReadonlyMap<string, Mention[]>;
  private readonly routesBySignal: ReadonlyMap<RailwayElement, Route[]>;

  constructor(
    private readonly assignment: Assignment,
    private readonly binding: Binding,
    mentions: readonly Mention[],
  ) {
    this.byAffix = groupBy(mentions, (mention) => [affixKey(mention)]);
    this.routesBySignal = groupBy<Route, RouteEnd>(binding.routes, ({ entry }) => [entry]);
  }

  grant(claims: readonly Claim[]): void {
    const ranked = claims
      .map((claim) => ({ claim, merits: this.meritsOf(claim) }))
      .sort((first, second) => compareMerits(second.merits, first.merits))
      .map(({ claim }) => claim);
    const isDrive = ({ role }: Claim): boolean => DRIVE_ROLES.includes(role);
    for (const claim of ranked) if (!isDrive(claim)) this.grantIfOpen(claim);
    for (const [points, own] of groupBy(ranked.filter(isDrive), ({ mention }) => mention.elements))
      this.grantDrive(points, own);
  }

  /** What speaks for a claim, the weightiest first. */
  private meritsOf(claim: Claim): number[] {
    const { mention, isWeak, role } = claim;
    return [
      Number(isOutput(claim)),
      Number(!isWeak),
      Number(!isButton(role) || mention.kind === 'route'),
      -mention.words.filter((word) => !isKnownWord(word)).length,
      this.byAffix.get(affixKey(mention))?.length ?? 0,
      -mention.words.length,
    ];
  }

  private grantIfOpen(claim: Claim): void {
    const { role, mention } = claim;
    if (this.assignment.isTaken(mention.candidate.variable)) return;
    // A button that is named after a signal serves all its routes.
    const elements = mention.elements.flatMap((element) =>
      isButton(role) && !isRoute(element) ? (this.routesBySignal.get(element) ?? []) : element,
    );
    for (const element of elements) {
      if (this.assignment.isOpen(role, element) || this.isFurtherAspect(claim, element)) this.add(role, element, claim);
    }
  }

  /** A signal may have an output for each aspect that lets a train pass, and is clear when any of them is on. */
  private isFurtherAspect(claim: Claim, element: RailwayElement): boolean {
    if (!CLEARING_ROLES.includes(claim.role) || claim.isNegated || !isOutput(claim)) return false;
    const [first] = this.assignment.entriesOf(claim.role, element);
    return first !== undefined && !first.isListed && !first.isNegated && claim.mention.words.every(isKnownWord);
  }

  /** Two coils of equal standing are a call for each way. One that stands alone drives the points both ways. */
  private grantDrive(points: RailwayElement, ranked: readonly Claim[]): void {
    if (!DRIVE_ROLES.every((role) => this.assignment.isOpen(role, points))) return;
    const [best, ...others] = ranked.filter(({ mention }) => !this.assignment.isTaken(mention.candidate.variable));
    if (best === undefined) return;
    const isPartner = (other: Claim): boolean =>
      ![best.role, other.role].includes('reverse') &&
      other.role !== best.role &&
      other.mention.candidate.variable !== best.mention.candidate.variable &&
      other.isWeak === best.isWeak &&
      isOutput(other) === isOutput(best);
    const partner = others.find(isPartner);
    if (partner === undefined) {
      this.add('reverse', points, { ...best, isNegated: best.isNegated !== (best.role === 'call-normal') });
      return;
    }
    this.add(best.role, points, best);
    this.add(partner.role, points, partner);
  }

  private add(role: RailwayRole, element: RailwayElement, { mention, isNegated, reason }: Claim): void {
    const { variable, name } = mention.candidate;
    const isDefault = !isNegated && this.binding.naming.nameOf(role, element)?.name === name;
    const origin: Pick<Entry, 'source' | 'note'> = isDefault
      ? { source: 'pattern', note: 'by the default pattern' }
      : { source: 'guess', note: `${GUESS_MARK}, from ${reason}` };
    this.assignment.add(role, element, [{ variable, name, isNegated, ...origin }]);
  }
}

function compareMerits(first: readonly number[], second: readonly number[]): number {
  return first.map((merit, index) => merit - second[index]).find((difference) => difference !== 0) ?? 0;
}
