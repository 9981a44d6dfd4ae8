// The untimed model has wires, and no messages. These are what a sequence diagram shows in their place.

import type { Change, Message } from '../../checker/core/trace.js';
import type { Railway } from './railway.js';
import type { Traffic } from './traffic.js';

type Exchange = Pick<Message, 'text' | 'from' | 'to'>;

/** In the order of a step: the track moves, the controller asks, and the interlocking answers. */
export function exchangesIn(
  { routes }: Railway,
  traffic: Traffic,
  events: readonly string[],
  changes: readonly Change[],
): Exchange[] {
  const changesOf = (kind: string): (Change & { name: string })[] =>
    changes.flatMap((change) =>
      change.subject?.startsWith(`${kind} `) ? { ...change, name: change.subject.slice(kind.length + 1) } : [],
    );
  const report = (from: string, text: string): Exchange => ({ from, to: 'interlocking', text });
  const order = (to: string, text: string): Exchange => ({ from: 'interlocking', to, text });
  return [
    ...changesOf('points').map(({ name, to }) =>
      to === 'moving' ? order('track', `move ${name}`) : report('track', `${name} lie ${to}`),
    ),
    ...changesOf('section').flatMap(({ name, from, to }) =>
      to === 'occupied'
        ? report(traffic.in(name)?.name ?? 'track', `${name} occupied`)
        : from === 'occupied'
          ? report('track', `${name} clear`)
          : [],
    ),
    ...events.filter((text) => /^(request|cancel) /.test(text)).map((text) => report('controller', text)),
    ...changesOf('route').flatMap(({ name, from, to }) => {
      const { entry } = routes.find(({ id }) => id === name) as Railway['routes'][number];
      const driver = traffic.at(entry)?.name ?? 'track';
      return [
        from === 'unset' ? order('controller', `${name} set`) : [],
        to === 'clear' ? order(driver, `${entry.name} clear for ${name}`) : [],
        from === 'clear' ? order(driver, `${entry.name} at danger`) : [],
        to === 'unset' ? order('controller', `${name} unset`) : [],
      ].flat();
    }),
  ];
}
