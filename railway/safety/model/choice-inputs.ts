// The choices of trains and points, as inputs of the circuit. Stored traces list these inputs by name, so the names
// must not change.

import { type Circuit, type Literal, LOW } from '../../../checker/circuit/circuit.js';
import type { Layout } from '../../layout/layout.js';
import type { ChoiceKind, ChoiceSubjects } from '../plan/choices.js';

type Subject = ChoiceSubjects[ChoiceKind];

export class ChoiceInputs {
  private readonly inputs = new Map<ChoiceKind, Map<Subject, Literal>>();

  constructor(
    private readonly circuit: Circuit,
    private readonly layout: Layout,
  ) {}

  /** The input for a choice. It is made when it is first asked for. */
  of<Kind extends ChoiceKind>(kind: Kind, subject: ChoiceSubjects[Kind]): Literal {
    const bySubject = this.inputs.get(kind) ?? new Map<Subject, Literal>();
    this.inputs.set(kind, bySubject);
    const input = bySubject.get(subject) ?? this.circuit.input(`${this.nameOf(subject)} ${kind}`);
    bySubject.set(subject, input);
    return input;
  }

  /** The input for a choice, or false if the railway has no such choice. */
  find<Kind extends ChoiceKind>(kind: Kind, subject: ChoiceSubjects[Kind]): Literal {
    return this.inputs.get(kind)?.get(subject) ?? LOW;
  }

  /** The inputs of all choices of one kind. */
  ofKind(kind: ChoiceKind): Literal[] {
    return [...(this.inputs.get(kind)?.values() ?? [])];
  }

  private nameOf(subject: Subject): string {
    return typeof subject === 'number' ? this.layout.nameOf(subject) : subject.name;
  }
}
