import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { replay } from '../../api/replay.js';
import { readTraceFile } from '../../api/traces/trace-file.js';
import { readSource } from '../../io/files.js';
import { errorOf, railcheck, temporary } from '../support/specifications.js';
import { edited, jsonIn, recorded, scratch } from '../support/traces.js';

const FIXTURES = 'test/fixtures/trace-1';
const text = (path) => readFileSync(path, 'utf8');

test.each(['line', 'lamp', 'loop'])('the stored %s of format 1 opens whole, replays, and converts', (name) => {
  const path = `${FIXTURES}/${name}.json`;
  expect(JSON.parse(railcheck(['trace', path, '--to', 'json']).stdout)).toEqual(jsonIn(path));
  expect(railcheck(['replay', path])).toMatchObject({ status: 1, stdout: expect.stringContaining('still reproduces') });
  expect(railcheck(['trace', path, '--to', 'html']).stdout).toContain('<svg');
});

describe('a trace of a layout from release 1', () => {
  const stored = (name) => `${FIXTURES}/layouts/${name}`;

  test.each([
    ['no-timer', 'no-collision'],
    ['no-points', 'no-collision'],
    ['stuck-green', 'no-collision'],
    ['dead-route', 'every-route-can-be-run'],
    ['timed', 'no-derailment'],
  ])('still reproduces: %s', (name, property) => {
    expect(replay(stored(`${name}.json`))).toMatchObject({ property, reproduces: true });
  });

  test.each(['no-timer', 'dead-route'])('does not once the program is mended: %s', (name) => {
    const sound = railcheck(['export', stored('junction.yaml'), '--to', 'ladder']).stdout;
    const ladder = temporary({ 'sound.ladder': sound });
    expect(replay(stored(`${name}.json`), { ladder }).reproduces).toBe(false);
  });
});

describe('in a model that has changed', () => {
  const line = (from, to) => ({
    model: temporary({ 'line.rtmaude': text(`${FIXTURES}/line.rtmaude`).replace(from, to) }),
  });
  const lamp = (from, to) => ({
    model: temporary({ 'lamp.ladder': text(`${FIXTURES}/lamp.ladder`).replace(from, to) }),
  });

  test('a mended fault gives the step at which the trace fails, and exit 0', () => {
    const { model } = line('position : 2 >', 'position : 20 >');
    const { status, stdout } = railcheck(['replay', `${FIXTURES}/line.json`, model]);
    expect([status, stdout]).toEqual([0, expect.stringContaining('At step 3, the rule `send` does not apply')]);
    expect(replay(`${FIXTURES}/line.json`, line('reach = 9', 'reach = 5'))).toMatchObject({
      reproduces: false,
      step: 3,
    });
    expect(replay(`${FIXTURES}/lamp.json`, lamp('a | held', 'a'))).toMatchObject({ reproduces: false, step: 1 });
    const table = temporary({ 'table.csv': railcheck(['routes', `${FIXTURES}/loop.yaml`]).stdout });
    // The trace is of the first revision of the railway's model, so the tool has changed too.
    const changed = [table, 'railcheck'];
    expect(replay(`${FIXTURES}/loop.json`, { table })).toMatchObject({ reproduces: false, step: 1, changed });
  });

  test('a fault that has only moved still reproduces', () => {
    expect(replay(`${FIXTURES}/line.json`, line('reach = 9', 'reach = 7'))).toMatchObject({
      reproduces: true,
      step: 3,
    });
    expect(replay(`${FIXTURES}/lamp.json`, lamp('held & !a & b', 'held')).reproduces).toBe(true);
  });

  test('a property that has gone is an error, and not a mend', () => {
    expect(errorOf(() => replay(`${FIXTURES}/line.json`, line('[] ~ overlap', '<> overlap'))).message).toMatch(
      /no property/,
    );
  });
});

describe('other kinds of trace', () => {
  const SWITCH = `mod M is including MODEL-CHECKER . ops a b c : -> State . op done : -> Prop . eq c |= done = true .
    rl [ab] : a => b . rl [ba] : b => a . rl [out] : b => c . endm`;

  test('a lasso must close, and be fair', () => {
    const path = recorded([
      'check',
      temporary({ 'm.maude': SWITCH }),
      '--init',
      'a',
      '--ltl',
      '<> done',
      '--weak-fairness',
      'out',
    ]);
    expect(replay(path).reproduces).toBe(true);
    expect(replay(edited(path, (trace) => (trace.loop ^= 1))).reason).toBe('the loop does not close');
    expect(replay(edited(path, (trace) => (trace.options.strongFairness = ['out']))).reason).toBe(
      'the loop is not fair',
    );
  });

  test.each([
    ['a deadlock', () => ['check', temporary({ 'm.maude': SWITCH }), '--init', 'a', '--deadlock'], 1],
    ['a stutter', () => ['check', temporary({ 'm.maude': SWITCH }), '--init', 'a', '--ltl', '[] <> ~ done'], 1],
    ['a sweep', () => ['check', `${FIXTURES}/line.rtmaude`, '--sweep', 'reach=4..7'], 1],
    ['a time bound', () => ['check', `${FIXTURES}/line.rtmaude`, '--ltl', '<> overlap', '--time-bound', '1'], 1],
    ['a simulation', () => ['simulate', 'examples/pentagon.rtmaude', '--time-bound', '20'], 0],
    ['LTL on a ladder', () => ['audit', 'examples/ladder/pelican.ladder', '--ltl', 'F red'], 1],
    [
      'a comparison',
      () => ['audit', 'examples/ladder/pelican-faulty.ladder', '--against', 'examples/ladder/pelican.ladder'],
      1,
    ],
    ['a circuit', () => ['audit', temporary({ 'c.aag': 'aag 4 2 1 1 1\n2\n4\n6 2\n8\n8 6 5\ni0 x\ni1 x\n' })], 1],
  ])('%s replays', (_, args, status) => {
    expect(replay(recorded(args(), 'trace.json', status))).toMatchObject({ reproduces: true, changed: [] });
  });

  test('a route that cannot be run replays until the program is mended', () => {
    const sound = railcheck(['export', 'examples/layouts/junction.yaml', '--to', 'ladder']).stdout;
    const dead = temporary({ 'dead.ladder': sound.replace('S3-branch_green :=', 'S3-branch_green := X_occ &') });
    const path = recorded(['check', 'examples/layouts/junction.yaml', '--ladder', dead]);
    expect(replay(path)).toMatchObject({ property: 'every-route-can-be-run', reproduces: true });
    writeFileSync(dead, sound);
    expect(replay(path)).toMatchObject({ reproduces: false, changed: [dead] });
  });
});

describe('files', () => {
  test('a trace never takes the place of an input, and is not written without a counterexample', () => {
    const model = temporary({ 'm.json': text('test/fixtures/trace-1/loop.yaml') });
    expect(railcheck(['check', model, '--trace', model])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('it is an input'),
    });
    const path = scratch('none.json');
    expect(railcheck(['check', model, '--trace', path])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('not written'),
    });
    expect(readdirSync(dirname(path))).toEqual(['empty']);
  });

  test.each([
    [(trace) => (trace.format = 2), /needs a newer railcheck/],
    [(trace) => (trace.steps[1].time = 'soon'), /`steps.1.time` must be number/],
    [(trace) => (trace.loop = 40), /loop must start/],
    [(trace) => (trace.steps[0].scene.trains[0].body[0][0] = 8), /track that the diagram lacks/],
  ])('a bad trace gets a located error: %#', (change, message) => {
    const path = edited(temporary({ 'line.json': text(`${FIXTURES}/line.json`) }), change);
    expect(errorOf(() => readTraceFile(readSource(path)))).toMatchObject({
      message: expect.stringMatching(message),
      line: 1,
    });
  });
});
