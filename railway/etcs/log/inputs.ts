// Turns the rows of a log into inputs for the on-board modules. Telegrams and messages are decoded here, so those that
// are malformed are rejected before they reach the modules.

import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import { catchCodingError, CodingError } from '../codec/coding-error.js';
import { type Decoded, decodeHex } from '../codec/decode.js';
import { fieldValue, hasField, type TransmissionKind } from '../codec/grammar.js';
import { type BaliseGroup, groupOf } from '../codec/group.js';
import { majorVersionOf, splitBaliseGroupId, type Version } from '../codec/variables.js';
import type { TranslationListener } from './packet-terms.js';
import { findPassages, type LoggedTelegram } from './passages.js';
import { locationOfData, type LogRow } from './rows.js';
import { baliseGroupTerm, messageTerm } from './terms.js';

/** Something that happens to the on-board unit. Every row gives at least one, since it also moves the train. */
export interface OnboardInput {
  readonly row: LogRow;
  /** A short name for the event, such as `message 3`. It is absent if there is nothing to show. */
  readonly label?: string;
  /** The title of a radio message. */
  readonly title?: string;
  /** What the modules are given, if anything. It is a term of the sort Input in specs/etcs/log.rtmaude. */
  readonly term?: string;
  /** Why it is rejected before the modules see its content. */
  readonly faults?: readonly string[];
  /** The NID_MESSAGE of a radio message that is passed on to the modules. */
  readonly messageNumber?: number;
}

export const ENTERS_DATA = 'enters-data';
export const PRESSES_START = 'presses-start';

/** By the words that a log has for it, the term for each action of the driver. */
const DRIVER_ACTIONS = new Map(
  Object.entries({
    data: ENTERS_DATA,
    start: PRESSES_START,
    acknowledge: 'acknowledges',
    override: 'overrides',
    shunting: 'picks(SH)',
    'exit shunting': 'leaves-shunting',
    'non-leading': 'picks(NL)',
    'non-leading on': 'sets-non-leading(true)',
    'non-leading off': 'sets-non-leading(false)',
    'close desks': 'closes-desks',
    fault: 'fails',
    ...Object.fromEntries(['forward', 'neutral', 'backward'].map((heading) => [heading, `selects(${heading})`])),
    ...Object.fromEntries([0, 1, 2, 3].map((level) => [`level ${level}`, `picks-level(${level})`])),
  }),
);

const OPEN_SESSION_MESSAGE = 155;
// A time stamp, T_TRAIN, counts in steps of 10 ms. Its highest value means that the time is not known.
const MILLISECONDS_PER_STAMP = 10;
const UNKNOWN_STAMP = 2 ** 32 - 1;

const OPPOSITE_DIRECTIONS = { nominal: 'reverse', reverse: 'nominal', unknown: 'unknown' } as const;

/** A time as the modules take it, which is an exact number of seconds. */
export function secondsTerm(milliseconds: number): string {
  return `(${milliseconds} / 1000)`;
}

/** The inputs of a whole log, and what was learnt in making them. */
export class LogInputs {
  readonly all: OnboardInput[];
  readonly assumptions: string[] = [];
  /** What the modules leave out, each with the first row that has it. */
  readonly omissions = new Map<string, LogRow>();
  /** The NID_RBC in the first order to open a session, if there is one. */
  firstOrderedCentre?: number;
  private readonly passagesByLastRow: ReadonlyMap<LogRow, LoggedTelegram[]>;
  /** How far the train's clock is ahead of the log's, in milliseconds, once that is known. */
  private clockOffset?: number;

  /** Radio messages are read in the given `version`, until the radio block centre says which it uses. */
  constructor(
    rows: readonly LogRow[],
    private version?: Version,
  ) {
    this.passagesByLastRow = findPassages(rows);
    this.all = rows.flatMap((row) => this.inputsOf(row));
  }

  private inputsOf(row: LogRow): OnboardInput[] {
    switch (row.event) {
      case 'odometry':
        return [{ row }];
      case 'balise':
        return this.baliseInputs(row);
      case 'radio':
        return [this.receivedMessageInput(row)];
      case 'sent':
        return [this.sentMessageInput(row)];
      case 'driver':
        return [driverInput(row)];
      case 'clock':
        this.clockOffset = clockOffsetAt(row, readClock(row));
        return [{ row }];
    }
  }

  private decode(row: LogRow, kind: TransmissionKind): Decoded | CodingError {
    return catchCodingError(() => decodeHex(row.data, kind, this.version, locationOfData(row)));
  }

  private listenerFor(row: LogRow): TranslationListener {
    return {
      onOmission: (what) => {
        if (!this.omissions.has(what)) this.omissions.set(what, row);
      },
      onSessionOrder: (centre) => {
        this.firstOrderedCentre ??= centre;
      },
    };
  }

  /** A telegram that cannot be read is reported at its own row. The last row of a passage also gives the whole group. */
  private baliseInputs(row: LogRow): OnboardInput[] {
    const telegram = this.decode(row, 'balise');
    const faulty = telegram instanceof CodingError ? [{ row, label: 'telegram', faults: [telegram.message] }] : [];
    const passage = this.passagesByLastRow.get(row);
    if (passage === undefined) return faulty.length > 0 ? faulty : [{ row }];

    const [{ groupId, majorVersion }] = passage;
    const { country, group } = splitBaliseGroupId(groupId);
    const label = `balise group ${country}/${group}`;
    if (majorVersion === 0) return [{ row, label, faults: ['system version 0 is ignored'] }];
    if (majorVersion > 2) return [{ row, label, term: 'newer-balises' }];
    return [...faulty, { row, label, ...this.translatePassage(row, passage) }];
  }

  private translatePassage(row: LogRow, passage: readonly LoggedTelegram[]): Pick<OnboardInput, 'term' | 'faults'> {
    const [{ groupId, isLinked }] = passage;
    const { direction, packets, faults } = this.groupIn(passage);
    if (faults.length > 0) return { term: `faulty-balises(${groupId}, ${isLinked})`, faults };

    // The modules need the way that the train faces, which is not the way that it moves if it is backing.
    const facing = row.speed >= 0 ? direction : OPPOSITE_DIRECTIONS[direction];
    // Distances count from the group's first balise, which the train may have passed by now.
    const reference = passage.reduce((lowest, each) => (each.place < lowest.place ? each : lowest));
    const runSince = row.position - reference.row.position;
    const infos = baliseGroupTerm(packets, splitBaliseGroupId(groupId).country, this.listenerFor(row));
    return { term: `balises(${groupId}, ${isLinked}, ${facing}, ${runSince}, ${infos})` };
  }

  /** The group as far as its telegrams can be read. A duplicate may make up for one that cannot. */
  private groupIn(passage: readonly LoggedTelegram[]): BaliseGroup {
    const telegrams = passage
      .map(({ row }) => this.decode(row, 'balise'))
      .filter((telegram): telegram is Decoded => !(telegram instanceof CodingError));
    if (telegrams.length === 0) return { direction: 'unknown', packets: [], faults: ['no telegram can be read'] };
    return groupOf(telegrams);
  }

  private receivedMessageInput(row: LogRow): OnboardInput {
    const message = this.decode(row, 'to-train');
    if (message instanceof CodingError) return { row, label: 'message', faults: [message.message] };
    const { header, title } = message;
    const messageNumber = fieldValue(header, 'NID_MESSAGE');
    const label = `message ${messageNumber}`;
    if (hasField(header, 'M_VERSION')) {
      const major = majorVersionOf(fieldValue(header, 'M_VERSION'));
      if (major !== 1 && major !== 2)
        return { row, label, title, faults: [`system version ${major} is not compatible`] };
      this.version = major;
    }
    const sender = row.centre === undefined ? 'own-centre' : `rbc(${row.centre})`;
    const { order, age } = this.timingOf(row, fieldValue(header, 'T_TRAIN'));
    const term = `radio(${sender}, ${order}, ${secondsTerm(age)}, ${messageTerm(message, this.listenerFor(row))})`;
    return { row, label, title, messageNumber, term };
  }

  /** A message's place in the order of sending, and how many milliseconds old it is on arrival. */
  private timingOf(row: LogRow, stamp: number): { order: number; age: number } {
    if (stamp === UNKNOWN_STAMP) return { order: -1, age: 0 };
    if (this.clockOffset === undefined) {
      this.clockOffset = clockOffsetAt(row, stamp);
      this.assumptions.push('the first radio message took no time to arrive, since no `clock` row comes before it');
    }
    return { order: stamp, age: row.time + this.clockOffset - MILLISECONDS_PER_STAMP * stamp };
  }

  /** Of what the real train sent, the modules need only the opening of a session. Its stamps also tell the clock. */
  private sentMessageInput(row: LogRow): OnboardInput {
    const message = this.decode(row, 'to-rbc');
    if (message instanceof CodingError) return { row, label: 'sent message', faults: [message.message] };
    const number = fieldValue(message.header, 'NID_MESSAGE');
    const stamp = fieldValue(message.header, 'T_TRAIN');
    if (stamp !== UNKNOWN_STAMP) this.clockOffset ??= clockOffsetAt(row, stamp);
    const term = number === OPEN_SESSION_MESSAGE ? 'calls' : undefined;
    return { row, label: `sent message ${number}`, title: message.title, term };
  }
}

/** The offset if the train's clock shows some stamp at the time of a row. */
function clockOffsetAt(row: LogRow, stamp: number): number {
  return MILLISECONDS_PER_STAMP * stamp - row.time;
}

function readClock(row: LogRow): number {
  if (!/^\d{1,10}$/.test(row.data))
    throw new InputError('the clock is T_TRAIN, a whole number of 10 ms', locationOfData(row));
  return Number(row.data);
}

function driverInput(row: LogRow): OnboardInput {
  const words = row.data.toLowerCase().replace(/\s+/g, ' ');
  const term = DRIVER_ACTIONS.get(words);
  if (term === undefined) {
    const actions = [...DRIVER_ACTIONS.keys()];
    const hint = didYouMean(words, actions) ?? `The actions are ${actions.join(', ')}.`;
    throw new InputError(`the driver cannot \`${row.data}\``, locationOfData(row), hint);
  }
  return { row, label: `driver: ${words}`, term };
}
