// The message sequence diagram. Each participant has a vertical lifeline, and time runs downwards. An arrow runs from the
// step that sent a message to the step that took it, so a race shows as a crossing.

import type { Message } from '../../../checker/core/trace.js';
import { abridge } from '../../../io/text.js';
import type { Point } from '../../../railway/layout/geometry.js';
import { markup, type Markup } from '../html/markup.js';
import { labelWidth, polylinePath, sizeAttributes } from '../html/svg.js';
import { diagramMessagesOf, ENVIRONMENT, finalStepOf, participantsOf } from './messages.js';
import { cachedPerTrace, type ShownTrace, stepTimeOf, type StepView, visibleSteps, type WindowSize } from './view.js';

export const SEQUENCE_WINDOW: WindowSize = { onScreen: 300 };

const MAX_LABEL_CHARACTERS = 48;
const MAX_NAME_CHARACTERS = 24;
/** The share of its way that the arrow of a message covers if it does not arrive. */
const UNFINISHED_SHARE = 0.7;
const ARROWHEAD = 'M0 0L-9 3.5V-3.5Z';
const CROSS = 'M-4 -4L4 4M-4 4L4 -4';

// These are in pixels.
const ROW_HEIGHT = 19;
const HEADING_HEIGHT = 22;
const STEP_COLUMN_RIGHT = 30;
const TIME_COLUMN_RIGHT = 78;
const FIRST_LIFELINE = 126;
const RIGHT_MARGIN = 70;
const MIN_SPACING = 120;
const MAX_SPACING = 260;
const ARROW_TO_SELF = 50;

/** Rows count from 1. The arrow of a message that was sent before the first visible step comes from row 0. */
interface Rows {
  /** The first row of each step that has any. */
  readonly ofStep: ReadonlyMap<number, number>;
  readonly ofSending: ReadonlyMap<Message, number>;
  /** The row below the last. An arrow that ends in no visible step runs to it. */
  readonly bottom: number;
}

/** Gives the x of a participant's lifeline. */
type Lifelines = (participant: string | undefined) => number;

const correspondenceOf = cachedPerTrace((trace) => {
  const messages = diagramMessagesOf(trace);
  return { messages, participants: participantsOf(messages) };
});

export function hasMessages(trace: ShownTrace): boolean {
  return correspondenceOf(trace).messages.length > 0;
}

function labelOf({ text }: Message): string {
  return abridge(text, MAX_LABEL_CHARACTERS);
}

/** A step has a row for each message that it sends, or one row if it only receives or loses some. */
function assignRows(steps: readonly number[], messages: readonly Message[]): Rows {
  const finalSteps = new Set(messages.map(finalStepOf));
  const ofStep = new Map<number, number>();
  const ofSending = new Map<Message, number>();
  let nextRow = 1;
  for (const step of steps) {
    const sent = messages.filter((message) => message.sent === step);
    if (sent.length === 0 && !finalSteps.has(step)) continue;
    ofStep.set(step, nextRow);
    for (const [index, message] of sent.entries()) ofSending.set(message, nextRow + index);
    nextRow += Math.max(1, sent.length);
  }
  return { ofStep, ofSending, bottom: nextRow };
}

/** The lifelines are far enough apart for the widest label, within limits. */
function placeLifelines(participants: readonly string[], messages: readonly Message[]): Lifelines {
  const wanted = messages.reduce((widest, message) => Math.max(widest, labelWidth(labelOf(message)) + 16), MIN_SPACING);
  const spacing = Math.min(MAX_SPACING, wanted);
  return (participant = ENVIRONMENT) => FIRST_LIFELINE + spacing * participants.indexOf(participant);
}

function tipX({ from, to, received }: Message, xOf: Lifelines): number {
  if (from === to) return xOf(from) + ARROW_TO_SELF;
  if (received === undefined) return xOf(from) + UNFINISHED_SHARE * (xOf(to) - xOf(from));
  return xOf(to);
}

function arrowEnds(message: Message, rows: Rows, xOf: Lifelines): { tail: Point; tip: Point } {
  const finalStep = finalStepOf(message);
  const tailRow = rows.ofSending.get(message) ?? 0;
  const finalRow = finalStep === undefined ? undefined : rows.ofStep.get(finalStep);
  const tipRow = finalStep === message.sent ? tailRow : (finalRow ?? rows.bottom);
  return { tail: [xOf(message.from), ROW_HEIGHT * tailRow], tip: [tipX(message, xOf), ROW_HEIGHT * tipRow] };
}

/** The class that places a message in time, as seen from the chosen step. */
function tenseOf(message: Message, chosenStep: number): string {
  if (message.sent > chosenStep) return 'later';
  return message.sent === chosenStep || finalStepOf(message) === chosenStep ? 'now' : '';
}

function fateOf({ received, lost }: Message): string {
  if (lost !== undefined) return 'lost';
  return received === undefined ? 'pending' : '';
}

function arrow(message: Message, { tail, tip }: { tail: Point; tip: Point }, chosenStep: number): Markup {
  const [x1, y1] = tail;
  const [x2, y2] = tip;
  const degrees = (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
  const tipShape = message.lost === undefined ? ARROWHEAD : CROSS;
  const alignment = x2 > x1 ? 'starting' : 'ending';
  const parts = [
    markup`<title>${message.text}</title>`,
    markup`<path class="shaft" d="${polylinePath([tail, tip])}"/>`,
    markup`<path class="tip" transform="translate(${x2} ${y2}) rotate(${degrees})" d="${tipShape}"/>`,
    markup`<text class="${alignment}" x="${x1 + Math.sign(x2 - x1) * 8}" y="${y1 - 3}">${labelOf(message)}</text>`,
  ];
  const step = finalStepOf(message) ?? message.sent;
  return markup`<g class="message ${tenseOf(message, chosenStep)} ${fateOf(message)}" data-step="${step}">${parts}</g>`;
}

/** The number and the time of each step, in the left margin. */
function stepLabels(trace: ShownTrace, rows: Rows): Markup[] {
  return [...rows.ofStep].flatMap(([step, row]) => {
    const y = ROW_HEIGHT * row + 4;
    return [
      markup`<text class="note ending" data-step="${step}" x="${STEP_COLUMN_RIGHT}" y="${y}">${step}</text>`,
      markup`<text class="note ending" x="${TIME_COLUMN_RIGHT}" y="${y}">${stepTimeOf(trace, step)}</text>`,
    ];
  });
}

/** Highlights the row of the chosen step or, if that has none, the last row before it. */
function highlight(rows: Rows, chosenStep: number, width: number): Markup {
  const aboveFirstRow = 0.4;
  const [, row = aboveFirstRow] = [...rows.ofStep].findLast(([step]) => step <= chosenStep) ?? [];
  return markup`<rect class="chosen" y="${ROW_HEIGHT * (row - 0.7)}" width="${width}" height="${ROW_HEIGHT}"/>`;
}

/** The names are a picture of their own, so that they stay in view while the rest scrolls. */
function heading(trace: ShownTrace, participants: readonly string[], xOf: Lifelines, width: number): Markup {
  const titles = [
    markup`<text class="note ending" x="${STEP_COLUMN_RIGHT}" y="15">step</text>`,
    markup`<text class="note ending" x="${TIME_COLUMN_RIGHT}" y="15">${stepTimeOf(trace, 0) && 'time'}</text>`,
  ];
  const names = participants.map((name) => {
    const shortName = abridge(name, MAX_NAME_CHARACTERS);
    return markup`<text class="participant" x="${xOf(name)}" y="15">${shortName}<title>${name}</title></text>`;
  });
  return markup`<svg class="heads" ${sizeAttributes(width, HEADING_HEIGHT)}>${titles}${names}</svg>`;
}

export function sequenceDiagram(view: StepView): Markup {
  const { trace, step } = view;
  const { messages: allMessages, participants } = correspondenceOf(trace);
  const steps = visibleSteps(view, SEQUENCE_WINDOW);
  const first = steps[0];
  const last = steps[steps.length - 1];
  const messages = allMessages.filter((message) => message.sent <= last && (finalStepOf(message) ?? last) >= first);

  const rows = assignRows(steps, messages);
  const xOf = placeLifelines(participants, messages);
  const width = xOf(participants.at(-1)) + RIGHT_MARGIN;
  const height = ROW_HEIGHT * (rows.bottom + 1);
  const lifelines = participants.map((name) => `M${xOf(name)} 0V${height}`).join('');
  const layers = [
    highlight(rows, step, width),
    markup`<path class="lifeline" d="${lifelines}"/>`,
    stepLabels(trace, rows),
    messages.map((message) => arrow(message, arrowEnds(message, rows, xOf), step)),
  ];
  const body = markup`<svg class="sequence" role="img" aria-label="Message sequence" ${sizeAttributes(width, height)}>${layers}</svg>`;
  return markup`${heading(trace, participants, xOf, width)}${body}`;
}
