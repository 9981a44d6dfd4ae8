// Terms with their names resolved and their variables numbered, ready to be matched or instantiated.

import { type Term, variableKey } from '../../parse/flat/term.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Signature } from '../../parse/signature/signature.js';
import type { Sort } from '../../parse/signature/sorts.js';
import type { LiteralValue } from '../../parse/syntax/literals.js';

export interface PatternVariable {
  readonly type: 'variable';
  readonly index: number;
  readonly name: string;
  readonly sort: Sort;
  /** Stands for the part of a list that a statement leaves alone, and is NO_TERM if there is none. */
  readonly extension?: boolean;
}

export interface PatternApplication {
  readonly type: 'application';
  readonly operator: Operator;
  readonly args: readonly Pattern[];
}

export type Pattern =
  PatternVariable | PatternApplication | { readonly type: 'literal'; readonly literal: LiteralValue };

/** Resolves the terms of one statement, numbering their variables together. */
export class PatternBuilder {
  readonly variables = new Map<string, PatternVariable>();

  constructor(private readonly signature: Signature) {}

  build(term: Term): Pattern {
    if (term.type === 'literal') return term;
    if (term.type === 'application')
      return this.apply(
        this.signature.resolve(term.operator),
        term.args.map((argument) => this.build(argument)),
      );
    const key = variableKey(term);
    const variable = this.variables.get(key) ?? {
      type: 'variable',
      index: this.variables.size,
      name: term.name,
      sort: this.signature.sorts.get(term.sort),
    };
    this.variables.set(key, variable);
    return variable;
  }

  extension(operator: Operator): PatternVariable {
    const index = this.variables.size;
    const variable = { type: 'variable', index, name: ' ', sort: operator.range, extension: true } as const;
    this.variables.set(` extension ${index}`, variable);
    return variable;
  }

  /** Flattens nested uses of an associative operator, and drops identities. */
  apply(operator: Operator, given: readonly Pattern[]): Pattern {
    if (operator.isFree) return { type: 'application', operator, args: given };
    const flat = operator.assoc ? given.flatMap((argument) => patternElements(operator, argument)) : given;
    const identity = operator.identity && this.build(operator.identity);
    const vanishes = (argument: Pattern, i: number): boolean =>
      identity !== undefined &&
      patternKey(argument) === patternKey(identity) &&
      ((operator.leftIdentity && i < flat.length - 1) || (operator.rightIdentity && i > 0));
    const args = flat.filter((argument, i) => !vanishes(argument, i));
    return args.length > 1 ? { type: 'application', operator, args } : (args[0] ?? identity);
  }
}

export function patternElements(operator: Operator, pattern: Pattern): readonly Pattern[] {
  return pattern.type === 'application' && pattern.operator === operator ? pattern.args : [pattern];
}

export function partsOf(pattern: Pattern): Pattern[] {
  return pattern.type === 'application' ? [pattern, ...pattern.args.flatMap(partsOf)] : [pattern];
}

/** Once for each occurrence. */
export function patternVariables(pattern: Pattern): PatternVariable[] {
  return partsOf(pattern).filter((part) => part.type === 'variable');
}

const keys = new WeakMap<Pattern, string>();

/** Equal for equal patterns of one statement. */
export function patternKey(pattern: Pattern): string {
  if (pattern.type === 'variable') return `v${pattern.index}`;
  if (pattern.type === 'literal') return JSON.stringify(`${pattern.literal.family} ${pattern.literal.value}`);
  const key = keys.get(pattern) ?? `${pattern.operator.id}(${pattern.args.map(patternKey).join()})`;
  keys.set(pattern, key);
  return key;
}

/** Whether every match has this pattern's own top operator, so that in a list it stands for exactly one element. */
export function isStable(pattern: Pattern): boolean {
  return pattern.type === 'literal' || (pattern.type === 'application' && !pattern.operator.collapses);
}
