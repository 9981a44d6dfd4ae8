// Patterns: the terms of a statement with their names resolved and their variables numbered, ready to be matched
// or instantiated.

import { required } from '../../../io/required.js';
import { type Term, type TermVariable, variableKey } from '../../parse/flat/term.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Signature } from '../../parse/signature/signature.js';
import type { Sort } from '../../parse/signature/sorts.js';
import type { LiteralValue } from '../../parse/syntax/literals.js';

/** All the occurrences of a variable in one statement are the same object. */
export interface PatternVariable {
  readonly type: 'variable';
  /** Its place in an array of bindings. */
  readonly index: number;
  readonly name: string;
  readonly sort: Sort;
  /** An extension variable stands for the part of a list that a statement leaves alone, or NO_TERM if none is left. */
  readonly extension?: boolean;
}

export interface PatternApplication {
  readonly type: 'application';
  readonly operator: Operator;
  /** Flattened, if the operator is associative. */
  readonly args: readonly Pattern[];
}

export interface PatternLiteral {
  readonly type: 'literal';
  readonly literal: LiteralValue;
}

export type Pattern = PatternVariable | PatternApplication | PatternLiteral;

/** The name of the variables that the engine adds to a statement. No user can write it. */
export const ANONYMOUS = ' ';

/** Turns the terms of one statement into patterns, and numbers their variables together. */
export class PatternBuilder {
  readonly variables = new Map<string, PatternVariable>();

  constructor(private readonly signature: Signature) {}

  build(term: Term): Pattern {
    if (term.type === 'literal') return term;
    if (term.type === 'variable') return this.variableFor(term);
    const operator = this.signature.resolve(term.operator);
    const args = term.args.map((argument) => this.build(argument));
    return this.apply(operator, args);
  }

  /** Adds an extension variable for lists of this operator. */
  addExtension(operator: Operator): PatternVariable {
    const index = this.variables.size;
    const sort = operator.range;
    const variable: PatternVariable = { type: 'variable', index, name: ANONYMOUS, sort, extension: true };
    this.variables.set(`${ANONYMOUS}extension ${index}`, variable);
    return variable;
  }

  /** Applies an operator to patterns. Nested uses of an associative operator are flattened, and identities dropped. */
  apply(operator: Operator, given: readonly Pattern[]): Pattern {
    if (operator.isFree) return { type: 'application', operator, args: given };
    const flat = operator.assoc ? given.flatMap((argument) => patternElements(operator, argument)) : given;
    const identity = operator.identity && this.build(operator.identity);
    const vanishes = (argument: Pattern, i: number): boolean => {
      if (identity === undefined || patternKey(argument) !== patternKey(identity)) return false;
      return (operator.leftIdentity && i < flat.length - 1) || (operator.rightIdentity && i > 0);
    };
    const args = flat.filter((argument, i) => !vanishes(argument, i));
    if (args.length > 1) return { type: 'application', operator, args };
    return args[0] ?? required(identity, 'the identity of an empty list');
  }

  private variableFor(written: TermVariable): PatternVariable {
    const key = variableKey(written);
    const known = this.variables.get(key);
    if (known !== undefined) return known;
    const sort = this.signature.sorts.get(written.sort);
    const variable: PatternVariable = { type: 'variable', index: this.variables.size, name: written.name, sort };
    this.variables.set(key, variable);
    return variable;
  }
}

/** The pattern as a list under an associative operator: its arguments, or itself alone. */
export function patternElements(operator: Operator, pattern: Pattern): readonly Pattern[] {
  return pattern.type === 'application' && pattern.operator === operator ? pattern.args : [pattern];
}

/** The pattern and all its subpatterns, outermost first. */
export function partsOf(pattern: Pattern): Pattern[] {
  return pattern.type === 'application' ? [pattern, ...pattern.args.flatMap(partsOf)] : [pattern];
}

/** The variables of a pattern, once for each occurrence. */
export function patternVariables(pattern: Pattern): PatternVariable[] {
  return partsOf(pattern).filter((part) => part.type === 'variable');
}

export function isExtension(pattern: Pattern): boolean {
  return pattern.type === 'variable' && pattern.extension === true;
}

/** Whether every match has this pattern's own top operator, so that in a list it stands for exactly one element. */
export function isStable(pattern: Pattern): boolean {
  return pattern.type === 'literal' || (pattern.type === 'application' && !pattern.operator.collapses);
}

const knownKeys = new WeakMap<Pattern, string>();

/** A text that is the same for two patterns of one statement exactly if they are written alike. */
export function patternKey(pattern: Pattern): string {
  if (pattern.type === 'variable') return `v${pattern.index}`;
  if (pattern.type === 'literal') return JSON.stringify(`${pattern.literal.family} ${pattern.literal.value}`);
  const key = knownKeys.get(pattern) ?? `${pattern.operator.id}(${pattern.args.map(patternKey).join()})`;
  knownKeys.set(pattern, key);
  return key;
}
