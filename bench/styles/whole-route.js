// Writes an interlocking for any control table as small industrial railways have it. A route holds everything until its
// train has wholly arrived, and is tested against each route that the table says it conflicts with. Track inputs are
// true when clear, and a signal's coil is true at danger. The first line has the options that bind it.
// usage: node bench/styles/whole-route.js TABLE.csv [--plain] > PROGRAM.ladder
//
// --plain   the same logic with no negated role, and a `stopped` input in place of each timer

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { all, any, bindingComment, not, reset, rung, set, suffixed } from './ladder-text.js';
import { readTable } from './table.js';

const ROLES = {
  request: '{route}_call',
  cancel: '{route}_drop',
  'detected-normal': '{points}_straight',
  'detected-reverse': '{points}_turned',
  reverse: '{points}_throw',
};
const PLAIN_ROLES = { occupied: '{section}_train', proceed: '{signal}_off', stopped: '{signal}_halted' };
const FULL_ROLES = { occupied: '!{section}_free', proceed: '!{signal}_red', 'approach-timer': '{signal}_waited' };

// Of a route.
const request = suffixed('call');
const cancel = suffixed('drop');
const held = suffixed('held');
const cancelled = suffixed('dropping');

// Of a signal.
const red = suffixed('red');
const proceed = suffixed('off');
const halted = suffixed('halted');
const waited = suffixed('waited');

// Of a section.
const clear = suffixed('free');
const occupied = suffixed('train');

// Of points.
const isNormal = suffixed('straight');
const isReverse = suffixed('turned');
const callReverse = suffixed('throw');

/** The text of the program. */
export function wholeRoute(csv, { plain = false } = {}) {
  const table = readTable(csv);
  const signals = [...table.signals];
  const lines = [
    bindingComment({ ...ROLES, ...(plain ? PLAIN_ROLES : FULL_ROLES) }),
    ...declarations(table, plain),
    ...(plain ? table.sections.map((section) => rung([clear(section)], [not(occupied(section))])) : []),
    '\n# A timer runs while a signal is at danger and a route from it is cancelled.',
    ...signals.map(([signal, routes]) => timer(signal, routes, plain)),
    '\n# A route is released when its train has wholly arrived, or when none has come in time.',
    ...table.routes.map(release),
    '\n# Setting and cancelling.',
    ...table.routes.flatMap((route) => [setting(route), cancelling(route)]),
    '\n# Signals.',
    ...signals.map(([signal, routes]) => rung([not(red(signal))], [any(routes.map(isReady))])),
    ...(plain ? signals.map(([signal]) => rung([proceed(signal)], [not(red(signal))])) : []),
  ];
  return `${lines.join('\n')}\n`;
}

function declarations(table, plain) {
  const signals = [...table.signals.keys()];
  const points = [...table.points.keys()];
  return [
    ...table.routes.map(({ id }) => `input ${request(id)}, ${cancel(id)}`),
    ...table.sections.map((section) => `input ${plain ? occupied(section) : clear(section)}`),
    ...points.map((each) => `input ${isNormal(each)}, ${isReverse(each)}`),
    ...(plain ? signals.map((signal) => `input ${halted(signal)}`) : []),
    ...points.map((each) => `output ${callReverse(each)}`),
    ...signals.map((signal) => `output ${plain ? proceed(signal) : red(signal)}`),
    ...signals.map((signal) => `initially ${red(signal)}`),
  ];
}

function timer(signal, routes, plain) {
  const runs = all([red(signal), any(routes.map(({ id }) => cancelled(id)))]);
  return rung([waited(signal)], [plain ? halted(signal) : `TON(${runs}, 60s)`]);
}

function release({ id, signal, sections }) {
  const hasArrived = not(clear(sections.at(-1)));
  const hasTimedOut = all([cancelled(id), waited(signal)]);
  const beforeLast = sections.slice(0, -1);
  return rung([reset(held(id)), reset(cancelled(id))], [...beforeLast.map(clear), any([hasArrived, hasTimedOut])]);
}

/** Points are thrown only here, when all of the route is clear. */
function setting({ id, sections, settings, conflicts }) {
  const calls = settings.map(({ points, reverse }) => (reverse ? set : reset)(callReverse(points)));
  return rung([set(held(id)), ...calls], [request(id), ...conflicts.map(held).map(not), ...sections.map(clear)]);
}

function cancelling({ id }) {
  return rung([set(cancelled(id))], [held(id), cancel(id)]);
}

function isReady({ id, sections, settings }) {
  const detected = settings.map(({ points, reverse }) => (reverse ? isReverse(points) : isNormal(points)));
  return all([held(id), not(cancelled(id)), ...detected, ...sections.map(clear)]);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { values, positionals } = parseArgs({ options: { plain: { type: 'boolean' } }, allowPositionals: true });
  if (positionals.length !== 1) {
    console.error('usage: node bench/styles/whole-route.js TABLE.csv [--plain]');
    process.exit(2);
  }
  process.stdout.write(wholeRoute(readFileSync(positionals[0], 'utf8'), { plain: values.plain }));
}
