// Works out who sent each message of a run, and who received it, for sequence diagrams.
//
// A rule does not say this, so it is inferred. The objects that a step changed are its actors. A message that appears
// in the step was sent by one of them, and a message that disappears was received by one of them, or lost if the step
// has no actor. Among several actors, one that the message names is preferred.

import type { Change, Message } from '../../../checker/core/trace.js';
import type { Statement } from '../../parse/flat/module.js';
import { argumentsOf, type Term, variablesInTerm } from '../../parse/flat/term.js';
import type { Operator } from '../../parse/signature/operator.js';
import { nodesOf } from '../../parse/syntax/tree.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { CLASS_ATTRIBUTE, inSameChannel, isMessage, type StatePart } from './parts.js';
import { takeFirst } from './take-first.js';

/** A message as it stands in a state. */
type Occurrence = Pick<StatePart, 'term' | 'channel'>;

/** A message of the run, with what is known of it so far. */
interface TrackedMessage extends Occurrence {
  message: Message;
}

export class MessageTracker {
  /** In the order in which they were sent. */
  private readonly all: TrackedMessage[] = [];
  /** Those that are in the latest state. */
  private underWay: TrackedMessage[] = [];
  /** The names of all the objects seen so far. */
  private readonly objects = new Set<string>();

  constructor(private readonly evaluator: Evaluator) {}

  /** A message that nobody received is taken to be for an object that it names, or one that received others like it. */
  get messages(): Message[] {
    const { store } = this.evaluator;
    const usualReceivers = new Map<Operator | undefined, string>();
    for (const { term, message } of this.all) {
      if (message.to !== undefined) usualReceivers.set(store.operatorOf(term), message.to);
    }
    return this.all.map(({ term, channel, message }) => {
      const others = [...this.objects].filter((name) => name !== message.from);
      const to = channel?.to ?? message.to ?? this.namedIn(term, others) ?? usualReceivers.get(store.operatorOf(term));
      return { ...message, to };
    });
  }

  /** Takes in the state after a step. There is no rule for the first state, nor where a deadlock repeats. */
  noteStep(step: number, parts: readonly StatePart[], changes: readonly Change[], rule?: Statement): void {
    for (const { subject } of parts) {
      if (subject !== undefined) this.objects.add(subject);
    }
    const before = this.underWay;
    const { stayed, appeared } = pairOff(before, this.occurrencesIn(parts));
    const gone = before.filter((tracked) => !stayed.includes(tracked));
    if (gone.length === 0 && appeared.length === 0) return;

    const actors = rule === undefined ? [] : this.actorsOf(rule, parts, changes);
    for (const tracked of gone) {
      const to = this.actorFor(tracked.term, actors);
      const outcome = to === undefined ? { lost: step } : { received: step };
      tracked.message = { ...tracked.message, to, ...outcome };
    }

    this.underWay = stayed;
    for (const { term, channel } of appeared) {
      // A copy that no object made, as when the network duplicates a message, has the sender of its original.
      const original = before.find((tracked) => tracked.term === term);
      const from = channel?.from ?? this.actorFor(term, actors) ?? original?.message.from;
      const tracked = { term, channel, message: { text: this.evaluator.printer.print(term), from, sent: step } };
      this.all.push(tracked);
      this.underWay.push(tracked);
    }
  }

  private occurrencesIn(parts: readonly StatePart[]): Occurrence[] {
    return parts
      .filter(({ subject, attribute }) => subject === undefined && attribute === undefined)
      .flatMap(({ term, channel }) => this.innermostMessagesIn(term).map((message) => ({ term: message, channel })));
  }

  /** A delay or a queue may be a message too. Looking inside it lets what it holds stay the same message throughout. */
  private innermostMessagesIn(term: number): number[] {
    const { store } = this.evaluator;
    if (store.signature.sorts.find('Msg') === undefined) return [];
    const childrenOf = (each: number): number[] => (store.isLiteral(each) ? [] : store.argumentsOf(each));
    const messagesIn = (top: number): number[] =>
      nodesOf(top, childrenOf).filter((each) => isMessage(this.evaluator, each));
    return messagesIn(term).filter((message) => messagesIn(message).length === 1);
  }

  /** The objects that a step changed. If it changed none, the objects that its rule may have matched. */
  private actorsOf(rule: Statement, parts: readonly StatePart[], changes: readonly Change[]): string[] {
    const changed = new Set(changes.flatMap(({ subject }) => subject ?? []));
    if (changed.size > 0) return [...changed];
    return nodesOf(rule.left, argumentsOf).flatMap((pattern) => this.objectsMatching(pattern, parts));
  }

  /** If the pattern is that of an object: the one that it names, or else all those of its class. */
  private objectsMatching(pattern: Term, parts: readonly StatePart[]): string[] {
    const { store, printer } = this.evaluator;
    if (pattern.type !== 'application' || store.signature.resolve(pattern.operator).builtin !== 'object') return [];
    const [identifier, classPattern] = pattern.args;
    if (variablesInTerm(identifier).length === 0) return [printer.print(store.fromTree(identifier))];
    return parts
      .filter(({ attribute, term }) => attribute === CLASS_ATTRIBUTE && this.mayMatchClass(classPattern, term))
      .flatMap(({ subject }) => subject ?? []);
  }

  private mayMatchClass(pattern: Term, objectClass: number): boolean {
    const { store } = this.evaluator;
    const { sorts } = store.signature;
    if (pattern.type === 'variable') return sorts.leq(sorts.all[store.sortOf(objectClass)], sorts.get(pattern.sort));
    return variablesInTerm(pattern).length > 0 || store.fromTree(pattern) === objectClass;
  }

  private actorFor(message: number, actors: readonly string[]): string | undefined {
    return this.namedIn(message, actors) ?? actors.at(0);
  }

  /** The first argument of a message that is one of these objects. */
  private namedIn(message: number, objects: readonly string[]): string | undefined {
    const { store, printer } = this.evaluator;
    return store
      .argumentsOf(message)
      .map((argument) => printer.print(argument))
      .find((name) => objects.includes(name));
  }
}

/** Pairs the messages that were under way with those in the next state. Of several alike, the earliest goes first. */
function pairOff(
  before: readonly TrackedMessage[],
  now: readonly Occurrence[],
): { stayed: TrackedMessage[]; appeared: Occurrence[] } {
  const unpaired = [...now];
  const stayed: TrackedMessage[] = [];
  for (const tracked of before.toReversed()) {
    const same = takeFirst(unpaired, (each) => each.term === tracked.term && inSameChannel(each, tracked));
    if (same !== undefined) stayed.push(tracked);
  }
  return { stayed: stayed.reverse(), appeared: unpaired };
}
