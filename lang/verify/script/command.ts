// Commands, parsed and checked but not yet run.

import type { Location } from '../../../io/text.js';
import type { Fragment, Term } from '../../parse/flat/term.js';
import type { Sampling } from '../../search/time/sampling.js';
import type { Context } from './context.js';

/** A term, and how it was written. */
export interface Written {
  readonly term: Term;
  readonly text: string;
}

export interface Goal {
  readonly pattern: Term;
  readonly condition: readonly Fragment[];
  readonly text: string;
}

export interface TimeBound {
  readonly limit: Term;
  readonly strict: boolean;
}

/** The part that only Real-Time Maude's commands have. */
export interface Time {
  readonly sampling: Sampling;
  /** Whether the elapsed time is part of the state. */
  readonly clocked: boolean;
  readonly earliest?: TimeBound;
  readonly latest?: TimeBound;
  /** The bounds as they were written. */
  readonly text?: string;
}

/** Where a run starts. */
export interface Start {
  readonly context: Context;
  readonly location: Location;
  readonly initial: Written;
  readonly time?: Time;
}

export type Claim =
  | { readonly type: 'formula'; readonly formula: Term }
  | { readonly type: 'no-deadlock' }
  /** Real-Time Maude's `check`, on propositions or on patterns. */
  | { readonly type: 'eventually' | 'until' | 'untilStable'; readonly operands: readonly (Goal | Written)[] };

export interface Question extends Start {
  readonly name: string;
  readonly claim: Claim;
}

export type Arrow = '=>1' | '=>+' | '=>*' | '=>!';

export interface SearchCommand extends Start {
  readonly type: 'search';
  readonly arrow: Arrow;
  readonly goal: Goal;
  readonly mostSolutions?: number;
  readonly mostSteps?: number;
}

export interface RewriteCommand extends Start {
  readonly type: 'rewrite';
  /** For `frewrite`: how many rules may apply at each place in one pass. */
  readonly gas?: number;
  readonly mostSteps?: number;
}

export interface MatchCommand extends Start {
  readonly type: 'match';
  readonly goal: Goal;
  readonly withExtension: boolean;
  readonly mostSolutions?: number;
}

export interface FindCommand extends Start {
  readonly type: 'find';
  readonly which: 'earliest' | 'latest';
  readonly goal: Goal;
}

export type Action =
  | SearchCommand
  | RewriteCommand
  | MatchCommand
  | FindCommand
  /** `question` is there if the term is a call of `modelCheck`. */
  | (Start & { readonly type: 'reduce'; readonly question?: Question })
  | (Start & { readonly type: 'parse' })
  | { readonly type: 'verify'; readonly question: Question }
  | { readonly type: 'continue'; readonly count?: number }
  | { readonly type: 'show path'; readonly state: number; readonly labelsOnly: boolean }
  | { readonly type: 'show search graph' };

export type Command = Action & { readonly location: Location; readonly text: string; readonly decimalNumbers: boolean };
