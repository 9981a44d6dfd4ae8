// Certificates of layouts: that `certify` confirms just what `check` has proved, and nothing once a file has changed or
// the certificate has been tampered with.

import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Interlocking } from '../../api/inputs/interlocking.js';
import { planOf } from '../../api/inputs/plan.js';
import { Budget } from '../../checker/core/budget.js';
import { certify, checkLayout } from '../../index.js';
import { RailwayClaims } from '../../railway/safety/proof/claims.js';
import { example, EXAMPLES } from '../support/layouts.js';
import {
  bayInterlocking,
  interlockingFixture,
  RELAY_NAMING,
  relayInterlocking,
  withEachContactDropped,
} from '../support/plans.js';
import { errorOf, railcheck, temporary } from '../support/specifications.js';

const STORED = 'test/fixtures/certificate-2';
const ROUTES = 'every-route-can-be-run';
const ANOTHER = /made for another layout, table or program/;
const BAD_PROOF = /\.lrat:\d+/;

const newFolder = () => join(dirname(temporary({ x: '' })), 'proofs');
const namesOf = (results) => results.map(({ name }) => name);

/** Checks a layout with a certificate, and expects `certify` to confirm what holds and nothing else. */
function certified({ layout, program, ...options }) {
  const folder = newFolder();
  const report = checkLayout(layout, { ...options, ladder: program, certificate: folder });
  const confirmation = certify(folder, program);
  expect(report.certified).toBe(true);
  expect(confirmation.rejection).toBeUndefined();
  expect(confirmation.proved).toEqual(namesOf(report.results.filter(({ verdict }) => verdict === 'holds')));
  expect(confirmation.unproved).toEqual(namesOf(report.results.filter(({ verdict }) => verdict !== 'holds')));
  expect(confirmation.assumptions).toEqual(report.results[0].assumptions);
  return { folder, ...confirmation };
}

function copyOfStored(name = 'program') {
  const folder = newFolder();
  cpSync(join(STORED, name), folder, { recursive: true });
  return folder;
}

function editFile(folder, name, change) {
  const before = readFileSync(join(folder, name), 'utf8');
  expect(change(before)).not.toBe(before);
  writeFileSync(join(folder, name), change(before));
}

/** `change` alters the parsed certificate in place. */
function forge(folder, change) {
  const path = join(folder, 'certificate.json');
  const certificate = JSON.parse(readFileSync(path, 'utf8'));
  change(certificate);
  writeFileSync(path, JSON.stringify(certificate));
}

/** The claim of a copy of the stored certificate for a program, as its files are now. */
function claimIn(folder) {
  const options = { ladder: join(folder, 'program.ladder'), bindings: join(folder, 'bindings.csv') };
  return new RailwayClaims(planOf(new Interlocking(join(folder, 'layout.yaml'), options), {}), new Budget());
}

describe('what is proved is confirmed', () => {
  test.each(EXAMPLES)('of the table of %s', (name) => {
    expect(certified({ layout: example(name) }).unproved).toEqual([]);
  });

  test.each(['junction', 'passing-loop'])('of the relay program for %s', (name) => {
    expect(certified(relayInterlocking(name)).unproved).toEqual([]);
  });

  test('of a faulty table, where a violated property cannot be added', () => {
    const { folder, proved, unproved } = certified({
      layout: example('passing-loop'),
      table: 'examples/layouts/passing-loop-faulty.csv',
    });
    expect(unproved).not.toEqual([]);
    expect(railcheck(['certify', folder]).status).toBe(3);
    forge(folder, (certificate) => {
      certificate.proved = [...Array(proved.length + unproved.length - 1).keys()];
    });
    expect(certify(folder).rejection).toMatch(BAD_PROOF);
  });

  test('of programs that each lack a contact', () => {
    const files = relayInterlocking('junction');
    const mutants = withEachContactDropped(files.program).filter((_, index) => index % 6 === 0);
    const areSafe = mutants.map((program) => certified({ ...files, program }).unproved.length === 0);
    expect(new Set(areSafe)).toEqual(new Set([true, false]));
  });

  test('of a program that never gives one of its routes', () => {
    const files = bayInterlocking('bay');
    const text = readFileSync(files.program, 'utf8').replace('SD_green := ', 'SD_green := inD_set & ');
    expect(certified({ ...files, program: { text } }).unproved).toEqual([ROUTES]);
  });

  test('of a program whose routes need more than a request', () => {
    const files = bayInterlocking('bay');
    const text = readFileSync(files.program, 'utf8')
      .replace('input ', 'input release, ')
      .replace('inD_req & ', 'inD_req & release & ');
    expect(certified({ ...files, program: { text } }).unproved).toEqual([]);
  });

  test('with the options that the program was read with', () => {
    const options = { scanTime: '60s', firstFallingEdge: 'quiet', derive: true };
    const { subject } = certified({ ...relayInterlocking('junction'), ...options, timeout: 100 });
    expect(subject.options).toEqual({ ...options, naming: RELAY_NAMING });
  });

  // These were stored by a release. They must go on being accepted as they are.
  test.each(['program', 'table'])('by the stored certificate for a %s', (name) => {
    const { rejection, proved, unproved } = certify(join(STORED, name));
    expect([rejection, unproved]).toEqual([undefined, []]);
    expect(proved).toEqual(expect.arrayContaining(['no-collision', ROUTES]));
  });
});

describe('a certificate is for its own files', () => {
  const folder = join(STORED, 'program');
  const program = join(folder, 'program.ladder');

  test('however they are spaced', () => {
    const text = `# again\n${readFileSync(program, 'utf8').replaceAll(' ', '\t')}`;
    expect(certify(folder, { text }).proved).toContain('no-collision');
  });

  test('and is rejected once any contact is dropped', () => {
    const mutants = withEachContactDropped(program);
    expect(mutants.length).toBeGreaterThan(50);
    for (const mutant of mutants) expect(certify(folder, mutant).rejection, mutant.name).toMatch(ANOTHER);
  });

  test('or negated', () => {
    const text = readFileSync(program, 'utf8');
    const contacts = [...text.matchAll(/(?<=:= .*)(?<![\w-])[A-Z][\w-]*_[A-Z]+/g)];
    expect(contacts.length).toBeGreaterThan(100);
    for (const { index } of contacts) {
      const mutant = { text: `${text.slice(0, index)}!${text.slice(index)}` };
      expect(certify(folder, undefined, { ladder: mutant }).rejection, `at ${index}`).toMatch(ANOTHER);
    }
  });

  test.each([
    ['program', 'bindings.csv', (text) => text.replace('!UB_TPR', 'UB_TPR')],
    ['program', 'layout.yaml', (text) => text.replace('normal: b, reverse: c', 'normal: c, reverse: b')],
    ['table', 'table.csv', (text) => text.replace(/^(inB,.*)outB/m, '$1').replace(/^(outB,.*)inB/m, '$1')],
  ])('or the %s has another %s', (name, file, change) => {
    const copy = copyOfStored(name);
    editFile(copy, file, change);
    expect(certify(copy).rejection).toMatch(ANOTHER);
  });

  test('so that of a table says nothing of a program', () => {
    expect(certify(join(STORED, 'table'), interlockingFixture('opposing.ladder')).rejection).toMatch(ANOTHER);
  });

  test('which must be given if they have moved, or were no files', () => {
    const copy = copyOfStored();
    rmSync(join(copy, 'layout.yaml'));
    expect(errorOf(() => certify(copy)).message).toMatch(/layout file is not at/);
    expect(certify(copy, join(folder, 'layout.yaml')).proved).toContain('no-collision');
    const ofText = certified({ ...relayInterlocking('junction'), program: { text: readFileSync(program, 'utf8') } });
    expect(errorOf(() => certify(ofText.folder)).message).toMatch(/does not say where its ladder file is/);
  });
});

describe('a forgery', () => {
  test('for an unsafe program is rejected, even with its hash put right', () => {
    const folder = copyOfStored();
    editFile(folder, 'program.ladder', (text) => text.replace('X_TPR & DB_TPR', 'X_TPR & UB_TPR'));
    forge(folder, (certificate) => {
      certificate.digest = claimIn(folder).digest;
      delete certificate.runs;
    });
    expect(certify(folder).rejection).toMatch(BAD_PROOF);
  });

  /** `next` is the literal that one more auxiliary node would have. */
  const rejected = {
    'a false clause': [({ strengthening }) => strengthening.push([]), BAD_PROOF],
    'a clause less': [({ strengthening }) => strengthening.shift(), BAD_PROOF],
    'another depth': [(certificate) => Object.assign(certificate, { depth: 2 }), BAD_PROOF],
    'history that starts true': [
      ({ auxiliary }) => auxiliary.forEach((node) => Object.assign(node, 'latch' in node && { initial: true })),
      BAD_PROOF,
    ],
    'a gate that is its own negation': [
      ({ auxiliary }, next) => auxiliary.push({ and: [next + 1, 1] }),
      /no such node/,
    ],
    'a gate that reads a later one': [
      ({ auxiliary }, next) => auxiliary.push({ and: [1, next + 2] }, { and: [next + 1, 1] }),
      /no such node/,
    ],
    'a latch that reads nothing': [
      ({ auxiliary }, next) => auxiliary.push({ latch: '', next: next + 2 }),
      /no such node/,
    ],
    'a clause about no node': [({ strengthening }, next) => strengthening.push([next]), /no such node/],
    'a negative literal': [({ strengthening }) => strengthening.push([-2]), /no such node/],
    'a literal that wraps round': [({ strengthening }) => strengthening.push([2 ** 32 + 1]), /no such node/],
    'a property that there is not': [({ proved }) => proved.push(99), /does not exist/],
    'a run less': [({ runs }) => runs.pop(), /3 runs where 4 are needed/],
    "another route's run": [({ runs }) => runs.reverse(), /does not get there/],
    'a run of no steps': [({ runs }) => runs[0].changes.splice(0), /does not get there/],
    'a run that sets a latch': [({ runs }, _, latch) => runs[0].changes[0].push(latch), /not free/],
    'a run that starts elsewhere': [({ runs }, _, latch) => runs[0].start.push(latch), /not free/],
    'a weaker model': [({ subject }) => Object.assign(subject, { modelRevision: 1 }), /revision 1 .* no certificates/],
    'a coil that is set from outside': [
      ({ subject }) => Object.assign(subject.options, { input: ['P1_USR'] }),
      ANOTHER,
    ],
  };

  test.each(Object.keys(rejected))('with %s is rejected', (name) => {
    const [change, reason] = rejected[name];
    const folder = copyOfStored();
    const { size, latches } = claimIn(folder).circuit;
    forge(folder, (certificate) => change(certificate, 2 * (size + certificate.auxiliary.length), latches[0].node));
    expect(certify(folder)).toEqual({
      rejection: expect.stringMatching(reason),
      proved: [],
      unproved: [],
      assumptions: [],
    });
  });

  const refused = {
    'a file among its options': [
      ({ subject }) => Object.assign(subject.options, { table: 'other.csv' }),
      /`table` is not known/,
    ],
    'a folder for a file': [({ subject }) => Object.assign(subject.files, { train: '.' }), /train file is not at/],
    constraints: [(certificate) => Object.assign(certificate, { constraints: [0] }), /`constraints` is not known/],
    'a node of its own choice': [({ auxiliary }) => auxiliary.push({ latch: '', next: 0, node: 1 }), /auxiliary/],
    'no depth': [(certificate) => Object.assign(certificate, { depth: 0 }), /depth/],
    'a text for a number': [({ proved }) => proved.push('0'), /proved/],
    'a model yet to come': [({ subject }) => Object.assign(subject, { modelRevision: 999 }), /needs a later railcheck/],
    'a format yet to come': [(certificate) => Object.assign(certificate, { format: 3 }), /format 1 or 2/],
  };

  test.each(Object.keys(refused))('with %s is bad input', (name) => {
    const [change, message] = refused[name];
    const folder = copyOfStored();
    forge(folder, change);
    expect(errorOf(() => certify(folder)).message).toMatch(message);
  });

  test.each(['base.lrat', 'step.lrat'])('with %s cut short is rejected', (name) => {
    const folder = copyOfStored();
    editFile(folder, name, (text) => text.slice(0, text.lastIndexOf('\n', text.length / 2) + 1));
    expect(certify(folder).rejection).toMatch(/ends before the empty clause/);
  });

  test('with no runs does not cover the routes', () => {
    const folder = copyOfStored();
    forge(folder, (certificate) => delete certificate.runs);
    expect(certify(folder).unproved).toEqual([ROUTES]);
  });
});

describe('the command line', () => {
  test('writes a certificate, and says what it is checked against and assumes', () => {
    const folder = newFolder();
    const { layout, program } = relayInterlocking('junction');
    const names = Object.entries(RELAY_NAMING).flatMap((entry) => ['--name', entry.join('=')]);
    const checked = railcheck(['check', layout, '--ladder', program, ...names, '--certificate', folder]);
    expect(checked).toMatchObject({ status: 0, stdout: expect.stringContaining(`The certificate is in ${folder}.`) });
    expect(railcheck(['certify', folder])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/ladder: .*junction\.ladder.*--name "set=\{route\}_RLR".*assuming: .*Accepted/s),
    });
    const mutant = temporary({ 'mutant.ladder': withEachContactDropped(program)[0].text });
    const json = railcheck(['certify', folder, layout, '--ladder', mutant, '--json']);
    expect([json.status, JSON.parse(json.stdout).accepted]).toEqual([1, false]);
  });

  test.each([
    [[example('junction'), '--timed'], '--certificate is not for --timed'],
    [['examples/pentagon.rtmaude'], '--certificate is not for a specification'],
  ])('refuses a certificate for %j', (args, message) => {
    const folder = newFolder();
    const { status, stderr } = railcheck(['check', ...args, '--certificate', folder]);
    expect([status, stderr, existsSync(folder)]).toEqual([2, expect.stringContaining(message), false]);
  });

  test.each([
    [join(STORED, 'table'), '--conditions', 'a layout'],
    ['test/fixtures/certificate-1/text', '--table', 'an audit'],
  ])('refuses to check %s with %s', (folder, flag, kind) => {
    const { status, stderr } = railcheck(['certify', folder, flag, 'file']);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`${flag} is not for the certificate of ${kind}`)]);
  });
});

test('a check that runs out of time leaves no certificate', () => {
  const folder = newFolder();
  const report = checkLayout(example('terminus'), { certificate: folder, timeout: 1e-6 });
  expect([report.certified, existsSync(join(folder, 'certificate.json'))]).toEqual([false, false]);
});
