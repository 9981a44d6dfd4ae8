// The variables of the ETCS language, each with its size and what its values mean. They follow SUBSET-026 version
// 3.3.0, chapter 7, and chapter 6 for system version 1. A value that the standard leaves unassigned is called spare.

/** The major number of an ETCS system version. */
export type Version = 1 | 2;

/** A variable is a measure if it has a `unit`, any number if it `isOpen`, and otherwise a choice among its `meanings`. */
export interface EtcsVariable {
  readonly bits: number;
  /** What particular values mean. */
  readonly meanings?: Readonly<Record<number, string>>;
  readonly isOpen?: boolean;
  /** What one step of the value is. A `scaled` distance has the step that its packet's Q_SCALE gives. */
  readonly unit?: 'scaled' | { readonly step: number; readonly symbol: string };
  /** A measure above this is spare, unless it has a meaning. */
  readonly max?: number;
  readonly isSigned?: boolean;
}

type Meanings = EtcsVariable['meanings'];

/** A number with no unit, such as an identity. */
function plain(bits: number, meanings?: Meanings): EtcsVariable {
  return { bits, meanings, isOpen: true };
}

/** The meanings are those of 0, 1 and so on. */
function choice(bits: number, ...meanings: string[]): EtcsVariable {
  return { bits, meanings };
}

function measure(bits: number, step: number, symbol: string, meanings?: Meanings): EtcsVariable {
  return { bits, unit: { step, symbol }, meanings };
}

/** `highest` is what the highest value means, if that is special. */
function distance(highest?: string): EtcsVariable {
  return { bits: 15, unit: 'scaled', meanings: highest ? { 32767: highest } : {} };
}

function seconds(bits: number, highest?: string): EtcsVariable {
  return measure(bits, 1, 's', highest ? { [2 ** bits - 1]: highest } : {});
}

function speed(meanings?: Meanings): EtcsVariable {
  return { ...measure(7, 5, 'km/h', meanings), max: 120 };
}

/** Entries of the table for several variables that are defined alike. */
function each<const Name extends string>(variable: EtcsVariable, ...names: Name[]): Record<Name, EtcsVariable> {
  return Object.fromEntries(names.map((name) => [name, variable])) as Record<Name, EtcsVariable>;
}

const CANT_DEFICIENCIES = [80, 100, 130, 150, 165, 180, 210, 225, 245, 275, 300].map((mm) => `${mm} mm`);

export const VARIABLES = {
  // Distances and lengths.
  ...each(
    distance(),
    'D_LINK',
    'L_SECTION',
    'L_ENDSECTION',
    'D_SECTIONTIMERSTOPLOC',
    'D_ENDTIMERSTARTLOC',
    'D_DP',
    'D_OL',
  ),
  ...each(
    distance(),
    'D_STARTOL',
    'D_GRADIENT',
    'D_STATIC',
    'L_ACKLEVELTR',
    'D_MAMODE',
    'L_ACKMAMODE',
    'D_NVOVTRP',
    'D_LOC',
  ),
  ...each(distance(), 'D_NVPOTRP', 'D_TSR', 'L_TSR', 'D_ADHESION', 'L_ADHESION', 'D_RBCTR', 'D_EMERGENCYSTOP'),
  ...each(distance('now'), 'D_LEVELTR', 'D_VALIDNV'),
  ...each(distance('infinite'), 'D_SR', 'D_NVROLL', 'D_NVSTFF', 'L_MAMODE'),
  ...each(distance('unknown'), 'D_LRBG', 'L_DOUBTOVER', 'L_DOUBTUNDER'),
  D_CYCLOC: distance('no cyclic report'),
  D_REF: { bits: 16, unit: 'scaled', isSigned: true },
  ...each(measure(6, 1, 'm'), 'Q_LOCACC', 'Q_NVLOCACC'),
  L_TRAIN: measure(12, 1, 'm'),
  L_TRAININT: measure(15, 1, 'm'),
  L_PACKET: measure(13, 1, 'bits'),
  L_MESSAGE: measure(10, 1, 'bytes'),

  // Speeds.
  ...each(speed(), 'V_LOA', 'V_DIFF', 'V_TSR', 'V_TRAIN', 'V_MAXTRAIN', 'V_NVKVINT', 'V_NVREL', 'V_NVALLOWOVTRP'),
  ...each(speed(), 'V_NVSHUNT', 'V_NVSTFF', 'V_NVONSIGHT', 'V_NVLIMSUPERV', 'V_NVUNFIT', 'V_NVSUPOVTRP'),
  ...each(speed({ 126: 'computed on board', 127: 'the national value' }), 'V_RELEASEDP', 'V_RELEASEOL'),
  V_MAIN: speed({ 0: 'trip order' }),
  V_STATIC: speed({ 127: 'end of the profile' }),
  V_MAMODE: speed({ 127: 'the national value' }),

  // Times.
  T_TRAIN: measure(32, 0.01, 's', { 4294967295: 'unknown' }),
  ...each(seconds(10, 'infinite'), 'T_LOA', 'T_SECTIONTIMER', 'T_ENDTIMER', 'T_OL'),
  ...each(seconds(8, 'infinite'), 'T_NVCONTACT', 'T_CYCLOC'),
  ...each(seconds(8, 'off'), 'T_MAR', 'T_CYCRQST'),
  T_TIMEOUTRQST: seconds(10, 'off'),
  T_NVOVTRP: seconds(8),

  // Identities, counts and codes.
  ...each(plain(8), 'NID_PACKET', 'NID_MESSAGE', 'NID_NTC', 'M_LOADINGGAUGE', 'M_TRACTION', 'M_ERROR'),
  ...each(plain(10), 'NID_C', 'NID_CTRACTION', 'N_AXLE'),
  ...each(plain(24, { 16777215: 'unknown' }), 'NID_LRBG', 'NID_PRVLRBG'),
  ...each(plain(7), 'M_AXLELOADCAT', 'M_AXLELOAD'),
  ...each(plain(5), 'N_ITER', 'L_NVKRINT', 'Q_MARQSTREASON'),
  ...each(plain(3), 'N_PIG', 'N_TOTAL'),
  NID_BG: plain(14, { 16383: 'unknown group' }),
  NID_RBC: plain(14, { 16383: 'the last known RBC' }),
  NID_TSR: plain(8, { 255: 'cannot be revoked' }),
  NID_RADIO: plain(64),
  NID_OPERATIONAL: plain(32),
  NID_ENGINE: plain(24),
  NID_VBCMK: plain(6),
  NID_EM: plain(4),
  NC_TRAIN: plain(15),
  M_AIRTIGHT: plain(2),
  M_VERSION: plain(7),
  M_MCOUNT: plain(8, { 254: 'fits no telegram', 255: 'fits every telegram' }),

  // Gradients, and the parameters of braking.
  G_A: measure(8, 1, '‰', { 255: 'end of the profile' }),
  ...each(measure(6, 0.05, 'm/s²'), 'A_NVMAXREDADH1', 'A_NVMAXREDADH2', 'A_NVMAXREDADH3', 'A_NVP12', 'A_NVP23'),
  ...each(measure(5, 0.05, ''), 'M_NVKRINT', 'M_NVKTINT', 'M_NVAVADH'),
  M_NVKVINT: measure(7, 0.02, ''),
  M_NVEBCL: choice(4, '50 %', '90 %', '99 %', ...[1, 2, 3, 4, 5, 6, 7].map((nines) => `99.${'9'.repeat(nines)} %`)),

  // Qualifiers and other choices.
  ...each(
    choice(1, 'no', 'yes'),
    'Q_NEWCOUNTRY',
    'Q_SECTIONTIMER',
    'Q_ENDTIMER',
    'Q_DANGERPOINT',
    'Q_OVERLAP',
    'M_ACK',
  ),
  ...each(
    choice(1, 'no', 'yes'),
    'Q_NVSBTSMPERM',
    'Q_NVGUIPERM',
    'Q_NVSBFBPERM',
    'Q_NVINHSMICPERM',
    'M_NVDERUN',
    'Q_NVKINT',
  ),
  ...each(choice(1, 'no', 'yes'), 'Q_NVDRIVER_ADHES', 'Q_NVSRBKTRG', 'Q_TRACKDEL', 'Q_SLEEPSESSION'),
  ...each(choice(2, 'reverse', 'nominal', 'unknown'), 'Q_DIRLRBG', 'Q_DLRBG', 'Q_DIRTRAIN'),
  ...each(choice(2, 'trip', 'service brake', 'no reaction'), 'Q_LINKREACTION', 'M_NVCONTACT'),
  ...each(choice(3, 'level 0', 'level NTC', 'level 1', 'level 2', 'level 3'), 'M_LEVEL', 'M_LEVELTR'),
  ...each(choice(4, ...CANT_DEFICIENCIES), 'NC_CDDIFF', 'NC_CDTRAIN'),
  Q_SCALE: choice(2, '10 cm', '1 m', '10 m'),
  Q_DIR: choice(2, 'reverse', 'nominal', 'both directions'),
  M_MODE: choice(4, ...'FS OS SR SH UN SL SB TR PT SF IS NL LS SN RV PS'.split(' ')),
  Q_UPDOWN: choice(1, 'train to track', 'track to train'),
  Q_MEDIA: choice(1, 'balise', 'loop'),
  Q_LINK: choice(1, 'unlinked', 'linked'),
  M_DUP: choice(2, 'no duplicate', 'duplicate of the next', 'duplicate of the previous'),
  Q_GDIR: choice(1, 'downhill', 'uphill'),
  Q_FRONT: choice(1, 'holds until the rear is out', 'holds for the front only'),
  Q_DIFF: choice(2, 'by cant deficiency', 'by category, in its place', 'by category, beside it'),
  NC_DIFF: choice(4, 'freight P', 'freight G', 'passenger'),
  Q_LINKORIENTATION: choice(1, 'reverse', 'nominal'),
  M_MAMODE: choice(2, 'OS', 'SH', 'LS'),
  Q_MAMODE: choice(1, 'its start is the end of authority', 'its start is also the supervised location'),
  Q_RBC: choice(1, 'close the session', 'open a session'),
  M_LOC: choice(3, 'report now', 'report at every group', 'do not report at groups'),
  Q_LGTLOC: choice(1, 'min safe rear', 'max safe front'),
  M_ADHESION: choice(1, 'slippery', 'normal'),
  Q_LENGTH: choice(
    2,
    'integrity unknown',
    'integrity confirmed by a device',
    'integrity confirmed by the driver',
    'integrity lost',
  ),
  Q_STATUS: choice(2, 'invalid', 'valid', 'unknown'),
  Q_EMERGENCYSTOP: choice(2, 'accepted, end moved', 'accepted, end kept', 'unconditional stop accepted', 'rejected'),
  Q_NVEMRRLS: choice(1, 'released at standstill only', 'released when no longer too fast'),
  Q_NVKVINTSET: choice(2, 'freight trains', 'passenger trains'),
  M_VOLTAGE: choice(4, 'none', '25 kV AC', '15 kV AC', '3 kV DC', '1.5 kV DC', '600/750 V DC'),
} satisfies Record<string, EtcsVariable>;

export type VariableName = keyof typeof VARIABLES;

/** The variables whose values mean something else in system version 1. Their sizes are the same. */
const IN_VERSION_1: Partial<Record<VariableName, EtcsVariable>> = {
  NC_DIFF: plain(4),
  Q_EMERGENCYSTOP: choice(2, 'conditional stop accepted', 'conditional stop rejected', 'unconditional stop accepted'),
};

export function variableOf(name: VariableName, version: Version): EtcsVariable {
  return (version === 1 ? IN_VERSION_1[name] : undefined) ?? VARIABLES[name];
}

/** Whether the standard leaves a value unassigned, so that it must not be sent. */
export function isSpare(name: VariableName, value: bigint, version: Version): boolean {
  // There is no version 1.x beyond 1.1.
  if (name === 'M_VERSION') return majorVersionOf(Number(value)) === 1 && minorVersionOf(Number(value)) > 1;
  const { meanings, isOpen, unit, max = Infinity } = variableOf(name, version);
  if (meanings?.[Number(value)] !== undefined) return false;
  return unit ? value > max : !isOpen;
}

/** By Q_SCALE, the metres in one step of a distance. */
export const SCALES = [0.1, 1, 10];

/** The values of Q_DIR: the direction of travel, relative to the balise group, for which a packet is valid. */
export const Q_DIR = { reverse: 0, nominal: 1, both: 2 } as const;

// M_VERSION has the major number in its upper bits, and the minor number in its lower four.

export function majorVersionOf(version: number): number {
  return version >> 4;
}

export function minorVersionOf(version: number): number {
  return version & 0xf;
}

// A balise group's full identity, as in NID_LRBG, is its country NID_C followed by its number NID_BG.

const GROUPS_IN_COUNTRY = 2 ** VARIABLES.NID_BG.bits;

export function baliseGroupId(country: number, group: number): number {
  return country * GROUPS_IN_COUNTRY + group;
}

export function splitBaliseGroupId(id: number): { country: number; group: number } {
  return { country: Math.floor(id / GROUPS_IN_COUNTRY), group: id % GROUPS_IN_COUNTRY };
}
