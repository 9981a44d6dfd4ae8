import type { Operator } from '../../parse/signature/operator.js';
import { extendClause } from '../../rewrite/interpreter/clause.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import { Interpreter } from '../../rewrite/interpreter/interpreter.js';
import { patternVariables } from '../../rewrite/matching/pattern.js';
import { NO_TERM } from '../../rewrite/terms/node.js';
import { Answers, type Resumable } from './answers.js';
import type { MatchCommand } from '../script/command.js';
import { goalClause } from '../checking/initial-state.js';

/** `match` and `xmatch`. As in Maude, the subject is not reduced first. */
export class Matching implements Resumable {
  private printed = 0;

  constructor(
    private readonly command: MatchCommand,
    private readonly environment: Environment,
  ) {}

  resume(count = Infinity, print: (line: string) => void): void {
    const { context, goal, initial, withExtension } = this.command;
    const interpreter = new Interpreter(context.theory, this.environment);
    const { store } = interpreter;
    const subject = store.copyFrom(store, store.fromTree(initial.term));
    const operator = store.operatorOf(subject);
    const { clause: draft, variables } = goalClause(context.signature, goal);
    const clause =
      withExtension && operator !== undefined
        ? extendClause({ ...draft, results: draft.patterns }, operator, context.theory.shapes)
        : draft;
    const extensions = patternVariables(clause.patterns[0]).filter(({ extension }) => extension);
    const answers = new Answers(interpreter);
    const seen = new Set<string>();
    const wanted = this.printed + count;
    const enough = interpreter.compileClause({ ...clause, results: [...draft.results, ...extensions] })(
      [subject],
      (values) => {
        if (seen.has(values.join()) || seen.add(values.join()).size <= this.printed) return false;
        print('');
        print(`Matcher ${++this.printed}`);
        if (withExtension) {
          const isWhole = values.slice(variables.length).every((value) => value === NO_TERM);
          print(
            `Matched portion = ${isWhole ? '(whole)' : answers.term(portionOf(interpreter, operator as Operator, subject, values.slice(variables.length)))}`,
          );
        }
        answers.substitution(variables, values).forEach((line) => print(line));
        return this.printed >= wanted;
      },
    );
    if (!enough && this.printed === 0) print('No match.');
  }
}

/** The subject less what the extensions took: one rest of a multiset, or the two ends of a list. */
function portionOf({ store }: Interpreter, operator: Operator, subject: number, extensions: readonly number[]): number {
  const elements = store.elementsOf(operator, subject);
  const [first, second = []] = extensions.map((extension) => store.elementsOf(operator, extension));
  if (!operator.comm) return store.make(operator, elements.slice(first.length, elements.length - second.length));
  for (const element of first) elements.splice(elements.indexOf(element), 1);
  return store.make(operator, elements);
}
