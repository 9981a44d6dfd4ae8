// The message sequence. An arrow runs from the step that sent it to the step that took it, so a race is a crossing.

import { abridge } from '../../../io/text.js';
import { ENVIRONMENT, messagesOf, participantsOf } from './messages.js';
import { markup, type Markup, pathOf, widthOf } from '../html/markup.js';
import { remembered, timeOf, type View, windowOf } from './view.js';

export const STEPS_IN_A_SEQUENCE = 300;
const [ROW, GUTTER, LONGEST_LABEL] = [19, 86, 48];

export const correspondenceOf = remembered((trace) => {
  const messages = messagesOf(trace);
  return { messages, participants: participantsOf(messages) };
});

export function sequenceDiagram(view: View): Markup {
  const { trace, step } = view;
  const { messages: all, participants } = correspondenceOf(trace);
  const window = windowOf(view, STEPS_IN_A_SEQUENCE);
  const [first, last] = [window[0], window[window.length - 1]];
  const messages = all.filter(({ sent, received, lost }) => sent <= last && (received ?? lost ?? last) >= first);
  // Each step with a message has a row, and one more for each further message that it sends.
  const rows = new Map<number, number>();
  const ends = new Set(messages.map(({ received, lost }) => received ?? lost));
  const sentRows = new Map<object, number>();
  let count = 1;
  for (const index of window) {
    const sent = messages.filter((message) => message.sent === index);
    if (sent.length > 0 || ends.has(index)) rows.set(index, count);
    for (const message of sent) sentRows.set(message, count++);
    if (sent.length === 0 && ends.has(index)) count++;
  }
  const spacing = Math.min(
    260,
    messages.reduce((most, { text }) => Math.max(most, widthOf(abridge(text, LONGEST_LABEL)) + 16), 120),
  );
  const xOf = (name = ENVIRONMENT): number => GUTTER + 40 + spacing * participants.indexOf(name);
  const [width, height] = [xOf(participants.at(-1)) + 70, ROW * (count + 1)];
  const arrows = messages.map((message) => {
    const { text, from, to, sent, received, lost } = message;
    const start = sentRows.get(message) ?? 0;
    const end = (received ?? lost) === sent ? start : (rows.get(received ?? lost ?? -1) ?? count);
    const x1 = xOf(from);
    const x2 = from === to ? x1 + 50 : received === undefined ? x1 + 0.7 * (xOf(to) - x1) : xOf(to);
    const [y1, y2] = [ROW * start, ROW * end];
    const angle = (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
    const tip = lost === undefined ? 'M0 0L-9 3.5V-3.5Z' : 'M-4 -4L4 4M-4 4L4 -4';
    const state = sent > step ? 'later' : sent === step || (received ?? lost) === step ? 'now' : '';
    const fate = lost !== undefined ? 'lost' : received === undefined ? 'pending' : '';
    return markup`<g class="message ${state} ${fate}" data-step="${received ?? lost ?? sent}"><title>${text}</title><path class="shaft" d="${pathOf(
      [
        [x1, y1],
        [x2, y2],
      ],
    )}"/><path class="tip" transform="translate(${x2} ${y2}) rotate(${angle})" d="${tip}"/><text class="${x2 > x1 ? 'starting' : 'ending'}" x="${x1 + Math.sign(x2 - x1) * 8}" y="${y1 - 3}">${abridge(text, LONGEST_LABEL)}</text></g>`;
  });
  const chosen = [...rows].findLast(([index]) => index <= step)?.[1] ?? 0.4;
  const gutter = [...rows].map(
    ([index, row]) =>
      markup`<text class="note ending" data-step="${index}" x="30" y="${ROW * row + 4}">${index}</text><text class="note ending" x="${GUTTER - 8}" y="${ROW * row + 4}">${timeOf(trace, index)}</text>`,
  );
  const size = (own: number): Markup =>
    markup`viewBox="0 0 ${width} ${own}" style="--least:${0.7 * width}px;max-width:${width}px"`;
  const heads = participants.map(
    (name) =>
      markup`<text class="participant" x="${xOf(name)}" y="15">${abridge(name, 24)}<title>${name}</title></text>`,
  );
  const lifelines = participants.map((name) => `M${xOf(name)} 0V${height}`).join('');
  return markup`<svg class="heads" ${size(22)}><text class="note ending" x="30" y="15">step</text><text class="note ending" x="${GUTTER - 8}" y="15">${timeOf(trace, 0) && 'time'}</text>${heads}</svg><svg class="sequence" role="img" aria-label="Message sequence" ${size(height)}><rect class="chosen" y="${ROW * (chosen - 0.7)}" width="${width}" height="${ROW}"/><path class="lifeline" d="${lifelines}"/>${[gutter, arrows]}</svg>`;
}
