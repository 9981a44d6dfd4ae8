// Lines and places must come out the same from the caches and the fast paths as from a plain reading.

import { expect, test } from 'vitest';
import { readLines } from '../../io/files.js';
import { fileAndLine, positionOf, sourceText } from '../../io/text.js';
import { locatorOf } from '../../io/yaml.js';
import { temporary } from '../support/specifications.js';

test('every offset has its line and column, in texts that share a name', () => {
  for (const text of ['one\n\nthree\n', '\na\nbc']) {
    const source = sourceText('file', text);
    for (let offset = 0; offset <= text.length; offset++) {
      const lines = text.slice(0, offset).split('\n');
      const expected = { file: 'file', line: lines.length, column: lines.at(-1).length + 1 };
      expect(positionOf({ source, offset })).toEqual(expected);
    }
  }
});

test('a path in YAML leads to its key, or as far as it exists', () => {
  const locate = locatorOf(sourceText('y', 'a:\n  x: 1\nb:\n  y:\n    - 1\n    - 2\n  x: 2\n'));
  const paths = [
    ['a', 'x'],
    ['b', 'x'],
    ['b', 'y', 1],
    ['b', 'z'],
    ['a', 'x'],
  ];
  expect(paths.map((path) => fileAndLine(locate(...path)))).toEqual(['y:2', 'y:7', 'y:6', 'y:3', 'y:2']);
});

test.each(['ascii', 'utf16le'])('the lines of a file in %s are whole across chunks', (encoding) => {
  const text = Array.from({ length: 3000 }, (_, index) => `${index} `.repeat(100)).join('\n');
  const lines = [...readLines(temporary({ 'lines.txt': Buffer.from(text, encoding) }))];
  expect(lines.length).toBe(3000);
  expect(lines.join('\n') === text).toBe(true);
});
