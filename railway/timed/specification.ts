// Writes a layout and its interlocking as a Real-Time Maude specification, in which a few trains run with real lengths
// and speeds. Their behaviour is in the modules of specs/ertms/network*. What is written here is the ladder program as a
// module, the equations for this track and its wiring, and a command for each property.

import type { Outcome } from '../../checker/core/result.js';
import { InputError } from '../../io/diagnostic.js';
import type { Input } from '../../io/files.js';
import { optionName } from '../../io/option-names.js';
import { counted } from '../../io/text.js';
import { scanModuleText } from '../../ladder/translation/module.js';
import { sliceOf } from '../../ladder/translation/slice.js';
import { booleanScan } from '../../ladder/translation/translation.js';
import { DEFAULT_SPEED } from '../braking/routes.js';
import { readTrain, type BrakingTrain } from '../braking/train.js';
import type { Binding } from '../interlocking/binding.js';
import type { Layout } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { roomsNeeded } from './braking.js';
import { requirePlainBinding } from './plain-binding.js';
import { trackEquations } from './track-equations.js';
import { KILOMETRES_PER_HOUR_PER_UNIT, METRES_PER_UNIT, SECONDS_PER_TICK } from './units.js';
import { observedCoils, rejectUnwiredInputs, wiringEquations } from './wiring.js';

interface Radio {
  readonly modules: string;
  /** What a result says is assumed of the link. */
  readonly assumption: string;
}

const RADIO_DELAY = `radio messages take up to ${SECONDS_PER_TICK} s`;

/** The kinds of link between the trains and the trackside. */
export const RADIOS = {
  delayed: { modules: 'NETWORK-RADIO', assumption: RADIO_DELAY },
  lossy: { modules: 'NETWORK-RADIO + RADIO-LOSS', assumption: `${RADIO_DELAY}, and may be lost` },
} satisfies Record<string, Radio>;

export interface TrafficOptions {
  /** How many trains there are. By default 2. */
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
  /** A result of checking the text, with the caller's assumptions and the model's own added to it. */
  completed(result: Outcome, assumptions: readonly string[]): Outcome;
}

/** The trains of the model. Lengths and speeds are in its units. */
interface Traffic {
  readonly trains: number;
  readonly length: number;
  readonly topSpeed: number;
  /** If the user gives a braking model: its name, and the room that it needs at each speed. */
  readonly braking?: { readonly modelName: string; readonly rooms: readonly number[] };
}

const PROPERTIES = ['no-authority-overlap', 'no-overrun', 'no-collision', 'no-derailment'];
const DEFAULT_TRAINS = 2;
const DEFAULT_TRAIN_METRES = 100;

/** Keeps a speed that is a whole number of units, but for the error of floating point, from being rounded up. */
const ROUNDING_SLACK = 1e-9;

/**
 * The checker's notes on vacuity that are to be expected here: a hazard is true in no state of a safe railway, and
 * some models have no use for the rules that pass on requests and authorities.
 */
const EXPECTED_NOTE =
  / is true in no | is never true|: (note-request, receive-authority|receive-authority, note-request)$/;

export function timedSpecification(
  layout: Layout,
  routes: readonly Route[],
  binding: Binding,
  options: TrafficOptions,
): TimedSpecification {
  const train = options.train === undefined ? undefined : readTrain(options.train);
  const radio = radioOf(options);
  requirePlainBinding(layout, routes, binding);
  const scan = booleanScan(binding.program, { conditions: [], assumptions: [] });
  const slice = sliceOf(scan, observedCoils(layout, routes, binding));
  rejectUnwiredInputs(slice, layout, routes, binding);
  if (binding.program.scanTime !== undefined)
    throw new InputError(`the timed model does not count scans, so it cannot take ${optionName('scanTime')}`);
  const traffic = trafficOf(layout, routes, train, options);
  const ladderModule = scanModuleText(scan, slice);
  const equations = [...trackEquations(layout, routes), '', ...wiringEquations(layout, routes, binding)];
  return {
    text: specificationText(ladderModule, equations, traffic, radio),
    completed: (result, assumptions) => ({
      ...result,
      assumptions: [...result.assumptions, ...assumptions, ...trafficAssumptions(traffic, radio)],
      notes: result.notes.filter((note) => !EXPECTED_NOTE.test(note)),
    }),
  };
}

function radioOf({ radio }: TrafficOptions): Radio | undefined {
  if (radio === undefined) return undefined;
  if (!Object.hasOwn(RADIOS, radio)) throw new InputError(`the radio must be one of ${Object.keys(RADIOS).join(', ')}`);
  return RADIOS[radio];
}

function trafficOf(
  layout: Layout,
  routes: readonly Route[],
  train: BrakingTrain | undefined,
  { trains = DEFAULT_TRAINS, trainLength }: TrafficOptions,
): Traffic {
  // Both speeds are in km/h. A train's own is given in m/s.
  const lineSpeed = Math.max(...layout.tracks.map(({ speed }) => speed ?? 0)) || DEFAULT_SPEED;
  const trainSpeed = 3.6 * (train?.maxSpeed ?? Infinity);
  const topSpeed = Math.ceil(Math.min(lineSpeed, trainSpeed) / KILOMETRES_PER_HOUR_PER_UNIT - ROUNDING_SLACK);
  const ways = [...new Set(routes.flatMap(({ path }) => path.ways))];
  return {
    trains,
    length: Math.ceil((trainLength ?? train?.length ?? DEFAULT_TRAIN_METRES) / METRES_PER_UNIT),
    topSpeed,
    braking: train && { modelName: train.modelName, rooms: roomsNeeded(layout, ways, train, topSpeed) },
  };
}

function specificationText(
  ladderModule: string,
  equations: readonly string[],
  { trains, length, topSpeed, braking }: Traffic,
  radio: Radio | undefined,
): string {
  const body = [
    `including ${radio?.modules ?? 'NETWORK-RAILWAY'} + ${braking ? 'NETWORK-BRAKING-CURVE' : 'NETWORK-BRAKING'} .`,
    'protecting LADDER .',
    'vars Names Logic Requested Occupied Reversed Moving : Set{String} .',
    '',
    `eq train-length = ${length} .`,
    `eq top-speed = ${topSpeed} .`,
    ...(braking?.rooms ?? []).map((room, speed) => `eq room-needed(${speed}) = ${room} .`),
    '',
    ...equations,
  ];
  const lines = [
    `*** A layout with its interlocking, written by railcheck. A unit is ${METRES_PER_UNIT} m, and a tick is ${SECONDS_PER_TICK} s.`,
    '',
    `load ertms/network-${radio ? 'radio' : 'railway'}`,
    '',
    ladderModule,
    '(tomod LAYOUT is',
    ...body.map((line) => line && `  ${line}`),
    'endtom)',
    '',
    ...PROPERTIES.map((property) => `(mc railway(${trains}) |=u ${property} .)`),
  ];
  return `${lines.join('\n')}\n`;
}

function trafficAssumptions({ trains, length, topSpeed, braking }: Traffic, radio: Radio | undefined): string[] {
  const size = `${counted(trains, 'train')} of ${length * METRES_PER_UNIT} m`;
  const speed = `up to ${topSpeed * KILOMETRES_PER_HOUR_PER_UNIT} km/h`;
  const units = `units of ${METRES_PER_UNIT} m and ticks of ${SECONDS_PER_TICK} s`;
  const assumptions = [`${size} at ${speed}, in ${units}; no route is cancelled`];
  if (radio) assumptions.push(radio.assumption);
  if (braking)
    assumptions.push(`trains brake by the ${braking.modelName} model, as on the steepest descent of any route`);
  return assumptions;
}
