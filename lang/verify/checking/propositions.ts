// Reads terms of sort Formula as the checker's formulas, and tests their atomic propositions on states.
//
// The checker knows a proposition only by a number. Here it is a term `p`, which holds where `state |= p` reduces to
// `true`, or else a search goal, which holds where it matches.

import type { Formula, Formulas } from '../../../checker/ltl/formula.js';
import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { RewriteClause } from '../../rewrite/interpreter/clause.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { partsOf } from '../../rewrite/matching/pattern.js';
import { stopAtFirst } from '../../search/callbacks.js';
import type { StateTest } from '../../search/states/state-space.js';
import { timeValue, withElapsed } from '../../search/time/clock.js';
import type { Goal } from '../script/command.js';
import { goalClause, isClockedGoal } from './goals.js';

/** A term of sort Prop in the engine's store. */
interface TermProposition {
  readonly name: string;
  readonly term: number;
}

interface GoalProposition {
  readonly name: string;
  readonly goal: RewriteClause;
}

interface BinaryTemporalOperator {
  readonly type: 'until' | 'release';
  /** Present if the operator has a deadline as its middle argument. `before` is strict, and `within` is not. */
  readonly bound?: 'within' | 'before';
}

/** By the names under which the prelude marks them as built in. It reduces `<>`, `[]` and the like to these. */
const BINARY_TEMPORAL_OPERATORS = new Map<string | undefined, BinaryTemporalOperator>([
  ['until', { type: 'until' }],
  ['until-within', { type: 'until', bound: 'within' }],
  ['until-before', { type: 'until', bound: 'before' }],
  ['release', { type: 'release' }],
  ['release-within', { type: 'release', bound: 'within' }],
  ['release-before', { type: 'release', bound: 'before' }],
]);

const SHOWN_CHARACTERS = 300;

export class Propositions {
  /** Each proposition's number is its index here. */
  readonly all: (TermProposition | GoalProposition)[] = [];
  /**
   * The propositions that were neither true nor false in some state, each with a message about the first such state.
   */
  readonly undefinedPropositions = new Map<number, string>();

  constructor(
    private readonly engine: Evaluator,
    readonly formulas: Formulas,
  ) {}

  /** Whether an equation for `|=` looks at the elapsed time. */
  get readsClock(): boolean {
    const { theory } = this.engine;
    const satisfies = theory.signature.builtin('satisfies');
    const equations = satisfies === undefined ? [] : theory.equationsOf(satisfies);
    return equations.some(({ patterns }) =>
      patterns.flatMap(partsOf).some((part) => part.type === 'application' && part.operator.builtin === 'in-time'),
    );
  }

  /** Reads a reduced term of sort Formula. */
  formulaOf(term: number, location?: Location): Formula {
    const { formulas } = this;
    const { store } = this.engine;
    const builtin = store.operatorOf(term)?.builtin;
    const temporal = BINARY_TEMPORAL_OPERATORS.get(builtin);
    if (temporal !== undefined) return this.binaryTemporalFormula(temporal, store.argumentsOf(term), location);

    const operand = (index: number): Formula => this.formulaOf(store.argumentsOf(term)[index], location);
    switch (builtin) {
      case 'formula-true':
        return formulas.true;
      case 'formula-false':
        return formulas.false;
      case 'formula-not':
        return formulas.not(operand(0));
      case 'formula-and':
        return formulas.and(operand(0), operand(1));
      case 'formula-or':
        return formulas.or(operand(0), operand(1));
      case 'next':
        return formulas.next(operand(0));
      default:
        return this.atomicFormula(term, location);
    }
  }

  /** The atomic formula that is true where a goal matches. */
  formulaOfGoal(goal: Goal): Formula {
    const { clause } = goalClause(this.engine.theory.signature, goal);
    this.engine.store.pin();
    return this.formulas.literal(this.add({ name: goal.text, goal: clause }));
  }

  /** The test of a proposition on the states of an evaluator. That is the engine, or the interpreter in a replay. */
  testOf(index: number, evaluator: Evaluator): StateTest {
    const proposition = this.all[index];
    return 'goal' in proposition ? testOfGoal(proposition, evaluator) : this.testOfTerm(proposition, index, evaluator);
  }

  private binaryTemporalFormula(
    { type, bound }: BinaryTemporalOperator,
    args: readonly number[],
    location: Location | undefined,
  ): Formula {
    const deadline = bound && {
      limit: timeValue(this.engine, args[1], 'a deadline', location),
      strict: bound === 'before',
    };
    const left = this.formulaOf(args[0], location);
    const right = this.formulaOf(args[args.length - 1], location);
    return this.formulas.temporal({ type, left, right, deadline });
  }

  private atomicFormula(term: number, location: Location | undefined): Formula {
    const { store, printer } = this.engine;
    const { sorts } = store.signature;
    const name = printer.print(term, SHOWN_CHARACTERS);
    const propositionSort = store.signature.requireBuiltin('satisfies').ranks[0].domain[1];
    if (!sorts.leq(sorts.all[store.sortOf(term)], propositionSort)) {
      throw new InputError(
        `\`${name}\` is neither a proposition nor a temporal formula`,
        location,
        'Is an equation for it missing, or an argument of the wrong sort?',
      );
    }
    const known = this.all.findIndex((each) => 'term' in each && each.term === term);
    // The proposition's term must outlive the collections of the search.
    store.pin();
    return this.formulas.literal(known === -1 ? this.add({ name, term }) : known);
  }

  /** Returns the number of the new proposition. */
  private add(proposition: TermProposition | GoalProposition): number {
    this.all.push(proposition);
    return this.all.length - 1;
  }

  private testOfTerm(proposition: TermProposition, index: number, evaluator: Evaluator): StateTest {
    const { store, builtins } = evaluator;
    const satisfies = store.signature.requireBuiltin('satisfies');
    const stateKind = satisfies.domain[0];
    const term = store.copyFrom(this.engine.store, proposition.term);
    store.pin();
    const { readsClock, undefinedPropositions } = this;
    const noEquationApplied = (value: number): boolean => store.operatorIdOf(value) === satisfies.id;

    return (state, elapsed) => {
      let value = evaluator.apply(satisfies, [state, term]);
      if (readsClock && elapsed !== undefined && value !== builtins.true) {
        const clockedValue = evaluator.apply(satisfies, [withElapsed(evaluator, state, elapsed), term]);
        if (!noEquationApplied(clockedValue)) value = clockedValue;
      }
      if (value === builtins.true) return true;
      if (value === builtins.false) return false;
      // Propositions are usually defined only where they are true, so with no equation for a well-sorted state it is
      // false.
      const isFalseByDefault = noEquationApplied(value) && store.sortOf(state) !== stateKind.id;
      if (!isFalseByDefault && !undefinedPropositions.has(index)) {
        undefinedPropositions.set(index, explainUndefined(proposition.name, evaluator, state, value));
      }
      return false;
    };
  }
}

function testOfGoal({ goal }: GoalProposition, evaluator: Evaluator): StateTest {
  const solve = evaluator.compileClause(goal);
  const readsClock = isClockedGoal(goal);
  return (state, elapsed) => solve([readsClock ? withElapsed(evaluator, state, elapsed) : state], stopAtFirst);
}

/** Says why a proposition came to `value` in a state, and not to a truth value. */
function explainUndefined(name: string, evaluator: Evaluator, state: number, value: number): string {
  const show = (term: number): string => evaluator.printer.print(term, SHOWN_CHARACTERS);
  if (!isIllSorted(evaluator, state)) {
    return `in a reachable state, \`${name}\` is neither true nor false but \`${show(value)}\``;
  }
  const culprit = innermostIllSorted(evaluator, state);
  return `\`${name}\` cannot be evaluated in a reachable state, which contains the ill-sorted term \`${show(culprit)}\``;
}

/** Whether a term has only a kind, and no sort. */
function isIllSorted({ store }: Evaluator, term: number): boolean {
  return store.signature.sorts.all[store.sortOf(term)] === store.operatorOf(term)?.range;
}

function innermostIllSorted(evaluator: Evaluator, illSorted: number): number {
  let term = illSorted;
  for (;;) {
    const inner = evaluator.store.argumentsOf(term).find((argument) => isIllSorted(evaluator, argument));
    if (inner === undefined) return term;
    term = inner;
  }
}
