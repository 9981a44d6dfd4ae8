// Decoded packets and messages as terms of specs/etcs/vocabulary.rtmaude.

import { type Transmission, type Field, fieldValue, type Packet } from '../codec/grammar.js';
import { INFILL } from '../codec/group.js';
import { END_OF_TELEGRAM } from '../codec/formats.js';
import { type VariableName, SCALES } from '../codec/variables.js';

/** Is told what the modules leave out. */
type Leave = (what: string) => void;

/** In metres, for what has no end. */
const FAR = 10_000_000;
const [NOW, NO_TIMER] = [32767, 1023];
const REACTIONS = ['trip', 'service-brake', 'no-reaction'];
const DIRECTIONS = ['reverse', 'nominal'];

export const groupNumber = (country: number, group: number): number => country * 16384 + group;
const together = (infos: readonly string[]): string => infos.join(' ') || 'nothing';

class Reading {
  private readonly scale: number;

  constructor(
    readonly fields: readonly Field[],
    scale?: number,
  ) {
    this.scale = scale ?? SCALES[this.value('Q_SCALE')];
  }

  value(name: VariableName): number {
    return fieldValue(this.fields, name);
  }

  metres(name: VariableName, raw = this.value(name)): number {
    return Math.floor(raw * this.scale + 1e-6);
  }

  speed(name: VariableName): number {
    return 5 * this.value(name);
  }

  /** Where the highest value means no limit. */
  limit(name: VariableName, top: number, value = this.value(name)): string {
    return this.value(name) === top ? 'unlimited' : String(value);
  }

  /** Each begins with that variable. If it is a distance, `at` is the sum of those so far. */
  entries(first: VariableName): { entry: Reading; at: number; next: number }[] {
    const starts = this.fields.flatMap(({ name }, index) => (name === first ? [index] : []));
    let sum = 0;
    const places = starts.map((start) => this.metres(first, (sum += Number(this.fields[start].value))));
    return starts.map((start, index) => ({
      entry: new Reading(this.fields.slice(start, starts[index + 1]), this.scale),
      at: places[index],
      next: places[index + 1] ?? FAR,
    }));
  }

  /** A group with no country has that of the one before it. */
  groups(country: number): number[] {
    return this.fields.flatMap(({ name, value }) => {
      if (name === 'NID_C') country = Number(value);
      return name === 'NID_BG' ? groupNumber(country, Number(value)) : [];
    });
  }

  has(name: VariableName): boolean {
    return this.fields.some((field) => field.name === name);
  }
}

function authorityOf(packet: Reading, omit: Leave): string[] {
  if (packet.value('V_MAIN') === 0) return ['trip-order'];
  if (packet.fields.some(({ name, value }) => name.startsWith('T_') && Number(value) !== NO_TIMER))
    omit('the timers of an authority');
  if (packet.has('D_DP') || packet.has('D_OL')) omit('danger points, overlaps and release speeds');
  const sections = packet.fields.filter(({ name }) => name === 'L_SECTION' || name === 'L_ENDSECTION');
  const end = packet.metres(
    'L_ENDSECTION',
    sections.reduce((sum, { value }) => sum + Number(value), 0),
  );
  const signalled = packet.has('V_MAIN') ? [`signalled(${packet.speed('V_MAIN')})`] : [];
  return [`end(${end}, ${packet.speed('V_LOA')})`, ...signalled];
}

function nationalValuesOf(packet: Reading): string[] {
  const values = [
    ...Object.entries({
      'speed-in(SH)': packet.speed('V_NVSHUNT'),
      'speed-in(SR)': packet.speed('V_NVSTFF'),
      'speed-in(OS)': packet.speed('V_NVONSIGHT'),
      'speed-in(UN)': packet.speed('V_NVUNFIT'),
      'override-speed': packet.speed('V_NVALLOWOVTRP'),
      'override-ceiling': packet.speed('V_NVSUPOVTRP'),
      'override-distance': packet.metres('D_NVOVTRP'),
      'override-time': packet.value('T_NVOVTRP'),
      'post-trip-distance': packet.metres('D_NVPOTRP'),
      'roll-distance': packet.limit('D_NVROLL', NOW, packet.metres('D_NVROLL')),
      'staff-distance': packet.limit('D_NVSTFF', NOW, packet.metres('D_NVSTFF')),
      'contact-time': packet.limit('T_NVCONTACT', 255),
      ...(packet.has('Q_NVLOCACC') ? { 'location-accuracy': packet.value('Q_NVLOCACC') } : {}),
    }).map(([name, value]) => `sets(${name}, ${value})`),
    `on-silence(${REACTIONS[packet.value('M_NVCONTACT')]})`,
  ];
  return [0, NOW].includes(packet.value('D_VALIDNV'))
    ? values
    : [`starting(${packet.metres('D_VALIDNV')}, ${together(values)})`];
}

const allowed = (mode: string) => (packet: Reading, _: Leave, country: number) => [
  `allowed(${mode}, (${packet.groups(country).join(', ') || 'empty'}))`,
];
const holdsToRear = (entry: Reading): boolean => entry.value('Q_FRONT') === 0;
const LAST_KNOWN_CENTRE = 16383;
const centreOf = (packet: Reading): string =>
  packet.value('NID_RBC') === LAST_KNOWN_CENTRE ? 'own-centre' : `rbc(${packet.value('NID_RBC')})`;

const TRANSLATIONS: Record<number, ((packet: Reading, omit: Leave, country: number) => string[]) | undefined> = {
  3: nationalValuesOf,
  5: (packet, _, country) =>
    packet.entries('D_LINK').map(({ entry, at }, index) => {
      const [direction, reaction] = [
        DIRECTIONS[entry.value('Q_LINKORIENTATION')],
        REACTIONS[entry.value('Q_LINKREACTION')],
      ];
      return `link(${packet.groups(country)[index]}, ${at}, ${direction}, ${reaction}, ${entry.value('Q_LOCACC')})`;
    }),
  12: authorityOf,
  15: authorityOf,
  21: (packet) =>
    packet
      .entries('D_GRADIENT')
      .flatMap(({ entry, at, next }) =>
        entry.value('G_A') === 255
          ? []
          : `gradient(${at}, ${next}, ${entry.value('G_A') * (2 * entry.value('Q_GDIR') - 1) + 0})`,
      ),
  27: (packet, omit) => {
    if (packet.has('V_DIFF')) omit('speeds by train category');
    return packet
      .entries('D_STATIC')
      .flatMap(({ entry, at, next }) =>
        entry.value('V_STATIC') === 127
          ? []
          : `speed-limit(${at}, ${next}, ${entry.speed('V_STATIC')}, ${holdsToRear(entry)})`,
      );
  },
  41: (packet, omit) => {
    const code = packet
      .entries('M_LEVELTR')
      .map(({ entry }) => entry.value('M_LEVELTR'))
      .find((each) => each !== 1);
    if (code !== packet.value('M_LEVELTR')) omit('level NTC');
    return code === undefined
      ? []
      : [
          `level-order(${Math.max(0, code - 1)}, ${packet.value('D_LEVELTR') === NOW ? 0 : packet.metres('D_LEVELTR')})`,
        ];
  },
  42: (packet) => [`${packet.value('Q_RBC') === 1 ? 'open' : 'close'}-order(${centreOf(packet)})`],
  49: allowed('SH'),
  57: (packet) => [`sets(request-cycle, ${packet.limit('T_CYCRQST', 255)})`],
  58: (packet) => [`sets(report-cycle, ${packet.limit('T_CYCLOC', 255)})`],
  63: allowed('SR'),
  65: (packet) => {
    const [from, to] = [0, packet.value('L_TSR')].map((length) =>
      packet.metres('D_TSR', packet.value('D_TSR') + length),
    );
    return [
      `restriction(${packet.value('NID_TSR')}, ${from}, ${to}, ${packet.speed('V_TSR')}, ${holdsToRear(packet)})`,
    ];
  },
  66: (packet) => [`revoked(${packet.value('NID_TSR')})`],
  80: (packet, omit) =>
    packet.entries('D_MAMODE').flatMap(({ entry, at }) => {
      const mode = ['OS', 'SH'][entry.value('M_MAMODE')];
      if (mode === undefined) omit('the mode LS');
      const to = mode === 'SH' || entry.value('L_MAMODE') === NOW ? FAR : at + entry.metres('L_MAMODE');
      return mode
        ? `area(${mode}, ${at}, ${to}, ${entry.limit('V_MAMODE', 127, entry.speed('V_MAMODE'))}, ${entry.metres('L_ACKMAMODE')})`
        : [];
    }),
  131: (packet) => [`handover(${centreOf(packet)}, ${packet.metres('D_RBCTR')})`],
  [END_OF_TELEGRAM]: () => [],
};

/** `shift` is D_REF, which runs in the nominal direction. */
function directed(infos: readonly string[], direction: number, shift = 0): string[] {
  if (infos.length === 0 || (shift === 0 && DIRECTIONS[direction] === undefined)) return [...infos];
  return DIRECTIONS.flatMap((name, own) =>
    direction === 1 - own
      ? []
      : `only(${name}, ${shift === 0 ? together(infos) : `shifted(${own === 1 ? shift : -shift}, ${together(infos)})`})`,
  );
}

function infosOf(packets: readonly Packet[], country: number, omit: Leave, shift = 0): string[] {
  let isInfill = false;
  return packets.flatMap(({ number, title, fields, isMisplaced }) => {
    isInfill = number === INFILL || (isInfill && number !== END_OF_TELEGRAM);
    const translate = isInfill || isMisplaced ? undefined : TRANSLATIONS[number];
    if (translate === undefined)
      omit(isInfill ? 'infill' : `packet ${number}${isMisplaced ? ' in this message' : title ? `, ${title}` : ''}`);
    return directed(translate?.(new Reading(fields), omit, country) ?? [], fieldValue(fields, 'Q_DIR'), shift);
  });
}

export const groupInfos = (packets: readonly Packet[], country: number, omit: Leave): string =>
  together(infosOf(packets, country, omit));

const SIMPLE: Record<number, string | undefined> = {
  6: 'trip-exit',
  8: 'data-acknowledged',
  27: 'shunting-refused',
  32: 'system-version',
  39: 'session-ended',
  40: 'train-rejected',
  41: 'train-accepted',
  43: 'position-confirmed',
};

export function messageOf({ header: fields, packets }: Transmission, omit: Leave): string {
  const header = new Reading(fields);
  const [number, group, stamp, stop] = (['NID_MESSAGE', 'NID_LRBG', 'T_TRAIN', 'NID_EM'] as const).map((name) =>
    header.value(name),
  );
  const shift = header.has('D_REF') ? header.metres('D_REF') : 0;
  const infos = infosOf(packets, group >> 14, omit, shift);
  const carrying = (...more: string[]): string => `${group}, ${together([...more, ...infos])}`;
  const terms: Record<number, () => string> = {
    2: () => `staff-authorisation(${carrying(`staff-end(${header.limit('D_SR', NOW, header.metres('D_SR'))})`)})`,
    3: () => `authority(${carrying()})`,
    9: () => `shorten(${stamp}, ${carrying()})`,
    15: () =>
      `conditional-stop(${stop}, ${carrying(...directed([`end(${header.metres('D_EMERGENCYSTOP')}, 0)`], header.value('Q_DIR'), shift))})`,
    16: () => `unconditional-stop(${stop})`,
    18: () => `revocation(${stop})`,
    24: () => `general(${carrying()})`,
    28: () => `shunting-authorised(${carrying()})`,
    33: () => `authority(${carrying()})`,
  };
  const message = SIMPLE[number] ?? terms[number]();
  return header.value('M_ACK') === 1 ? `acknowledged-as(${stamp}, ${message})` : message;
}
