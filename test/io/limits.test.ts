import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { READERS } from '../support/readers.js';
import { errorOf, results, temporary } from '../support/specifications.js';

const MILLION = 1e6;
const nested = (open, middle, close) => open.repeat(MILLION) + middle + close.repeat(MILLION);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const ENTITIES = `<!DOCTYPE r [<!ENTITY a0 "x">${times(12, (i) => `<!ENTITY a${i + 1} "${`&a${i};`.repeat(10)}">`).join('')}]>`;
const ALIASES = `a0: &a0 [x]\n${times(12, (i) => `a${i + 1}: &a${i + 1} [${Array(10).fill(`*a${i}`)}]`).join('\n')}`;
const rung = (text) =>
  `<RSLogix5000Content><Controller Name="C"><Programs><Program Name="P" MainRoutineName="R"><Routines><Routine Name="R" Type="RLL"><RLLContent><Rung Number="0"><Text>${text}</Text></Rung></RLLContent></Routine></Routines></Program></Programs></Controller></RSLogix5000Content>`;

test.each([
  ['railML', 'entities', () => `${ENTITIES}<railml>&a12;</railml>`, /entity isn't defined/],
  ['PLCopen', 'entities', () => `${ENTITIES}<project name="&a12;"/>`, /entity isn't defined/],
  ['railML', 'deep elements', () => nested('<a>', '', '</a>'), /nested/],
  ['layout', 'aliases', () => ALIASES, /aliases expand/],
  ['project', 'aliases', () => ALIASES, /aliases expand/],
  ['layout', 'deep brackets', () => `sections: ${nested('[', '', ']')}`, /nested more than 100/],
  ['train', 'deep lists', () => nested('- ', 'a', ''), /nested more than 100/],
  ['layout', 'a key twice', () => 'sections: {}\nsections: {}', /comes twice/],
  ['layout', 'a second document', () => 'sections: {}\n---\nsignals: {}', /second document/],
  ['trace', 'deep brackets', () => nested('[', '', ']'), /nested/],
  ['Maude', 'deep brackets', () => `red ${nested('(', '1', ')')} .`, /nested more than 100000/],
  ['Maude', 'a long ambiguous term', () => `red ${'1 + '.repeat(20_000)} 1 - 1 .`, /too many ways/],
  ['Maude', 'a string with no end', () => `red "${'a'.repeat(MILLION)}`, /no closing quote/],
  ['Maude', 'a file that loads itself', () => 'load input', /loads itself/],
  [
    'Maude',
    'modules that import each other',
    () => 'fmod A is sort S . endfm fmod B is pr A . endfm fmod A is pr B . endfm red true .',
    /imports itself/,
  ],
  ['ladder text', 'deep brackets', () => `input a\nb := ${nested('(', 'a', ')')}`, /nested more than 200/],
  ['conditions', 'deep brackets', () => `c: ${nested('prev(', 'red', ')')}`, /nested more than 200/],
  ['L5X', 'deep branches', () => rung(`${nested('[', 'XIC(a)', ']')}OTE(b);`), /nested more than 100/],
  ['L5X', 'a routine that calls itself', () => rung('JSR(R,0);'), /calls itself/],
  ['AIGER', 'billions of gates', () => 'aag 4000000000 0 0 1 4000000000\n2\n', /too large/],
  ['AIGER', 'millions of inputs', () => 'aig 8000000 8000000 0 1 0\n2\n', /more than 1048576 inputs/],
  ['DIMACS', 'billions of variables', () => 'p cnf 4000000000 1\n1 0', /more than 16777216/],
  ['control table', 'millions of lines', () => '\n'.repeat(3 * MILLION), /at most 2000000 lines/],
  ['control table', 'millions of columns', () => ','.repeat(3 * MILLION), /no header/],
])('%s with %s is refused at a place', (reader, _, text, message) => {
  const { ending, read } = READERS[reader];
  expect(errorOf(() => read(temporary({ [`input.${ending}`]: text() })))).toMatchObject({
    message: expect.stringMatching(message),
    line: expect.any(Number),
  });
});

test('loads that double at each level are refused', () => {
  const files = Object.fromEntries(times(31, (i) => [`${i}.maude`, i < 30 ? `load ${i + 1}\n`.repeat(2) : '']));
  expect(errorOf(() => READERS.Maude.read(temporary(files))).message).toMatch(/more than 10000 loads/);
});

test('a workbook that unpacks to too much is refused', () => {
  const bytes = zipSync({ 'a.xml': new Uint8Array(65 * 2 ** 20) }, { level: 1 });
  expect(errorOf(() => READERS['control table'].read(temporary({ 't.xlsx': bytes }))).message).toMatch(/unpacks/);
});

test('a long sum is within the limits', () => {
  expect(results(`red ${'1 + '.repeat(20_000)} 0 .`)).toEqual(['NzNat: 20000']);
});
