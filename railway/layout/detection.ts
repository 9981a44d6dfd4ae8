// Settles the train detectors of a draft, so that sections can be found from them. In the model a signal stands exactly
// where two sections meet, but in a real file it is some metres from its detector, or has none.

import { counted } from '../../io/text.js';
import type { Adjacency } from './adjacency.js';
import { type Draft, type DraftSignal, otherEndOf, type PieceEnd, pieceIndexOf } from './draft.js';

/** In metres: how far beyond a signal its detector may be, and how far before it. */
const MAX_DISTANCE_BEYOND = 200;
const MAX_DISTANCE_BEFORE = 25;

/** A detector that a signal could be moved to. */
interface Site {
  /** What the signal's `into` would be there. */
  readonly into: PieceEnd;
  readonly distance: number;
}

/** Changes the kinds of the draft's nodes and the places of its signals, and reports what it had to assume. */
export function settleDetectors(draft: Draft, adjacency: Adjacency): void {
  dropRedundantDetectors(adjacency);
  const withoutDetector: DraftSignal[] = [];
  for (const signal of draft.signals) {
    const site = nearestDetector(draft, adjacency, signal);
    if (site === undefined) withoutDetector.push(signal);
    else signal.into = site.into;
  }
  assumeDetectorsAt(withoutDetector, draft, adjacency);
  reportDetectorsInsideSections(draft, adjacency);
}

/** Two detectors at one place are one, and a detector at the very end of the track parts nothing. */
function dropRedundantDetectors(adjacency: Adjacency): void {
  for (const region of adjacency.regions().filter((each) => adjacency.isEmpty(each))) {
    const nodes = adjacency.nodesOf(region);
    const detectors = nodes.filter(({ kind }) => kind === 'detector');
    const isAtEndOfTrack = nodes.some(({ ends }) => ends.length === 1);
    if (detectors.length > 1 || (detectors.length === 1 && isAtEndOfTrack)) detectors[0].kind = 'joint';
  }
}

/** The one beyond the signal, unless one just before it is nearer. */
function nearestDetector(draft: Draft, adjacency: Adjacency, signal: DraftSignal): Site | undefined {
  const beyond = searchForDetector(draft, adjacency, signal, 'beyond');
  const before = searchForDetector(draft, adjacency, signal, 'before');
  if (beyond === undefined || before === undefined) return beyond ?? before;
  return before.distance < beyond.distance ? before : beyond;
}

/** Goes along plain track from a signal, piece by piece. Another signal of the same direction ends the search. */
function searchForDetector(
  draft: Draft,
  adjacency: Adjacency,
  signal: DraftSignal,
  side: 'beyond' | 'before',
): Site | undefined {
  const maxDistance = side === 'beyond' ? MAX_DISTANCE_BEYOND : MAX_DISTANCE_BEFORE;
  let entered = side === 'beyond' ? signal.into : adjacency.across(signal.into);
  let distance = 0;
  // On a ring of pieces with no length, the distance would never end the search.
  for (let steps = 0; steps <= draft.pieces.length; steps++) {
    distance += draft.pieceAt(entered).length;
    const reached = otherEndOf(entered);
    const { kind } = adjacency.nodeAt(reached);
    if (distance > maxDistance || (kind !== 'joint' && kind !== 'detector')) return undefined;
    entered = adjacency.across(reached);
    const into = side === 'beyond' ? entered : reached;
    if (draft.signals.some((other) => other.into === into)) return undefined;
    if (kind === 'detector') return { into, distance };
  }
  return undefined;
}

function assumeDetectorsAt(signals: readonly DraftSignal[], draft: Draft, adjacency: Adjacency): void {
  for (const { name, into, location } of signals) {
    adjacency.nodeAt(into).kind = 'detector';
    const message = `the signal \`${name}\` has no train detector, so one is assumed at it`;
    draft.report('signal-without-detector', 'warning', message, location);
  }
  if (signals.length > 0)
    draft.assumptions.push(`a train detector at ${counted(signals.length, 'signal')} where the file has none`);
}

function reportDetectorsInsideSections(draft: Draft, adjacency: Adjacency): void {
  for (const region of adjacency.regions()) {
    for (const { kind, name, ends, location } of adjacency.nodesOf(region)) {
      if (kind !== 'detector' || !ends.every((end) => region.includes(pieceIndexOf(end)))) continue;
      const message = `one section lies on both sides of the detector \`${name}\`, so another detector is missing`;
      draft.report('detector-inside-section', 'warning', message, location);
    }
  }
}
