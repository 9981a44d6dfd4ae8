import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { jobHash } from '../../cli/commands/batch/job.js';
import { runJob } from '../../cli/commands/batch/run-job.js';
import { readProject } from '../../cli/commands/batch/project.js';
import { readXml } from '../../io/xml.js';
import { errorOf, railcheck, temporary } from '../support/specifications.js';
import { jsonIn, scratch } from '../support/traces.js';
import { ioList, TURNOUT, TURNOUT_PROGRAMS, TURNOUT_ROWS } from '../support/turnout.js';

const FIXTURE = 'test/fixtures/batch-1';
const COUNTER = `load limit
mod COUNTER is including LIMIT + MODEL-CHECKER . subsort Nat < State . op small : -> Prop . var N : Nat .
  sort Box . subsort Box < State . op box : Nat -> Box .
  crl box(N) => box(s N) if N < top . eq box(N) |= small = N < 5 .
endm
red modelCheck(box(0), [] small) .`;
const limit = (top) => `fmod LIMIT is protecting NAT . op top : -> Nat . eq top = ${top} . endfm`;
const projectOf = (checks, files = {}) =>
  temporary({ 'p.yaml': JSON.stringify({ checks }), 'counter.maude': COUNTER, 'limit.maude': limit(3), ...files });

function batch(project, ...more) {
  const { status, stdout } = railcheck(['batch', project, '--json', ...more]);
  return { status, ...JSON.parse(stdout) };
}

test('each check gets what its own command gives, in every format', () => {
  const output = scratch('results');
  const { status, checks, results, findings } = batch(`${FIXTURE}/project.yaml`, '-o', output);
  expect([status, ...checks.map((check) => check.status)].join(' ')).toBe(
    '2 holds violated unknown violated clean error',
  );
  const alone = JSON.parse(railcheck(['check', 'test/fixtures/trace-1/line.rtmaude', '--json']).stdout).results;
  expect(results.filter(({ check }) => check === 'line')).toEqual(alone.map((each) => ({ check: 'line', ...each })));
  expect(results.at(-1)).toMatchObject({ check: 'missing', verdict: 'unknown' });
  expect(findings.find(({ check }) => check === 'table').routes).toHaveLength(2);
  expect(railcheck(['replay', join(output, checks[1].trace)]).stdout).toMatch(/^The counterexample.*still reproduces/);

  const text = (name) => readFileSync(join(output, name), 'utf8');
  const junit = readXml({ name: 'junit', text: text('junit.xml') });
  const faults = junit.children.map((suite) =>
    suite.all('testcase').flatMap(({ children }) => children[0]?.name ?? []),
  );
  expect(faults).toEqual([[], ['failure'], ['error'], ['failure'], [], ['error']]);
  expect(junit.attributes).toMatchObject({ tests: '11', failures: '2', errors: '2' });
  const errors = JSON.parse(text('findings.sarif')).runs[0].results.filter(({ level }) => level === 'error');
  expect(errors.map(({ ruleId, locations }) => [ruleId, locations[0].physicalLocation.artifactLocation.uri])).toEqual([
    ['violated', 'test/fixtures/trace-1/line.rtmaude'],
    ['missing-conflict', 'test/fixtures/trace-1/loop.csv'],
    ['bad-input', `${FIXTURE}/project.yaml`],
  ]);
  const links = [...text('index.html').matchAll(/href="(reports[^"]*\.html)"/g)].map(([, link]) => text(link));
  expect(links.map((page) => page.includes('Made from'))).toEqual(Array(5).fill(true));
});

test('a check and an audit carry their I/O list, and are run again when it changes', () => {
  const files = {
    'l.yaml': TURNOUT.text,
    'p.ladder': TURNOUT_PROGRAMS.text().text,
    'io.csv': ioList(TURNOUT_ROWS).text,
  };
  const checks = [
    { check: 'l.yaml', ladder: 'p.ladder', bindings: 'io.csv' },
    { audit: 'p.ladder', layout: 'l.yaml', bindings: 'io.csv' },
  ];
  const project = projectOf(checks, files);
  const statuses = () => batch(project).checks.map(({ status }) => status);
  expect(statuses()).toEqual(['holds', 'holds']);
  writeFileSync(join(dirname(project), 'io.csv'), files['io.csv'].replace('!C_TPR', 'C_TPR'));
  expect(statuses()).toEqual(['violated', 'violated']);
});

test('results of format 1 open whole', () => {
  const { status, ...shown } = batch(`${FIXTURE}/results.json`, '--stored');
  expect([status, shown]).toEqual([2, jsonIn(`${FIXTURE}/results.json`)]);
});

test('a result is kept until an input, a file that it loads, or an option changes', () => {
  const project = projectOf([{ check: 'counter.maude' }, { name: 'swept', check: 'counter.maude', sweep: 'top=4..5' }]);
  const run = (...more) => batch(project, ...more).checks.map(({ status, kept }) => (kept ? 'kept ' : '') + status);
  expect(run()).toEqual(['holds', 'holds', 'violated']);
  expect(run()).toEqual(['kept holds', 'kept holds', 'kept violated']);
  writeFileSync(join(dirname(project), 'limit.maude'), limit(9));
  expect(run()).toEqual(['violated', 'holds', 'violated']);
  const kept = join(dirname(project), 'p-results/kept');
  for (const name of readdirSync(kept)) appendFileSync(join(kept, name), '}');
  expect(run()).toEqual(['violated', 'holds', 'violated']);
  expect(run('--fresh')).toEqual(['violated', 'holds', 'violated']);
});

test("a job's hash covers the build, the request and each file, in any order", () => {
  const job = { command: 'check', file: 'a', options: { seed: '1', walks: '2' }, files: { a: 'YQ==', b: 'Yg==' } };
  const changes = [{ command: 'audit' }, { file: 'b' }, { options: { seed: '1' } }, { files: { a: 'YQ==', b: '' } }];
  const others = [jobHash(job, 'newer'), ...changes.map((change) => jobHash({ ...job, ...change }, 'build'))];
  expect(others).not.toContain(jobHash(job, 'build'));
  expect(jobHash({ ...job, options: { walks: '2', seed: '1' } }, 'build')).toBe(jobHash(job, 'build'));
});

test.each(['SIGINT', 'SIGKILL'])('a batch that %s ends leaves no success behind, and resumes', async (signal) => {
  const endless = {
    check: 'counter.maude',
    sweep: 'top=1000000000000..1000000000000',
    ltl: '[] <> small \\/ <> [] ~ small',
  };
  const project = projectOf([{ check: 'counter.maude' }, endless]);
  const child = spawn(process.execPath, ['dist/cli/main.js', 'batch', project]);
  await once(child.stderr, 'data');
  child.kill(signal);
  expect((await once(child, 'exit'))[0]).toBe(signal === 'SIGINT' ? 3 : null);
  expect(jsonIn(join(dirname(project), 'p-results/results.json')).checks[1].status).toBe('unknown');
  writeFileSync(project, JSON.stringify({ checks: [{ check: 'counter.maude' }, { ...endless, 'max-states': 9 }] }));
  expect(batch(project)).toMatchObject({ status: 3, checks: [{ kept: true }, { kept: false }] });
});

test('a name stays text in XML and HTML', () => {
  const name = '</testsuite><img src=x> "&\u0001 ../../up';
  const project = projectOf([{ name, check: 'counter.maude' }]);
  expect(batch(project).checks[0].report).toMatch(/^reports\/[\w-]+\.html$/);
  const text = (file) => readFileSync(join(dirname(project), 'p-results', file), 'utf8');
  expect(readXml({ name: '', text: text('junit.xml') }).children[0].attributes.name).toBe(
    name.replace('\u0001', '\ufffd'),
  );
  expect(text('index.html')).not.toContain('<img');
});

describe('a job', () => {
  const answer = (command, text, options = {}) =>
    runJob({ job: { command, file: 'own', options, files: { own: Buffer.from(text).toString('base64') } } });

  test("loads railcheck's modules, and no other file that it does not carry", () => {
    expect(answer('check', readFileSync('examples/pentagon.rtmaude'), { 'max-states': '5' }).status).toBe('unknown');
    const other = resolve('examples/pentagon.rtmaude');
    for (const path of [
      other,
      relative('.', other),
      `${resolve('specs')}/../examples/pentagon`,
      '../examples/pentagon',
    ])
      expect(answer('check', `load ${path}`)).toMatchObject({
        status: 'error',
        output: expect.stringContaining('cannot find'),
      });
    expect(answer('audit', 'input a\nb := a', { conditions: 'examples/ladder/pelican.conditions' }).output).toMatch(
      /not among the inputs/,
    );
  });

  test('writes no file', () => {
    const certificate = scratch('proofs');
    expect(answer('audit', 'input a\nb := a', { always: 'b -> a', certificate }).output).toMatch(/not for a check/);
    expect(readdirSync(dirname(certificate))).toEqual(['empty']);
  });
});

test.each([
  ['- { check: a, tabel: b }', /no option `tabel`/],
  ['- { check: a, audit: b }', /just one of/],
  ['- { check: a, table: [b, c] }', /cannot be `b, c`/],
  ['- { check: a, timed: perhaps }', /cannot be `perhaps`/],
  ['- { check: a, radio: noisy }', /cannot be `noisy`/],
  ['- { check: a, sweep: x=2..1 }', /upwards/],
  ['- { lint: z }', /two checks/],
])('the check %s is an error on its line', (check, message) => {
  expect(errorOf(() => readProject({ name: 'p', text: `checks:\n- lint: z\n${check}` }))).toMatchObject({
    line: 3,
    message: expect.stringMatching(message),
  });
});
