import { execFileSync, spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { exportProgram } from '../../api/audits/export.js';
import { audit, certify } from '../../index.js';
import { runMaude } from '../support/maude.js';
import { SHARED, sources } from '../support/shared.js';
import { railcheck, searches, temporary } from '../support/specifications.js';

test.each(sources('cnf'))('$file is $verdict', ({ path, verdict }) => {
  const proof = temporary({ proof: '' });
  expect(railcheck(['sat', path, '--proof', proof]).status).toBe(verdict === 'SAT' ? 10 : 20);
  expect(railcheck(['certify', path, '--proof', proof]).status).toBe(verdict === 'SAT' ? 1 : 0);
});

test.each(sources('aiger'))('$file is $verdict', ({ path, verdict, shortest }) => {
  const certificate = dirname(temporary({ x: '' }));
  const [result] = JSON.parse(railcheck(['audit', path, '--json', '--certificate', certificate]).stdout).results;
  expect(result.trace?.steps.length ?? result.verdict).toBe(verdict === 'safe' ? 'holds' : Number(shortest) + 1);
  expect(certify(certificate).proved).toHaveLength(verdict === 'safe' ? 1 : 0);
});

test.each(sources('ladder'))('$file is read with its counts', ({ path, counts }) => {
  const group = (name, rename) =>
    [...(new RegExp(`\\b${name}=\\{(.*?)\\}`).exec(counts)?.[1] ?? '').matchAll(/(\w+): (\d+)/g)].map(
      ([, key, count]) => [rename(key), Number(count)],
    );
  const single = (name, key) =>
    [...counts.matchAll(new RegExp(`\\b${name}=(\\d+)`, 'g'))].map(([, count]) => [key, Number(count)]);
  const expected = [
    ...group('bodies', (key) => `${key} bodies`),
    ...group('coils', (key) => `${key} coils`),
    ...group('contacts', (key) => `${key === 'neg' ? 'negated' : key} contacts`),
    ...group('blocks', (key) => key),
    // ATAN is a function within the operand of a CMP.
    ...group('instr', (key) => key).filter(([key]) => key !== 'ATAN'),
    // The routine that has no type holds rungs, so it counts as relay ladder.
    ...group('routines', (key) => `${key} routines`)
      .filter(([key]) => key !== 'None routines')
      .map(([key, count]) => [key, count + Number(counts.includes('None'))]),
    ...[
      ['POUs', 'units'],
      ['programs', 'programs'],
      ['AOIs', 'add-on instructions'],
      ['rungs', 'rungs'],
      ['branched', 'branched rungs'],
    ].flatMap(([name, key]) => single(name, key)),
  ];
  expect(audit(path).program.elements).toEqual(Object.fromEntries(expected));
});

function interlocking(stations, ...fault) {
  const prefix = temporary({ line: '' });
  execFileSync('python3', [join(SHARED, 'tools/make-interlocking'), String(stations), prefix, ...fault]);
  return prefix;
}

function refutedByAbc(file) {
  const output = execFileSync('berkeley-abc', ['-c', `read ${file}; pdr -a`], { encoding: 'utf8' });
  expect(output).toMatch(/Undecided = 0/);
  return [...output.matchAll(/Output +(\d+) was (?:trivially )?asserted/g)]
    .map(([, index]) => Number(index))
    .sort((a, b) => a - b);
}

test.each(['opposing', 'occupied', 'release', 'points'])(
  'with the fault %s, ABC refutes the same conditions',
  (fault) => {
    const prefix = interlocking(16, `${fault}@5`);
    const conditions = `${prefix}.conditions`;
    const { results } = audit(`${prefix}.ladder`, { conditions });
    const refuted = [...results.keys()].filter((index) => results[index].verdict !== 'holds');
    expect(refuted.map((index) => results[index].verdict)).toEqual(['violated']);
    expect(refutedByAbc(`${prefix}.aig`)).toEqual(refuted);
    expect(
      refutedByAbc(temporary({ 'own.aig': exportProgram(`${prefix}.ladder`, { conditions, to: 'aiger' }) })),
    ).toEqual(refuted);
  },
);

test('all conditions of 160 stations are proved and certified', () => {
  const prefix = interlocking(160);
  const certificate = `${prefix}-proofs`;
  expect(
    railcheck(['audit', `${prefix}.ladder`, '--conditions', `${prefix}.conditions`, '--certificate', certificate])
      .status,
  ).toBe(0);
  expect(certify(certificate).proved).toHaveLength(4961);
  for (const name of ['base', 'step']) expect(spawnSync('minisat', [join(certificate, `${name}.cnf`)]).status).toBe(20);
});

test("Maude finds as many states in a program's module", () => {
  const text = `${exportProgram('examples/ladder/level-crossing.ladder', { to: 'maude', conditions: 'examples/ladder/level-crossing.conditions' })}\nsearch start =>! S:State .`;
  const { stdout, stderr } = runMaude(text);
  expect([stderr, Number(/states: (\d+)/.exec(stdout)[1])]).toEqual(['', searches(text)[0][1]]);
});
