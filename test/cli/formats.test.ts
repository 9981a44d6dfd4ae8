import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import Graph from 'graphology';
import gexf from 'graphology-gexf';
import { expect, test } from 'vitest';
import { TRACE_FORMATS } from '../../cli/formats/formats.js';
import { railcheck, temporary } from '../support/specifications.js';
import { HOSTILE, HOSTILE_MODEL, jsonIn, ladder, LAYOUT, PENTAGON, recorded } from '../support/traces.js';

const converted = (trace, format) => [...TRACE_FORMATS[format].lines(trace)].join('\n');
const LINE = jsonIn('test/fixtures/trace-1/line.json');

/** The type of an ITF value by the table of ADR-015, as a pattern in which an empty collection fits any. */
function typePattern(value) {
  const common = (values) =>
    values.length === 0 ? '.+' : values.map((each) => `(?=${typePattern(each)}(\\)| ->|$))`).join('') + '.+';
  if (typeof value === 'boolean' || typeof value === 'string') return typeof value === 'string' ? 'Str' : 'Bool';
  if (Array.isArray(value)) return `Seq\\(${common(value)}\\)`;
  const [[tag, content], ...others] = Object.entries(value);
  expect(others).toEqual([]);
  if (tag === '#bigint') return /^-?\d+$/.test(content) && typeof content === 'string' ? 'Int' : 'bad';
  if (tag === '#set') return `Set\\(${common(content)}\\)`;
  expect(tag).toBe('#map');
  return `${common(content.map(([key]) => key))} -> ${common(content.map(([, each]) => each))}`;
}

test.each([[PENTAGON], [LAYOUT], [[...LAYOUT, '--timed']], [ladder('pelican')]])(
  'the ITF of %j is typed and complete',
  (args) => {
    const itf = jsonIn(recorded(args, 'trace.itf.json'));
    expect(Object.keys(itf)).toEqual(['#meta', 'vars', 'states']);
    expect(itf.states.length).toBeGreaterThan(1);
    for (const [index, { '#meta': meta, ...state }] of itf.states.entries()) {
      expect([meta.index, Object.keys(state)]).toEqual([index, itf.vars]);
      for (const name of itf.vars)
        expect(itf['#meta'].varTypes[name]).toMatch(new RegExp(`^${typePattern(state[name])}$`));
    }
  },
);

test('a trace has the hashes of its inputs, typed variables, and who sent what to whom', () => {
  const trace = jsonIn(recorded(PENTAGON));
  const hashOf = (path) => createHash('sha256').update(readFileSync(path)).digest('hex');
  expect(trace.inputs[0]).toMatchObject({ role: 'model', name: PENTAGON[1], sha256: hashOf(PENTAGON[1]) });
  expect(trace.inputs).toContainEqual({
    role: 'library',
    name: 'ertms/rbc.rtmaude',
    sha256: hashOf('specs/ertms/rbc.rtmaude'),
  });
  expect(JSON.parse(converted(trace, 'itf')).states.at(-1)).toMatchObject({
    train_1_authority: { '#bigint': '99' },
    interlocking_occupied: { '#set': [{ '#bigint': '0' }, { '#bigint': '1' }] },
    rbc_authorities: {
      '#map': [
        ['train(1)', { '#bigint': '99' }],
        ['train(2)', { '#bigint': '149' }],
      ],
    },
  });
  expect(trace.messages.slice(-4).map(({ from, to, text }) => `${from} > ${to}: ${text}`)).toEqual([
    'train(1) > rbc: authority-request(train(1))',
    'rbc > interlocking: request(1)',
    'interlocking > rbc: deny(1)',
    'rbc > train(1): authority(train(1), 99)',
  ]);
});

test('CSV has a row for each step, and VCD the same values', () => {
  const rows = parse(converted(LINE, 'csv'), { columns: true });
  expect(rows.map((row) => [row.rule, row['first.position'], row['first.authority']].join())).toEqual([
    ',0,2',
    'tick,1,2',
    'tick,2,2',
    'send,2,2',
    'receive,2,9',
  ]);
  const [header, ...times] = converted(LINE, 'vcd').split(/^#\d+$/m);
  const [, code] = /module first \$end[^]*?integer 64 (\w+) position/.exec(header);
  expect(times.map((changes) => new RegExp(`^b(\\d+) ${code}$`, 'm').exec(changes)?.[1])).toEqual([
    '0',
    '1',
    '10',
    undefined,
    undefined,
    undefined,
  ]);
});

test('a lasso keeps its loop in every format', () => {
  const trace = jsonIn(recorded(['audit', 'examples/ladder/pelican.ladder', '--ltl', 'F red']));
  const { loop, steps } = trace;
  expect(JSON.parse(converted(trace, 'itf')).loop).toBe(loop);
  expect(converted(trace, 'dot')).toContain(`s${steps.length - 2} -> s${loop} `);
  expect(converted(trace, 'mermaid')).toMatch(/^ {2}loop for ever$[^]*^ {2}end$/m);
  expect(parse(converted(trace, 'csv'), { columns: true }).findIndex((row) => row.loop === 'true')).toBe(loop + 1);
  expect(converted(trace, 'text')).toMatch(/repeats? for ever/);
});

test('hostile names stay text', () => {
  const trace = jsonIn(recorded(['check', temporary({ 'hostile.rtmaude': HOSTILE_MODEL })]));
  for (const format of ['html', 'dot', 'mermaid']) expect(converted(trace, format)).not.toContain('<img');
  const cells = parse(converted(trace, 'csv')).flat();
  expect(cells).toEqual(expect.arrayContaining(["'=1+1", "'=1+1.position", HOSTILE[0]]));
  expect(cells.filter((cell) => /^[=+@-]/.test(cell))).toEqual([]);
});

test('a state graph is whole, or is not written', () => {
  const args = ['export', 'test/fixtures/trace-1/line.rtmaude', '--to'];
  const graph = gexf.parse(Graph, railcheck([...args, 'gexf']).stdout);
  // Three states up to position 2, one with the message, and eight from there to 9.
  expect([graph.order, graph.size, graph.filterNodes((_, { deadlock }) => deadlock).length]).toEqual([12, 11, 1]);
  expect(railcheck([...args, 'dot', '--max-states', '5'])).toMatchObject({ status: 3, stdout: '' });
});
