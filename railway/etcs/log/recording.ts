// Records the replay of a log as it goes. It makes a trace with a step for every input, and a shorter timeline of only
// the events and the changes that a driver would see.

import { elementsOf, type Message, type Step, type Value } from '../../../checker/core/trace.js';
import { positionOf } from '../../../io/text.js';
import type { OnboardInput } from './inputs.js';
import type { LogRow } from './rows.js';

/** The on-board unit after an event or a change, in seconds, metres and km/h. */
export interface TimelineEntry {
  /** The line of the log. */
  readonly line: number;
  /** The index of its step in the trace. */
  readonly step: number;
  readonly time: number;
  readonly position: number;
  readonly speed: number;
  /** It is empty if the change came from the train's movement, or from a timer. */
  readonly event: string;
  readonly mode: string;
  /** If the mode has just changed, the number of the standard's condition for that transition. */
  readonly cause?: number;
  readonly level: number;
  /** The end of authority, and the permitted speed. */
  readonly authority?: number;
  readonly permitted?: number;
  readonly brake: string;
  /** Why the input, or a part of it, was rejected. */
  readonly rejected: readonly string[];
}

/** The on-board object's state, and how it differs from the one recorded before. */
type Description = Pick<Step, 'state' | 'changes' | 'updates'>;

const TRAIN = 'train(1)';
/** A change in one of these attributes gets an entry in the timeline. */
const SHOWN_ATTRIBUTES = ['mode', 'level', 'authority', 'permitted', 'brake'];
/** How an element of the attribute `outbox` prints: its receiver, and its content. */
const OUTGOING_MESSAGE = /^to\((rbc\(\d+\)), (.*)\)$/;

export class ReplayRecording {
  readonly steps: Step[] = [];
  readonly messages: Message[] = [];
  readonly timeline: TimelineEntry[] = [];
  /** The attributes of the on-board object at the latest step. */
  private readonly attributes = new Map<string, Value | undefined>();

  /** `startTime` is that of the log's first row, in milliseconds. */
  constructor(private readonly startTime: number) {}

  /**
   * Adds a step. An input with no term has not reached the modules, so what they last rejected and sent is not its
   * doing.
   */
  add(input: OnboardInput, description: Description): void {
    const { row, label, term } = input;
    const step = this.steps.length;
    // The sender is found first, since the input may change the train's centre.
    if (label !== undefined && row.event !== 'sent') this.addMessage(step, this.senderOf(row), TRAIN, eventOf(input));
    const updates = description.updates ?? [];
    for (const { attribute, value } of updates) this.attributes.set(attribute, value);
    if (term !== undefined) this.addOutgoingMessages(step);

    const rejected = this.rejectionsOf(input);
    this.steps.push({
      rule: step === 0 ? undefined : (label ?? 'odometry'),
      time: (row.time - this.startTime) / 1000,
      propositions: rejected.map((reason) => `rejected: ${reason}`),
      ...description,
    });
    const changed = updates.map(({ attribute }) => attribute);
    const isVisible = changed.some((attribute) => SHOWN_ATTRIBUTES.includes(attribute));
    if (label !== undefined || rejected.length > 0 || isVisible)
      this.timeline.push(this.entryFor(input, step, changed, rejected));
  }

  private senderOf({ event, centre }: LogRow): string {
    if (event === 'balise') return 'track';
    if (event !== 'radio') return 'driver';
    return centre === undefined ? String(this.attributes.get('rbc')) : `rbc(${centre})`;
  }

  private addMessage(step: number, from: string, to: string, text: string): void {
    this.messages.push({ text, from, to, sent: step, received: step });
  }

  private addOutgoingMessages(step: number): void {
    for (const outgoing of this.listed('outbox')) {
      const [, receiver, content] = OUTGOING_MESSAGE.exec(outgoing) ?? [];
      this.addMessage(step, TRAIN, receiver, content);
    }
  }

  private rejectionsOf({ faults = [], term }: OnboardInput): readonly string[] {
    if (faults.length > 0 || term === undefined) return faults;
    return this.listed('rejected').map((reason) => reason.replaceAll('-', ' '));
  }

  private entryFor(
    input: OnboardInput,
    step: number,
    changed: readonly string[],
    rejected: readonly string[],
  ): TimelineEntry {
    return {
      line: positionOf(input.row.location).line,
      step,
      time: input.row.time / 1000,
      position: this.numeric('position') ?? 0,
      speed: this.numeric('speed') ?? 0,
      event: eventOf(input),
      mode: String(this.attributes.get('mode')),
      cause: step > 0 && changed.includes('mode') ? this.numeric('cause') : undefined,
      level: this.numeric('level') ?? 0,
      authority: this.numeric('authority'),
      permitted: this.numeric('permitted'),
      brake: String(this.attributes.get('brake')),
      rejected,
    };
  }

  private listed(attribute: string): string[] {
    return elementsOf(this.attributes.get(attribute)).map(String);
  }

  private numeric(attribute: string): number | undefined {
    const value = this.attributes.get(attribute);
    return typeof value === 'number' ? value : undefined;
  }
}

/** An input's event in words. */
function eventOf({ label = '', title }: OnboardInput): string {
  return title === undefined ? label : `${label}, ${title}`;
}
