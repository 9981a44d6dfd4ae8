import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { railcheck, temporary } from '../support/specifications.js';

const PENTAGON = 'examples/pentagon.rtmaude';
const ENDLESS = `mod UP is protecting NAT . including MODEL-CHECKER . op n : Nat -> State . op p : -> Prop .
  rl n(N:Nat) => n(s N:Nat) . endm red modelCheck(n(0), [] ~ p) .`;

test('the pentagon holds, and --json prints one document', () => {
  const { status, stdout, stderr } = railcheck(['check', PENTAGON, '--json']);
  expect([status, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout).format).toBe(1);
  expect(JSON.parse(stdout).results[0]).toMatchObject({
    name: 'no-authority-overlap',
    verdict: 'holds',
    states: expect.any(Number),
  });
});

test.each(readdirSync('examples/faults'))('%s exits 1, with one line a step and ticks folded', (name) => {
  const { status, stdout } = railcheck(['check', `examples/faults/${name}`]);
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^ +5 +5 +tick x5 +train\(1\): position 0 -> 15, speed 0 -> 5; train\(2\): position 50 -> 65, speed 0 -> 5$/m,
  );
  expect(stdout).toMatch(/now (authorities-overlap|overrunning)\n\nverdict/);
});

test('a limit gives unknown and exit 3, and says how far the search got', () => {
  const { status, stdout } = railcheck(['check', PENTAGON, '--max-states', '100']);
  expect(status).toBe(3);
  expect(stdout).toMatch(/unknown: the limit of 100 states was reached \(after 100 states, at depth \d+\)/);
  expect(stdout).not.toContain('holds');
});

test('the memory limit gives unknown, not a crash', () => {
  const { status, stdout } = railcheck(['check', temporary({ 'up.maude': ENDLESS }), '--max-memory', '150M', '--json']);
  expect([status, JSON.parse(stdout).results[0].reason]).toEqual([3, 'the memory limit of 150 MB was reached']);
});

test('Ctrl-C prints how far it got', async () => {
  const child = spawn(process.execPath, ['dist/cli/main.js', 'run', temporary({ 'up.maude': ENDLESS })]);
  let output = '';
  child.stdout.on('data', (data) => (output += data));
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect((await once(child, 'close'))[0]).toBe(3);
  expect(output).toMatch(/Unknown: it was interrupted/);
});

test('bad input exits 2 with its place and a caret, before any answer', () => {
  const { status, stdout, stderr } = railcheck(['run', temporary({ 'bad.maude': 'red 1 + 1 .\nred sdd(1, 2) .' })]);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/bad.maude:2:5: error: .*\n {2}red sdd\(1, 2\) \.\n {6}\^\n {2}Did you mean `sd`\?\n$/);
});

test.each([
  [['check']],
  [['check', PENTAGON, '--max-states', 'many']],
  [['check', PENTAGON, '--ltl', '[] <>']],
  [['prove']],
])('%j is bad usage', (args) => {
  const { status, stdout, stderr } = railcheck(args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/error/);
  expect(stderr).not.toMatch(/\n +at /);
});

test('a time bound is printed with the verdict', () => {
  expect(railcheck(['check', PENTAGON, '--ltl', 'no-overrun', '--time-bound', '20']).stdout).toMatch(
    /holds +\d+ +no-overrun +in time <= 20/,
  );
});

test('run takes commands from -e, and from standard input a line at a time', () => {
  expect(railcheck(['run', '-e', 'red 2 ^ 70']).stdout).toContain('result NzNat: 1180591620717411303424');
  const { status, stdout, stderr } = railcheck(
    ['run'],
    'fmod M is\nsort S .\nop a : -> S .\nendfm\nred\na .\nred b .\n',
  );
  expect(stdout).toContain('result S: a');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^stdin:7:5: error/)]);
});

test('simulate prints a run and no verdict', () => {
  const { status, stdout } = railcheck(['simulate', PENTAGON, '--steps', '12', '--json']);
  expect([status, JSON.parse(stdout).results, JSON.parse(stdout).trace.steps.length]).toEqual([0, [], 13]);
});

test('a Maude file with a line like that of a layout is a specification, and either may come through a pipe', () => {
  const text = `mod M is protecting NAT . including MODEL-CHECKER . op
    sections : Nat -> State . op p : -> Prop . endm red modelCheck(sections(1), [] ~ p) .`;
  const piped = (file) =>
    spawnSync('sh', ['-c', 'cat "$0" | "$1" dist/cli/main.js check /dev/stdin', file, process.execPath]).status;
  expect(railcheck(['check', temporary({ 'm.maude': text })]).status).toBe(0);
  expect([piped(PENTAGON), piped('examples/layouts/junction.yaml')]).toEqual([0, 0]);
});

test('every --help has an example', () => {
  const helps = (words) => {
    const { stdout } = railcheck([...words, '--help']);
    const names = [...(stdout.split('Commands:')[1] ?? '').matchAll(/^ {2}(?!help|railcheck)(\w+)/gm)].map(
      ([, name]) => name,
    );
    return [[words, stdout], ...names.flatMap((name) => helps([...words, name]))];
  };
  const all = helps([]);
  expect(all.length).toBeGreaterThan(20);
  for (const [words, text] of all) expect(text).toContain(`Example:\n  ${['railcheck', ...words].join(' ')}`);
});

test('init copies the examples, and overwrites none', () => {
  const folder = dirname(temporary({ empty: '' }));
  railcheck(['init', folder]);
  const path = join(folder, PENTAGON);
  expect(readFileSync(path, 'utf8')).toBe(readFileSync(PENTAGON, 'utf8'));
  writeFileSync(path, 'mine');
  expect([railcheck(['init', folder]).stdout, readFileSync(path, 'utf8')]).toEqual([
    expect.stringMatching(/^Copied 0 files/),
    'mine',
  ]);
});

test('an option that does nothing is named in a warning', () => {
  const { status, stderr } = railcheck([
    'check',
    'examples/layouts/junction.yaml',
    '--scan-time',
    '1s',
    '--max-states',
    '5',
  ]);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/--scan-time does nothing.*\n.*--max-states does not limit/),
  ]);
});
