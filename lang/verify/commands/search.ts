// Runs `search`, `tsearch` and `utsearch`: a breadth-first search for the states that match a goal. It goes only as far
// as the solutions that are asked for, and stays at hand for `continue`, `show path` and `show search graph`.

import { type Fraction, meets } from '../../../checker/core/fraction.js';
import { Transitions } from '../../../checker/core/system.js';
import { BreadthFirstSearch, DONE } from '../../../checker/explicit/breadth-first.js';
import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { TermVariable } from '../../parse/flat/term.js';
import type { CompiledClause } from '../../rewrite/interpreter/clause.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import { CONTINUE } from '../../search/callbacks.js';
import { INITIAL_STATE, StateSpace } from '../../search/states/state-space.js';
import { withElapsed } from '../../search/time/clock.js';
import { goalClause, isClockedGoal } from '../checking/goals.js';
import { type InitialState, prepareInitialState } from '../checking/initial-state.js';
import type { SearchCommand } from '../script/command.js';
import { Answers } from './answers.js';
import type { PrintLine, Resumable } from './resumable.js';

interface Solution {
  readonly state: number;
  /** What is printed under its heading. */
  readonly lines: readonly string[];
}

export class Search implements Resumable {
  private readonly start: InitialState;
  private readonly space: StateSpace;
  private readonly search: BreadthFirstSearch;
  private readonly answers: Answers;
  private readonly solveGoal: CompiledClause;
  private readonly variables: readonly TermVariable[];
  private readonly goalReadsClock: boolean;
  /** The most steps from the initial state that the command itself allows. */
  private readonly stepBound: number;
  /** The solutions that have been found but not yet printed. */
  private readonly pending: Solution[] = [];
  /** The distinct matches of the goal in the state at hand, each as the values of the variables. */
  private readonly matches = new Map<string, readonly number[]>();
  private printed = 0;
  /** The last state whose arcs belong to the search graph. */
  private lastExpanded = -1;
  private hasReturnedToStart = false;

  constructor(
    private readonly command: SearchCommand,
    private readonly environment: Environment,
  ) {
    const { budget } = environment;
    this.start = prepareInitialState(command, environment, { loopsAtTimeBound: command.arrow === '=>!' });
    const { engine, term, rules, timing } = this.start;
    const { clause, variables } = goalClause(engine.theory.signature, command.goal);
    this.goalReadsClock = timing !== undefined && isClockedGoal(clause);
    if (this.goalReadsClock && !timing?.clocked) {
      throw new InputError('an untimed search has no elapsed time to match', command.location);
    }
    this.solveGoal = engine.compileClause(clause);
    this.variables = variables;
    this.answers = new Answers(engine);
    this.space = new StateSpace(engine, rules, term, timing);
    this.stepBound = Math.min(command.arrow === '=>1' ? 1 : Infinity, command.maxSteps ?? Infinity);
    this.search = new BreadthFirstSearch(this.space, budget, Math.min(this.stepBound, budget.maxDepth));
  }

  resume(count = Infinity, print: PrintLine): void {
    for (let found = 0; found < count; found++) {
      const solution = this.nextSolution();
      if (solution === undefined) return this.finish(print);
      this.printed++;
      print('');
      print(`Solution ${this.printed} (state ${solution.state})`);
      for (const line of solution.lines) print(line);
    }
  }

  showPath(state: number, labelsOnly: boolean, location: Location, print: PrintLine): void {
    if (state >= this.space.table.size || !this.search.hasReached(state)) {
      throw new InputError(`the last search has no state ${state}`, location);
    }
    const path = this.search.pathTo(state);
    if (!labelsOnly) print(this.describe(path.start));
    for (const { label, target } of path.moves) {
      const rule = this.space.rules.statementOf(label);
      if (labelsOnly) {
        print(rule.label ?? '(unlabeled rule)');
      } else {
        print(`===[ ${rule.text} ]===>`);
        print(this.describe(target));
      }
    }
  }

  showGraph(print: PrintLine): void {
    for (let state = 0; state < this.search.reached; state++) {
      if (state > 0) print('');
      print(this.describe(state));
      if (state > this.lastExpanded) continue;
      for (const line of this.describeArcs(state)) print(line);
    }
  }

  private describe(state: number): string {
    const term = withElapsed(this.start.engine, this.space.termOf(state), this.space.elapsedAt(state));
    return `state ${state}, ${this.answers.termWithSort(term)}`;
  }

  /** There is one arc for each successor, with all the rules that lead to it. */
  private describeArcs(state: number): string[] {
    const transitions = new Transitions();
    this.space.successors(state, transitions);
    const rulesByTarget = new Map<number, Set<string>>();
    for (let index = 0; index < transitions.count; index++) {
      const { target, label } = transitions.moveAt(index);
      const rules = rulesByTarget.get(target) ?? new Set<string>();
      rules.add(`(${this.space.rules.statementOf(label).text})`);
      rulesByTarget.set(target, rules);
    }
    return [...rulesByTarget].map(
      ([target, rules], index) => `arc ${index} ===> state ${target} ${[...rules].join(' ')}`,
    );
  }

  /** Searches on until there is a solution to print, or no state is left. */
  private nextSolution(): Solution | undefined {
    while (this.pending.length === 0) {
      const state = this.search.next();
      if (state === DONE) return undefined;
      if (this.command.arrow === '=>!') this.visitForFinalStates(state);
      else this.visit(state);
    }
    return this.pending.shift();
  }

  /** For `=>!`, a state is a candidate if it has no successor. So even one at the step bound must be expanded. */
  private visitForFinalStates(state: number): void {
    if (this.expand(state).count === 0) this.matchGoal(state);
  }

  private visit(state: number): void {
    const needsAStep = this.command.arrow !== '=>*';
    if (!needsAStep || this.search.depth > 0) this.matchGoal(state);
    if (this.search.depth === this.stepBound) return;
    const { count, targets } = this.expand(state);
    // The initial state is visited only once, before any step. It becomes a candidate when a step leads back to it.
    if (needsAStep && !this.hasReturnedToStart && targets.slice(0, count).includes(INITIAL_STATE)) {
      this.hasReturnedToStart = true;
      this.matchGoal(INITIAL_STATE);
    }
  }

  private expand(state: number): Transitions {
    const transitions = this.search.expand(state);
    if (this.search.depth < this.stepBound) this.lastExpanded = state;
    return transitions;
  }

  /** Adds a pending solution for each way in which the goal matches a state. */
  private matchGoal(state: number): void {
    const term = this.space.termOf(state);
    const elapsed = this.space.elapsedAt(state);
    if (this.isTooEarly(elapsed)) return;
    const subject = this.goalReadsClock ? withElapsed(this.start.engine, term, elapsed) : term;
    this.solveGoal([subject], this.keepMatch);
    if (this.matches.size === 0) return;

    for (const values of this.matches.values()) {
      const lines = [`states: ${this.stateCountAt(state)}`, ...this.answers.substitution(this.variables, values)];
      if (elapsed !== undefined) lines.push(`TIME_ELAPSED:Time --> ${elapsed}`);
      this.pending.push({ state, lines });
    }
    this.matches.clear();
  }

  /** This and `matches` are fields so that a state with no match, the usual case, makes no closure and no map. */
  private readonly keepMatch = (values: readonly number[]): boolean => {
    this.matches.set(values.join(), values);
    return CONTINUE;
  };

  /** A time fails `>= limit` if it meets `< limit`, and fails `> limit` if it meets `<= limit`. */
  private isTooEarly(elapsed: Fraction | undefined): boolean {
    const { earliest } = this.start;
    if (elapsed === undefined || earliest === undefined) return false;
    return meets(elapsed, { limit: earliest.limit, strict: !earliest.strict });
  }

  /**
   * The count of states to print with a solution. Maude tests a state as soon as it has made it, when it is the newest.
   */
  private stateCountAt(state: number): number {
    const { arrow } = this.command;
    const isFoundByExpanding = arrow === '=>!' || (state === INITIAL_STATE && arrow !== '=>*');
    return isFoundByExpanding ? this.search.reached : state + 1;
  }

  private finish(print: PrintLine): void {
    const { budget } = this.environment;
    // Reaching the command's own bound ends the search properly, but reaching the limit on depth does not.
    if (this.search.truncated && budget.maxDepth < this.stepBound) throw budget.depthLimit();
    print('');
    print(this.printed === 0 ? 'No solution.' : 'No more solutions.');
    print(`states: ${this.search.reached}`);
  }
}
