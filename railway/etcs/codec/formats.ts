// The order of the variables in telegrams, packets and messages: SUBSET-026 version 3.3.0, chapters 6 to 8.

import type { VariableName, Version } from './variables.js';

/** `when` looks at the latest value of a variable. `repeat` is N_ITER, and then so many copies. */
export type FormatItem =
  | VariableName
  | { readonly when: VariableName; readonly is: readonly number[]; readonly items: PacketFormat }
  | { readonly repeat: PacketFormat };
export type PacketFormat = readonly FormatItem[];

export interface PacketDefinition {
  readonly title: string;
  /** After the header. */
  readonly layout: PacketFormat;
  readonly inVersion1?: PacketFormat;
}

export interface MessageDefinition extends PacketDefinition {
  /** The packets that must come first, each one of some. */
  readonly required?: readonly (readonly number[])[];
  readonly optional?: readonly number[];
}

export const formatInVersion = (form: PacketDefinition, version: Version): PacketFormat =>
  (version === 1 && form.inVersion1) || form.layout;

const given = (when: VariableName, is: readonly number[], ...items: PacketFormat): PacketFormat => [
  when,
  { when, is, items },
];
const flagged = (flag: VariableName, ...items: PacketFormat): PacketFormat => given(flag, [1], ...items);
const repeated = (...repeat: PacketFormat): FormatItem => ({ repeat });
const oneOrMore = (...items: PacketFormat): PacketFormat => [...items, repeated(...items)];
const form = (title: string, ...layout: PacketFormat): PacketDefinition => ({ title, layout });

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

const GROUP: PacketFormat = [...flagged('Q_NEWCOUNTRY', 'NID_C'), 'NID_BG'];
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
const CENTRE: PacketFormat = ['NID_C', 'NID_RBC', 'NID_RADIO', 'Q_SLEEPSESSION'];
const AREA: PacketFormat = ['D_MAMODE', 'M_MAMODE', 'V_MAMODE', 'L_MAMODE', 'L_ACKMAMODE'];
const speeds = (...category: PacketFormat): PacketFormat => [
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
  layout: [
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

export const [COVER_MARKER, END_OF_TELEGRAM] = [0, 255];

export const TRACK_PACKETS: Readonly<Record<number, PacketDefinition | undefined>> = {
  [COVER_MARKER]: form('virtual balise cover marker', 'NID_VBCMK'),
  3: NATIONAL_VALUES,
  5: form('linking', 'Q_SCALE', ...oneOrMore('D_LINK', ...GROUP, 'Q_LINKORIENTATION', 'Q_LINKREACTION', 'Q_LOCACC')),
  12: form('level 1 movement authority', 'Q_SCALE', 'V_MAIN', ...AUTHORITY),
  15: form('level 2/3 movement authority', 'Q_SCALE', ...AUTHORITY),
  21: form('gradient profile', 'Q_SCALE', ...oneOrMore('D_GRADIENT', 'Q_GDIR', 'G_A')),
  27: {
    title: 'static speed profile',
    layout: speeds(...given('Q_DIFF', [0], 'NC_CDDIFF'), { when: 'Q_DIFF', is: [1, 2], items: ['NC_DIFF'] }),
    inVersion1: speeds('NC_DIFF'),
  },
  41: form(
    'level transition order',
    'Q_SCALE',
    'D_LEVELTR',
    ...oneOrMore(...flagged('M_LEVELTR', 'NID_NTC'), 'L_ACKLEVELTR'),
  ),
  42: form('session management', 'Q_RBC', ...CENTRE),
  49: form('balise groups for shunting', repeated(...GROUP)),
  57: form('authority request parameters', 'T_MAR', 'T_TIMEOUTRQST', 'T_CYCRQST'),
  58: form('position report parameters', 'Q_SCALE', 'T_CYCLOC', 'D_CYCLOC', 'M_LOC', repeated('D_LOC', 'Q_LGTLOC')),
  63: form('balise groups for staff responsible', repeated(...GROUP)),
  65: form('temporary speed restriction', 'Q_SCALE', 'NID_TSR', 'D_TSR', 'L_TSR', 'Q_FRONT', 'V_TSR'),
  66: form('revocation of a speed restriction', 'NID_TSR'),
  71: form('adhesion', 'Q_SCALE', 'D_ADHESION', 'L_ADHESION', 'M_ADHESION'),
  80: {
    ...form('mode profile', 'Q_SCALE', ...oneOrMore(...AREA, 'Q_MAMODE')),
    inVersion1: ['Q_SCALE', ...oneOrMore(...AREA)],
  },
  131: form('RBC transition order', 'Q_SCALE', 'D_RBCTR', ...CENTRE),
  136: form('infill location reference', ...GROUP),
  [END_OF_TELEGRAM]: form('end of information'),
};

export const NOT_IN_BALISES = [15, 57, 58, 63];

const POSITION: PacketFormat = [
  ...(['D_LRBG', 'Q_DIRLRBG', 'Q_DLRBG', 'L_DOUBTOVER', 'L_DOUBTUNDER'] as const),
  ...given('Q_LENGTH', [1, 2], 'L_TRAININT'),
  ...(['V_TRAIN', 'Q_DIRTRAIN', 'M_MODE'] as const),
  ...flagged('M_LEVEL', 'NID_NTC'),
];
const VEHICLE: PacketFormat = ['NC_TRAIN', 'L_TRAIN', 'V_MAXTRAIN', 'M_LOADINGGAUGE'];

export const TRAIN_PACKETS: Readonly<Record<number, PacketDefinition | undefined>> = {
  0: form('position report', 'Q_SCALE', 'NID_LRBG', ...POSITION),
  1: form('position report from two groups', 'Q_SCALE', 'NID_LRBG', 'NID_PRVLRBG', ...POSITION),
  2: form('supported system versions', ...oneOrMore('M_VERSION')),
  3: form('telephone numbers', repeated('NID_RADIO')),
  4: form('error', 'M_ERROR'),
  5: form('train running number', 'NID_OPERATIONAL'),
  11: {
    title: 'validated train data',
    layout: [
      'NC_CDTRAIN',
      ...VEHICLE,
      'M_AXLELOADCAT',
      'M_AIRTIGHT',
      'N_AXLE',
      repeated(...given('M_VOLTAGE', [1, 2, 3, 4, 5], 'NID_CTRACTION')),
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

const COMMON = [
  3, 5, 39, 40, 41, 42, 44, 45, 51, 52, 57, 58, 64, 65, 66, 68, 69, 70, 71, 72, 76, 79, 88, 131, 138, 139, 140,
];
const WITH_AUTHORITY = { required: [[15]], optional: [21, 27, 49, 80, ...COMMON] };

export const TO_TRAIN: Readonly<Record<number, MessageDefinition | undefined>> = {
  2: { ...form('SR authorisation', 'Q_SCALE', 'D_SR'), optional: [63] },
  3: { ...form('movement authority'), ...WITH_AUTHORITY },
  6: form('exit from trip recognised'),
  8: form('train data acknowledged', 'T_TRAIN'),
  9: { ...form('request to shorten the authority'), required: [[15]], optional: [49, 80] },
  15: {
    ...form('conditional emergency stop', 'NID_EM', 'Q_SCALE', 'D_REF', 'Q_DIR', 'D_EMERGENCYSTOP'),
    inVersion1: ['NID_EM', 'Q_SCALE', 'Q_DIR', 'D_EMERGENCYSTOP'],
  },
  16: form('unconditional emergency stop', 'NID_EM'),
  18: form('emergency stop revoked', 'NID_EM'),
  24: { ...form('general message'), optional: [21, 27, ...COMMON] },
  27: form('shunting refused', 'T_TRAIN'),
  28: { ...form('shunting authorised', 'T_TRAIN'), optional: [3, 44, 49] },
  32: form('system version', 'M_VERSION'),
  33: { ...form('movement authority with a shifted reference', 'Q_SCALE', 'D_REF'), ...WITH_AUTHORITY },
  39: form('end of session acknowledged'),
  40: form('train rejected'),
  41: form('train accepted'),
  43: form('start position confirmed'),
};

const REPORT = [0, 1];
const reporting = (own: PacketDefinition, ...optional: number[]): MessageDefinition => ({
  ...own,
  required: [REPORT],
  optional,
});

export const TO_CENTRE: Readonly<Record<number, MessageDefinition | undefined>> = {
  129: { ...form('validated train data'), required: [REPORT, [11]] },
  130: reporting(form('shunting request')),
  132: reporting({ ...form('authority request', 'Q_MARQSTREASON'), inVersion1: ['Q_TRACKDEL'] }, 9),
  136: reporting(form('position report'), 4, 5, 44),
  137: reporting(form('shortening granted', 'T_TRAIN')),
  138: reporting(form('shortening rejected', 'T_TRAIN')),
  146: form('acknowledgement', 'T_TRAIN'),
  147: reporting(form('emergency stop acknowledged', 'NID_EM', 'Q_EMERGENCYSTOP')),
  150: reporting(form('end of mission')),
  154: form('no compatible version'),
  155: form('open session'),
  156: form('close session'),
  157: reporting(form('position report at start of mission', 'Q_STATUS'), 4, 5, 44),
  159: { ...form('session established'), optional: [2, 3] },
};
