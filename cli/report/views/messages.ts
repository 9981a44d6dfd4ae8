// The arrows and the participants of a sequence diagram. The report draws them in SVG, and mermaid.ts writes them as text.

import type { Message, Step, Trace } from '../../../checker/core/trace.js';
import { compareNaturally } from './view.js';

/** The participant that stands for a sender or a receiver that is no object. */
export const ENVIRONMENT = 'environment';

/** From left to right. */
const RANK = { train: 0, radioBlockCentre: 1, other: 2, controller: 3 };

function isOn(step: Step | undefined, signal: string): boolean {
  return step?.values?.[signal] === true;
}

/** In a trace of scans, an input that changes is a message to the program, and a coil that changes is one from it. */
function signalMessages({ steps, signals = [] }: Trace): Message[] {
  const messages: Message[] = [];
  for (const [scan, step] of steps.entries()) {
    for (const { name, role } of signals) {
      if (isOn(step, name) === isOn(steps[scan - 1], name)) continue;
      const text = `${name} ${isOn(step, name) ? 'on' : 'off'}`;
      const ends = role === 'coil' ? { from: 'program', to: 'coils' } : { from: 'inputs', to: 'program' };
      messages.push({ text, ...ends, sent: scan, received: scan });
    }
  }
  return messages;
}

export function diagramMessagesOf(trace: Trace): readonly Message[] {
  const { messages = [], signals, steps } = trace;
  if (signals !== undefined) return signalMessages(trace);
  return messages.filter(({ sent }) => sent < steps.length);
}

/** The step in which a message is received or lost. There is none if it is still on its way when the trace ends. */
export function finalStepOf({ received, lost }: Message): number | undefined {
  return received ?? lost;
}

function rankOf(participant: string): number {
  if (/train/i.test(participant)) return RANK.train;
  if (/rbc/i.test(participant)) return RANK.radioBlockCentre;
  return participant === 'controller' ? RANK.controller : RANK.other;
}

function compareParticipants(first: string, second: string): number {
  const rank = rankOf(first);
  if (rank !== rankOf(second)) return rank - rankOf(second);
  return rank < RANK.other ? compareNaturally(first, second) : 0;
}

/** Trains and then radio block centres by name, the others in the order of their first messages, and last the controller. */
export function participantsOf(messages: readonly Message[]): string[] {
  const names = messages.flatMap(({ from = ENVIRONMENT, to = ENVIRONMENT }) => [from, to]);
  return [...new Set(names)].sort(compareParticipants);
}
