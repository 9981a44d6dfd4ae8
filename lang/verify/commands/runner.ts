// Runs the commands of a file one after another, and prints their answers in Maude's words.

import { LimitReached } from '../../../checker/core/budget.js';
import type { Result } from '../../../checker/core/result.js';
import { InputError } from '../../../io/diagnostic.js';
import { abridge } from '../../../io/text.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import { Interpreter } from '../../rewrite/interpreter/interpreter.js';
import { asLimit } from '../../rewrite/interpreter/tasks.js';
import { prepareInitialState } from '../checking/initial-state.js';
import { answerTerm, decideAsMaude, type DecisionObserver, modelCheckOperator } from '../checking/model-check.js';
import { Model } from '../checking/model.js';
import { propertyOf } from '../checking/properties.js';
import { resultOfCheck, unknownResult } from '../checking/results.js';
import { type Command, type Question, questionAskedBy, type Start } from '../script/command.js';
import { Answers } from './answers.js';
import { runFind } from './find.js';
import { Matching } from './match.js';
import type { PrintLine, Resumable } from './resumable.js';
import { Rewriting } from './rewrite.js';
import { Search } from './search.js';

const SEPARATOR = '='.repeat(42);
/** How much of a command is printed before its answer. */
const ECHOED_CHARACTERS = 1000;

export class CommandRunner {
  /** One for each model check, and one for each command that was cut short. */
  readonly results: Result[] = [];
  /** The last search, rewrite or match, as long as `continue` and `show` may refer to it. */
  private resumable: Resumable | undefined;

  constructor(
    private readonly environment: Environment,
    private readonly print: PrintLine,
  ) {}

  /** A limit ends only this command. An error in the input is thrown. */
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

  /** Records that a command was cut short, in words that cannot be taken for those of a finished search. */
  abandon(command: Command, reason: string): void {
    const { budget } = this.environment;
    this.resumable = undefined;
    this.results.push(unknownResult(nameOf(command), reason, budget));
    const progress = budget.states > 0 ? ` (after ${budget.states} states, at depth ${budget.depth})` : '';
    this.print(`Unknown: ${reason}${progress}`);
  }

  private dispatch(command: Command): void {
    const { print } = this;
    switch (command.type) {
      case 'continue':
        return this.lastResumable(command).resume(command.count, print);
      case 'show path':
        return this.lastSearch(command).showPath(command.state, command.labelsOnly, command.location, print);
      case 'show search graph':
        return this.lastSearch(command).showGraph(print);
      case 'parse':
        return print(answerParse(command, this.environmentFor(command)));
      case 'reduce':
        return print(answerReduce(command, this.begin(command)));
      case 'verify':
        return print(answerQuestion(command.question, this.begin(command), this.observerFor(command)));
      case 'find':
        return print(runFind(command, this.begin(command)));
      case 'search':
        return this.start(new Search(command, this.begin(command)), command.maxSolutions);
      case 'match':
        return this.start(new Matching(command, this.begin(command)), command.maxSolutions);
      case 'rewrite':
        return this.start(new Rewriting(command, this.begin(command)), command.maxSteps);
    }
  }

  /** Begins a new computation: forgets the last one and echoes the command. Returns the environment to run it in. */
  private begin(command: Command): Environment {
    this.resumable = undefined;
    this.print(SEPARATOR);
    this.print(abridge(command.text, ECHOED_CHARACTERS));
    return this.environmentFor(command);
  }

  private start(resumable: Resumable, count: number | undefined): void {
    this.resumable = resumable;
    resumable.resume(count, this.print);
  }

  private lastResumable({ location }: Command): Resumable {
    if (this.resumable !== undefined) return this.resumable;
    throw new InputError('there is no search, rewrite or match to continue', location);
  }

  private lastSearch({ location }: Command): Search {
    if (this.resumable instanceof Search) return this.resumable;
    throw new InputError('there is no search to show', location);
  }

  private environmentFor(command: Command): Environment {
    return {
      ...this.environment,
      decimalNumbers: command.decimalNumbers,
      extensions: { 'model-check': modelCheckOperator(this.observerFor(command)) },
    };
  }

  /** Records a result for each property that is decided while a command runs. */
  private observerFor(command: Command): DecisionObserver {
    return (model, property, decision, replay) => {
      const checked = { name: nameOf(command), start: questionAskedBy(command), model, property, decision, replay };
      this.results.push(resultOfCheck(checked, { undefinedIsUnknown: false }));
    };
  }
}

/** The name of a command's result: its formula if it has one, and otherwise its text. */
function nameOf(command: Command): string {
  return questionAskedBy(command)?.name ?? abridge(command.text);
}

function answerParse({ context, initial }: Start, environment: Environment): string {
  const interpreter = new Interpreter(context.theory, environment);
  return new Answers(interpreter).termWithSort(interpreter.store.fromTree(initial.term));
}

function answerReduce(start: Start, environment: Environment): string {
  const { engine, term } = prepareInitialState(start, environment);
  return new Answers(engine).result(term);
}

function answerQuestion(question: Question, environment: Environment, observe: DecisionObserver): string {
  const model = new Model(prepareInitialState(question, environment, { loopsAtTimeBound: true }));
  const decision = decideAsMaude(model, propertyOf(question, model), observe);
  // `check` on patterns needs no model checker in the module, which then has no operator to write a counterexample
  // with.
  const canWriteCounterexample = model.engine.theory.signature.builtin('counterexample') !== undefined;
  if (decision.path !== undefined && !canWriteCounterexample) return 'result Bool: false';
  return new Answers(model.engine).result(answerTerm(model, decision));
}
