// The arrows of a sequence diagram.

import type { Message, Trace } from '../../../checker/core/trace.js';

/** Stands for a sender or a receiver that is no object. */
export const ENVIRONMENT = 'environment';

/** In a trace of scans, an input or a coil that changes is a message to or from the program. */
export function messagesOf({ messages = [], signals, steps }: Trace): readonly Message[] {
  if (signals === undefined) return messages.filter(({ sent }) => sent < steps.length);
  return steps.flatMap(({ values }, index) =>
    signals.flatMap(({ name, role }) => {
      const [was, is] = [steps[index - 1]?.values, values].map((each) => each?.[name] === true);
      const [from, to] = role === 'coil' ? ['program', 'coils'] : ['inputs', 'program'];
      return was === is ? [] : { text: `${name} ${is ? 'on' : 'off'}`, from, to, sent: index, received: index };
    }),
  );
}

/** Trains, then radio block centres, then the rest as they come. */
export function participantsOf(messages: readonly Message[]): string[] {
  const rankOf = (name: string): number =>
    /train/i.test(name) ? 0 : /rbc/i.test(name) ? 1 : name === 'controller' ? 3 : 2;
  return [...new Set(messages.flatMap(({ from = ENVIRONMENT, to = ENVIRONMENT }) => [from, to]))].sort(
    (first, second) =>
      rankOf(first) - rankOf(second) || (rankOf(first) < 2 ? first.localeCompare(second, 'en', { numeric: true }) : 0),
  );
}
