// The untimed model has wires, and no messages. These are what a sequence diagram shows in their place.

import type { Message } from '../../../checker/core/trace.js';
import type { Fact, RailwayEvent } from './facts.js';
import type { Traffic } from './traffic.js';

type Exchange = Pick<Message, 'text' | 'from' | 'to'>;

export interface FactChange {
  readonly fact: Fact;
  readonly from: string;
  readonly to: string;
}

function report(from: string, text: string): Exchange {
  return { from, to: 'interlocking', text };
}

function order(to: string, text: string): Exchange {
  return { from: 'interlocking', to, text };
}

function exchangesWithTrack({ fact: { about }, from, to }: FactChange, traffic: Traffic): Exchange[] {
  if (about.kind === 'points') {
    const { name } = about.points;
    return [to === 'moving' ? order('track', `move ${name}`) : report('track', `${name} lie ${to}`)];
  }
  if (about.kind !== 'section') return [];
  const { section } = about;
  if (to === 'occupied') return [report(traffic.trainIn(section)?.name ?? 'track', `${section.name} occupied`)];
  return from === 'occupied' ? [report('track', `${section.name} clear`)] : [];
}

function answersOfInterlocking({ fact: { about }, from, to }: FactChange, traffic: Traffic): Exchange[] {
  if (about.kind !== 'route') return [];
  const { id, entry } = about.route;
  const driver = traffic.trainAt(entry)?.name ?? 'track';
  const answers: Exchange[] = [];
  if (from === 'unset') answers.push(order('controller', `${id} set`));
  if (to === 'clear') answers.push(order(driver, `${entry.name} clear for ${id}`));
  if (from === 'clear') answers.push(order(driver, `${entry.name} at danger`));
  if (to === 'unset') answers.push(order('controller', `${id} unset`));
  return answers;
}

/** In the order of a step: the track moves, the controller asks, and the interlocking answers. */
export function exchangesIn(
  traffic: Traffic,
  events: readonly RailwayEvent[],
  changes: readonly FactChange[],
): Exchange[] {
  return [
    ...changes.flatMap((change) => exchangesWithTrack(change, traffic)),
    ...events.filter(({ isByController }) => isByController).map(({ text }) => report('controller', text)),
    ...changes.flatMap((change) => answersOfInterlocking(change, traffic)),
  ];
}
