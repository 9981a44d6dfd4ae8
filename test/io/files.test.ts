import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { run } from '../../index.js';
import { errorOf, temporary } from '../support/specifications.js';

const TEXT = 'fmod M is\n  sort Größe .\n  op €5 : -> Größe .\nendfm\nred €5 .\n';

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['a byte-order mark and CRLF', Buffer.from(`\uFEFF${TEXT.replaceAll('\n', '\r\n')}`)],
  ['tabs and no-break spaces', Buffer.from(TEXT.replaceAll('  ', '\t').replaceAll(' ', '\u00a0'))],
  ['UTF-16LE', iconv.encode(TEXT, 'utf-16le', { addBOM: true })],
  ['UTF-16BE with no mark', iconv.encode(TEXT, 'utf-16be')],
  ['Windows-1252', iconv.encode(TEXT, 'windows-1252')],
])('a file with %s', (_, bytes) => {
  expect(run(temporary({ 'm.maude': bytes })).lines.at(-1)).toBe('result Größe: €5');
});

test('a missing file, a folder and a binary file', () => {
  expect(errorOf(() => run('nowhere.maude')).message).toMatch(/no such file/);
  expect(errorOf(() => run('examples')).message).toMatch(/is a folder/);
  expect(errorOf(() => run(temporary({ 'm.maude': Buffer.from([1, 2, 3, 0, 0]) }))).message).toMatch(/not a text file/);
});
