import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exportProgram } from '../../api/audits/export.js';
import { audit, certify } from '../../index.js';
import { outcomes, report, waveforms } from '../support/ladder.js';
import { errorOf, railcheck, results, temporary } from '../support/specifications.js';

const example = (name) => `examples/ladder/${name}`;
const JUNCTION = { conditions: example('junction.conditions') };

test.each(['pelican', 'level-crossing', 'junction'])(
  'the %s is proved without a finding, and its twin is refuted',
  (name) => {
    const [safe, faulty] = [name, `${name}-faulty`].map((each) =>
      railcheck(['audit', example(`${each}.ladder`), '--conditions', example(`${name}.conditions`), '--json']),
    );
    expect([safe.status, faulty.status, JSON.parse(safe.stdout).findings]).toEqual([0, 1, []]);
    expect(JSON.parse(safe.stdout).results.filter(({ vacuous }) => vacuous)).toEqual([]);
  },
);

test('a contact reads this scan above its coil, and the last scan below it', () => {
  expect(waveforms('input a\nbefore := x\nx := a\nafter := x', { a: '0100' }, ['before', 'after'])).toEqual([
    '0010',
    '0100',
  ]);
});

test('keywords are not reserved, names may be odd, and an expression may span lines', () => {
  const text =
    'input 12TPR, "S1(M)" # two\ninput := 12TPR &\n  !"S1(M)"\nset := (input\n | route-set) // held\nroute-set := set;';
  expect(outcomes(text, ['input -> set', 'route-set<->set', 'named: !set'])).toEqual(['holds', 'holds', 1]);
});

test('a counterexample has only what matters, and the rungs responsible', () => {
  const [{ trace }] = report('input a, b, noise\nlamp := noise\narmed := a | armed\nfire := prev(armed) & b', {
    always: '!fire',
  }).results;
  expect(trace.steps.map(({ values }) => values)).toEqual([
    { a: true, b: false, armed: true, fire: false },
    { a: false, b: true, armed: true, fire: true },
  ]);
  expect(trace.rungs.map(({ line }) => line)).toEqual([3, 4]);
});

test('with no conditions, the findings remain', () => {
  const { results, findings } = report('input a\noutput y, w\nx := a & !y\ny := a & typo\ny := a\nw := y & !a | w & a');
  expect(results).toEqual([]);
  expect(findings.map(({ rule, line }) => [rule, line])).toEqual([
    ['never-read', 3],
    ['undeclared', 4],
    ['written-twice', 5],
    ['stuck', 6],
  ]);
});

test('conditions that hold for an idle reason are flagged', () => {
  const always = ['y -> a', 'never -> b', '!(never & y)', 'y & z -> b', 'y | !y', '!never'];
  const { results } = report('input a, b\ny := a\nz := !a\nnever := (never | y) & z', { always });
  expect(results.map(({ vacuous, notes }) => vacuous && notes[0])).toEqual([
    false,
    'vacuous: `never` is never true',
    'vacuous: `never` is never true',
    'vacuous: `y & z` is never true',
    'vacuous: it is true of any program',
    false,
  ]);
});

test('assumptions restrict the inputs; contradictory ones are an error that lists them', () => {
  const text = 'input a, b, c\ny := a & b';
  expect(report(text, { always: '!y', assume: 'a -> !b' }).results).toMatchObject([
    { verdict: 'holds', assumptions: ['a -> !b'] },
  ]);
  const error = errorOf(() => report(text, { always: '!y', assume: ['a', 'c', 'a -> b', '!b'] }));
  expect([error.message, error.hint.split('\n').length]).toEqual([expect.stringMatching(/contradict each other/), 3]);
  expect(errorOf(() => report(text, { always: '!y', assume: ['a', '!prev(a)'] })).message).toMatch(/by scan 2/);
  expect(errorOf(() => report(text, { always: '!y', assume: '!y' })).message).toMatch(/about inputs/);
});

test('a search that is cut short is unknown, and says how far it got', () => {
  const text = 'input a\ny := TON(a, 1s)';
  expect(report(text, { always: '!y', scanTime: '10ms', maxDepth: 20 }).results).toMatchObject([
    { verdict: 'unknown', depth: 20 },
  ]);
  expect(outcomes(text, '!y', { scanTime: '10ms' })).toEqual([101]);
  expect(outcomes(text, 'y -> a', { engine: 'bmc' })).toEqual(['unknown']);
});

test('full LTL: a request is served if timers expire, and a lamp need not ever go out', () => {
  const ltl = ['G (wait_lamp -> F red)', '[] (amber -> amber U red)', 'green', '[] <> !wait_lamp', 'F red'];
  const { results } = audit(example('pelican.ladder'), { ltl });
  expect(results.map(({ verdict }) => verdict)).toEqual(['holds', 'holds', 'holds', 'holds', 'violated']);
  expect(results[4].trace).toMatchObject({ loop: expect.any(Number) });
  expect(outcomes('input G\nX := G', [], { ltl: ['G (G <-> X)', 'X X'] })).toEqual(['holds', expect.any(Number)]);
});

describe('--against', () => {
  const compare = (text, old, options = {}) => outcomes(text, [], { against: { text: old }, ...options })[0];

  test('inner coils may change their meaning', () => {
    expect(compare('input a\noutput y\n!m := a\ny := !m', 'input a\noutput y\nm := a\ny := m')).toBe('holds');
  });

  test('a lost output is a difference', () => {
    expect(compare('input a\nx := a', 'input a\nx := a\ny := x | y')).toBe(1);
  });

  test('abstract timers expire together only if they are alike and start together', () => {
    const timer = (input, preset = '5s') => `input a, b\ny := TON(${input}, ${preset})`;
    expect([
      compare(timer('a & b'), timer('b & a')),
      compare(timer('a'), timer('a', '6s')),
      compare(timer('a'), timer('a & b')),
    ]).toEqual(['holds', 2, 2]);
  });

  test('the first difference is shown', () => {
    const { status, stdout } = railcheck([
      'audit',
      example('junction-faulty.ladder'),
      '--against',
      example('junction.ladder'),
    ]);
    expect([status, stdout]).toEqual([
      1,
      expect.stringContaining('after scan 2, `green_S2` is true, and in the old version false'),
    ]);
  });
});

describe('certificates', () => {
  function made(program = example('pelican.ladder'), options = { conditions: example('pelican.conditions') }) {
    const folder = join(dirname(temporary({ x: '' })), 'proofs');
    audit(program, { ...options, certificate: folder });
    return {
      folder,
      edit: (name, change) => writeFileSync(join(folder, name), change(readFileSync(join(folder, name), 'utf8'))),
    };
  }

  test('one is confirmed against its program, however that is spaced', () => {
    const { folder } = made();
    expect(railcheck(['certify', folder])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('proves 5 of 5'),
    });
    expect(
      certify(folder, { text: `# again\n${readFileSync(example('pelican.ladder'), 'utf8').replaceAll(' ', '\t')}` })
        .proved,
    ).toHaveLength(5);
  });

  test('one for another program is rejected, even with its hash put right', () => {
    const [own, other] = [made(), made(example('pelican-faulty.ladder'))];
    for (const program of ['pelican-faulty', 'junction'])
      expect(railcheck(['certify', own.folder, example(`${program}.ladder`)])).toMatchObject({
        status: 1,
        stdout: expect.stringContaining('another program'),
      });
    own.edit('certificate.json', (text) =>
      JSON.stringify({
        ...JSON.parse(text),
        digest: JSON.parse(readFileSync(join(other.folder, 'certificate.json'), 'utf8')).digest,
      }),
    );
    expect(certify(own.folder, example('pelican-faulty.ladder')).rejection).toMatch(/\.lrat:\d+/);
  });

  test.each([
    ['step.lrat', (text) => text.split('\n').slice(0, -3).join('\n')],
    ['step.lrat', (text) => text.replace(/ \d+ 0\n/g, ' 1 0\n')],
    ['base.lrat', () => ''],
    ['certificate.json', (text) => JSON.stringify({ ...JSON.parse(text), strengthening: [[]] })],
    ['certificate.json', (text) => JSON.stringify({ ...JSON.parse(text), proved: [99] })],
  ])('damage %# to %s is rejected', (name, change) => {
    const { folder, edit } = made();
    edit(name, change);
    expect(certify(folder)).toMatchObject({ rejection: expect.any(String), proved: [] });
  });

  test('a violated condition is not covered, and cannot be added', () => {
    const { folder, edit } = made(example('junction-faulty.ladder'), JUNCTION);
    expect([certify(folder).unproved, railcheck(['certify', folder]).status]).toEqual([
      ['one-route-at-a-time', 'no-opposing-greens'],
      3,
    ]);
    edit('certificate.json', (text) => text.replace('"proved":[', '"proved":[0,'));
    expect(certify(folder).rejection).toBeDefined();
  });

  // These were stored by a release. They must go on being accepted as they are.
  test.each(['text', 'plcopen', 'l5x', 'aiger'])('the stored certificate of format 1 for %s is accepted', (name) => {
    expect(certify(`test/fixtures/certificate-1/${name}`)).toMatchObject({
      proved: expect.arrayContaining([expect.any(String)]),
      unproved: [],
    });
  });
});

describe('export', () => {
  test('formulas tell old values from new', () => {
    expect(
      exportProgram({ name: 'p', text: 'input a\nx := a & !y\ny := x\nset y := a' }, { to: 'formulas' }),
    ).toContain("x' <-> (a & !y)  # rung 1, p:2\ny'1 <-> x'  # rung 2, p:3\ny' <-> (a | y'1)");
  });

  test('AIGER and DIMACS pose the same problem', () => {
    const faulty = example('junction-faulty.ladder');
    const lengths = ({ results: all }) => all.map(({ name, trace }) => [name, trace?.steps.length]);
    expect(lengths(audit(temporary({ 'j.aig': exportProgram(faulty, { ...JUNCTION, to: 'aiger' }) })))).toEqual(
      lengths(audit(faulty, JUNCTION)),
    );
    const [one, two] = [1, 2].map((scans) =>
      temporary({ 'j.cnf': exportProgram(faulty, { ...JUNCTION, to: 'dimacs', scans }) }),
    );
    expect(railcheck(['sat', two])).toMatchObject({ status: 10, stdout: expect.stringMatching(/^s SATISFIABLE\nv /) });
    expect(railcheck(['sat', one, '--proof', `${one}.lrat`])).toMatchObject({
      status: 20,
      stdout: 's UNSATISFIABLE\n',
    });
    expect([one, two].map((file) => railcheck(['certify', file, '--proof', `${one}.lrat`]).status)).toEqual([0, 1]);
  });

  test('the module scans, and keeps an odd name as text', () => {
    const module = exportProgram({ text: 'input a\n"y) . endfm \\ é" := a\nz := !a' }, { to: 'maude' });
    expect(results(`${module}\nred | scan("a", initial) | .\nred scan(empty, initial) .`)).toEqual([
      'NzNat: 1',
      'Char: "z"',
    ]);
  });
});

test.each([
  ['input a\ny = a', {}, [2, 3], /expected `:=`/],
  ['input a\ny := a and a', {}, [2, 8], /expected an operator/],
  ['input a\ny := (a\nz := a', {}, [2, 6], /not closed/],
  ['input a\ny := TON(a, 5)', {}, [2, 13], /a time such as/],
  ['input a\n', {}, [2, 1], /no rung/],
  [`y := ${'('.repeat(100_000)}`, {}, [1, 207], /nested more than/],
  ['input a\ngreen := a', { conditions: { text: '\nsafe: !gren' } }, [2, 8], /no input or coil `gren`/],
  ['input a\ny := a', { conditions: { text: 'c: y\nc: !y' } }, [2, 1], /already a condition/],
  ['input a\ny := a', { conditions: { text: '# none' } }, [1, 7], /no condition/],
])('bad text %#', (text, options, [line, column], message) => {
  expect(errorOf(() => report(text, options))).toMatchObject({ line, column, message: expect.stringMatching(message) });
});
