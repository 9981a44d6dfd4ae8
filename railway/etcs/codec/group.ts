// Puts the telegrams of a balise group together, and checks that they are consistent. This is function F21 of the
// openETCS architecture. Places in a group count from 0 as N_PIG does, but messages count balises from 1.

import { END_OF_TELEGRAM, INFILL_REFERENCE } from './formats.js';
import { type Field, fieldValue, type Packet, type Transmission } from './grammar.js';
import { Q_DIR, type VariableName } from './variables.js';

export interface BaliseGroup {
  /** The direction in which the group was passed. A single balise does not tell. */
  readonly direction: 'nominal' | 'reverse' | 'unknown';
  /** In the order of the balises, and without those of duplicates. */
  readonly packets: readonly Packet[];
  readonly faults: readonly string[];
}

/** A balise that has been read. */
interface Balise {
  readonly header: readonly Field[];
  readonly packets: readonly Packet[];
  readonly place: number;
  /** The place of the balise that it says it duplicates, if it says so. */
  readonly twinPlace?: number;
}

/** What every telegram of a group must agree on. */
const SHARED_VARIABLES: readonly VariableName[] = ['NID_C', 'NID_BG', 'N_TOTAL', 'M_VERSION', 'Q_LINK'];
/** The packet that a switchable balise sends when it has lost its own telegram. */
const DEFAULT_INFORMATION = 254;
/** The packets that may come more than once for one direction. */
const REPEATABLE_PACKETS = [44, 65, 66, INFILL_REFERENCE, END_OF_TELEGRAM];
const M_MCOUNT = { fitsNone: 254, fitsAll: 255 };
const M_DUP = { ofNext: 1, ofPrevious: 2 };

/** Takes one or more telegrams, in the order in which they were read. */
export function groupOf(telegrams: readonly Transmission[]): BaliseGroup {
  const balises = telegrams.map(baliseOf);
  const lastPlace = fieldValue(balises[0].header, 'N_TOTAL');
  const originals = balises
    .filter((balise) => !isSecondOfTwins(balise, balises))
    .sort((first, second) => first.place - second.place);
  const packets = originals.flatMap((balise) => balise.packets);
  const faults = [
    ...headerFaults(balises),
    ...orderFaults(balises),
    ...balises.flatMap((balise) => placeFaults(balise, balises, lastPlace)),
    ...missingBaliseFaults(balises, lastPlace),
    ...infillFaults(originals),
    ...packetFaults(packets),
    ...repetitionFaults(originals),
  ];
  return { direction: directionOf(balises), packets, faults: [...new Set(faults)] };
}

function baliseOf({ header, packets }: Transmission): Balise {
  const place = fieldValue(header, 'N_PIG');
  const duplication = fieldValue(header, 'M_DUP');
  if (duplication === M_DUP.ofNext) return { header, packets, place, twinPlace: place + 1 };
  if (duplication === M_DUP.ofPrevious) return { header, packets, place, twinPlace: place - 1 };
  return { header, packets, place };
}

/** The balise that this one duplicates, if that was read too and says the same of this one. */
function twinOf(balise: Balise, balises: readonly Balise[]): Balise | undefined {
  const twin = balises.find(({ place }) => place === balise.twinPlace);
  return twin?.twinPlace === balise.place ? twin : undefined;
}

function isSecondOfTwins(balise: Balise, balises: readonly Balise[]): boolean {
  const twin = twinOf(balise, balises);
  return twin !== undefined && twin.place < balise.place;
}

function directionOf(balises: readonly Balise[]): BaliseGroup['direction'] {
  if (balises.length < 2) return 'unknown';
  return balises[0].place < balises[1].place ? 'nominal' : 'reverse';
}

/** A text that is the same for packets with the same content. */
function contentOf({ fields, unread }: Packet): string {
  return `${fields.map(({ value }) => value).join()} ${unread}`;
}

function headerFaults(balises: readonly Balise[]): string[] {
  const valuesOf = (name: VariableName): Set<number> => new Set(balises.map(({ header }) => fieldValue(header, name)));
  const differing = SHARED_VARIABLES.filter((name) => valuesOf(name).size > 1);
  const faults = differing.map((name) => `the telegrams differ in ${name}`);
  const counters = valuesOf('M_MCOUNT');
  counters.delete(M_MCOUNT.fitsAll);
  if (counters.has(M_MCOUNT.fitsNone) || counters.size > 1) faults.push('the message counters do not fit');
  return faults;
}

function orderFaults(balises: readonly Balise[]): string[] {
  const steps = balises.slice(1).map(({ place }, index) => place - balises[index].place);
  const isInOrder = steps.every((step) => step > 0) || steps.every((step) => step < 0);
  return isInOrder ? [] : ['the balises are not read once each, and in order'];
}

function placeFaults(balise: Balise, balises: readonly Balise[], lastPlace: number): string[] {
  const { place, twinPlace } = balise;
  const faults: string[] = [];
  if (place > lastPlace) faults.push(`balise ${place + 1} is beyond the ${lastPlace + 1} of the group`);
  if (twinPlace !== undefined && (twinPlace < 0 || twinPlace > lastPlace))
    faults.push(`balise ${place + 1} is the duplicate of none`);
  const twin = twinOf(balise, balises);
  if (twin !== undefined && twin.packets.map(contentOf).join() !== balise.packets.map(contentOf).join()) {
    const lower = Math.min(place, twin.place);
    faults.push(`balises ${lower + 1} and ${lower + 2} are duplicates, and differ`);
  }
  return faults;
}

/** A balise is not missed if its duplicate was read. */
function missingBaliseFaults(balises: readonly Balise[], lastPlace: number): string[] {
  const covered = new Set(balises.flatMap(({ place, twinPlace }) => [place, twinPlace]));
  const places = Array.from({ length: lastPlace + 1 }, (_, place) => place);
  return places.filter((place) => !covered.has(place)).map((place) => `balise ${place + 1} is missing`);
}

function infillFaults(balises: readonly Balise[]): string[] {
  const references = balises.map(({ packets }) => packets.filter(({ number }) => number === INFILL_REFERENCE));
  const faults: string[] = [];
  if (references.some((own) => own.length > 1)) faults.push('a telegram has two infill references');
  if (new Set(references.flat().map(contentOf)).size > 1) faults.push('the infill references differ');
  return faults;
}

function packetFaults(packets: readonly Packet[]): string[] {
  const faults: string[] = [];
  if (packets.some(({ number }) => number === DEFAULT_INFORMATION)) faults.push('a balise sends its default telegram');
  for (const { number, isMisplaced } of packets) if (isMisplaced) faults.push(`packet ${number} is not for a balise`);
  return faults;
}

/** A known packet may come once for each direction, and once more after an infill reference, which begins another message. */
function repetitionFaults(balises: readonly Balise[]): string[] {
  const seen = new Set<string>();
  const faults: string[] = [];
  for (const { packets } of balises) {
    let isInfill = false;
    for (const packet of packets) {
      const { number, title } = packet;
      if (number === INFILL_REFERENCE) isInfill = true;
      if (title === undefined || REPEATABLE_PACKETS.includes(number)) continue;
      for (const direction of validDirectionsOf(packet)) {
        const slot = `${number} ${direction} ${isInfill}`;
        if (seen.has(slot)) faults.push(`packet ${number} comes twice for one direction`);
        seen.add(slot);
      }
    }
  }
  return faults;
}

function validDirectionsOf({ fields }: Packet): number[] {
  const validity = fieldValue(fields, 'Q_DIR');
  return [Q_DIR.reverse, Q_DIR.nominal].filter((direction) => validity === direction || validity === Q_DIR.both);
}
