import { expect, onTestFinished, test } from 'vitest';
import { replayLog } from '../../api/etcs-replay.js';
import { flagOf } from '../../cli/options/flags.js';
import { spellOptionsWith } from '../../io/option-names.js';
import {
  authority,
  clearTo,
  gradients,
  hexOf,
  linking,
  message,
  nationalValues,
  restriction,
  speeds,
  telegram,
} from '../support/etcs.js';
import { errorOf, railcheck } from '../support/specifications.js';
import { jsonIn, recorded } from '../support/traces.js';

const HEADER = 'time (s),position (m),speed (km/h),event,data';
const passing = (time, position, speed, group, packets) =>
  [0, 1].map(
    (place) =>
      `${time},${position + place},${speed},balise,${telegram({ group, place, total: 1 }, place ? '' : packets)}`,
  );
const replayed = (rows, options) =>
  replayLog({ text: [HEADER, '0,0,0,clock,0', ...rows.flat()].join('\n') }, { odometerError: '0', ...options });
/** In full supervision up to 2,000 m, at 1 m and 2 s. */
const underWay = (more = '') => [passing(1, 0, 10, 1), `2,1,10,radio,${message(3, 2, `${clearTo(2000)} ${more}`)}`];
const rejections = ({ timeline }) => timeline.flatMap(({ rejected }) => rejected);

test('each rejected message has its reason', () => {
  const messages = [
    message(3, 1, clearTo(2500)),
    message(3, 4, `${authority(3000)} ${speeds(3000)}`),
    message(3, 5, `${authority(3500)} ${gradients(3500)}`),
    message(3, 6, clearTo(2500), 9),
    message(15, 7, 'NID_EM=1 Q_SCALE=1 D_REF=-100 Q_DIR=1 D_EMERGENCYSTOP=900'),
    message(3, 8, clearTo(2500)),
    message(18, 9, 'NID_EM=1').slice(0, -2),
    message(18, 10, 'NID_EM=1'),
    message(3, 11, clearTo(2500)),
  ];
  const { timeline } = replayed([...underWay(), messages.map((hex, index) => `${index + 3},,,radio,${hex}`)]);
  expect(timeline.slice(-9).map(({ authority, rejected }) => [authority, ...rejected])).toEqual([
    [2000, 'old message'],
    [2000, 'no gradient profile'],
    [2000, 'no speed profile'],
    [2000, 'unknown reference'],
    [800],
    [800, 'stop in force'],
    [800, 'at bit 8: L_MESSAGE is 10, but there are 9 bytes'],
    [800],
    [2500],
  ]);
});

test.each([
  [0, { mode: 'TR', cause: 41, brake: 'emergency' }],
  [1, { mode: 'FS', brake: 'service' }],
])('T_NVCONTACT runs from the stamp, between two rows, with reaction %i', (reaction, expected) => {
  const { timeline } = replayed([
    ...underWay(),
    `10,20,10,radio,${message(24, 6, nationalValues(20, reaction))}`,
    '60,160,10,,',
  ]);
  expect(timeline.at(-1)).toMatchObject({ time: 26.01, ...expected });
});

test('a restriction holds from the max safe front until the min safe rear is out', () => {
  const rows = [487, 488, 811, 812].map((position, index) => `${100 + index},${position},30,,`);
  const { timeline } = replayed([...underWay(restriction(500, 100, 40)), rows]);
  expect(timeline.slice(-2).map(({ position, permitted }) => [position, permitted])).toEqual([
    [488, 40],
    [812, 100],
  ]);
});

test('the brakes come on for overspeed, and on the curve to the end of authority', () => {
  // From 72 km/h at 1 m/s², a train needs 200 m.
  const rows = ['10,100,101,,', '11,130,108,,', '12,150,72,,', '40,400,0,,', '99,1788,72,,', '100,1789,72,,'];
  const { timeline } = replayed([...underWay(), rows], { deceleration: '1m/s2' });
  expect(timeline.slice(-4).map(({ position, brake }) => [position, brake])).toEqual([
    [100, 'service'],
    [130, 'emergency'],
    [400, 'released'],
    [1789, 'service'],
  ]);
});

test.each([
  ['standstill', 'SB', [], 1],
  ['reverse movement', 'SR', ['0,0,0,driver,backward'], -1],
  ['roll-away', 'SH', ['0,0,0,driver,neutral'], 1],
])('%s protection brakes beyond D_NVROLL, until the driver acknowledges at a stand', (_, mode, before, sign) => {
  const rows = [before, `1,${2 * sign},3,,`, `2,${3 * sign},3,,`, `3,${4 * sign},0,,`, '9,,,driver,acknowledge'];
  const { timeline } = replayed(rows, { mode });
  expect(timeline.slice(-2).map(({ time, brake }) => [time, brake])).toEqual([
    [2, 'service'],
    [9, 'released'],
  ]);
});

test('linking corrects the position, and rejects a group that it does not announce', () => {
  const log = replayed([...underWay(linking(500, 2, 0)), passing(20, 300, 50, 3), passing(40, 510, 50, 2)]);
  expect(rejections(log)).toEqual(['not in linking']);
  expect(log.timeline.at(-1)).toMatchObject({ position: 501, mode: 'FS' });
});

test('a group that is read the other way gives only what is for that way', () => {
  const rows = passing(1, 0, 10, 1, restriction(0, 100, 20));
  const hexes = rows.map((row) => row.split(',')[4]).reverse();
  expect(replayed([rows]).timeline.at(-1).permitted).toBe(20);
  expect(replayed(hexes.map((hex, index) => `1,${index},10,balise,${hex}`)).timeline.at(-1).permitted).toBe(40);
});

test('a group with a balise missing is rejected, and what is not modelled is said', () => {
  const log = replayed([passing(1, 0, 10, 1, 'NID_PACKET=72 Q_DIR=2 UNREAD=1'), passing(9, 50, 10, 2)[0]]);
  expect(log.timeline.at(-1)).toMatchObject({ rejected: ['balise 2 is missing'], brake: 'service' });
  expect(log.notes).toEqual(['not modelled: packet 72, first on line 4']);
});

test('a session that the real train opens is followed', () => {
  const opening = hexOf('to-rbc', 'NID_MESSAGE=155 T_TRAIN=100 NID_ENGINE=1');
  const version = (time) => `${time},0,0,radio,${message(32, time, 'M_VERSION=32')}`;
  expect(rejections(replayed([version(1), `1,0,0,sent,${opening}`, version(2)]))).toEqual(['no session']);
});

test.each([
  ['1,0,0,radio,12XY', 'not a hexadecimal digit'],
  ['1,0,0,driver,sleep', 'the driver cannot'],
  ['1,0,0,balis,00', 'is not an event'],
  ['-1,0,0,,', 'earlier than'],
])('the row %s is an error on its line', (row, text) => {
  expect(errorOf(() => replayed([row]))).toMatchObject({ line: 3, message: expect.stringContaining(text) });
});

test.each(['maxSpeed', 'deceleration', 'odometerError'])('an error in the option %s names it by that key', (key) => {
  // The command line spells `maxSpeed` and `max-speed` alike, so its spelling would hide a wrong key.
  spellOptionsWith((spelt) => spelt);
  onTestFinished(() => spellOptionsWith(flagOf));
  expect(errorOf(() => replayed([], { [key]: 'much' })).file).toBe(key);
});

test('the example is an ordinary trace, which converts and replays', () => {
  const path = recorded(['etcs', 'replay', 'examples/radio/run.csv', '--max-speed', '160km/h'], 'trace.json', 0);
  expect(jsonIn(path).steps.at(-1).state).toContain('mode : PT');
  expect(railcheck(['trace', path, '--to', 'mermaid']).stdout).toContain('now rejected#58; old message');
  expect(railcheck(['replay', path]).status).toBe(1);
});
