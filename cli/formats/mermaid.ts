// A trace as a sequence diagram in Mermaid's language. Mermaid's arrows are level, so a message is drawn in the step in
// which it arrives, and its label says if it was sent earlier or was overtaken. A trace with no messages is drawn as a
// note for each step.

import type { Message, Trace } from '../../checker/core/trace.js';
import { groupBy } from '../../io/groups.js';
import { diagramMessagesOf, ENVIRONMENT, finalStepOf, participantsOf } from '../report/views/messages.js';
import { describeChanges } from '../text/changes.js';

function escapeCharacter(character: string): string {
  return /\p{Cc}/u.test(character) ? ' ' : `#${character.codePointAt(0)};`;
}

/** Mermaid reads markup, and ends a line at a semicolon. Its own entity codes are safe. No text may be empty. */
function escapeText(text: string): string {
  return text.replace(/[^\p{L}\p{N} _.,()-]/gu, escapeCharacter) || '-';
}

/** The messages that arrived after one that was sent later between the same two participants. */
function findOvertaken(messages: readonly Message[]): Set<Message> {
  const overtaken = new Set<Message>();
  // Going backwards, this has the earliest arrival on each channel among the messages that were sent later.
  const earliestArrivals = new Map<string, number>();
  for (const message of messages.toReversed()) {
    const { from, to, received } = message;
    if (received === undefined) continue;
    const channel = `${from}\n${to}`;
    const earliest = earliestArrivals.get(channel) ?? Infinity;
    if (earliest < received) overtaken.add(message);
    else earliestArrivals.set(channel, received);
  }
  return overtaken;
}

/** A cross for a message that is lost, a dotted line for one that is on its way, and otherwise a plain arrow. */
function arrowShapeOf({ received, lost }: Message): string {
  if (lost !== undefined) return '-x';
  return received === undefined ? '--)' : '->>';
}

class MermaidWriter {
  private readonly hasMessages: boolean;
  private readonly participants: readonly string[];
  private readonly overtaken: ReadonlySet<Message>;
  /** By the step in which they are drawn. */
  private readonly messagesByStep: ReadonlyMap<number, readonly Message[]>;

  constructor(private readonly trace: Trace) {
    const messages = diagramMessagesOf(trace);
    this.hasMessages = messages.length > 0;
    this.participants = this.hasMessages ? participantsOf(messages) : ['system'];
    this.overtaken = findOvertaken(messages);
    this.messagesByStep = groupBy(messages, (message) => [finalStepOf(message) ?? message.sent]);
  }

  /** The time is noted only before a step that shows something, and only if it has changed. */
  statements(): string[] {
    const { steps, loop } = this.trace;
    const statements = this.participants.map((name) => `participant ${this.idOf(name)} as ${escapeText(name)}`);
    let notedTime: number | undefined;
    for (const [index, { time }] of steps.entries()) {
      const ofStep = this.statementsOfStep(index);
      if (ofStep.length > 0 && time !== notedTime) {
        statements.push(this.note(`time ${time}`));
        notedTime = time;
      }
      statements.push(...ofStep);
      if (index === loop) statements.push('loop for ever', this.note(`from step ${index + 1}`));
    }
    if (loop !== undefined) statements.push('end');
    return statements;
  }

  private statementsOfStep(index: number): string[] {
    const { steps } = this.trace;
    const { rule = 'start', changes, propositions } = steps[index];
    const events = this.hasMessages
      ? (this.messagesByStep.get(index) ?? []).map((message) => this.arrow(message))
      : [this.note(`${rule}: ${describeChanges(changes, index > 0).join('; ')}`)];
    const trueBefore = steps[index - 1]?.propositions ?? [];
    const newlyTrue = propositions.filter((name) => !trueBefore.includes(name));
    return [...events, ...newlyTrue.map((name) => this.note(`now ${name}`))];
  }

  private idOf(participant = ENVIRONMENT): string {
    return `p${this.participants.indexOf(participant)}`;
  }

  /** A note spans all the participants. */
  private note(text: string): string {
    const last = this.participants.length - 1;
    const span = last > 0 ? `p0,p${last}` : 'p0';
    return `Note over ${span}: ${escapeText(text)}`;
  }

  private arrow(message: Message): string {
    const remarks = this.remarksOn(message);
    const label = remarks.length > 0 ? `${message.text} (${remarks.join(', ')})` : message.text;
    return `${this.idOf(message.from)}${arrowShapeOf(message)}${this.idOf(message.to)}: ${escapeText(label)}`;
  }

  private remarksOn(message: Message): string[] {
    const { sent, received, lost } = message;
    if (lost !== undefined) return ['lost'];
    if (received === undefined) return ['on its way'];
    const { steps } = this.trace;
    const remarks: string[] = [];
    if (this.overtaken.has(message)) remarks.push('overtaken');
    if (steps[sent].time !== steps[received]?.time) remarks.push(`sent at ${steps[sent].time}`);
    return remarks;
  }
}

export function mermaidLines(trace: Trace): string[] {
  const statements = new MermaidWriter(trace).statements();
  return ['sequenceDiagram', ...statements.map((statement) => `  ${statement}`)];
}
