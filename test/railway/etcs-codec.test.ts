import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../checker/core/random.js';
import { InputError } from '../../index.js';
import { decodeHex, pairsOf } from '../../railway/etcs/codec/decode.js';
import { encodeFields } from '../../railway/etcs/codec/encode.js';
import { KINDS } from '../../railway/etcs/codec/grammar.js';
import { groupOf } from '../../railway/etcs/codec/group.js';
import {
  formatInVersion,
  TO_CENTRE,
  TO_TRAIN,
  TRACK_PACKETS,
  TRAIN_PACKETS,
} from '../../railway/etcs/codec/formats.js';
import { isSpare, VARIABLES } from '../../railway/etcs/codec/variables.js';
import { clearTo, hexOf, message, nationalValues, restriction, telegram } from '../support/etcs.js';
import { errorOf, railcheck } from '../support/specifications.js';

function randomFields(layout, version, random, fields = []) {
  for (const item of layout) {
    if (typeof item === 'string') {
      const { bits, isSigned } = VARIABLES[item];
      let value;
      do value = BigInt(`0b${Array.from({ length: bits }, () => random.below(2)).join('')}`);
      while (isSpare(item, value, version));
      fields.push([item, bits > 53 ? String(value) : Number(isSigned ? BigInt.asIntN(bits, value) : value)]);
    } else if (item.repeat) {
      fields.push(['N_ITER', random.below(3)]);
      for (let left = fields.at(-1)[1]; left > 0; left--) randomFields(item.repeat, version, random, fields);
    } else if (item.is.includes(fields.findLast(([name]) => name === item.when)[1]))
      randomFields(item.items, version, random, fields);
  }
  return fields;
}

function randomPacket(table, number, version, random) {
  const head = table === TRACK_PACKETS && number % 255 !== 0 ? ['Q_DIR'] : [];
  const body = table[number] ? formatInVersion(table[number], version) : [];
  return [
    ['NID_PACKET', number],
    ...randomFields([...head, ...body], version, random),
    ...(table[number] ? [] : [['UNREAD', '10110']]),
  ];
}

function randomMessage(table, number, version, random) {
  const { required = [], optional = [] } = table[number];
  const head = table === TO_TRAIN ? ['T_TRAIN', 'M_ACK', 'NID_LRBG'] : ['T_TRAIN', 'NID_ENGINE'];
  const numbers = [
    ...required.map((each) => each[random.below(each.length)]),
    ...optional.filter(() => random.below(6) === 0),
  ];
  return [
    ['NID_MESSAGE', number],
    ...randomFields([...head, ...formatInVersion(table[number], version)], version, random),
    ...numbers.flatMap((each) =>
      randomPacket(table === TO_TRAIN ? TRACK_PACKETS : TRAIN_PACKETS, each, version, random),
    ),
  ];
}

test.each([
  ['packet', TRACK_PACKETS, randomPacket],
  ['train-packet', TRAIN_PACKETS, randomPacket],
  ['to-train', TO_TRAIN, randomMessage],
  ['to-rbc', TO_CENTRE, randomMessage],
])('every %s goes to bits and back, in both versions', (kind, table, make) => {
  const random = new Random(1);
  const bitsOf = (pairs, version) =>
    encodeFields(
      pairs.map(([name, value]) => ({ name, value })),
      kind,
      version,
    ).hex;
  for (const number of Object.keys(table))
    for (let run = 0; run < 30; run++) {
      const version = 1 + (run % 2);
      const fields = make(table, Number(number), version, random);
      const hex = bitsOf(fields, version);
      const decoded = pairsOf(decodeHex(hex, kind, version));
      expect(decoded.filter(([name]) => !/^L_(PACKET|MESSAGE)$/.test(name))).toEqual(fields);
      expect(bitsOf(decoded, version)).toBe(hex);
    }
});

test('random bytes, and a message with one bit changed, give fields or an error with its bit', () => {
  const sound = Buffer.from(message(3, 1, clearTo(900)), 'hex');
  const flipped = fc
    .nat(8 * sound.length - 1)
    .map((bit) => sound.map((byte, index) => (index === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte)));
  fc.assert(
    fc.property(fc.oneof(fc.uint8Array({ maxLength: 60 }), flipped), fc.constantFrom(...KINDS), (bytes, kind) => {
      try {
        expect(pairsOf(decodeHex(Buffer.from(bytes).toString('hex'), kind)).length).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).toMatch(/^at bit \d+: /);
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('a message is packed as by hand', () => {
  const bits = [
    '00010000',
    '0000001010',
    (500).toString(2).padStart(32, '0'),
    '0',
    '1'.padStart(24, '0'),
    '0101',
    '0',
  ].join('');
  expect(message(16, 5, 'NID_EM=5')).toBe(BigInt(`0b${bits}`).toString(16).toUpperCase());
});

test.each([
  ['42C03E0E', 'packet', 'at bit 8: 3 is a spare value of Q_DIR'],
  ['4240400E', 'packet', 'at bit 10: L_PACKET is 32, but the content takes 31'],
  [`${message(16, 5, 'NID_EM=5')}00`, 'to-train', 'at bit 8: L_MESSAGE is 10, but there are 11 bytes'],
  [message(16, 5, 'NID_EM=5'), 'to-rbc', 'at bit 0: message 16 goes the other way'],
  [telegram({}).slice(0, 14), 'balise', 'at bit 50: the telegram ends without packet 255'],
  ['42G0', 'packet', '`G` is not a hexadecimal digit'],
])('%s as %s is refused', (hex, kind, reason) => expect(errorOf(() => decodeHex(hex, kind)).message).toBe(reason));

test('the version of a lone packet is the one that fits', () => {
  expect(decodeHex(hexOf('packet', nationalValues(30, 0)), 'packet').version).toBe(1);
});

test('the command line gives meanings, skips an unknown packet, and encodes its own JSON', () => {
  const hex = telegram({}, `NID_PACKET=200 Q_DIR=2 UNREAD=101 ${restriction(100, 50, 40)}`);
  const text = railcheck(['etcs', 'decode', hex, '--as', 'balise']);
  expect(text.stdout).toMatch(/V_TSR +8 +40 km\/h/);
  expect(text.stderr).toContain('packet 200, at bit 50, is not known');
  const { stdout } = railcheck(['etcs', 'decode', hex, '--as', 'balise', '--json']);
  expect(railcheck(['etcs', 'encode', stdout]).stdout).toBe(`${hex}\n`);
});

const LIST = 'NID_PACKET=49 Q_DIR=2 N_ITER=0';
const of = (place, more, packets) => telegram({ place, total: 1, ...more }, packets);

test.each([
  [[of(1), of(0)], []],
  [[of(0, { duplicate: 1 }, LIST), of(1, { duplicate: 2 }, LIST)], []],
  [[of(0, { duplicate: 1 })], []],
  [[of(0, { count: 3 }), of(1)], []],
  [[of(0)], ['balise 2 is missing']],
  [[of(0, { count: 3 }), of(1, { count: 4 })], ['the message counters do not fit']],
  [[of(0), of(1, { count: 254 })], ['the message counters do not fit']],
  [[of(0), of(1, { group: 2 })], ['the telegrams differ in NID_BG']],
  [[of(0, {}, LIST), of(1, {}, LIST)], ['packet 49 comes twice for one direction']],
  [[of(0, { duplicate: 1 }, LIST), of(1, { duplicate: 2 })], ['balises 1 and 2 are duplicates, and differ']],
  [[of(0), of(1, {}, 'NID_PACKET=254 Q_DIR=2 UNREAD=')], ['a balise sends its default telegram']],
])('group %# has the faults that it should', (telegrams, faults) => {
  expect(groupOf(telegrams.map((hex) => decodeHex(hex, 'balise'))).faults).toEqual(faults);
});
