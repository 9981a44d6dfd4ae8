import type { Message, Trace } from '../../checker/core/trace.js';
import { groupBy } from '../../io/groups.js';
import { describeChanges } from '../text/changes.js';
import { ENVIRONMENT, messagesOf, participantsOf } from '../report/views/messages.js';

/** Mermaid reads markup, and ends a line at a semicolon. Its own entity codes are safe. */
function escaped(text: string): string {
  return (
    text.replace(/[^\p{L}\p{N} _.,()-]/gu, (character) =>
      /\p{Cc}/u.test(character) ? ' ' : `#${character.codePointAt(0)};`,
    ) || '-'
  );
}

/** Those that arrived after one that was sent later the same way. */
function overtakenOf(messages: readonly Message[]): Set<Message> {
  const earliest = new Map<string, number>();
  return new Set(
    messages.toReversed().filter(({ from, to, received }) => {
      const other = earliest.get(`${from}\n${to}`) ?? Infinity;
      earliest.set(`${from}\n${to}`, Math.min(other, received ?? Infinity));
      return received !== undefined && other < received;
    }),
  );
}

/** An arrow is drawn where its message arrives, so one that is late or was overtaken says so. */
export function mermaidLines(trace: Trace): string[] {
  const { steps, loop } = trace;
  const messages = messagesOf(trace);
  const participants = messages.length > 0 ? participantsOf(messages) : ['system'];
  const idOf = (name = ENVIRONMENT): string => `p${participants.indexOf(name)}`;
  const note = (text: string): string =>
    `Note over p0${participants.length > 1 ? `,p${participants.length - 1}` : ''}: ${escaped(text)}`;
  const overtaken = overtakenOf(messages);
  const arrow = (message: Message): string => {
    const { from, to, text, sent, received, lost } = message;
    const { time } = steps[sent];
    const isLate = received !== undefined && time !== steps[received]?.time;
    const remark =
      lost !== undefined
        ? ' (lost)'
        : received === undefined
          ? ' (on its way)'
          : overtaken.has(message)
            ? ` (overtaken${isLate ? `, sent at ${time}` : ''})`
            : isLate
              ? ` (sent at ${time})`
              : '';
    return `${idOf(from)}${lost !== undefined ? '-x' : received === undefined ? '--)' : '->>'}${idOf(to)}: ${escaped(text + remark)}`;
  };
  const arrivals = groupBy(messages, ({ sent, received, lost }) => [received ?? lost ?? sent]);
  const lines: string[] = [];
  let shownTime: number | undefined;
  for (const [index, { time, rule, changes, propositions }] of steps.entries()) {
    const before = steps[index - 1]?.propositions ?? [];
    const own = [
      ...(messages.length > 0 ? [] : [note(`${rule ?? 'start'}: ${describeChanges(changes, index > 0).join('; ')}`)]),
      ...(arrivals.get(index) ?? []).map(arrow),
      ...propositions.filter((name) => !before.includes(name)).map((name) => note(`now ${name}`)),
    ];
    if (own.length > 0 && time !== shownTime) lines.push(note(`time ${(shownTime = time)}`));
    lines.push(...own, ...(index === loop ? ['loop for ever', note(`from step ${index + 1}`)] : []));
  }
  return [
    'sequenceDiagram',
    ...[
      ...participants.map((name) => `participant ${idOf(name)} as ${escaped(name)}`),
      ...lines,
      ...(loop === undefined ? [] : ['end']),
    ].map((line) => `  ${line}`),
  ];
}
