import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exportFile } from '../../api/export.js';
import { readStation } from '../../api/inputs/station.js';
import { SubRoutes } from '../../railway/interlocking/sub-routes.js';
import { Dice } from '../support/ladder.js';
import { example, EXAMPLES, rowsOf, tableOf } from '../support/layouts.js';

test.each(EXAMPLES)('in the %s, a sub-route is ignored by just those who cross it and do not list it', (name) => {
  const dice = new Dice(5);
  const rows = rowsOf(example(name)).map((row) => ({
    ...row,
    conflicts: row.conflicts.filter(() => dice.below(3) > 0),
  }));
  const { routes } = readStation(example(name), { table: tableOf(rows) }).routes;
  const subRoutes = new SubRoutes(routes);
  for (const route of routes) {
    for (const { section, ignoredBy } of subRoutes.of(route)) {
      const crossing = routes.filter((other) => [...other.sections, ...other.overlap].includes(section));
      const ignoring = crossing.filter((other) => other !== route && !other.row.conflicts.includes(route.id));
      expect([...ignoredBy].map(({ id }) => id)).toEqual(ignoring.map(({ id }) => id));
    }
  }
});

test('a table is written as the same ladder program as before, to the letter', () => {
  const table = 'examples/layouts/passing-loop-faulty.csv';
  expect(exportFile(example('passing-loop'), { to: 'ladder', table })).toBe(
    readFileSync('test/fixtures/layouts/passing-loop-faulty.ladder', 'utf8'),
  );
});
