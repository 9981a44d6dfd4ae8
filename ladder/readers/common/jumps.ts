// Turns the forward jumps of one routine into guards on the actions that they pass over. A jump narrows the builder's
// guard to the scans in which it is not taken, and its label widens the guard again.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { and, negation, or } from '../../model/expression.js';
import type { Expression } from '../../model/program.js';
import type { ProgramBuilder } from './builder.js';

interface PendingJump {
  /** True if any of the jumps to the label is taken. */
  readonly taken: Expression;
  readonly location: Location;
}

export class Jumps {
  private readonly guardAtEntry: Expression;
  /** The labels that have been read, in lower case. */
  private readonly passed = new Set<string>();
  /** The jumps whose label is still to come, by that label in lower case. */
  private readonly pending = new Map<string, PendingJump>();

  constructor(private readonly builder: ProgramBuilder) {
    this.guardAtEntry = builder.guard;
  }

  /** A jump with no label is a return: it goes to the end of the routine. */
  jump(power: Expression, location: Location, label?: string): void {
    const { builder } = this;
    if (label !== undefined) this.awaitLabel(label, and(builder.guard, power), location);
    builder.guard = builder.wire(and(builder.guard, negation(power)));
  }

  label(label: string): void {
    const { builder } = this;
    const key = label.toLowerCase();
    const arriving = this.pending.get(key);
    if (arriving !== undefined) builder.guard = builder.wire(or(builder.guard, arriving.taken));
    this.pending.delete(key);
    this.passed.add(key);
  }

  /** Call this at the end of the routine. */
  end(): void {
    if (this.pending.size > 0) {
      const [[label, { location }]] = this.pending;
      throw new InputError(`there is no label \`${label}\``, location);
    }
    this.builder.guard = this.guardAtEntry;
  }

  private awaitLabel(label: string, taken: Expression, location: Location): void {
    const key = label.toLowerCase();
    if (this.passed.has(key)) {
      throw new InputError(`the jump back to \`${label}\` makes a loop, which is not supported`, location);
    }
    const earlier = this.pending.get(key);
    const anyTaken = earlier === undefined ? taken : or(earlier.taken, taken);
    this.pending.set(key, { taken: this.builder.wire(anyTaken), location });
  }
}
