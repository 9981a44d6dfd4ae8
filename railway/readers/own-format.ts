// Our own layouts, in YAML or JSON: sections that meet at named joints. schemas/layout-1.json has the shape.

import { InputError } from '../../io/diagnostic.js';
import { didYouMean } from '../../io/spelling.js';
import type { Location, SourceText } from '../../io/text.js';
import { readYaml } from '../../io/yaml.js';
import { Draft, type End } from '../layout/draft.js';
import { between, type Point } from '../layout/geometry.js';
import { parseRow } from '../table/cells.js';
import type { LayoutReading } from './reading.js';

type Pair = [string, string];

interface Part {
  readonly from?: string;
  readonly to?: string;
  readonly toe?: string;
  readonly normal?: string;
  readonly reverse?: string;
  readonly straight?: Pair[];
  readonly curved?: Pair[];
  readonly points?: string;
  readonly length: number;
  readonly speed?: number;
  readonly gradient?: number;
}

interface LayoutFile {
  readonly speed?: number;
  readonly sections: Record<string, Part | Part[]>;
  readonly signals?: Record<string, { at: string; into: string }>;
  readonly borders?: string[];
  readonly buffers?: string[];
  readonly routes?: Record<string, Record<string, string | string[]>>;
  readonly naming?: Record<string, string>;
  readonly coordinates?: Record<string, Point>;
}

const SHAPES = ['from to', 'normal reverse toe', 'straight', 'curved straight'];

/** Gives the joints of a part, each with the end that lies there. */
function addPart(
  draft: Draft,
  section: string,
  part: Part,
  location: Location,
  places: ReadonlyMap<string, Point>,
): [string, End][] {
  const pointsAt = (...joints: (string | undefined)[]): Point[] =>
    joints.map((joint) => places.get(joint ?? '') ?? [0, 0]);
  const { speed, gradient = 0, length, straight, curved = [] } = part;
  const shape = Object.keys(part)
    .filter((key) => SHAPES.join(' ').split(' ').includes(key))
    .sort()
    .join(' ');
  if (!SHAPES.includes(shape) || straight?.length === 1)
    throw new InputError(
      `this part of \`${section}\` is neither plain track, points, a diamond nor a slip`,
      location,
      'Give `from` and `to`; or `toe`, `normal` and `reverse`; or two `straight` ways, and for a slip its `curved` ones.',
    );
  if (part.points !== undefined && part.toe === undefined && curved.length === 0)
    throw new InputError('`points` names points or a slip, and this is neither', location);
  if (part.from !== undefined) {
    const end = draft.piece({
      length,
      speed,
      gradients: [gradient],
      shape: pointsAt(part.from, part.to),
      origin: section,
    });
    return [
      [part.from, end],
      [part.to as string, end + 1],
    ];
  }
  // Each arm starts at its joint, and ends in the middle.
  const joints = straight?.flat() ?? ([part.toe, part.normal, part.reverse] as string[]);
  const corners = pointsAt(...joints);
  const arms = joints.map((_, index) =>
    draft.piece({
      length: length / 2,
      speed,
      gradients: [(straight ? index % 2 === 0 : index === 0) ? gradient : -gradient],
      shape: [corners[index], between(corners[0], corners[1], 0.5)],
      origin: section,
    }),
  );
  const named = { name: part.points ?? section, location };
  if (straight === undefined) draft.points(named, arms[0] + 1, arms[1] + 1, arms[2] + 1);
  else {
    const middles = (pair: Pair): [End, End] => [arms[joints.indexOf(pair[0])] + 1, arms[joints.indexOf(pair[1])] + 1];
    const joinsBoth = (pair: Pair): boolean =>
      straight.every((way) => pair.filter((joint) => way.includes(joint)).length === 1);
    if (new Set(joints).size < 4 || !curved.every(joinsBoth) || new Set(curved.flat()).size < 2 * curved.length)
      throw new InputError(
        'a crossing has four different joints, and each curve leads from one straight way to the other',
        location,
      );
    draft.crossing(named, straight.map(middles), curved.map(middles));
  }
  return joints.map((joint, index) => [joint, arms[index]]);
}

export function readOwnFormat(source: SourceText): LayoutReading {
  const { value: file, locate } = readYaml<LayoutFile>(source, 'layout-1.json');
  const draft = new Draft(locate());
  const joints = new Map<string, { ends: End[]; location: Location }>();
  const places = new Map(Object.entries(file.coordinates ?? {}));
  draft.hasOwnSections = true;
  draft.isDrawn = places.size > 0;
  for (const [section, parts] of Object.entries(file.sections)) {
    for (const [index, part] of [parts].flat().entries()) {
      const location = locate('sections', section, index);
      for (const [joint, end] of addPart(draft, section, { speed: file.speed, ...part }, location, places)) {
        const { ends } = joints.get(joint) ?? (joints.set(joint, { ends: [], location }).get(joint) as { ends: End[] });
        if (ends.push(end) > 2)
          throw new InputError(`a third track meets at the joint \`${joint}\`; that needs points`, location);
      }
    }
  }
  const movable = draft.nodes.filter(({ ways }) => ways?.some(({ reverse }) => reverse));
  const pointsNames = new Set<string>();
  for (const { name, location } of movable) {
    if (pointsNames.has(name))
      throw new InputError(`there are already points \`${name}\``, location, 'Name these with `points`.');
    pointsNames.add(name);
  }
  const endsAt = (joint: string, location: Location): End[] => {
    const found = joints.get(joint);
    if (found === undefined)
      throw new InputError(`no section has the joint \`${joint}\``, location, didYouMean(joint, joints.keys()));
    return found.ends;
  };
  for (const joint of places.keys()) endsAt(joint, locate('coordinates', joint));
  for (const joint of draft.isDrawn ? joints.keys() : [])
    if (!places.has(joint))
      throw new InputError(
        `the joint \`${joint}\` has no coordinates`,
        locate('coordinates'),
        'Give them for every joint, or for none.',
      );
  const limits = new Map<string, 'border' | 'buffer'>();
  for (const kind of ['border', 'buffer'] as const) {
    for (const [index, joint] of (file[`${kind}s`] ?? []).entries()) {
      const location = locate(`${kind}s`, index);
      if (endsAt(joint, location).length > 1 || limits.has(joint))
        throw new InputError(
          `\`${joint}\` cannot be a ${kind}: the track goes on there, or it is listed twice`,
          location,
        );
      limits.set(joint, kind);
    }
  }
  const sectionAt = (end: End): string => draft.pieces[end >> 1].origin;
  for (const [name, { ends, location }] of joints) {
    if (ends.length === 1 && !limits.has(name)) {
      const others = [...joints]
        .filter(([other, joint]) => other !== name && joint.ends.length === 1 && !limits.has(other))
        .map(([other]) => other);
      throw new InputError(
        `the track ends at \`${name}\`, which is in neither \`borders\` nor \`buffers\``,
        location,
        didYouMean(name, others),
      );
    }
    draft.node(
      limits.get(name) ?? (sectionAt(ends[0]) === sectionAt(ends[1]) ? 'joint' : 'detector'),
      { name, location },
      ends,
    );
  }
  for (const [name, { at, into }] of Object.entries(file.signals ?? {})) {
    const location = locate('signals', name);
    const ends = endsAt(at, location);
    const leading = ends.filter((end) => sectionAt(end) === into);
    if (leading.length !== 1)
      throw new InputError(
        `\`${at}\` is not a joint at which \`${into}\` begins`,
        location,
        `It is on ${[...new Set(ends.map(sectionAt))].join(' and ')}.`,
      );
    if (limits.has(name)) throw new InputError(`\`${name}\` is also the name of a ${limits.get(name)}`, location);
    draft.signals.push({ name, location, into: leading[0] });
  }
  Object.assign(draft.inventory, {
    sections: Object.keys(file.sections).length,
    switches: movable.length,
    signals: draft.signals.length,
  });
  const rows = Object.entries(file.routes ?? {}).map(([route, cells]) =>
    parseRow(
      {
        route,
        ...Object.fromEntries(Object.entries(cells).map(([column, cell]) => [column, [cell].flat().join(' ')])),
      },
      locate('routes', route),
    ),
  );
  const has = (column: string): boolean => Object.values(file.routes ?? {}).some((cells) => column in cells);
  return {
    draft,
    naming: file.naming,
    locateNaming: (role) => locate('naming', role),
    table: file.routes && { rows, hasOverlaps: has('overlap'), hasFlanks: has('flank'), findings: [] },
  };
}
