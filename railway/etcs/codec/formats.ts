// The order of the variables in balise telegrams, packets and radio messages, as tables. They follow SUBSET-026
// version 3.3.0, chapters 6 to 8. variables.ts has each variable's size and meaning, and grammar.ts walks the tables.

import type { VariableName, Version } from './variables.js';

/** Items that are present only if the latest value of a variable is one of some values. */
interface ConditionalItems {
  readonly when: VariableName;
  readonly is: readonly number[];
  readonly items: PacketFormat;
}

/** The variable N_ITER, and then that many copies of some items. */
interface RepeatedItems {
  readonly repeat: PacketFormat;
}

export type FormatItem = VariableName | ConditionalItems | RepeatedItems;

/** What a packet, a header or a part of one consists of, in the order of transmission. */
export type PacketFormat = readonly FormatItem[];

export interface PacketDefinition {
  readonly title: string;
  /** What follows the header that all packets, or all messages, have in common. */
  readonly format: PacketFormat;
  /** The same in system version 1, where that differs. */
  readonly inVersion1?: PacketFormat;
}

/** A radio message has variables of its own, and may go on with packets. */
export interface MessageDefinition extends PacketDefinition {
  /** The packets that must come first. Each entry lists the numbers that are allowed in its place. */
  readonly required?: readonly (readonly number[])[];
  /** The numbers of the packets that may follow those. */
  readonly optional?: readonly number[];
}

export function formatInVersion({ format, inVersion1 }: PacketDefinition, version: Version): PacketFormat {
  return version === 1 ? (inVersion1 ?? format) : format;
}

/** A qualifier, and then some items if it has one of some values. */
function qualified(qualifier: VariableName, values: readonly number[], ...items: PacketFormat): PacketFormat {
  return [qualifier, { when: qualifier, is: values, items }];
}

/** A qualifier, and then some items if it is 1. */
function flagged(flag: VariableName, ...items: PacketFormat): PacketFormat {
  return qualified(flag, [1], ...items);
}

function repeated(...items: PacketFormat): FormatItem {
  return { repeat: items };
}

/** The items once, and then N_ITER more times. */
function oneOrMore(...items: PacketFormat): PacketFormat {
  return [...items, repeated(...items)];
}

function define(title: string, ...format: PacketFormat): PacketDefinition {
  return { title, format };
}

export const TELEGRAM_HEADER: PacketFormat = [
  'Q_UPDOWN',
  'M_VERSION',
  'Q_MEDIA',
  'N_PIG',
  'N_TOTAL',
  'M_DUP',
  'M_MCOUNT',
  'NID_C',
  'NID_BG',
  'Q_LINK',
];

// Parts that several packets share.

const BALISE_GROUP: PacketFormat = [...flagged('Q_NEWCOUNTRY', 'NID_C'), 'NID_BG'];
const SECTION_TIMER = flagged('Q_SECTIONTIMER', 'T_SECTIONTIMER', 'D_SECTIONTIMERSTOPLOC');
const AUTHORITY: PacketFormat = [
  'V_LOA',
  'T_LOA',
  repeated('L_SECTION', ...SECTION_TIMER),
  'L_ENDSECTION',
  ...SECTION_TIMER,
  ...flagged('Q_ENDTIMER', 'T_ENDTIMER', 'D_ENDTIMERSTARTLOC'),
  ...flagged('Q_DANGERPOINT', 'D_DP', 'V_RELEASEDP'),
  ...flagged('Q_OVERLAP', 'D_STARTOL', 'T_OL', 'D_OL', 'V_RELEASEOL'),
];
const CENTRE_CONTACT: PacketFormat = ['NID_C', 'NID_RBC', 'NID_RADIO', 'Q_SLEEPSESSION'];
const MODE_AREA: PacketFormat = ['D_MAMODE', 'M_MAMODE', 'V_MAMODE', 'L_MAMODE', 'L_ACKMAMODE'];
/** A static speed profile. The system versions differ in how they name a train category. */
const speedProfile = (...category: PacketFormat): PacketFormat => [
  'Q_SCALE',
  ...oneOrMore('D_STATIC', 'V_STATIC', 'Q_FRONT', repeated(...category, 'V_DIFF')),
];
const OVERRIDE_AND_CONTACT: PacketFormat = [
  'V_NVALLOWOVTRP',
  'V_NVSUPOVTRP',
  'D_NVOVTRP',
  'T_NVOVTRP',
  'D_NVPOTRP',
  'M_NVCONTACT',
  'T_NVCONTACT',
  'M_NVDERUN',
  'D_NVSTFF',
  'Q_NVDRIVER_ADHES',
];
/** The correction factors of the national values. */
const CORRECTIONS: PacketFormat = [
  ...oneOrMore(
    ...flagged('Q_NVKVINTSET', 'A_NVP12', 'A_NVP23'),
    ...oneOrMore('V_NVKVINT', 'M_NVKVINT', { when: 'Q_NVKVINTSET', is: [1], items: ['M_NVKVINT'] }),
  ),
  ...oneOrMore('L_NVKRINT', 'M_NVKRINT'),
  'M_NVKTINT',
];
const NATIONAL_VALUES: PacketDefinition = {
  title: 'national values',
  format: [
    'Q_SCALE',
    'D_VALIDNV',
    ...oneOrMore('NID_C'),
    ...(['V_NVSHUNT', 'V_NVSTFF', 'V_NVONSIGHT', 'V_NVLIMSUPERV', 'V_NVUNFIT', 'V_NVREL', 'D_NVROLL'] as const),
    ...(['Q_NVSBTSMPERM', 'Q_NVEMRRLS', 'Q_NVGUIPERM', 'Q_NVSBFBPERM', 'Q_NVINHSMICPERM'] as const),
    ...OVERRIDE_AND_CONTACT,
    ...(['A_NVMAXREDADH1', 'A_NVMAXREDADH2', 'A_NVMAXREDADH3', 'Q_NVLOCACC', 'M_NVAVADH', 'M_NVEBCL'] as const),
    ...flagged('Q_NVKINT', ...CORRECTIONS),
  ],
  inVersion1: [
    'Q_SCALE',
    'D_VALIDNV',
    repeated('NID_C'),
    ...([
      'V_NVSHUNT',
      'V_NVSTFF',
      'V_NVONSIGHT',
      'V_NVUNFIT',
      'V_NVREL',
      'D_NVROLL',
      'Q_NVSRBKTRG',
      'Q_NVEMRRLS',
    ] as const),
    ...OVERRIDE_AND_CONTACT,
  ],
};

// The numbers of the packets from the track that are treated specially.
export const COVER_MARKER = 0;
export const INFILL_REFERENCE = 136;
export const END_OF_TELEGRAM = 255;

/** The packets from the track to the train, by NID_PACKET. */
export const TRACK_PACKETS: Readonly<Record<number, PacketDefinition | undefined>> = {
  [COVER_MARKER]: define('virtual balise cover marker', 'NID_VBCMK'),
  3: NATIONAL_VALUES,
  5: define(
    'linking',
    'Q_SCALE',
    ...oneOrMore('D_LINK', ...BALISE_GROUP, 'Q_LINKORIENTATION', 'Q_LINKREACTION', 'Q_LOCACC'),
  ),
  12: define('level 1 movement authority', 'Q_SCALE', 'V_MAIN', ...AUTHORITY),
  15: define('level 2/3 movement authority', 'Q_SCALE', ...AUTHORITY),
  21: define('gradient profile', 'Q_SCALE', ...oneOrMore('D_GRADIENT', 'Q_GDIR', 'G_A')),
  27: {
    title: 'static speed profile',
    format: speedProfile(...qualified('Q_DIFF', [0], 'NC_CDDIFF'), { when: 'Q_DIFF', is: [1, 2], items: ['NC_DIFF'] }),
    inVersion1: speedProfile('NC_DIFF'),
  },
  41: define(
    'level transition order',
    'Q_SCALE',
    'D_LEVELTR',
    ...oneOrMore(...flagged('M_LEVELTR', 'NID_NTC'), 'L_ACKLEVELTR'),
  ),
  42: define('session management', 'Q_RBC', ...CENTRE_CONTACT),
  49: define('balise groups for shunting', repeated(...BALISE_GROUP)),
  57: define('authority request parameters', 'T_MAR', 'T_TIMEOUTRQST', 'T_CYCRQST'),
  58: define('position report parameters', 'Q_SCALE', 'T_CYCLOC', 'D_CYCLOC', 'M_LOC', repeated('D_LOC', 'Q_LGTLOC')),
  63: define('balise groups for staff responsible', repeated(...BALISE_GROUP)),
  65: define('temporary speed restriction', 'Q_SCALE', 'NID_TSR', 'D_TSR', 'L_TSR', 'Q_FRONT', 'V_TSR'),
  66: define('revocation of a speed restriction', 'NID_TSR'),
  71: define('adhesion', 'Q_SCALE', 'D_ADHESION', 'L_ADHESION', 'M_ADHESION'),
  80: {
    ...define('mode profile', 'Q_SCALE', ...oneOrMore(...MODE_AREA, 'Q_MAMODE')),
    inVersion1: ['Q_SCALE', ...oneOrMore(...MODE_AREA)],
  },
  131: define('RBC transition order', 'Q_SCALE', 'D_RBCTR', ...CENTRE_CONTACT),
  [INFILL_REFERENCE]: define('infill location reference', ...BALISE_GROUP),
  [END_OF_TELEGRAM]: define('end of information'),
};

/** The packets that may be sent only by radio. */
export const NOT_IN_BALISES = [15, 57, 58, 63];

const POSITION: PacketFormat = [
  ...(['D_LRBG', 'Q_DIRLRBG', 'Q_DLRBG', 'L_DOUBTOVER', 'L_DOUBTUNDER'] as const),
  ...qualified('Q_LENGTH', [1, 2], 'L_TRAININT'),
  ...(['V_TRAIN', 'Q_DIRTRAIN', 'M_MODE'] as const),
  ...flagged('M_LEVEL', 'NID_NTC'),
];
const VEHICLE: PacketFormat = ['NC_TRAIN', 'L_TRAIN', 'V_MAXTRAIN', 'M_LOADINGGAUGE'];

/** The packets from the train to the track, by NID_PACKET. */
export const TRAIN_PACKETS: Readonly<Record<number, PacketDefinition | undefined>> = {
  0: define('position report', 'Q_SCALE', 'NID_LRBG', ...POSITION),
  1: define('position report from two groups', 'Q_SCALE', 'NID_LRBG', 'NID_PRVLRBG', ...POSITION),
  2: define('supported system versions', ...oneOrMore('M_VERSION')),
  3: define('telephone numbers', repeated('NID_RADIO')),
  4: define('error', 'M_ERROR'),
  5: define('train running number', 'NID_OPERATIONAL'),
  11: {
    title: 'validated train data',
    format: [
      'NC_CDTRAIN',
      ...VEHICLE,
      'M_AXLELOADCAT',
      'M_AIRTIGHT',
      'N_AXLE',
      repeated(...qualified('M_VOLTAGE', [1, 2, 3, 4, 5], 'NID_CTRACTION')),
      repeated('NID_NTC'),
    ],
    inVersion1: [
      'NID_OPERATIONAL',
      ...VEHICLE,
      'M_AXLELOAD',
      'M_AIRTIGHT',
      repeated('M_TRACTION'),
      repeated('NID_NTC'),
    ],
  },
};

/** The optional packets that both an authority and a general message may carry. */
const COMMON_PACKETS = [
  3, 5, 39, 40, 41, 42, 44, 45, 51, 52, 57, 58, 64, 65, 66, 68, 69, 70, 71, 72, 76, 79, 88, 131, 138, 139, 140,
];
const WITH_AUTHORITY = { required: [[15]], optional: [21, 27, 49, 80, ...COMMON_PACKETS] };

/** The messages from the radio block centre to the train, by NID_MESSAGE. */
export const TO_TRAIN: Readonly<Record<number, MessageDefinition | undefined>> = {
  2: { ...define('SR authorisation', 'Q_SCALE', 'D_SR'), optional: [63] },
  3: { ...define('movement authority'), ...WITH_AUTHORITY },
  6: define('exit from trip recognised'),
  8: define('train data acknowledged', 'T_TRAIN'),
  9: { ...define('request to shorten the authority'), required: [[15]], optional: [49, 80] },
  15: {
    ...define('conditional emergency stop', 'NID_EM', 'Q_SCALE', 'D_REF', 'Q_DIR', 'D_EMERGENCYSTOP'),
    inVersion1: ['NID_EM', 'Q_SCALE', 'Q_DIR', 'D_EMERGENCYSTOP'],
  },
  16: define('unconditional emergency stop', 'NID_EM'),
  18: define('emergency stop revoked', 'NID_EM'),
  24: { ...define('general message'), optional: [21, 27, ...COMMON_PACKETS] },
  27: define('shunting refused', 'T_TRAIN'),
  28: { ...define('shunting authorised', 'T_TRAIN'), optional: [3, 44, 49] },
  32: define('system version', 'M_VERSION'),
  33: { ...define('movement authority with a shifted reference', 'Q_SCALE', 'D_REF'), ...WITH_AUTHORITY },
  39: define('end of session acknowledged'),
  40: define('train rejected'),
  41: define('train accepted'),
  43: define('start position confirmed'),
};

/** Either of the two packets that report a position. */
const POSITION_REPORT = [0, 1];

/** A message whose first packet is a position report. */
function reporting(definition: PacketDefinition, ...optional: number[]): MessageDefinition {
  return { ...definition, required: [POSITION_REPORT], optional };
}

/** The messages from the train to the radio block centre, by NID_MESSAGE. */
export const TO_CENTRE: Readonly<Record<number, MessageDefinition | undefined>> = {
  129: { ...define('validated train data'), required: [POSITION_REPORT, [11]] },
  130: reporting(define('shunting request')),
  132: reporting({ ...define('authority request', 'Q_MARQSTREASON'), inVersion1: ['Q_TRACKDEL'] }, 9),
  136: reporting(define('position report'), 4, 5, 44),
  137: reporting(define('shortening granted', 'T_TRAIN')),
  138: reporting(define('shortening rejected', 'T_TRAIN')),
  146: define('acknowledgement', 'T_TRAIN'),
  147: reporting(define('emergency stop acknowledged', 'NID_EM', 'Q_EMERGENCYSTOP')),
  150: reporting(define('end of mission')),
  154: define('no compatible version'),
  155: define('open session'),
  156: define('close session'),
  157: reporting(define('position report at start of mission', 'Q_STATUS'), 4, 5, 44),
  159: { ...define('session established'), optional: [2, 3] },
};
