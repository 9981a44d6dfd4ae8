// Runs `match` and `xmatch`, which list the ways in which a pattern matches a term. As in Maude, the term is not
// reduced first. For `xmatch`, extension variables take the part of a list or multiset that the pattern leaves.

import { required } from '../../../io/required.js';
import type { Operator } from '../../parse/signature/operator.js';
import { extendClause, type OpenClause, type RewriteClause } from '../../rewrite/interpreter/clause.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import { Interpreter } from '../../rewrite/interpreter/interpreter.js';
import { patternVariables } from '../../rewrite/matching/pattern.js';
import { NO_TERM } from '../../rewrite/terms/node.js';
import { CONTINUE, STOP } from '../../search/callbacks.js';
import { goalClause } from '../checking/goals.js';
import type { MatchCommand } from '../script/command.js';
import { Answers } from './answers.js';
import type { PrintLine, Resumable } from './resumable.js';

export class Matching implements Resumable {
  private printed = 0;

  constructor(
    private readonly command: MatchCommand,
    private readonly environment: Environment,
  ) {}

  /** Matching cannot be paused, so it starts again, and passes over the matchers that have been printed already. */
  resume(count = Infinity, print: PrintLine): void {
    const { context, goal, initial, withExtension } = this.command;
    const interpreter = new Interpreter(context.theory, this.environment);
    const { store } = interpreter;
    const subject = store.copyFrom(store, store.fromTree(initial.term));
    const { clause, variables } = goalClause(context.signature, goal);
    const solve = interpreter.compileClause(this.withExtensions(clause, store.operatorOf(subject)));
    const answers = new Answers(interpreter);
    const seen = new Set<string>();
    const wanted = this.printed + count;

    solve([subject], (values) => {
      seen.add(values.join());
      const isNew = seen.size > this.printed;
      if (!isNew) return CONTINUE;
      this.printed++;
      print('');
      print(`Matcher ${this.printed}`);
      if (withExtension) {
        const portion = matchedPortion(interpreter, subject, values.slice(variables.length));
        print(`Matched portion = ${portion === undefined ? '(whole)' : answers.term(portion)}`);
      }
      for (const line of answers.substitution(variables, values)) print(line);
      return this.printed >= wanted ? STOP : CONTINUE;
    });
    if (this.printed === 0) print('No match.');
  }

  /** The clause to solve. Its results are the values of the goal's variables, and then those of any extensions. */
  private withExtensions(goal: OpenClause, top: Operator | undefined): RewriteClause {
    const { withExtension, context } = this.command;
    // A clause is extended as a rule is, so it is given a right side for the purpose.
    const clause =
      withExtension && top !== undefined
        ? extendClause({ ...goal, results: goal.patterns }, top, context.theory.shapes)
        : goal;
    const extensions = patternVariables(clause.patterns[0]).filter(({ extension }) => extension);
    return { ...clause, results: [...goal.results, ...extensions] };
  }
}

/**
 * The subject without what the extensions took, or undefined if they took nothing. A multiset has one extension, for
 * its rest, and a list has two, for its ends.
 */
function matchedPortion({ store }: Interpreter, subject: number, extensions: readonly number[]): number | undefined {
  if (extensions.every((extension) => extension === NO_TERM)) return undefined;
  const operator = required(store.operatorOf(subject), 'the operator of a term that was matched with extension');
  const elements = store.elementsOf(operator, subject);
  if (operator.comm) {
    for (const element of store.elementsOf(operator, extensions[0])) elements.splice(elements.indexOf(element), 1);
    return store.make(operator, elements);
  }
  const [front, back] = extensions.map((extension) => store.elementsOf(operator, extension));
  return store.make(operator, elements.slice(front.length, elements.length - back.length));
}
