import type { Operator } from '../../parse/signature/operator.js';
import type { Pattern, PatternVariable } from '../matching/pattern.js';
import type { Code } from './code.js';
import type { Remainder } from './remainder.js';
import type { Target } from './unit.js';

/** The name of a term, or a part of a multiset. */
export type Subject = string | Remainder;

export interface Binding {
  /** An expression for the value. A part of a list is built only now, so this may write code. */
  value(): string;
  /** For a part of a list, which can often be used without being built. */
  readonly elements?: {
    readonly operator: Operator;
    /** Writes code that adds them to the list being built. */
    readonly push?: () => void;
    readonly remainder?: () => Remainder;
  };
}

/** What the matchers for lists and multisets need of the matcher that calls them. */
export interface MatchWriter {
  readonly target: Target;
  readonly code: Code;
  readonly bindings: Map<PatternVariable, Binding>;
  match(pattern: Pattern, subject: string): void;
  matchElement(pattern: Pattern, element: string): void;
  onDemand(write: () => string): () => string;
  bindRemainder(variable: PatternVariable, remainder: Remainder): void;
}
