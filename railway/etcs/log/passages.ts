// Finds which of the telegrams in a log belong to one passage over a balise group. A log has a row for each telegram,
// but the on-board unit acts on a group as a whole, once it has read the last of them.

import { catchCodingError, CodingError } from '../codec/coding-error.js';
import { decodeTelegramHeader } from '../codec/decode.js';
import { fieldValue } from '../codec/grammar.js';
import { baliseGroupId, majorVersionOf } from '../codec/variables.js';
import { locationOfData, type LogRow } from './rows.js';

/** A row with a telegram, and what the telegram's header says. */
export interface LoggedTelegram {
  readonly row: LogRow;
  readonly groupId: number;
  /** The balise's place in its group, from 0, and how many balises the group has. */
  readonly place: number;
  readonly groupSize: number;
  readonly isLinked: boolean;
  readonly majorVersion: number;
}

/** In metres: the furthest that a balise may lie from the one before it in its group. */
const MAX_BALISE_SPACING = 12;

/** The telegrams of each passage, by the row of its last one. A telegram whose header cannot be read is in none. */
export function findPassages(rows: readonly LogRow[]): Map<LogRow, LoggedTelegram[]> {
  const passages: LoggedTelegram[][] = [];
  for (const row of rows) {
    const telegram = row.event === 'balise' ? readTelegram(row) : undefined;
    if (telegram === undefined) continue;
    const current = passages.at(-1);
    if (current !== undefined && continues(current, telegram)) current.push(telegram);
    else passages.push([telegram]);
  }
  return new Map(passages.map((passage) => [passage[passage.length - 1].row, passage]));
}

function readTelegram(row: LogRow): LoggedTelegram | undefined {
  const header = catchCodingError(() => decodeTelegramHeader(row.data, locationOfData(row)));
  if (header instanceof CodingError) return undefined;
  return {
    row,
    groupId: baliseGroupId(fieldValue(header, 'NID_C'), fieldValue(header, 'NID_BG')),
    place: fieldValue(header, 'N_PIG'),
    groupSize: fieldValue(header, 'N_TOTAL') + 1,
    isLinked: fieldValue(header, 'Q_LINK') === 1,
    majorVersion: majorVersionOf(fieldValue(header, 'M_VERSION')),
  };
}

/** A passage goes on while its group is not complete, and the next telegram is of that group and near enough. */
function continues(passage: readonly LoggedTelegram[], next: LoggedTelegram): boolean {
  const last = passage[passage.length - 1];
  const placesApart = Math.max(1, Math.abs(next.place - last.place));
  const isNear = Math.abs(next.row.position - last.row.position) <= MAX_BALISE_SPACING * placesApart;
  return passage.length < last.groupSize && next.groupId === last.groupId && isNear;
}
