// The commands of a specification file as data: parsed and checked, but not yet run.

import type { Location } from '../../../io/text.js';
import type { Fragment, Term } from '../../parse/flat/term.js';
import type { Sampling } from '../../search/time/sampling.js';
import type { Context } from './context.js';

/** A term, and the text that it was read from. */
export interface ParsedTerm {
  readonly term: Term;
  readonly text: string;
}

/** What a search or a match looks for: `pattern such that condition`. */
export interface Goal {
  readonly pattern: Term;
  readonly condition: readonly Fragment[];
  readonly text: string;
}

/** A bound on the elapsed time, not yet evaluated. It is strict for `<` and `>`. */
export interface TimeBound {
  readonly limit: Term;
  readonly strict: boolean;
}

export interface TimeBounds {
  readonly earliest?: TimeBound;
  readonly latest?: TimeBound;
  /** The bounds as they were written. */
  readonly text?: string;
}

/** The part of a command that only Real-Time Maude's commands have. */
export interface TimeOptions extends TimeBounds {
  readonly sampling: Sampling;
  /** Whether the elapsed time is part of the state. */
  readonly clocked: boolean;
}

/** Where a run starts: a term in a module. */
export interface Start {
  readonly context: Context;
  readonly location: Location;
  readonly initial: ParsedTerm;
  readonly time?: TimeOptions;
}

/** A property as the user stated it. */
export type StatedProperty =
  | { readonly type: 'formula'; readonly formula: Term }
  | { readonly type: 'no-deadlock' }
  /** Real-Time Maude's `check`, whose operands are propositions or patterns. */
  | { readonly type: 'eventually' | 'until' | 'untilStable'; readonly operands: readonly (Goal | ParsedTerm)[] };

/** Asks whether a property holds of the runs from a start. Its answer is a verdict. */
export interface Question extends Start {
  readonly name: string;
  readonly property: StatedProperty;
}

/** How far a solution of a search may be: one step, at least one, any number, or as many as can be taken. */
export type Arrow = '=>1' | '=>+' | '=>*' | '=>!';

export interface SearchCommand extends Start {
  readonly type: 'search';
  readonly arrow: Arrow;
  readonly goal: Goal;
  readonly maxSolutions?: number;
  readonly maxSteps?: number;
}

export interface RewriteCommand extends Start {
  readonly type: 'rewrite';
  /** Only `frewrite` has this: how many rules may apply at each place in one pass. */
  readonly gas?: number;
  readonly maxSteps?: number;
}

/** Its initial term is the subject that the goal is matched against. */
export interface MatchCommand extends Start {
  readonly type: 'match';
  readonly goal: Goal;
  /** True for `xmatch`, where the pattern may match just a part of a list or multiset. */
  readonly withExtension: boolean;
  readonly maxSolutions?: number;
}

export interface FindCommand extends Start {
  readonly type: 'find';
  readonly which: 'earliest' | 'latest';
  readonly goal: Goal;
}

export interface ReduceCommand extends Start {
  readonly type: 'reduce';
  /** Present if the term is a call of `modelCheck`. */
  readonly question?: Question;
}

/** What a command asks for. `verify` is Real-Time Maude's `mc` or `check`. */
export type CommandBody =
  | SearchCommand
  | RewriteCommand
  | MatchCommand
  | FindCommand
  | ReduceCommand
  | (Start & { readonly type: 'parse' })
  | { readonly type: 'verify'; readonly question: Question }
  | { readonly type: 'continue'; readonly count?: number }
  | { readonly type: 'show path'; readonly state: number; readonly labelsOnly: boolean }
  | { readonly type: 'show search graph' };

export type Command = CommandBody & {
  readonly location: Location;
  readonly text: string;
  /** The setting of `set print number` at this point of the file. */
  readonly decimalNumbers: boolean;
};

/** The question that a command asks, if it is one that gives a verdict. */
export function questionAskedBy(command: CommandBody): Question | undefined {
  return command.type === 'verify' || command.type === 'reduce' ? command.question : undefined;
}
