// Who sent each message of a run, and who took it. A rule does not say, so it is read from what the rule changed.

import type { Change, Message } from '../../../checker/core/trace.js';
import type { Statement } from '../../parse/flat/module.js';
import { argumentsOf, variablesInTerm } from '../../parse/flat/term.js';
import { nodesOf } from '../../parse/syntax/tree.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { CLASS_ATTRIBUTE, isMessage, type Part } from './changes.js';

type Entry = { -readonly [Key in keyof Message]: Message[Key] } & Pick<Part, 'term' | 'ends'>;

export class Correspondence {
  private readonly entries: Entry[] = [];
  private readonly subjects = new Set<string>();
  private underWay: Entry[] = [];

  constructor(private readonly evaluator: Evaluator) {}

  /** One that is still on its way is taken to be for the object that it names, or that took others like it. */
  get messages(): Message[] {
    const { store } = this.evaluator;
    const receivers = new Map(this.entries.flatMap(({ term, to }) => (to ? [[store.operatorOf(term), to]] : [])));
    return this.entries.map(({ term, ends, ...message }) => {
      const others = [...this.subjects].filter((subject) => subject !== message.from);
      return {
        ...message,
        to: ends?.[1] ?? message.to ?? this.namedIn(term, others) ?? receivers.get(store.operatorOf(term)),
      };
    });
  }

  note(step: number, parts: readonly Part[], changes: readonly Change[], rule?: Statement): void {
    for (const { subject } of parts) if (subject !== undefined) this.subjects.add(subject);
    const fresh = parts.flatMap(({ subject, attribute, term, ends }) =>
      (subject ?? attribute) ? [] : this.within(term).map((inner) => ({ term: inner, ends })),
    );
    const stays = ({ term, ends }: Entry): boolean => {
      const index = fresh.findIndex((each) => each.term === term && each.ends?.join() === ends?.join());
      return index >= 0 && fresh.splice(index, 1).length > 0;
    };
    const before = this.underWay;
    // Of messages that are alike, the earliest is taken to go first.
    this.underWay = before.toReversed().filter(stays).reverse();
    if (fresh.length === 0 && this.underWay.length === before.length) return;
    const changed = [...new Set(changes.flatMap(({ subject }) => subject ?? []))];
    const actors = rule === undefined ? [] : changed.length > 0 ? changed : this.matchedBy(rule, parts);
    for (const entry of before.filter((each) => !this.underWay.includes(each))) {
      entry.to = this.namedIn(entry.term, actors) ?? actors[0];
      entry[entry.to === undefined ? 'lost' : 'received'] = step;
    }
    for (const { term, ends } of fresh) {
      const from =
        ends?.[0] ?? this.namedIn(term, actors) ?? actors[0] ?? before.find((each) => each.term === term)?.from;
      const entry = { term, ends, text: this.evaluator.printer.print(term), from, sent: step };
      this.entries.push(entry);
      this.underWay.push(entry);
    }
  }

  /** The innermost, so that one in a delay or a queue stays the same message. */
  private within(term: number): number[] {
    const { store } = this.evaluator;
    const below = (each: number): number[] => (store.isLiteral(each) ? [] : store.argumentsOf(each));
    const all = (top: number): number[] => nodesOf(top, below).filter((each) => isMessage(this.evaluator, each));
    return store.signature.sorts.find('Msg') ? all(term).filter((each) => all(each).length === 1) : [];
  }

  private namedIn(term: number, subjects: readonly string[]): string | undefined {
    const { store, printer } = this.evaluator;
    return store
      .argumentsOf(term)
      .map((each) => printer.print(each))
      .find((name) => subjects.includes(name));
  }

  /** The objects that a rule which changed none may have matched. */
  private matchedBy({ left }: Statement, parts: readonly Part[]): string[] {
    const { store, printer } = this.evaluator;
    const { signature } = store;
    return nodesOf(left, argumentsOf).flatMap((node) => {
      if (node.type !== 'application' || signature.resolve(node.operator).builtin !== 'object') return [];
      const [identifier, objectClass] = node.args;
      if (variablesInTerm(identifier).length === 0) return printer.print(store.fromTree(identifier));
      const isOfClass = (term: number): boolean =>
        objectClass.type === 'variable'
          ? signature.sorts.leq(signature.sorts.all[store.sortOf(term)], signature.sorts.get(objectClass.sort))
          : variablesInTerm(objectClass).length > 0 || store.fromTree(objectClass) === term;
      return parts.flatMap(({ subject, attribute, term }) =>
        subject !== undefined && attribute === CLASS_ATTRIBUTE && isOfClass(term) ? subject : [],
      );
    });
  }
}
