// A layout and its interlocking as a Real-Time Maude specification, on the modules of specs/ertms/network*.

import type { Outcome } from '../../checker/core/result.js';
import { InputError } from '../../io/diagnostic.js';
import type { Input } from '../../io/files.js';
import { groupBy } from '../../io/groups.js';
import { counted } from '../../io/text.js';
import type { Variable } from '../../ladder/model/program.js';
import { scanModuleText, setLines, stringLiteralOf } from '../../ladder/translation/module.js';
import { sliceOf } from '../../ladder/translation/slice.js';
import { booleanScan } from '../../ladder/translation/translation.js';
import { DEFAULT_SPEED } from '../braking/routes.js';
import { readTrain } from '../braking/train.js';
import type { Binding } from '../interlocking/binding.js';
import type { DirectedTrack, Layout, Setting } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { roomsNeeded } from './braking.js';
import { KILOMETRES_PER_HOUR_PER_UNIT, METRES_PER_UNIT, SECONDS_PER_TICK, unitsOf } from './units.js';

/** The modules of each kind of link, and what it does besides delaying messages. */
export const RADIOS = {
  delayed: ['NETWORK-RADIO', ''],
  lossy: ['NETWORK-RADIO + RADIO-LOSS', ', and may be lost'],
} as const;

export interface TrafficOptions {
  /** By default 2. */
  readonly trains?: number;
  /** In metres. By default the train's, or 100. */
  readonly trainLength?: number;
  /** A train's description in YAML, with its braking model. */
  readonly train?: Input;
  /** By default, messages take no time and are never lost. */
  readonly radio?: keyof typeof RADIOS;
}

export interface TimedSpecification {
  readonly text: string;
  /** With what the model assumes. */
  completed(result: Outcome, assumptions: readonly string[]): Outcome;
}

const PROPERTIES = ['no-authority-overlap', 'no-overrun', 'no-collision', 'no-derailment'];

const setOf = (names: readonly string[]): string =>
  names.length === 0 ? 'empty' : `(${names.map((name) => stringLiteralOf({ name })).join(', ')})`;
const liesIn = (set: string, { points, reverse }: Setting): string =>
  `${reverse ? '' : 'not '}${stringLiteralOf(points)} in ${set}`;

function trackLines(layout: Layout, routes: readonly Route[]): string[] {
  const entries = groupBy(routes, ({ entry }) =>
    entry.kind === 'signal' && entry.approach !== undefined ? [entry.approach] : [],
  );
  const nameOf = (way: DirectedTrack): string => stringLiteralOf({ name: layout.nameOf(way) });
  const ofWay = (way: DirectedTrack): string[] => {
    const track = layout.trackOf(way);
    const [first, second] = layout.connectionsFrom(way);
    const around = [way, way ^ 1].flatMap((each) => layout.pointsAfter(each)?.name ?? []);
    const following = second?.setting
      ? `if ${liesIn('Reversed', second.setting)} then ${nameOf(second.to)} else ${nameOf(first.to)} fi`
      : first && nameOf(first.to);
    return [
      `eq section(${nameOf(way)}) = ${stringLiteralOf(track.section)} .  eq span(${nameOf(way)}) = ${unitsOf(track)} .`,
      first
        ? `eq following(${nameOf(way)}, Reversed) = ${following} .`
        : layout.routeEndAt(way)?.kind === 'border'
          ? `eq is-last(${nameOf(way)}) = true .`
          : [],
      first?.setting && !second ? `eq passable(${nameOf(way)}, Reversed) = ${liesIn('Reversed', first.setting)} .` : [],
      first?.setting ? `eq points-after(${nameOf(way)}) = ${stringLiteralOf(first.setting.points)} .` : [],
      around.length > 0 ? `eq points-around(${nameOf(way)}) = ${setOf(around)} .` : [],
      entries.has(way)
        ? `eq routes-from(${nameOf(way)}) = ${setOf(entries.get(way)?.map(({ id }) => id) ?? [])} .`
        : [],
    ].flat();
  };
  // Trains come in at the signals that no route from another leads to; on a ring, at any.
  const exits = new Set(
    routes
      .filter(({ entry }) => entry.kind === 'signal' && entry.approach !== undefined)
      .map(({ path }) => path.exit.approach),
  );
  const outer = [...entries.keys()].filter((way) => !exits.has(way));
  if (entries.size === 0)
    throw new InputError('no route starts at a signal with track before it, so no train can come in', layout.location);
  return [
    '*** A way is named after its section, its place among the tracks of that, and its direction.',
    ...[...new Set([...entries.keys(), ...routes.flatMap(({ path }) => path.ways)])]
      .sort((a, b) => a - b)
      .flatMap(ofWay),
    '',
    ...routes.map(({ id, path }) => `eq path(${stringLiteralOf({ name: id })}) = ${path.ways.map(nameOf).join(' ')} .`),
    `eq entrances = ${(outer.length > 0 ? outer : [...entries.keys()]).map(nameOf).join(' ')} .`,
  ];
}

function wiringLines(layout: Layout, routes: readonly Route[], binding: Binding): string[] {
  const pairs = <Part extends Parameters<Binding['find']>[1]>(
    operator: string,
    role: Parameters<Binding['find']>[0],
    parts: readonly Part[],
  ): string[] =>
    parts.flatMap((part) => {
      const variable = binding.find(role, part);
      const own = stringLiteralOf({ name: 'id' in part ? part.id : part.name });
      return variable === undefined
        ? []
        : `eq ${operator}((${own}, Names)) = ${stringLiteralOf(variable)}, ${operator}(Names) .`;
    });
  const operators = ['requests', 'occupancies', 'normal-detections', 'reverse-detections'];
  const clearing = routes.map((route, index) => {
    const lying = binding.tellsRoute(route)
      ? []
      : route.path.settings.flatMap((setting) => [
          liesIn('Reversed', setting),
          `not ${stringLiteralOf(setting.points)} in Moving`,
        ]);
    const test = [...binding.clearing(route).map((variable) => `${stringLiteralOf(variable)} in Logic`), ...lying]
      .map((each) => `(${each})`)
      .join(' and ');
    return `eq cleared-from(${index}, Logic, Reversed, Moving) = if ${test} then ${stringLiteralOf({ name: route.id })} else empty fi, cleared-from(${index + 1}, Logic, Reversed, Moving) .`;
  });
  const calls = layout.points.flatMap((points) =>
    [binding.find('reverse', points) ?? []]
      .flat()
      .map((coil) => `eq called((${stringLiteralOf(coil)}, Names)) = ${stringLiteralOf(points)}, called(Names) .`),
  );
  return [
    "*** From the parts of the layout to the program's inputs, and from its coils back.",
    `ops ${operators.join(' ')} : Set{String} -> Set{String} .`,
    ...setLines('all-points', layout.points),
    ...pairs('requests', 'request', routes),
    ...pairs('occupancies', 'occupied', layout.sections),
    ...pairs('normal-detections', 'detected-normal', layout.points),
    ...pairs('reverse-detections', 'detected-reverse', layout.points),
    ...calls,
    ...[...operators, 'called'].map((operator) => `eq ${operator}(Names) = empty [owise] .`),
    'eq initial-logic = initial .',
    'eq scanned(Logic, Requested, Occupied, Reversed, Moving)',
    '  = scan((requests(Requested), occupancies(Occupied), normal-detections(all-points \\ (Reversed, Moving)),',
    '          reverse-detections(Reversed \\ Moving)), Logic) .',
    '',
    'op cleared-from : Nat Set{String} Set{String} Set{String} -> Set{String} .',
    'eq cleared(Logic, Reversed, Moving) = cleared-from(0, Logic, Reversed, Moving) .',
    ...clearing,
    `eq cleared-from(${routes.length}, Logic, Reversed, Moving) = empty .`,
  ];
}

export function timedSpecification(
  layout: Layout,
  routes: readonly Route[],
  binding: Binding,
  { trains = 2, ...options }: TrafficOptions,
): TimedSpecification {
  const train = options.train === undefined ? undefined : readTrain(options.train);
  if (options.radio !== undefined && !Object.hasOwn(RADIOS, options.radio))
    throw new InputError(`the radio must be one of ${Object.keys(RADIOS).join(', ')}`);
  const [modules = 'NETWORK-RAILWAY', faults] = options.radio === undefined ? [] : RADIOS[options.radio];
  const scan = booleanScan(binding.program, { conditions: [], assumptions: [] });
  const slice = sliceOf(scan, [
    ...new Set([
      ...routes.flatMap((route) => binding.clearing(route)),
      ...layout.points.flatMap((points) => binding.find('reverse', points) ?? []),
    ]),
  ]);
  const wired = new Set<Variable | undefined>([
    ...routes.flatMap((route) => [
      binding.find('request', route),
      binding.find('cancel', route),
      binding.find('stopped', route.entry),
    ]),
    ...layout.sections.map((section) => binding.find('occupied', section)),
    ...layout.points.flatMap((points) => [
      binding.find('detected-normal', points),
      binding.find('detected-reverse', points),
    ]),
  ]);
  for (const { name, location } of [
    ...slice.chosen.filter((variable) => !wired.has(variable)),
    ...slice.kept.filter(({ initial }) => initial === undefined),
  ])
    throw new InputError(
      `the timed model has no value for \`${name}\``,
      location,
      'It gives only requests, occupancy and detection. Without --timed, other inputs and timers are free.',
    );
  if (binding.program.scanTime !== undefined)
    throw new InputError('the timed model does not count scans, so it cannot take --scan-time');
  const speed = Math.max(...layout.tracks.map((track) => track.speed ?? 0)) || DEFAULT_SPEED;
  const topSpeed = Math.ceil(
    Math.min(speed, 3.6 * (train?.maxSpeed ?? Infinity)) / KILOMETRES_PER_HOUR_PER_UNIT - 1e-9,
  );
  const rooms = train && roomsNeeded(layout, [...new Set(routes.flatMap(({ path }) => path.ways))], train, topSpeed);
  const length = Math.ceil((options.trainLength ?? train?.length ?? 100) / METRES_PER_UNIT);
  const indented = (lines: readonly string[]): string => lines.map((line) => line && `  ${line}`).join('\n');
  const text = `*** A layout with its interlocking, written by railcheck. A unit is ${METRES_PER_UNIT} m, and a tick is ${SECONDS_PER_TICK} s.

load ertms/network-${options.radio ? 'radio' : 'railway'}

${scanModuleText(scan, slice)}
(tomod LAYOUT is
  including ${modules} + ${rooms ? 'NETWORK-BRAKING-CURVE' : 'NETWORK-BRAKING'} .
  protecting LADDER .
  vars Names Logic Requested Occupied Reversed Moving : Set{String} .

  eq train-length = ${length} .
  eq top-speed = ${topSpeed} .${(rooms ?? []).map((room, each) => `\n  eq room-needed(${each}) = ${room} .`).join('')}

${indented(trackLines(layout, routes))}

${indented(wiringLines(layout, routes, binding))}
endtom)

${PROPERTIES.map((property) => `(mc railway(${trains}) |=u ${property} .)`).join('\n')}
`;
  const traffic = `${counted(trains, 'train')} of ${length * METRES_PER_UNIT} m at up to ${topSpeed * KILOMETRES_PER_HOUR_PER_UNIT} km/h, in units of ${METRES_PER_UNIT} m and ticks of ${SECONDS_PER_TICK} s; no route is cancelled`;
  return {
    text,
    completed: (result, assumptions) => ({
      ...result,
      assumptions: [
        ...result.assumptions,
        ...assumptions,
        traffic,
        ...(faults === undefined ? [] : [`radio messages take up to ${SECONDS_PER_TICK} s${faults}`]),
        ...(train ? [`trains brake by the ${train.modelName} model, as on the steepest descent of any route`] : []),
      ],
      notes: result.notes.filter(
        (note) =>
          !/ is true in no | is never true|: (note-request, receive-authority|receive-authority, note-request)$/.test(
            note,
          ),
      ),
    }),
  };
}
