// Writes an interlocking for any control table as a PLC programmer would: a one-hot state machine for each route, which
// takes and gives back a lock bit for each section and each set of points. The first line has the options that bind it.
// usage: node bench/styles/sequencer.js TABLE.csv [--plain] [FAULT@ROUTE] > PROGRAM.ladder
//
//   idle -> moving -> locked -> cleared -> running -> idle      `cancel` leads from moving and locked to idle
//                                cleared -> approach -> running, or idle once the signal's timer has run out
//
// --plain   the same logic with one `reverse` coil for points, and a `stopped` input in place of each timer
// Faults    approach      the route does not wait for its signal's timer
//           points-lock   it does not lock its points, so that their keys still work
//           release       it gives its sections back without waiting for the train

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { all, any, bindingComment, not, reset, rung, set, suffixed } from './ladder-text.js';
import { readTable } from './table.js';

export const FAULTS = ['approach', 'points-lock', 'release'];

const ROLES = {
  request: '{route}_button',
  occupied: '{section}_busy',
  'detected-normal': '{points}_isN',
  'detected-reverse': '{points}_isR',
  proceed: '{signal}_go',
};
const PLAIN_ROLES = { reverse: '{points}_wantR', stopped: '{signal}_halted' };
const FULL_ROLES = {
  cancel: '{signal}_replace',
  'call-normal': '{points}_driveN',
  'call-reverse': '{points}_driveR',
  'approach-timer': '{signal}_timeout',
};

const ALL_DANGER = 'all_signals_danger';

// Of a route.
const button = suffixed('button');
const pressed = suffixed('pressed');
const proved = suffixed('proved');
const idle = suffixed('idle');
const moving = suffixed('moving');
const locked = suffixed('locked');
const cleared = suffixed('cleared');
const approach = suffixed('approach');
const running = suffixed('running');
const tailIn = (route, index) => suffixed(`tail${index + 1}`)(route);

// Of a signal.
const cancel = suffixed('replace');
const lamp = suffixed('lamp_ok');
const halted = suffixed('halted');
const timeout = suffixed('timeout');
const proceed = suffixed('go');

// Of a section.
const occupied = suffixed('busy');
const sectionLock = suffixed('taken');

// Of points.
const keyNormal = suffixed('keyN');
const keyReverse = suffixed('keyR');
const isNormal = suffixed('isN');
const isReverse = suffixed('isR');
const wantReverse = suffixed('wantR');
const driveNormal = suffixed('driveN');
const driveReverse = suffixed('driveR');
const pointsLock = suffixed('pinned');

/** The text of the program. `fault` is FAULT@ROUTE. */
export function sequencer(csv, { plain = false, fault } = {}) {
  const table = readTable(csv);
  const faultOf = readFault(fault, table);
  const lines = [
    bindingComment({ ...ROLES, ...(plain ? PLAIN_ROLES : FULL_ROLES) }),
    ...declarations(table, plain),
    '\n# Approach timers.',
    ...[...table.signals].map(([signal, routes]) => timer(signal, routes, plain)),
    '\n# Points keys.',
    ...[...table.points.keys()].flatMap((points) => keys(points, table)),
    ...table.routes.flatMap((route) => machine(route, table, faultOf(route))),
    '\n# Outputs.',
    ...[...table.signals].map(([signal, routes]) => rung([proceed(signal)], [inState(cleared, routes)])),
    ...(plain ? [] : [...table.points.keys()].flatMap(motor)),
  ];
  return `${lines.join('\n')}\n`;
}

/** Gives the fault that each route has, if any. */
function readFault(text, { routes }) {
  if (text === undefined) return () => undefined;
  const [, fault, victim] = /^(.*?)@(.*)$/.exec(text) ?? [];
  if (!FAULTS.includes(fault)) throw new Error(`a fault is FAULT@ROUTE, with one of ${FAULTS.join(', ')}`);
  if (!routes.some(({ id }) => id === victim)) throw new Error(`the table has no route ${victim}`);
  return ({ id }) => (id === victim ? fault : undefined);
}

function declarations(table, plain) {
  const declare = (word, ids, namers) => [...ids].map((id) => `${word} ${namers.map((name) => name(id)).join(', ')}`);
  const routes = table.routes.map(({ id }) => id);
  return [
    `input ${ALL_DANGER}`,
    ...declare('input', routes, [button]),
    ...declare('input', table.signals.keys(), plain ? [cancel, lamp, halted] : [cancel, lamp]),
    ...declare('input', table.sections, [occupied]),
    ...declare('input', table.points.keys(), [isNormal, isReverse, keyNormal, keyReverse]),
    ...declare('output', table.signals.keys(), [proceed]),
    ...declare('output', table.points.keys(), plain ? [wantReverse] : [driveNormal, driveReverse]),
    ...declare('initially', routes, [idle]),
  ];
}

const inState = (state, routes) => any(routes.map(({ id }) => state(id)));
const areClear = (sections) => sections.map(occupied).map(not);

function timer(signal, routes, plain) {
  return rung([timeout(signal)], [plain ? halted(signal) : `TON(${inState(approach, routes)}, 90s)`]);
}

function keys(points, table) {
  const isFree = [not(pointsLock(points)), ...areClear(table.points.get(points))];
  return [
    rung([reset(wantReverse(points))], [keyNormal(points), not(keyReverse(points)), ...isFree]),
    rung([set(wantReverse(points))], [keyReverse(points), not(keyNormal(points)), ...isFree]),
  ];
}

/** A motor runs until its points are detected where they are wanted. */
function motor(points) {
  return [
    rung([driveNormal(points)], [not(wantReverse(points)), not(isNormal(points))]),
    rung([driveReverse(points)], [wantReverse(points), not(isReverse(points))]),
  ];
}

/** The later steps come first, so that a route does not fall through several states in one scan. */
function machine(route, table, fault) {
  const { id, signal, sections } = route;
  const points = fault === 'points-lock' ? [] : route.settings.map((setting) => setting.points);
  const locks = [...sections.map(sectionLock), ...points.map(pointsLock)];
  const entered = [set(tailIn(id, 0))];
  const givenBack = locks.map(reset);
  const step = (from, to, contacts, coils = []) =>
    rung([reset(from(id)), set(to(id)), ...coils], [from(id), ...contacts]);
  return [
    `\n# Route ${id}.`,
    rung([pressed(id)], [`rising(${button(id)})`]),
    rung([proved(id)], [...inPosition(route), ...areClear(sections), lamp(signal), not(ALL_DANGER)]),
    ...sections.map((_, index) => sectionalRelease(route, index, pointsBehind(route, index, points, table), fault)),
    step(approach, running, [occupied(sections[0])], entered),
    step(approach, idle, fault === 'approach' ? [] : [timeout(signal)], givenBack),
    step(cleared, running, [occupied(sections[0])], entered),
    step(cleared, approach, [any([cancel(signal), not(proved(id))])]),
    step(locked, idle, [cancel(signal)], givenBack),
    step(locked, cleared, [proved(id)]),
    step(moving, idle, [cancel(signal)], givenBack),
    step(moving, locked, inPosition(route)),
    step(idle, moving, [pressed(id), ...locks.map(not), ...otherwiseAvailable(route, table)], locks.map(set)),
    ...route.settings.map((setting) => callPoints(id, setting, table)),
  ];
}

function inPosition({ settings }) {
  return settings.map(({ points, reverse }) =>
    all(reverse ? [wantReverse(points), isReverse(points)] : [not(wantReverse(points)), isNormal(points)]),
  );
}

/** The lock bits keep apart the routes that share a section. Any other that conflicts must be idle. */
function otherwiseAvailable({ sections, conflicts }, table) {
  const isApart = (other) => !other.sections.some((section) => sections.includes(section));
  const others = table.routes.filter((other) => conflicts.includes(other.id) && isApart(other));
  return [...areClear(sections), ...others.map((other) => idle(other.id))];
}

/** A train may have turned up since the route was taken, so the track is tested again. */
function callPoints(route, { points, reverse }, table) {
  const latch = reverse ? set : reset;
  return rung([latch(wantReverse(points))], [moving(route), ...areClear(table.points.get(points))]);
}

/** Those of some points for which this is the route's last section that could hold them. */
function pointsBehind({ sections }, index, points, table) {
  return points.filter((each) => index === sections.findLastIndex((one) => table.points.get(each).includes(one)));
}

/** One bit follows the tail of the train. If the train is lost, the cancel button moves the bit over clear track. */
function sectionalRelease({ id, signal, sections }, index, points, fault) {
  const next = sections[index + 1];
  const givenBack = [tailIn(id, index), sectionLock(sections[index]), ...points.map(pointsLock)].map(reset);
  const onwards = next === undefined ? [reset(running(id)), set(idle(id))] : [set(tailIn(id, index + 1))];
  const hasMovedOn = next === undefined ? [] : [any([occupied(next), cancel(signal)])];
  const hasLeft = fault === 'release' ? [] : [not(occupied(sections[index])), ...hasMovedOn];
  return rung([...givenBack, ...onwards], [running(id), tailIn(id, index), ...hasLeft]);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { values, positionals } = parseArgs({ options: { plain: { type: 'boolean' } }, allowPositionals: true });
  const [file, fault] = positionals;
  if (file === undefined) {
    console.error('usage: node bench/styles/sequencer.js TABLE.csv [--plain] [FAULT@ROUTE]');
    process.exit(2);
  }
  process.stdout.write(sequencer(readFileSync(file, 'utf8'), { plain: values.plain, fault }));
}
