// Compares a stored trace with the run that today's model makes of its choices, and says where they first part.
//
// Throughout, `mayDiffer` means that the model or the tool has changed since the trace was made. Then only what the
// model does is compared, and not what is derived from that for the reader.

import { isDeepStrictEqual } from 'node:util';
import type { Retracing, Step, Trace } from '../../checker/core/trace.js';
import { abridge } from '../../io/text.js';

export interface Departure {
  /** The index of the first step that is not as the trace has it. */
  readonly step: number;
  readonly reason: string;
}

const BEHAVIOUR_FIELDS = ['rule', 'time', 'state', 'propositions'] as const;
const ALL_FIELDS = [...BEHAVIOUR_FIELDS, 'exactTime', 'values', 'inputs', 'changes', 'updates'] as const;

/** How many characters of a value a message shows, and how many of those may come before the first difference. */
const EXCERPT_LENGTH = 60;
const EXCERPT_LEAD = 30;

/** There is none if the run is the stored one to its end, and is still a counterexample. */
export function departureOf(stored: Trace, { trace, obstacle }: Retracing, mayDiffer: boolean): Departure | undefined {
  const { length } = trace.steps;
  const endsEarly = length < stored.steps.length;
  const isOfScans = stored.signals !== undefined;
  // In a changed specification the states are expected to differ. What matters is the step that cannot be taken.
  if (mayDiffer && obstacle !== undefined && endsEarly && !isOfScans) return { step: length, reason: obstacle };
  for (const [step, fresh] of trace.steps.entries()) {
    const reason = differenceBetween(stored.steps[step], fresh, mayDiffer);
    if (reason !== undefined) return { step, reason: mayDiffer && obstacle ? `${reason}; ${obstacle}` : reason };
  }
  if (endsEarly) return { step: length, reason: obstacle ?? 'the violation has come already' };
  return obstacle === undefined ? undefined : { step: length - 1, reason: obstacle };
}

function differenceBetween(stored: Step, fresh: Step, mayDiffer: boolean): string | undefined {
  for (const [name, value] of Object.entries(stored.values ?? {}))
    if (fresh.values?.[name] === !value) return `\`${name}\` is ${!value}, where the trace has ${value}`;
  // What a program does in a scan is the values of its inputs and coils, and those agree.
  if (mayDiffer && stored.values !== undefined) return undefined;
  // The stored step has been through JSON, which drops undefined fields, so the fresh one goes the same way.
  const asStored: Step = JSON.parse(JSON.stringify(fresh));
  const fields = mayDiffer ? BEHAVIOUR_FIELDS : ALL_FIELDS;
  const field = fields.find((each) => !isDeepStrictEqual(stored[each], asStored[each]));
  return field && describeDifference(field, textOf(asStored[field]), textOf(stored[field]));
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value ?? '');
}

/** Of long values, it shows the part around the first character that differs. */
function describeDifference(field: string, now: string, then: string): string {
  const common = now.length > EXCERPT_LENGTH ? commonPrefixLength(now, then) : 0;
  const start = Math.max(0, common - EXCERPT_LEAD);
  const excerpt = (text: string): string => (start > 0 ? '…' : '') + abridge(text.slice(start), EXCERPT_LENGTH);
  return `\`${field}\` is ${excerpt(now) || 'empty'}, where the trace has ${excerpt(then) || 'nothing'}`;
}

function commonPrefixLength(first: string, second: string): number {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return length;
}
