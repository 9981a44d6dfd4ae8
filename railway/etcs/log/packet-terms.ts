// Translates each decoded packet from the track into the pieces of information that the on-board modules take. A piece,
// or "info", is the text of a term of specs/etcs/vocabulary.rtmaude.

import { END_OF_TELEGRAM } from '../codec/formats.js';
import type { VariableName } from '../codec/variables.js';
import { ENDLESS, type FieldReader } from './field-reader.js';

/** Is told what a translation meets, beyond the terms that it gives. */
export interface TranslationListener {
  /** The data has something that the modules leave out. */
  onOmission(what: string): void;
  /** The train is ordered to open a session with the radio block centre that has this NID_RBC. */
  onSessionOrder(centre: number): void;
}

export interface TranslationContext extends TranslationListener {
  /** The NID_C of the balise group that the packet refers to. */
  readonly country: number;
}

type Translator = (packet: FieldReader, context: TranslationContext) => string[];

/** The terms for the values of Q_LINKREACTION and M_NVCONTACT. */
const REACTIONS = ['trip', 'service-brake', 'no-reaction'];
/** The terms for the values of Q_LINKORIENTATION. */
const ORIENTATIONS = ['reverse', 'nominal'];
/** The modes for the values of M_MAMODE. The third, limited supervision, is not modelled. */
const AREA_MODES = ['OS', 'SH'];
/** The values of M_LEVELTR are level 0, level NTC, and then levels 1 to 3. */
const LEVEL_NTC = 1;
const INFINITE_TIMER = 1023;

/** By NID_PACKET, for the packets that the modules know. */
export const PACKET_TRANSLATORS: Readonly<Record<number, Translator | undefined>> = {
  3: nationalValues,
  5: linking,
  12: movementAuthority,
  15: movementAuthority,
  21: gradientProfile,
  27: staticSpeedProfile,
  41: levelTransitionOrder,
  42: sessionManagement,
  49: (packet, { country }) => [allowedGroups('SH', packet.baliseGroups(country))],
  57: (packet) => [`sets(request-cycle, ${orUnlimited(packet, 'T_CYCRQST')})`],
  58: (packet) => [`sets(report-cycle, ${orUnlimited(packet, 'T_CYCLOC')})`],
  63: (packet, { country }) => [allowedGroups('SR', packet.baliseGroups(country))],
  65: temporarySpeedRestriction,
  66: (packet) => [`revoked(${packet.value('NID_TSR')})`],
  80: modeProfile,
  131: (packet) => [`handover(${centreTerm(packet)}, ${packet.metres('D_RBCTR')})`],
  [END_OF_TELEGRAM]: () => [],
};

/** Several infos as one term. */
export function joinInfos(infos: readonly string[]): string {
  return infos.join(' ') || 'nothing';
}

/** The term for a variable whose highest value sets no limit. `value` is what it is otherwise. */
export function orUnlimited(fields: FieldReader, name: VariableName, value = fields.value(name)): string {
  return fields.isHighest(name) ? 'unlimited' : String(value);
}

function nationalValues(packet: FieldReader): string[] {
  const settings = {
    'speed-in(SH)': packet.speed('V_NVSHUNT'),
    'speed-in(SR)': packet.speed('V_NVSTFF'),
    'speed-in(OS)': packet.speed('V_NVONSIGHT'),
    'speed-in(UN)': packet.speed('V_NVUNFIT'),
    'override-speed': packet.speed('V_NVALLOWOVTRP'),
    'override-ceiling': packet.speed('V_NVSUPOVTRP'),
    'override-distance': packet.metres('D_NVOVTRP'),
    'override-time': packet.value('T_NVOVTRP'),
    'post-trip-distance': packet.metres('D_NVPOTRP'),
    'roll-distance': orUnlimited(packet, 'D_NVROLL', packet.metres('D_NVROLL')),
    'staff-distance': orUnlimited(packet, 'D_NVSTFF', packet.metres('D_NVSTFF')),
    'contact-time': orUnlimited(packet, 'T_NVCONTACT'),
  };
  const infos = Object.entries(settings).map(([name, value]) => `sets(${name}, ${value})`);
  if (packet.has('Q_NVLOCACC')) infos.push(`sets(location-accuracy, ${packet.value('Q_NVLOCACC')})`);
  infos.push(`on-silence(${REACTIONS[packet.value('M_NVCONTACT')]})`);
  const applyAtOnce = packet.value('D_VALIDNV') === 0 || packet.isHighest('D_VALIDNV');
  return applyAtOnce ? infos : [`starting(${packet.metres('D_VALIDNV')}, ${joinInfos(infos)})`];
}

function linking(packet: FieldReader, { country }: TranslationContext): string[] {
  const groups = packet.baliseGroups(country);
  return packet.profile('D_LINK').map(({ entry, from }, index) => {
    const orientation = ORIENTATIONS[entry.value('Q_LINKORIENTATION')];
    const reaction = REACTIONS[entry.value('Q_LINKREACTION')];
    return `link(${groups[index]}, ${from}, ${orientation}, ${reaction}, ${entry.value('Q_LOCACC')})`;
  });
}

/** Only the authority of level 1 has V_MAIN, the speed that the signal shows. At 0 it orders a trip. */
function movementAuthority(packet: FieldReader, context: TranslationContext): string[] {
  if (packet.value('V_MAIN') === 0) return ['trip-order'];
  const hasTimers = packet.fields.some(({ name, value }) => name.startsWith('T_') && Number(value) !== INFINITE_TIMER);
  if (hasTimers) context.onOmission('the timers of an authority');
  if (packet.has('D_DP') || packet.has('D_OL')) context.onOmission('danger points, overlaps and release speeds');
  const sections = [...packet.values('L_SECTION'), packet.value('L_ENDSECTION')];
  const end = packet.toMetres(sections.reduce((sum, length) => sum + length));
  const infos = [`end(${end}, ${packet.speed('V_LOA')})`];
  if (packet.has('V_MAIN')) infos.push(`signalled(${packet.speed('V_MAIN')})`);
  return infos;
}

/** An entry with the highest gradient marks the end of the profile. */
function gradientProfile(packet: FieldReader): string[] {
  return packet
    .profile('D_GRADIENT')
    .filter(({ entry }) => !entry.isHighest('G_A'))
    .map(({ entry, from, to }) => {
      const isUphill = entry.value('Q_GDIR') === 1;
      const gradient = isUphill ? entry.value('G_A') : -entry.value('G_A');
      return `gradient(${from}, ${to}, ${gradient})`;
    });
}

/** An entry with the highest speed marks the end of the profile. */
function staticSpeedProfile(packet: FieldReader, context: TranslationContext): string[] {
  if (packet.has('V_DIFF')) context.onOmission('speeds by train category');
  return packet
    .profile('D_STATIC')
    .filter(({ entry }) => !entry.isHighest('V_STATIC'))
    .map(({ entry, from, to }) => `speed-limit(${from}, ${to}, ${entry.speed('V_STATIC')}, ${holdsToRear(entry)})`);
}

/** Whether a speed limit holds until the rear of the train has left it. */
function holdsToRear(fields: FieldReader): boolean {
  return fields.value('Q_FRONT') === 0;
}

/** The packet lists levels by priority. The train takes the first that is not level NTC. */
function levelTransitionOrder(packet: FieldReader, context: TranslationContext): string[] {
  const codes = packet.values('M_LEVELTR');
  if (codes[0] === LEVEL_NTC) context.onOmission('level NTC');
  const code = codes.find((each) => each !== LEVEL_NTC);
  if (code === undefined) return [];
  const level = code > LEVEL_NTC ? code - 1 : code;
  const distance = packet.isHighest('D_LEVELTR') ? 0 : packet.metres('D_LEVELTR');
  return [`level-order(${level}, ${distance})`];
}

function sessionManagement(packet: FieldReader, context: TranslationContext): string[] {
  const opens = packet.value('Q_RBC') === 1;
  if (!opens) return [`close-order(${centreTerm(packet)})`];
  if (!packet.isHighest('NID_RBC')) context.onSessionOrder(packet.value('NID_RBC'));
  return [`open-order(${centreTerm(packet)})`];
}

/** The highest NID_RBC means the last centre that the train knew. */
function centreTerm(packet: FieldReader): string {
  return packet.isHighest('NID_RBC') ? 'own-centre' : `rbc(${packet.value('NID_RBC')})`;
}

/** The balise groups that a train may pass in some mode. */
function allowedGroups(mode: string, groups: readonly number[]): string {
  return `allowed(${mode}, (${groups.join(', ') || 'empty'}))`;
}

function temporarySpeedRestriction(packet: FieldReader): string[] {
  const from = packet.metres('D_TSR');
  const to = packet.toMetres(packet.value('D_TSR') + packet.value('L_TSR'));
  return [`restriction(${packet.value('NID_TSR')}, ${from}, ${to}, ${packet.speed('V_TSR')}, ${holdsToRear(packet)})`];
}

/** Each area has a length of its own, except that one for shunting has no end. */
function modeProfile(packet: FieldReader, context: TranslationContext): string[] {
  const infos: string[] = [];
  for (const { entry, from } of packet.profile('D_MAMODE')) {
    const mode = AREA_MODES.at(entry.value('M_MAMODE'));
    if (mode === undefined) {
      context.onOmission('the mode LS');
      continue;
    }
    const to = mode === 'SH' || entry.isHighest('L_MAMODE') ? ENDLESS : from + entry.metres('L_MAMODE');
    const speed = orUnlimited(entry, 'V_MAMODE', entry.speed('V_MAMODE'));
    infos.push(`area(${mode}, ${from}, ${to}, ${speed}, ${entry.metres('L_ACKMAMODE')})`);
  }
  return infos;
}
