// Reads a control table, as `railcheck routes LAYOUT` prints it, for the generators of ladder programs in this folder.
// Overlaps and flanks are left out, but for the conflicts that they cause.

/** The routes, each signal with the routes from it, the sections, and each set of points with where it may lie. */
export function readTable(csv) {
  const [header, ...rows] = csv.trim().split(/\r?\n/).map(cells);
  const routes = rows.map((row) => readRoute((column) => row[header.indexOf(column)] ?? ''));
  const signals = routesBy(routes, (route) => [route.signal]);
  const overPoints = routesBy(routes, (route) => route.settings.map((setting) => setting.points));
  return {
    routes,
    signals,
    sections: [...new Set(routes.flatMap((route) => route.sections))],
    points: new Map([...overPoints].map(([points, own]) => [points, sharedSections(points, own)])),
  };
}

function cells(line) {
  const matches = [...`,${line}`.matchAll(/,(?:"((?:[^"]|"")*)"|([^,]*))/g)];
  return matches.map(([, quoted, bare]) => bare ?? quoted.replaceAll('""', '"'));
}

function readRoute(cell) {
  const list = (column) => cell(column).split(' ').filter(Boolean);
  const route = {
    id: cell('route'),
    signal: cell('from'),
    sections: list('sections'),
    settings: list('points').map((setting) => ({ points: setting.slice(0, -2), reverse: setting.endsWith(':R') })),
    conflicts: list('conflicts'),
  };
  if (!route.id || !route.signal || route.sections.length === 0)
    throw new Error('each row of the table needs `route`, `from` and `sections`');
  return route;
}

function routesBy(routes, keysOf) {
  const groups = new Map();
  for (const route of routes) for (const key of keysOf(route)) groups.set(key, [...(groups.get(key) ?? []), route]);
  return groups;
}

/** The table does not say which section holds some points, but it is one that all routes over them share. */
function sharedSections(points, routes) {
  const shared = routes[0].sections.filter((section) => routes.every((route) => route.sections.includes(section)));
  if (shared.length === 0) throw new Error(`the routes over points ${points} share no section`);
  return shared;
}
