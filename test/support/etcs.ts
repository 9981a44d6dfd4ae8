import { encodeFields } from '../../railway/etcs/codec/encode.js';

/** From fields written as on the command line. */
export function hexOf(kind, text) {
  const given = text
    .trim()
    .split(/\s+/)
    .map((field) => ({ name: field.split('=')[0], value: field.split('=')[1] }));
  return encodeFields(given, kind).hex;
}

export function telegram({ group = 1, place = 0, total = 0, duplicate = 0, count = 255, version = 32 }, packets = '') {
  const header = `Q_UPDOWN=1 M_VERSION=${version} Q_MEDIA=0 N_PIG=${place} N_TOTAL=${total} M_DUP=${duplicate} M_MCOUNT=${count}`;
  return hexOf('balise', `${header} NID_C=0 NID_BG=${group} Q_LINK=1 ${packets} NID_PACKET=255`);
}

/** Stamped in seconds. */
export const message = (number, stamp, rest = '', group = 1) =>
  hexOf('to-train', `NID_MESSAGE=${number} T_TRAIN=${100 * stamp} M_ACK=0 NID_LRBG=${group} ${rest}`);

const packet = (number, rest) => `NID_PACKET=${number} Q_DIR=1 Q_SCALE=1 ${rest}`;
export const authority = (metres) =>
  packet(
    15,
    `V_LOA=0 T_LOA=1023 N_ITER=0 L_ENDSECTION=${metres} Q_SECTIONTIMER=0 Q_ENDTIMER=0 Q_DANGERPOINT=0 Q_OVERLAP=0`,
  );
export const gradients = (metres) =>
  packet(21, `D_GRADIENT=0 Q_GDIR=1 G_A=2 N_ITER=1 D_GRADIENT=${metres} Q_GDIR=0 G_A=255`);
export const speeds = (metres, speed = 100) =>
  packet(
    27,
    `D_STATIC=0 V_STATIC=${speed / 5} Q_FRONT=0 N_ITER=0 N_ITER=1 D_STATIC=${metres} V_STATIC=127 Q_FRONT=0 N_ITER=0`,
  );
export const clearTo = (metres) => `${authority(metres)} ${gradients(metres)} ${speeds(metres)}`;
export const restriction = (from, length, speed) =>
  packet(65, `NID_TSR=130 D_TSR=${from} L_TSR=${length} Q_FRONT=0 V_TSR=${speed / 5}`);
export const linking = (metres, group, reaction) =>
  packet(
    5,
    `D_LINK=${metres} Q_NEWCOUNTRY=0 NID_BG=${group} Q_LINKORIENTATION=1 Q_LINKREACTION=${reaction} Q_LOCACC=5 N_ITER=0`,
  );
/** In version 1, with T_NVCONTACT and its reaction. */
export const nationalValues = (seconds, reaction) =>
  packet(
    3,
    `D_VALIDNV=0 N_ITER=0 V_NVSHUNT=6 V_NVSTFF=8 V_NVONSIGHT=6 V_NVUNFIT=20 V_NVREL=8 D_NVROLL=2 Q_NVSRBKTRG=1 Q_NVEMRRLS=0
    V_NVALLOWOVTRP=0 V_NVSUPOVTRP=6 D_NVOVTRP=200 T_NVOVTRP=60 D_NVPOTRP=200 M_NVCONTACT=${reaction} T_NVCONTACT=${seconds}
    M_NVDERUN=1 D_NVSTFF=32767 Q_NVDRIVER_ADHES=0`,
  );

const FROM_SUPERVISION = {
  TR: [12, 16, 17, 18, 20, 41, 65, 66, 69],
  SB: [28],
  SR: [37],
  SH: [5, 6, 50, 51],
  UN: [21],
  NL: [46],
  RV: [59],
};

/** SUBSET-026, section 4.6, without the transitions to SF. Condition 30 is one with 27 here. */
export const TRANSITIONS = {
  SB: { TR: [20], NL: [46], FS: [10], SR: [8, 37], OS: [15], SH: [5, 6, 50], UN: [60] },
  SR: { TR: [18, 20, 36, 42, 43, 54, 65], SB: [28], FS: [31, 32], OS: [40], SH: [5, 6, 51], UN: [21], NL: [46] },
  FS: { ...FROM_SUPERVISION, OS: [15, 40] },
  OS: { ...FROM_SUPERVISION, FS: [31, 32] },
  SH: { TR: [49, 52, 65], SB: [19, 27], NL: [46] },
  TR: { PT: [7], UN: [62], SH: [68] },
  PT: { SB: [28], FS: [31], SR: [8, 37], OS: [15], SH: [5, 6, 50] },
  RV: { SB: [28] },
  UN: { SR: [44, 45], TR: [20, 39, 67], SB: [28], FS: [25], OS: [34], SH: [5, 61] },
  NL: { SB: [28, 47] },
};
