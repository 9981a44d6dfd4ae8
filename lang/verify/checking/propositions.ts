import type { Formula, Formulas } from '../../../checker/ltl/formula.js';
import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { RewriteClause } from '../../rewrite/interpreter/clause.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { partsOf } from '../../rewrite/matching/pattern.js';
import type { StateTest } from '../../search/states/state-space.js';
import { timeValue, withElapsed } from '../../search/time/clock.js';

/** A term of sort Prop in the engine's store, or a search pattern with its condition. */
export type Proposition = { readonly name: string } & ({ readonly term: number } | { readonly goal: RewriteClause });

const SHOWN_CHARACTERS = 300;

/** The propositions of some formulas, numbered. */
export class Propositions {
  readonly all: Proposition[] = [];
  /** By proposition: what it came to in a state where that was neither true nor false. */
  readonly doubts = new Map<number, string>();

  constructor(
    private readonly engine: Evaluator,
    readonly formulas: Formulas,
  ) {}

  literal(proposition: Proposition): Formula {
    const known = this.all.findIndex(
      (each) => 'term' in each && 'term' in proposition && each.term === proposition.term,
    );
    this.engine.store.pin();
    return this.formulas.literal(known === -1 ? this.all.push(proposition) - 1 : known);
  }

  /** Reads a reduced term of sort Formula. */
  formulaOf(term: number, location?: Location): Formula {
    const { formulas, engine } = this;
    const { store } = engine;
    const args = store.isLiteral(term) ? [] : store.argumentsOf(term);
    const operand = (index: number): Formula => this.formulaOf(args.at(index) as number, location);
    const builtin = store.operatorOf(term)?.builtin ?? '';
    const [, type, bound] = /^(until|release)(?:-(within|before))?$/.exec(builtin) ?? [];
    if (type === 'until' || type === 'release') {
      const deadline =
        bound === undefined
          ? undefined
          : { limit: timeValue(engine, args[1], 'a deadline', location), strict: bound === 'before' };
      return formulas.temporal({ type, left: operand(0), right: operand(-1), deadline });
    }
    if (builtin === 'formula-true' || builtin === 'formula-false')
      return builtin === 'formula-true' ? formulas.true : formulas.false;
    if (builtin === 'formula-not') return formulas.not(operand(0));
    if (builtin === 'formula-and') return formulas.and(operand(0), operand(1));
    if (builtin === 'formula-or') return formulas.or(operand(0), operand(1));
    if (builtin === 'next') return formulas.next(operand(0));
    const { sorts } = store.signature;
    const name = engine.printer.print(term, SHOWN_CHARACTERS);
    const propositionSort = (store.signature.builtin('satisfies') as Operator).ranks[0].domain[1];
    if (!sorts.leq(sorts.all[store.sortOf(term)], propositionSort)) {
      throw new InputError(
        `\`${name}\` is neither a proposition nor a temporal formula`,
        location,
        'Is an equation for it missing, or an argument of the wrong sort?',
      );
    }
    return this.literal({ name, term });
  }

  /** Whether an equation for `|=` looks at the elapsed time. */
  get readClock(): boolean {
    const { theory } = this.engine;
    const satisfies = theory.signature.builtin('satisfies');
    const equations = satisfies === undefined ? [] : theory.equationsOf(satisfies);
    return equations.some(({ patterns }) =>
      patterns.flatMap(partsOf).some((part) => part.type === 'application' && part.operator.builtin === 'in-time'),
    );
  }

  /** The test of a proposition by an evaluator, which may be another than the engine. */
  testOf(index: number, evaluator: Evaluator): StateTest {
    const proposition = this.all[index];
    if ('goal' in proposition) {
      const solver = evaluator.compileClause(proposition.goal);
      const clocked = isClockedGoal(proposition.goal);
      return (term, elapsed) => solver([clocked && elapsed ? withElapsed(evaluator, term, elapsed) : term], () => true);
    }
    const { store, builtins } = evaluator;
    const satisfies = store.signature.builtin('satisfies') as Operator;
    const propositionTerm = store.copyFrom(this.engine.store, proposition.term);
    store.pin();
    const { readClock } = this;
    return (term, elapsed) => {
      let value = evaluator.apply(satisfies, [term, propositionTerm]);
      if (readClock && elapsed !== undefined && value !== builtins.true) {
        const clockedValue = evaluator.apply(satisfies, [withElapsed(evaluator, term, elapsed), propositionTerm]);
        if (store.operatorIdOf(clockedValue) !== satisfies.id) value = clockedValue;
      }
      if (value === builtins.true || value === builtins.false) return value === builtins.true;
      // Where no equation applies, the proposition is false: that is how they are usually defined.
      const isPlainlyFalse =
        store.operatorIdOf(value) === satisfies.id && store.sortOf(term) !== satisfies.domain[0].id;
      if (!isPlainlyFalse && !this.doubts.has(index))
        this.doubts.set(index, doubtAbout(proposition, evaluator, term, value));
      return false;
    };
  }
}

export function isClockedGoal({ patterns: [pattern] }: RewriteClause): boolean {
  return pattern.type === 'application' && pattern.operator.builtin === 'in-time';
}

function doubtAbout({ name }: Proposition, { store, printer }: Evaluator, state: number, value: number): string {
  const isIllSorted = (term: number): boolean =>
    store.signature.sorts.all[store.sortOf(term)] === store.operatorOf(term)?.range;
  if (!isIllSorted(state))
    return `in a reachable state, \`${name}\` is neither true nor false but \`${printer.print(value, SHOWN_CHARACTERS)}\``;
  let culprit = state;
  for (let inner; (inner = store.argumentsOf(culprit).find(isIllSorted)) !== undefined;) culprit = inner;
  return `\`${name}\` cannot be evaluated in a reachable state, which contains the ill-sorted term \`${printer.print(culprit, SHOWN_CHARACTERS)}\``;
}
