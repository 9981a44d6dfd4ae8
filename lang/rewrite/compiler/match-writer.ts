// What the parts of the matching compiler share. matching.ts hands lists and multisets to writers of their own, and
// those hand their elements back to it through the interface here.

import type { Operator } from '../../parse/signature/operator.js';
import type { Pattern, PatternVariable } from '../matching/pattern.js';
import type { Code } from './code.js';
import type { Remainder } from './remainder.js';
import type { CompilationUnit } from './unit.js';

/** What generated code matches against: the name of a term, or a part of a multiset. */
export type MatchSubject = string | Remainder;

/** The ways to use a part of a list or a multiset without building it. */
export interface UnbuiltElements {
  readonly operator: Operator;
  /** Writes code that adds them to the list being built. */
  readonly push?: () => void;
  /** Gives them as a term and a mask. This may write code. */
  readonly remainder?: () => Remainder;
}

/** How generated code gets the value of a variable that has been matched. */
export interface VariableBinding {
  /** An expression for the value. A part of a list is built only now, so this may write code. */
  value(): string;
  readonly elements?: UnbuiltElements;
}

/** Writes the matching of one clause. The code that follows a match runs once for each of its solutions. */
export interface MatchWriter {
  readonly unit: CompilationUnit;
  readonly code: Code;
  /** The variables that are bound at the point that the code has reached. */
  readonly bindings: Map<PatternVariable, VariableBinding>;

  match(pattern: Pattern, subject: string): void;

  /** Matches an element of a multiset, through its cache if it has one. */
  matchElement(pattern: Pattern, element: string): void;

  /**
   * For a value that costs something to build, and may never be needed. Each call of the result writes code that
   * builds the value unless that has been done, and gives its name.
   */
  onDemand(build: () => string): () => string;

  bindRemainder(variable: PatternVariable, remainder: Remainder): void;
}
