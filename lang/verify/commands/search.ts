import { meets } from '../../../checker/core/fraction.js';
import { statesOf, Transitions } from '../../../checker/core/system.js';
import { BreadthFirstSearch, DONE } from '../../../checker/explicit/breadth-first.js';
import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { TermVariable } from '../../parse/flat/term.js';
import type { CompiledClause } from '../../rewrite/interpreter/clause.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import { StateSpace } from '../../search/states/state-space.js';
import { withElapsed } from '../../search/time/clock.js';
import { goalClause, launch, type Launch } from '../checking/initial-state.js';
import { isClockedGoal } from '../checking/propositions.js';
import type { SearchCommand } from '../script/command.js';
import { Answers, type Resumable } from './answers.js';

type Print = (line: string) => void;

/** `search`, `tsearch` and `utsearch`. */
export class Search implements Resumable {
  private readonly start: Launch;
  private readonly space: StateSpace;
  private readonly search: BreadthFirstSearch;
  private readonly answers: Answers;
  private readonly solver: CompiledClause;
  private readonly variables: readonly TermVariable[];
  private readonly readsClock: boolean;
  private readonly stepBound: number;
  /** Solutions found but not yet printed, as the lines after their heading. */
  private readonly pending: { state: number; lines: string[] }[] = [];
  private readonly matches = new Map<string, readonly number[]>();
  private printed = 0;
  private lastExpanded = -1;
  private returnedToStart = false;

  constructor(
    private readonly command: SearchCommand,
    private readonly environment: Environment,
  ) {
    const { engine, rules, initial, timing } = (this.start = launch(command, environment, command.arrow === '=>!'));
    const { clause, variables } = goalClause(engine.theory.signature, command.goal);
    this.readsClock = timing !== undefined && isClockedGoal(clause);
    if (this.readsClock && !timing?.clocked)
      throw new InputError('an untimed search has no elapsed time to match', command.location);
    this.solver = engine.compileClause(clause);
    this.variables = variables;
    this.answers = new Answers(engine);
    this.space = new StateSpace(engine, rules, initial, timing);
    this.stepBound = Math.min(command.arrow === '=>1' ? 1 : Infinity, command.mostSteps ?? Infinity);
    this.search = new BreadthFirstSearch(
      this.space,
      environment.budget,
      Math.min(this.stepBound, environment.budget.maxDepth),
    );
  }

  resume(count = Infinity, print: Print): void {
    for (; count > 0; count--) {
      while (this.pending.length === 0 && this.visitNext());
      const solution = this.pending.shift();
      if (solution === undefined) return this.finish(print);
      ['', `Solution ${++this.printed} (state ${solution.state})`, ...solution.lines].forEach((line) => print(line));
    }
  }

  showPath(state: number, labelsOnly: boolean, location: Location, print: Print): void {
    if (state >= this.space.table.size || !this.search.hasReached(state))
      throw new InputError(`the last search has no state ${state}`, location);
    const path = this.search.pathTo(state);
    for (const [index, each] of statesOf(path).entries()) {
      const rule = index === 0 ? undefined : this.space.rules.statementOf(path.moves[index - 1].label);
      if (rule !== undefined) print(labelsOnly ? (rule.label ?? '(unlabeled rule)') : `===[ ${rule.text} ]===>`);
      if (!labelsOnly) print(this.describe(each));
    }
  }

  showGraph(print: Print): void {
    const transitions = new Transitions();
    for (let state = 0; state < this.search.reached; state++) {
      if (state > 0) print('');
      print(this.describe(state));
      if (state > this.lastExpanded) continue;
      this.space.successors(state, transitions);
      const arcs = new Map<number, Set<string>>();
      for (let i = 0; i < transitions.count; i++) {
        const { target, label } = transitions.moveAt(i);
        arcs.set(target, (arcs.get(target) ?? new Set<string>()).add(`(${this.space.rules.statementOf(label).text})`));
      }
      [...arcs].forEach(([target, rules], index) => print(`arc ${index} ===> state ${target} ${[...rules].join(' ')}`));
    }
  }

  private describe(state: number): string {
    const [term, elapsed] = [this.space.termOf(state), this.space.elapsedAt(state)];
    return `state ${state}, ${this.answers.sorted(elapsed === undefined ? term : withElapsed(this.start.engine, term, elapsed))}`;
  }

  private visitNext(): boolean {
    const { search } = this;
    const { arrow } = this.command;
    const state = search.next();
    if (state === DONE) return false;
    if (arrow === '=>*' || (arrow !== '=>!' && search.depth > 0)) this.match(state);
    if (search.depth === this.stepBound && arrow !== '=>!') return true;
    const { count, targets } = search.expand(state);
    if (search.depth < this.stepBound) this.lastExpanded = state;
    if (arrow === '=>!' && count === 0) this.match(state);
    if ((arrow === '=>+' || arrow === '=>1') && !this.returnedToStart && targets.slice(0, count).includes(0)) {
      this.returnedToStart = true;
      this.match(0);
    }
    return true;
  }

  private readonly keep = (values: readonly number[]): boolean => !this.matches.set(values.join(), values);

  private match(state: number): void {
    const { engine, earliest } = this.start;
    const term = this.space.termOf(state);
    const elapsed = this.space.elapsedAt(state);
    if (elapsed && earliest && meets(elapsed, { limit: earliest.limit, strict: !earliest.strict })) return;
    this.solver([this.readsClock && elapsed ? withElapsed(engine, term, elapsed) : term], this.keep);
    if (this.matches.size === 0) return;
    const states = this.command.arrow === '=>!' || state === 0 ? this.search.reached : state + 1;
    for (const values of this.matches.values()) {
      const lines = [
        `states: ${this.search.depth === 0 && this.command.arrow === '=>*' ? 1 : states}`,
        ...this.answers.substitution(this.variables, values),
      ];
      this.pending.push({
        state,
        lines: elapsed === undefined ? lines : [...lines, `TIME_ELAPSED:Time --> ${elapsed}`],
      });
    }
    this.matches.clear();
  }

  private finish(print: Print): void {
    const { budget } = this.environment;
    if (this.search.truncated && budget.maxDepth < this.stepBound) throw budget.depthLimit();
    ['', this.printed === 0 ? 'No solution.' : 'No more solutions.', `states: ${this.search.reached}`].forEach((line) =>
      print(line),
    );
  }
}
