import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { overshootsIn, WEAKNESSES } from '../../bench/hostile-driver.js';
import { checkLayout, lint } from '../../index.js';
import { FOOT } from '../../io/quantities.js';
import { brakingDistances } from '../../railway/braking/distance.js';
import { MODEL_NAMES } from '../../railway/braking/models/catalogue.js';
import { monitor } from '../../railway/braking/monitor.js';
import { Motion } from '../../railway/braking/motion.js';
import { readProfile } from '../../railway/braking/profile.js';
import { simulateBraking } from '../../railway/braking/simulation.js';
import { readTrain } from '../../railway/braking/train.js';
import { example } from '../support/layouts.js';
import { errorOf, railcheck } from '../support/specifications.js';
import { recorded, scratch } from '../support/traces.js';

const [FREIGHT, PASSENGER] = ['freight', 'passenger'].map((name) => `examples/braking/${name}.yaml`);
const TROUGH = { profile: 'examples/braking/trough.csv', steepest: '1%' };

describe("Mitsch et al.'s Table 3, with its pounds as kilograms and its pounds-force as newtons", () => {
  // Slow and loaded, slow and empty, fast and loaded, fast and empty; each with 10, 40 and 100 cars.
  test.each([
    ['delayed', [23338, 23338], [726, 1110, 1942, 446, 830, 1662, 15436, 17742, 22730, 5369, 7676, 12664]],
    ['propagation', [23338, 23338], [541, 710, 1017, 239, 345, 503, 14364, 15494, 17880, 4278, 5334, 7383]],
    ['delayed', [35750, 10575], [597, 982, 1814, 554, 939, 1771, 10817, 13123, 18111, 9277, 11583, 16571]],
    ['propagation', [35750, 10575], [409, 565, 822, 364, 512, 746, 9743, 10859, 13188, 8200, 9309, 11602]],
  ])('%s with %j N a car', (model, forces, feet) => {
    feet.forEach((expected, index) => {
      const [cars, length] = [
        [10, 753],
        [40, 2345],
        [100, 5531],
      ][index % 3];
      const load = Math.floor(index / 3) % 2;
      const train = readTrain(undefined, {
        model,
        mass: `${cars * [263000, 64000][load]}kg`,
        'brake-force': `${cars * forces[load]}N`,
        length: `${length}ft`,
        'max-acceleration': '5mph/min',
        cycle: '0.1s',
      });
      const { metres } = brakingDistances(train, { speed: index < 6 ? '10mph' : '60mph', acceleration: '1.75mph/min' });
      expect(Math.abs(metres / FOOT - expected)).toBeLessThan(1);
    });
  });
});

test.each(MODEL_NAMES)('%s: the braking distance is what small steps of its brake give', (model) => {
  const between = (min, max) => fc.integer({ min: 0, max: 100 }).map((each) => min + ((max - min) * each) / 100);
  const cases = fc.tuple(between(1, 40), between(0.4, 1.2), between(1, 30), between(0.3, 0.6), between(0, 20));
  fc.assert(
    fc.property(cases, ([speed, brake, delay, service, fall]) => {
      const train = readTrain(undefined, {
        model,
        deceleration: `${brake}m/s2`,
        'service-deceleration': `${service}m/s2`,
        'apply-time': `${delay}s`,
        'max-acceleration': '1m/s2',
        cycle: '1s',
      });
      const ramp = (time) => brake * Math.min(1, time / delay);
      const deceleration =
        {
          etcs: () => brake,
          delayed: (time) => (time < delay ? 0 : brake),
          propagation: ramp,
          'air-brake': (time) => service + ramp(time),
        }[model] ?? (() => service);
      let position = 0;
      for (let [time, now, step] = [0, speed, 0.001]; now > 0; time += step) {
        now += (0.00980665 * fall - deceleration(time + step / 2)) * step;
        position += now * step;
      }
      const { controllable } = brakingDistances(train, { speed: `${speed}m/s`, gradient: `${-fall}‰` });
      expect(controllable).toBeCloseTo(position, 0);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test('the integration agrees with the closed form for a brake against the air', () => {
  const { real } = readTrain(undefined, {
    model: 'resistance',
    mass: '1t',
    'service-force': '500N',
    'air-resistance': '1N/(m/s)2',
    'max-acceleration': '1m/s2',
    cycle: '1s',
  });
  const motion = new Motion(real, readProfile({}), 0, 30);
  motion.brake(100);
  expect([motion.speed, motion.position]).toEqual([0, expect.closeTo(500 * Math.log(1 + 900 / 500), 5)]);
});

test.each(MODEL_NAMES)('%s holds a hostile driver, and weakened it does not', (name) => {
  expect(overshootsIn(name, 150)).toBe(0);
  for (const weakness of WEAKNESSES) expect(overshootsIn(name, 50, weakness)).toBeGreaterThan(0);
});

test('the distance is the same in any units', () => {
  const metres = (...args) => {
    const common = ['--model', 'propagation', '--apply-time', '24.1s', '--max-acceleration', '0.037m/s2'];
    return JSON.parse(railcheck(['brake', 'distance', ...common, '--cycle', '0.1s', '--json', ...args]).stdout).metres;
  };
  expect(metres('--mass', '2630t', '--brake-force', '357.5kN', '--speed', '60mph')).toBeCloseTo(
    metres('--mass', '5798157.5lb', '--brake-force', '80369.197lbf', '--speed', '26.8224m/s'),
    3,
  );
});

test.each([
  [{ mass: '2630' }, 'needs a unit'],
  [{ mass: '2630 tons' }, 'metric, short or long'],
  [{ mass: '2,630 t' }, 'thousands or decimals'],
  [{ mass: '5 m' }, 'not a unit of mass'],
  [{ cycle: '0s' }, 'above 0'],
  [{ deceleration: '1m/s2', 'brake-force': '1kN' }, 'not both'],
])('%j is refused', (given, message) => expect(errorOf(() => readTrain(PASSENGER, given)).message).toContain(message));

test('a train file of format 1 opens, and an error in one has its line', () => {
  expect(readTrain('test/fixtures/train-1/freight.yaml').real).toMatchObject({ delay: 88, cycle: 1 });
  expect(errorOf(() => readTrain({ text: 'format: 1\nmodel: etcs\nmass: heavy\n' })).line).toBe(3);
});

test('in the trough the base algorithm stops far earlier, and overshoots without its offset', () => {
  const options = { ...TROUGH, speed: '60mph', authority: '7910ft', sweep: '4000ft..8000ft/200ft' };
  const { runs, sweep, failedAssumptions } = simulateBraking(readTrain(FREIGHT), options);
  expect(failedAssumptions).toEqual([]);
  expect(runs.map(({ outcome }) => outcome)).toEqual(['within', 'early', 'overshoot']);
  expect(sweep[0].filter(({ outcome }) => outcome === 'overshoot')).toEqual([]);
});

test('on the crest the train is underpowered, and the result says so', () => {
  const options = { profile: 'examples/braking/crest.csv', speed: '60mph', authority: '7920ft' };
  const { runs, failedAssumptions } = simulateBraking(readTrain(FREIGHT), options);
  expect(failedAssumptions).toContainEqual(expect.stringContaining('underpowered'));
  expect(runs[0].undershoot).toBeGreaterThan(0);
  expect(runs[0].undershoot).toBeLessThan(runs[1].undershoot);
});

test('the monitor finds the first unsafe decision, and passes the run of its own model', () => {
  const late = monitor('examples/braking/late-run.csv', readTrain(FREIGHT), TROUGH);
  expect(late).toMatchObject({ verdict: 'violated', firstUnsafe: { line: 52, time: 50 } });
  const common = ['--train', FREIGHT, '--profile', TROUGH.profile, '--steepest', '1%'];
  const log = scratch('run.csv');
  railcheck(['brake', 'simulate', ...common, '--speed=60mph', '--authority=7910ft', '--log', log]);
  expect(monitor(log, readTrain(FREIGHT), TROUGH).verdict).toBe('holds');
});

test('a log with a gap longer than the cycle proves nothing', () => {
  const text = 'time (s),position (m),speed (m/s),acceleration (m/s2)\n0,0,1,0\n9,9,1,0\n';
  expect(monitor({ text }, readTrain(PASSENGER), { authority: '1km' }).verdict).toBe('unknown');
});

test('lint flags a route that is too short only because it falls', () => {
  const short = (gradient) => {
    const text = `format: 1
speed: 100
sections:
  W: { from: west, to: a, length: 900 }
  M: { from: a, to: b, length: 520, gradient: ${gradient} }
  E: { from: b, to: east, length: 900 }
signals:
  A: { at: a, into: M }
  B: { at: b, into: E }
borders: [west, east]`;
    const { findings } = lint({ text, name: 'line.yaml' }, { train: PASSENGER });
    return findings.filter(({ rule }) => rule === 'short-route').flatMap(({ routes }) => routes);
  };
  expect([0, 20, -20].map(short)).toEqual([[], [], ['A-B']]);
});

test('the timed model brakes by a train file, and its trace replays', () => {
  const states = (options) => {
    const { results } = checkLayout(example('junction'), { timed: true, trains: 1, ...options });
    expect(results.filter(({ verdict }) => verdict !== 'holds')).toEqual([]);
    return results[0].states;
  };
  expect(states({ train: PASSENGER })).not.toBe(states({}));
  const faulty = ['--table', 'examples/layouts/passing-loop-faulty.csv', '--timed', '--train', PASSENGER];
  expect(railcheck(['replay', recorded(['check', example('passing-loop'), ...faulty])]).status).toBe(1);
});

test('a sweep finds the least safe start-braking distance', () => {
  const { stdout } = railcheck([
    'check',
    'examples/braking/negotiation.rtmaude',
    '--sweep',
    'start-braking=8..11',
    '--json',
  ]);
  // A train may take one more tick at 4, and then brakes through 3, 2 and 1.
  expect(JSON.parse(stdout).results.find(({ verdict }) => verdict === 'holds').sweep.value).toBe(4 + 3 + 2 + 1);
});
