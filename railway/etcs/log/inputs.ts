// What each row of a log gives the on-board modules.

import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import type { Location } from '../../../io/text.js';
import { CodingError, decodeHex, type Decoded, telegramHeader } from '../codec/decode.js';
import { type Field, type TransmissionKind, fieldValue } from '../codec/grammar.js';
import { groupOf } from '../codec/group.js';
import type { Version } from '../codec/variables.js';
import type { LogRow } from './rows.js';
import { groupInfos, groupNumber, messageOf } from './terms.js';

export interface OnboardInput {
  readonly row: LogRow;
  /** In words. */
  readonly text: string;
  /** Of sort Input in specs/etcs/log.rtmaude. */
  readonly term?: string;
  /** Why it is rejected before it gets there. */
  readonly faults?: readonly string[];
  readonly message?: Decoded;
}

const ACTIONS = new Map(
  Object.entries({
    data: 'enters-data',
    start: 'presses-start',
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

/** In metres: the furthest that a balise may lie from the one before it in its group. */
const BALISE_SPACING = 12;
const UNKNOWN_STAMP = 2 ** 32 - 1;

export const secondsTerm = (milliseconds: number): string => `(${milliseconds} / 1000)`;

/** The error, in place of the value, if the bits are wrong. Text that is not hexadecimal is a fault of the log. */
function attempted<Value>(work: () => Value): Value | CodingError {
  try {
    return work();
  } catch (error) {
    if (error instanceof CodingError) return error;
    throw error;
  }
}

function placeOf({ location: { source, offset }, data }: LogRow): Location {
  return { source, offset: Math.max(offset, source.text.indexOf(data, offset)) };
}

interface Telegram {
  readonly row: LogRow;
  readonly header: readonly Field[];
}

const idOf = ({ header }: Telegram): number => groupNumber(fieldValue(header, 'NID_C'), fieldValue(header, 'NID_BG'));

export class LogInputs {
  readonly assumptions: string[] = [];
  /** What the modules leave out, and the first row that has it. */
  readonly omissions = new Map<string, LogRow>();
  readonly all: OnboardInput[];
  /** By the row of a group's last telegram. */
  private readonly groups = new Map<LogRow, Telegram[]>();
  /** What T_TRAIN is, in milliseconds, less the log's time. */
  private clock?: number;

  constructor(
    rows: readonly LogRow[],
    private version?: Version,
  ) {
    let group: Telegram[] = [];
    for (const row of rows.filter(({ event }) => event === 'balise')) {
      const header = attempted(() => telegramHeader(row.data, placeOf(row)));
      if (header instanceof CodingError) continue;
      const [last, telegram] = [group.at(-1), { row, header }];
      const isRoom = last && group.length <= fieldValue(last.header, 'N_TOTAL');
      if (
        isRoom &&
        idOf(last) === idOf(telegram) &&
        Math.abs(row.position - last.row.position) <=
          BALISE_SPACING * Math.max(1, Math.abs(fieldValue(header, 'N_PIG') - fieldValue(last.header, 'N_PIG')))
      )
        this.groups.delete(last.row);
      else group = [];
      this.groups.set(row, (group = [...group, telegram]));
    }
    this.all = rows.flatMap((row) => this.inputsOf(row));
  }

  private decoded(row: LogRow, kind: TransmissionKind): Decoded | CodingError {
    return attempted(() => decodeHex(row.data, kind, this.version, placeOf(row)));
  }

  private omitter(row: LogRow): (what: string) => void {
    return (what) => this.omissions.has(what) || this.omissions.set(what, row);
  }

  private inputsOf(row: LogRow): OnboardInput[] {
    const { event, data } = row;
    if (event === 'odometry') return [{ row, text: '' }];
    if (event === 'balise') return this.balise(row);
    if (event === 'radio') return [this.radio(row)];
    if (event === 'sent') return [this.sent(row)];
    if (event === 'clock') {
      if (!/^\d{1,10}$/.test(data)) throw new InputError('the clock is T_TRAIN, a whole number of 10 ms', placeOf(row));
      this.clock = 10 * Number(data) - row.time;
      return [{ row, text: '' }];
    }
    const word = data.toLowerCase().replace(/\s+/g, ' ');
    const term = ACTIONS.get(word);
    if (term === undefined)
      throw new InputError(
        `the driver cannot \`${data}\``,
        placeOf(row),
        didYouMean(word, [...ACTIONS.keys()]) ?? `The actions are ${[...ACTIONS.keys()].join(', ')}.`,
      );
    return [{ row, text: `driver: ${word}`, term }];
  }

  private balise(row: LogRow): OnboardInput[] {
    const [own, group] = [this.decoded(row, 'balise'), this.groups.get(row)];
    const major = group && fieldValue(group[0].header, 'M_VERSION') >> 4;
    const alone =
      own instanceof CodingError && (major ?? 1) <= 2 && major !== 0
        ? [{ row, text: 'telegram', faults: [own.message] }]
        : [];
    if (group === undefined) return alone.length > 0 ? alone : [{ row, text: '' }];
    const [{ header }] = group;
    const [id, isLinked] = [idOf(group[0]), fieldValue(header, 'Q_LINK') === 1];
    const text = `balise group ${id >> 14}/${id & 16383}`;
    if (major === 0) return [{ row, text, faults: ['system version 0 is ignored'] }];
    if ((major ?? 0) > 2) return [{ row, text, term: 'newer-balises' }];
    const telegrams = group
      .map((each) => this.decoded(each.row, 'balise'))
      .filter((each): each is Decoded => !(each instanceof CodingError));
    const { direction, packets, faults } =
      telegrams.length > 0
        ? groupOf(telegrams)
        : { direction: 'unknown', packets: [], faults: ['no telegram can be read'] };
    if (faults.length > 0) return [...alone, { row, text, term: `faulty-balises(${id}, ${isLinked})`, faults }];
    const reference = group.reduce((first, second) =>
      fieldValue(second.header, 'N_PIG') < fieldValue(first.header, 'N_PIG') ? second : first,
    );
    const facing =
      row.speed >= 0 || direction === 'unknown' ? direction : direction === 'nominal' ? 'reverse' : 'nominal';
    const infos = groupInfos(packets, id >> 14, this.omitter(row));
    return [
      ...alone,
      { row, text, term: `balises(${id}, ${isLinked}, ${facing}, ${row.position - reference.row.position}, ${infos})` },
    ];
  }

  private radio(row: LogRow): OnboardInput {
    const message = this.decoded(row, 'to-train');
    if (message instanceof CodingError) return { row, text: 'message', faults: [message.message] };
    const [number, stamp, major] = [
      fieldValue(message.header, 'NID_MESSAGE'),
      fieldValue(message.header, 'T_TRAIN'),
      Math.floor(fieldValue(message.header, 'M_VERSION') / 16),
    ];
    const text = `message ${number}, ${message.title}`;
    if (major === 0 || major > 2) return { row, text, faults: [`system version ${major} is not compatible`] };
    if (major === 1 || major === 2) this.version = major;
    if (this.clock === undefined && stamp !== UNKNOWN_STAMP) {
      this.clock = 10 * stamp - row.time;
      this.assumptions.push('the first radio message took no time to arrive, since no `clock` row comes before it');
    }
    const [order, age] = stamp === UNKNOWN_STAMP ? [-1, 0] : [stamp, row.time + (this.clock ?? 0) - 10 * stamp];
    const from = row.centre === undefined ? 'own-centre' : `rbc(${row.centre})`;
    return {
      row,
      text,
      message,
      term: `radio(${from}, ${order}, ${secondsTerm(age)}, ${messageOf(message, this.omitter(row))})`,
    };
  }

  /** Of what the real train sent, the modules need only the opening of a session. Its stamps set the clock. */
  private sent(row: LogRow): OnboardInput {
    const message = this.decoded(row, 'to-rbc');
    if (message instanceof CodingError) return { row, text: 'sent message', faults: [message.message] };
    const [number, stamp] = [fieldValue(message.header, 'NID_MESSAGE'), fieldValue(message.header, 'T_TRAIN')];
    if (stamp !== UNKNOWN_STAMP) this.clock ??= 10 * stamp - row.time;
    return { row, text: `sent message ${number}, ${message.title}`, term: number === 155 ? 'calls' : undefined };
  }
}
