// The signalling principles, as conditions on a ladder program. They come from the track, whatever the table lists.

import { groupBy } from '../../io/groups.js';
import { quoted } from '../../ladder/model/expression.js';
import type { Variable } from '../../ladder/model/program.js';
import type { Setting } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import type { Binding } from './binding.js';

export function principlesText(routes: readonly Route[], binding: Binding): string {
  const name = (variable: Variable): string => quoted(variable.name);
  const detected = ({ points, reverse }: Setting): string =>
    name(binding.required(reverse ? 'detected-reverse' : 'detected-normal', points));
  const called = ({ points, reverse }: Setting): string =>
    `${reverse ? '' : '!'}${name(binding.required('reverse', points))}`;
  const greens = new Map(
    routes.map((route) => {
      const terms = [
        ...binding.clearing(route).map(name),
        ...(binding.tellsRoute(route) ? [] : route.path.settings.map(detected)),
      ];
      return [route, terms.length > 1 ? `(${terms.join(' & ')})` : terms[0]];
    }),
  );
  const users = groupBy(routes, ({ path }) => path.sections);
  const places = new Map(routes.map((route, index) => [route, index]));
  const condition = (id: string, principle: string, text: string): string =>
    `"${id.replace(/["\n]/g, '_')} ${principle}": ${text}`;
  const ofRoute = (route: Route): string[] => {
    const { id, path, entry } = route;
    const implies = (principle: string, terms: readonly string[]): string[] =>
      terms.length === 0 ? [] : [condition(id, principle, `${greens.get(route)} -> ${terms.join(' & ')}`)];
    const later = [...new Set(path.sections.flatMap((section) => users.get(section) ?? []))].filter(
      (other) => (places.get(other) as number) > (places.get(route) as number),
    );
    const siblings = routes.filter((other) => other.entry === entry);
    const isFirstUntold = !binding.tellsRoute(route) && siblings[0] === route;
    return [
      ...implies(
        'proves its sections clear',
        [...path.sections, ...route.overlap].map((section) => `!${name(binding.required('occupied', section))}`),
      ),
      ...implies(
        'proves its points',
        [...path.settings, ...route.overlapPoints, ...route.flankPoints].flatMap((setting) => [
          detected(setting),
          called(setting),
        ]),
      ),
      ...implies(
        'excludes conflicting routes',
        later.map((other) => `!${greens.get(other)}`),
      ),
      ...(isFirstUntold
        ? [
            condition(
              entry.name,
              'clears only for a route',
              `${name(binding.clearing(route)[0])} -> ${siblings.map((each) => greens.get(each)).join(' | ')}`,
            ),
          ]
        : []),
    ];
  };
  const ofPoints = [...new Set(routes.flatMap(({ path }) => path.settings.map(({ points }) => points)))].flatMap(
    (points) => {
      const [normal, reverse] = [binding.find('detected-normal', points), binding.find('detected-reverse', points)];
      const [call, occupied] = [binding.required('reverse', points), binding.required('occupied', points.section)].map(
        name,
      );
      return [
        ...(normal && reverse
          ? [
              `assume ${condition(points.name, 'are detected one way at most', `!(${name(normal)} & ${name(reverse)})`)}`,
            ]
          : []),
        condition(points.name, 'are locked under a train', `${occupied} -> (${call} <-> prev(${call}))`),
      ];
    },
  );
  return `${[...routes.flatMap(ofRoute), ...ofPoints].join('\n')}\n`;
}
