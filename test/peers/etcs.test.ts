import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeHex, pairsOf } from '../../railway/etcs/codec/decode.js';
import { encodeFields } from '../../railway/etcs/codec/encode.js';
import { formatInVersion, TELEGRAM_HEADER, TRACK_PACKETS, TRAIN_PACKETS } from '../../railway/etcs/codec/formats.js';
import { VARIABLES } from '../../railway/etcs/codec/variables.js';
import { TRANSITIONS } from '../support/etcs.js';
import { SHARED } from '../support/shared.js';

const { vectors } = JSON.parse(readFileSync(`${SHARED}/etcs/telegrams.json`, 'utf8'));
const facts = readFileSync(`${SHARED}/etcs/facts.md`, 'utf8');

test.each(vectors)('$id decodes to its fields, and encodes to its hex', ({ kind, hex, bitLength, expected }) => {
  const as = kind === 'balise-telegram' ? 'balise' : 'packet';
  const fields = [...(expected.header ?? []), ...expected.packets.flat()];
  expect(pairsOf(decodeHex(hex, as))).toEqual(fields);
  expect(
    encodeFields(
      fields.map(([name, value]) => ({ name, value })),
      as,
    ),
  ).toEqual({ hex, bits: bitLength });
});

test('the tables have the published layouts', () => {
  const blocks = [...facts.matchAll(/```layout\n([^`]*)```/g)].map(([, block]) => block).join('');
  const published = Object.fromEntries(blocks.split(/^(?=\w)/m).map((each) => each.split(/ += /)));
  const expanded = (text) =>
    text
      .replace(/<(\w+)>/g, (_, name) => expanded(published[name]))
      .replace(/\s+/g, ' ')
      .trim();
  const written = (layout) =>
    layout
      .map((item) =>
        Array.isArray(item.repeat)
          ? `N_ITER:5 { ${written(item.repeat)} }`
          : item.when
            ? `if ${item.when}=${item.is.join('|')} { ${written(item.items)} }`
            : `${item}:${VARIABLES[item].bits}`,
      )
      .join(' ');
  const packets = Object.keys(published).flatMap((name) => /^([PT])(\d+)(v1)?$/.exec(name)?.slice(0).join() ?? []);
  expect(packets.length).toBe(26);
  for (const [name, way, number, old] of packets.map((each) => each.split(','))) {
    const head = number === '255' ? [] : way === 'P' ? ['Q_DIR', 'L_PACKET'] : ['L_PACKET'];
    const layout = formatInVersion((way === 'P' ? TRACK_PACKETS : TRAIN_PACKETS)[number], old ? 1 : 2);
    expect(written(['NID_PACKET', ...head, ...layout])).toBe(expanded(published[name]).replace('!=0', '=1|2|3|4|5'));
  }
  expect(written(TELEGRAM_HEADER)).toBe(expanded(published.header));
});

test('the tested mode transitions are those of the published table', () => {
  const rows = [...facts.matchAll(/^\| ([A-Z]{2}) \| (.*\[.*) \|$/gm)].map(([, from, text]) => [
    from,
    Object.fromEntries(
      [...text.matchAll(/([A-Z]{2}) \[(.*?)\]/g)].map(([, to, list]) => [
        to,
        list === 'as FS'
          ? TRANSITIONS.FS.TR
          : list
              .split(',')
              .map(Number)
              .filter((each) => each !== 30),
      ]),
    ),
  ]);
  expect(Object.fromEntries(rows)).toEqual(TRANSITIONS);
});
