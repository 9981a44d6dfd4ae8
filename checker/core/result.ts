// The results that checks give, as the library returns them and as the command line prints them in JSON.

import { type Location, positionOf } from '../../io/text.js';
import type { Trace } from './trace.js';

export type Verdict = 'holds' | 'violated' | 'unknown';

/** How much of a model a search exercised. */
export interface Coverage {
  /** Transitions made by each rule. */
  readonly rules: readonly { readonly name: string; readonly fired: number }[];
  /** States in which each proposition was true, and false. */
  readonly propositions: readonly { readonly name: string; readonly true: number; readonly false: number }[];
  /** Distinct values of each attribute or constructor argument, most first. */
  readonly attributes: readonly { readonly name: string; readonly values: number }[];
}

/** What every kind of check says of a property. */
export interface Outcome {
  readonly name: string;
  readonly verdict: Verdict;
  /** Why the verdict is `unknown`. */
  readonly reason?: string;
  /** Steps from the initial state that a search had gone when it was cut short. */
  readonly depth?: number;
  /** What the verdict is relative to, such as a time bound, fairness, or assumptions about inputs. */
  readonly assumptions: readonly string[];
  /** Signs of a vacuous verdict, such as a rule that never fires. */
  readonly notes: readonly string[];
  readonly trace?: Trace;
}

/** The outcome of an explicit search. */
export interface Result extends Outcome {
  /** Distinct states reached. */
  readonly states: number;
  /** The initial state, as it was written. */
  readonly init?: string;
  /** States found that have no successor. */
  readonly deadlocks: number;
  /** The value of the swept constant. */
  readonly sweep?: { readonly name: string; readonly value: number };
  readonly coverage?: Coverage;
}

/** The outcome for a condition on a ladder program or a circuit. */
export interface AuditResult extends Outcome {
  /** What gave the verdict: `induction`, `k-induction`, `pdr`, `bmc` or `search`. */
  readonly engine?: string;
  /** The scans that an induction assumes. */
  readonly inductionDepth?: number;
  /** How many rungs the proof looked at. */
  readonly rungs?: number;
  /** How many other proved facts it assumed. */
  readonly lemmas?: number;
  /** Whether part of the condition plays no role in its holding. `notes` gives the reason. */
  readonly vacuous?: boolean;
  /** Distinct states reached, if the verdict came from an explicit search. */
  readonly states?: number;
}

/** Something that is wrong or doubtful in an input, found without a property. */
export interface Finding {
  readonly rule: string;
  readonly severity: 'error' | 'warning' | 'note';
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
}

export function findingAt(location: Location, rule: string, severity: Finding['severity'], message: string): Finding {
  const { file, line } = positionOf(location);
  return { rule, severity, message, file, line };
}

/** The worst of some verdicts. A violation is worse than `unknown`. */
export function overallVerdict(verdicts: readonly Verdict[]): Verdict {
  if (verdicts.includes('violated')) return 'violated';
  return verdicts.includes('unknown') ? 'unknown' : 'holds';
}
