import { readFileSync, writeFileSync } from 'node:fs';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Random } from '../../checker/core/random.js';
import { InputError } from '../../index.js';
import { READERS } from '../support/readers.js';
import { temporary } from '../support/specifications.js';

const ROUNDS = Number(process.env.MUTATIONS ?? 100);
const ODD_WORDS = [
  '0',
  '-1',
  '1e999',
  '99999999999999999999',
  '__proto__',
  'constructor',
  'null',
  '"',
  '(',
  '[',
  '\n',
  'é',
];

/** With a word dropped, repeated or replaced, a line dropped or repeated, or the end cut off. */
function damaged(text, random) {
  const pick = (items) => items[random.below(items.length)];
  const parts = random.below(5) === 0 ? text.split(/^/m) : text.split(/\b/);
  const at = random.below(parts.length);
  if (random.below(20) === 0) return parts.slice(0, at).join('');
  const run = pick([parts[at], ' ', '(']).repeat(parts[at].length < 5 ? 300 : 2);
  return parts.with(at, pick(['', '', parts[at].repeat(2), pick(parts), pick(parts), pick(ODD_WORDS), run])).join('');
}

function refusals(path, read, make, isPlaced) {
  const random = new Random(9);
  let count = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const content = make(random);
    writeFileSync(path, content);
    try {
      read(path);
    } catch (error) {
      if (!(error instanceof InputError && isPlaced(error)))
        throw new Error(`no located error for:\n${content.slice(0, 3000)}`, { cause: error });
      count++;
    }
  }
  return count;
}

test.each(Object.keys(READERS))('a damaged %s gives a result or a located error', (name) => {
  const { ending, sample, read } = READERS[name];
  const path = temporary({ [`input.${ending}`]: '' });
  // A certificate may name a program that is not there, which is at no line.
  const count = refusals(
    path,
    read,
    (random) => damaged(sample, random),
    ({ line }) => line > 0 || name === 'certificate',
  );
  // A bad proof is rejected, which is a result.
  expect(count).toBeGreaterThanOrEqual(name === 'proof' ? 0 : ROUNDS / 20);
  expect(count).toBeLessThan(ROUNDS);
});

test('a damaged workbook gives a result, or an error that names it', () => {
  const bytes = readFileSync('test/fixtures/tables/passing-loop.xlsx');
  const parts = unzipSync(bytes);
  const names = Object.keys(parts).filter((name) => /sheet|shared|styles|workbook/.test(name));
  const make = (random) => {
    if (random.below(4) === 0) return bytes.with(random.below(bytes.length), random.below(256));
    const name = names[random.below(names.length)];
    return zipSync({ ...parts, [name]: Buffer.from(damaged(Buffer.from(parts[name]).toString(), random)) });
  };
  const path = temporary({ 'table.xlsx': '' });
  expect(refusals(path, READERS['control table'].read, make, (error) => String(error).includes(path))).toBeGreaterThan(
    10,
  );
});
