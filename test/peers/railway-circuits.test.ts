// The circuit that `export LAYOUT` writes, decided by ABC. It must find just the properties violated that we do.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exportFile } from '../../api/export.js';
import { aigerBytes, readAiger } from '../../checker/circuit/aiger.js';
import { Budget } from '../../checker/core/budget.js';
import { checkLayout } from '../../index.js';
import { example, EXAMPLES } from '../support/layouts.js';
import { bayInterlocking, relayInterlocking, withEachContactDropped } from '../support/plans.js';
import { railcheck, temporary } from '../support/specifications.js';

/** The names of the outputs that ABC's `pdr` refutes. It must prove the others. */
function refutedByAbc(bytes) {
  const file = temporary({ 'railway.aig': bytes });
  const output = execFileSync('berkeley-abc', ['-c', `read ${file}; pdr -a`], { encoding: 'utf8', timeout: 300_000 });
  expect(output).toMatch(/Undecided = 0/);
  const refuted = [...output.matchAll(/Output +(\d+) was (?:trivially )?asserted/g)].map(([, index]) => Number(index));
  const names = [...readFileSync(file, 'latin1').matchAll(/^o\d+ (.+)$/gm)].map(([, name]) => name);
  expect(names).toContain('no-collision');
  return names.filter((_, index) => refuted.includes(index));
}

/** Gives the safety properties that are violated. We may leave some unknown once one is. */
function expectAgreement({ layout, program, ...rest }) {
  const options = { ...rest, ladder: program };
  const refuted = refutedByAbc(exportFile(layout, { ...options, to: 'aiger' }));
  const results = checkLayout(layout, options).results.filter(({ name }) => name !== 'every-route-can-be-run');
  const decided = results.filter(({ verdict }) => verdict !== 'unknown' || refuted.length === 0);
  expect(decided.map(({ name, verdict }) => [name, verdict])).toEqual(
    decided.map(({ name }) => [name, refuted.includes(name) ? 'violated' : 'holds']),
  );
  expect(results.some(({ verdict }) => verdict === 'violated')).toBe(refuted.length > 0);
  return refuted;
}

test.each(EXAMPLES)('ABC proves the table of %s', (name) => {
  expect(expectAgreement({ layout: example(name) })).toEqual([]);
});

test.each(['junction', 'passing-loop'])('ABC proves the relay program for %s', (name) => {
  expect(expectAgreement(relayInterlocking(name))).toEqual([]);
});

test('ABC refutes a faulty table', () => {
  const table = 'examples/layouts/passing-loop-faulty.csv';
  expect(expectAgreement({ layout: example('passing-loop'), table })).not.toEqual([]);
});

test.each(['opposing', 'stuck-green', 'undetected'])('ABC refutes %s.ladder', (name) => {
  expect(expectAgreement(bayInterlocking(name))).not.toEqual([]);
});

test('ABC agrees on relay programs that each lack a contact', () => {
  const files = relayInterlocking('junction');
  const mutants = withEachContactDropped(files.program).filter((_, index) => index % 4 === 0);
  const areSafe = mutants.map((program) => expectAgreement({ ...files, program }).length === 0);
  expect(new Set(areSafe)).toEqual(new Set([true, false]));
});

// ABC does not read ASCII AIGER, so that goes through our reader.
test.each([
  ['bay', true],
  ['opposing', false],
])('the command line writes one circuit for %s.ladder, in binary and in ASCII', (name, isSafe) => {
  const { layout, table, program } = bayInterlocking(name);
  const exported = (format) => {
    const path = temporary({ [`railway.${format}`]: '' });
    const args = ['export', layout, '--table', table, '--ladder', program, '--to', format, '-o', path];
    expect(railcheck(args).status).toBe(0);
    return readFileSync(path);
  };
  const refuted = refutedByAbc(exported('aiger'));
  const { circuit, bad } = readAiger('railway.aag', exported('aag'), new Budget());
  expect(refutedByAbc(aigerBytes(circuit, bad, true))).toEqual(refuted);
  expect(refuted.length === 0).toBe(isSafe);
});
