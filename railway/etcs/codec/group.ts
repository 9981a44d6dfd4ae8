// The consistency of a balise group: function F21 of the openETCS architecture.

import { type Transmission, fieldValue, type Packet } from './grammar.js';
import { END_OF_TELEGRAM } from './formats.js';
import type { VariableName } from './variables.js';

export interface BaliseGroup {
  /** In which it was passed. A single balise does not tell. */
  readonly direction: 'nominal' | 'reverse' | 'unknown';
  /** In the order of the balises, and without those of duplicates. */
  readonly packets: readonly Packet[];
  readonly faults: readonly string[];
}

export const INFILL = 136;
const DEFAULT_INFORMATION = 254;
const REPEATABLE = [44, 65, 66, INFILL, END_OF_TELEGRAM];
const [FITS_NONE, FITS_ALL] = [254, 255];

const textOf = ({ fields, unread }: Packet): string => `${fields.map(({ value }) => value).join()} ${unread}`;

/** Each packet once for each direction; and once more after an infill reference, which begins another message. */
function repetitions(telegrams: readonly Transmission[]): string[] {
  const keys = telegrams.flatMap(({ packets }) => {
    const infill = packets.findIndex(({ number }) => number === INFILL);
    return packets.flatMap(({ number, fields, title }, index) =>
      REPEATABLE.includes(number) || title === undefined
        ? []
        : [0, 1]
            .filter((way) => [way, 2].includes(fieldValue(fields, 'Q_DIR')))
            .map((way) => `${number} ${way} ${infill >= 0 && index > infill}`),
    );
  });
  return keys
    .filter((key, index) => keys.indexOf(key) < index)
    .map((key) => `packet ${parseInt(key)} comes twice for one direction`);
}

/** The telegrams in the order in which they were read. */
export function groupOf(telegrams: readonly Transmission[]): BaliseGroup {
  const all = (name: VariableName): number[] => telegrams.map(({ header }) => fieldValue(header, name));
  const [places, marks, [total]] = [all('N_PIG'), all('M_DUP'), all('N_TOTAL')];
  const faults = (['NID_C', 'NID_BG', 'N_TOTAL', 'M_VERSION', 'Q_LINK'] as const)
    .filter((name) => new Set(all(name)).size > 1)
    .map((name) => `the telegrams differ in ${name}`);
  const counts = all('M_MCOUNT').filter((count) => count !== FITS_ALL);
  if (counts.includes(FITS_NONE) || new Set(counts).size > 1) faults.push('the message counters do not fit');
  const turns = new Set(places.slice(1).map((place, index) => Math.sign(place - places[index])));
  if (turns.has(0) || turns.size > 1) faults.push('the balises are not read once each, and in order');
  const twinOf = (index: number): number => places[index] + [NaN, 1, -1][marks[index]];
  for (const [index, place] of places.entries()) {
    const twin = places.indexOf(twinOf(index));
    if (place > total) faults.push(`balise ${place + 1} is beyond the ${total + 1} of the group`);
    if (twinOf(index) < 0 || twinOf(index) > total) faults.push(`balise ${place + 1} is the duplicate of none`);
    if (
      twin >= 0 &&
      twinOf(twin) === place &&
      String(telegrams[twin].packets.map(textOf)) !== String(telegrams[index].packets.map(textOf))
    )
      faults.push(
        `balises ${Math.min(place, places[twin]) + 1} and ${Math.max(place, places[twin]) + 1} are duplicates, and differ`,
      );
  }
  for (let place = 0; place <= total; place++)
    if (!places.some((own, index) => own === place || twinOf(index) === place))
      faults.push(`balise ${place + 1} is missing`);
  const distinct = telegrams
    .filter(
      (_, index) =>
        !(
          marks[index] === 2 &&
          places.includes(twinOf(index)) &&
          twinOf(places.indexOf(twinOf(index))) === places[index]
        ),
    )
    .sort((first, second) => fieldValue(first.header, 'N_PIG') - fieldValue(second.header, 'N_PIG'));
  const infills = distinct.map(({ packets }) => packets.filter(({ number }) => number === INFILL));
  if (infills.some(({ length }) => length > 1)) faults.push('a telegram has two infill references');
  if (new Set(infills.flat().map(textOf)).size > 1) faults.push('the infill references differ');
  const packets = distinct.flatMap((telegram) => telegram.packets);
  if (packets.some(({ number }) => number === DEFAULT_INFORMATION)) faults.push('a balise sends its default telegram');
  for (const { number } of packets.filter(({ isMisplaced }) => isMisplaced))
    faults.push(`packet ${number} is not for a balise`);
  const direction = places.length < 2 ? 'unknown' : places[0] < places[1] ? 'nominal' : 'reverse';
  return { direction, packets, faults: [...new Set([...faults, ...repetitions(distinct)])] };
}
