import { LimitReached } from '../../../checker/core/budget.js';
import type { Result } from '../../../checker/core/result.js';
import { InputError } from '../../../io/diagnostic.js';
import { abridge } from '../../../io/text.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import { Interpreter } from '../../rewrite/interpreter/interpreter.js';
import { asLimit } from '../../rewrite/interpreter/tasks.js';
import { propertyOf } from '../checking/claims.js';
import { answerTerm, decideOne, modelCheckOperator, type Observer } from '../checking/model-check.js';
import { Model } from '../checking/model.js';
import { resultOf, unknownResult } from '../checking/results.js';
import { Answers, type Resumable } from './answers.js';
import type { Command } from '../script/command.js';
import { find } from './find.js';
import { launch } from '../checking/initial-state.js';
import { Matching } from './match.js';
import { Rewriting } from './rewrite.js';
import { Search } from './search.js';

const SEPARATOR = '='.repeat(42);

/** Runs commands one after another, and gives their answers in Maude's words. */
export class CommandRunner {
  /** One for each model check, and one for each command that was cut short. */
  readonly results: Result[] = [];
  private resumable: Resumable | undefined;

  constructor(
    private readonly environment: Environment,
    private readonly print: (line: string) => void,
  ) {}

  run(command: Command): void {
    this.environment.budget.beginSearch();
    try {
      this.dispatch(command);
    } catch (thrown) {
      const error = asLimit(thrown);
      this.resumable = undefined;
      if (!(error instanceof LimitReached)) throw error;
      this.abandon(command, error.message);
    }
  }

  /** Records that a command was cut short. Its words are not those of a finished search. */
  abandon(command: Command, reason: string): void {
    const { budget } = this.environment;
    this.resumable = undefined;
    this.results.push(unknownResult(nameOf(command), reason, budget));
    this.print(
      `Unknown: ${reason}${budget.states > 0 ? ` (after ${budget.states} states, at depth ${budget.depth})` : ''}`,
    );
  }

  private dispatch(command: Command): void {
    const { print } = this;
    if (command.type === 'continue') {
      if (this.resumable === undefined)
        throw new InputError('there is no search, rewrite or match to continue', command.location);
      return this.resumable.resume(command.count, print);
    }
    if (command.type === 'show path' || command.type === 'show search graph') {
      if (!(this.resumable instanceof Search)) throw new InputError('there is no search to show', command.location);
      return command.type === 'show path'
        ? this.resumable.showPath(command.state, command.labelsOnly, command.location, print)
        : this.resumable.showGraph(print);
    }
    const observe: Observer = (model, property, decision, replay) =>
      void this.results.push(
        resultOf({
          name: nameOf(command),
          start: 'question' in command ? command.question : undefined,
          model,
          property,
          decision,
          replay,
          doubtsCount: false,
        }),
      );
    const environment = {
      ...this.environment,
      decimalNumbers: command.decimalNumbers,
      extensions: { 'model-check': modelCheckOperator(observe) },
    };
    if (command.type === 'parse') {
      const interpreter = new Interpreter(command.context.theory, environment);
      return print(new Answers(interpreter).sorted(interpreter.store.fromTree(command.initial.term)));
    }
    this.resumable = undefined;
    print(SEPARATOR);
    print(abridge(command.text, 1000));
    switch (command.type) {
      case 'reduce': {
        const { engine, initial } = launch(command, environment);
        return print(new Answers(engine).result(initial));
      }
      case 'verify': {
        const { engine, rules, initial, timing } = launch(command.question, environment, true);
        const model = new Model(engine, rules, initial, timing);
        const decision = decideOne(model, propertyOf(command.question, model), observe);
        const hasTerms = engine.theory.signature.builtin('counterexample') !== undefined;
        return print(
          hasTerms || decision.path === undefined
            ? new Answers(engine).result(answerTerm(model, decision))
            : 'result Bool: false',
        );
      }
      case 'find':
        return print(find(command, environment));
      case 'search':
        return (this.resumable = new Search(command, environment)).resume(command.mostSolutions, print);
      case 'match':
        return (this.resumable = new Matching(command, environment)).resume(command.mostSolutions, print);
      case 'rewrite':
        return (this.resumable = new Rewriting(command, environment)).resume(command.mostSteps, print);
    }
  }
}

function nameOf(command: Command): string {
  return ('question' in command ? command.question?.name : undefined) ?? abridge(command.text);
}
