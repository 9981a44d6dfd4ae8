// Signalling plans for tests, with stored interlocking programs or with generated ones.

import { readStation } from '../../api/inputs/station.js';
import { readInput } from '../../io/files.js';
import { readProgram } from '../../ladder/readers/read.js';
import { readTrain } from '../../railway/braking/train.js';
import { Binding } from '../../railway/interlocking/binding.js';
import { Naming } from '../../railway/interlocking/naming.js';
import { interlockingText } from '../../railway/interlocking/program.js';
import { SubRoutes } from '../../railway/interlocking/sub-routes.js';
import { SignallingPlan } from '../../railway/safety/plan/plan.js';

export const interlockingFixture = (name) => `test/fixtures/interlockings/${name}`;

/** The names in the two programs that are written in the style of a route-relay interlocking. */
export const RELAY_NAMING = {
  request: '{route}_PB',
  cancel: '{signal}_PULL',
  set: '{route}_RLR',
  proceed: '{signal}_HR',
  occupied: '!{section}_TPR',
  'detected-normal': '{points}_NKR',
  'detected-reverse': '{points}_RKR',
  'call-normal': '{points}_NWR',
  'call-reverse': '{points}_RWR',
  'approach-timer': '{signal}_JR',
};

/**
 * Each file is a path or a `{ name, text }`. With no program, one is generated from the table. `ioList` makes the rows
 * of an I/O list from the layout.
 */
export function planOf({ layout: layoutFile, table, program, naming: patterns, ioList, train, revision }) {
  const station = readStation(layoutFile, { table });
  const { layout } = station;
  const routes = station.routes.whole();
  const naming = new Naming(patterns);
  const source = program ?? {
    name: 'generated.ladder',
    text: interlockingText(layout, routes, new SubRoutes(routes), naming),
  };
  const binding = new Binding(readProgram(readInput(source)), naming, layout, routes, ioList?.(layout));
  return new SignallingPlan(layout, routes, binding, train && readTrain(train), revision);
}

/** What `planOf` needs for `junction` or `passing-loop` with its relay program. */
export const relayInterlocking = (name) => ({
  layout: `examples/layouts/${name}.yaml`,
  program: `examples/interlockings/${name}.ladder`,
  naming: RELAY_NAMING,
});

/** What `planOf` needs for the bay with one of its programs. */
export const bayInterlocking = (name, table = 'bay') => ({
  layout: interlockingFixture('bay.yaml'),
  table: interlockingFixture(`${table}.csv`),
  program: interlockingFixture(`${name}.ladder`),
  naming: name === 'track-relays' ? { occupied: '!{section}_clear' } : {},
});

/** The contacts in the conditions of a program's rungs, as matches in its text. A condition may run over lines. */
function contactsIn(text) {
  const conditions = [...text.matchAll(/:=(?:.*[&|]\n)*.*/g)];
  const isInCondition = (at) => conditions.some(({ 0: { length }, index }) => index < at && at < index + length);
  return [...text.matchAll(/!?(?<![\w-])[A-Za-z][\w-]*(?![\w(-])/g)].filter(({ index }) => isInCondition(index));
}

/** A program in ladder text, with each contact dropped in turn: one in series is bridged, and any other is cut out. */
export function withEachContactDropped(program) {
  const { text } = readInput(program);
  return contactsIn(text).map(({ 0: contact, index }) => {
    const before = text.slice(0, index);
    const after = text.slice(index + contact.length);
    const isInSeries = before.trimEnd().endsWith('&') || after.trimStart().startsWith('&');
    const lines = before.split('\n');
    return {
      name: `line ${lines.length} column ${lines.at(-1).length + 1} without ${contact}.ladder`,
      text: `${before}${isInSeries}${after}`,
    };
  });
}
