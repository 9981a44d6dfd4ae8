// A run that is given instead of searched for: one object, to which the functions of a specification are applied with
// one input after another. The replay of an ETCS log drives the on-board unit in this way.

import type { Step } from '../../../checker/core/trace.js';
import { required } from '../../../io/required.js';
import { sourceText } from '../../../io/text.js';
import { tokenize } from '../../parse/syntax/lexer.js';
import { Engine } from '../../rewrite/compiler/engine.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import type { Context } from '../script/context.js';
import { ChangeTracker } from './changes.js';
import { partsOfComponent } from './parts.js';

export class DrivenObject {
  private readonly engine: Engine;
  private readonly changes: ChangeTracker;
  private object: number;

  /** `initial` is the text of a term that reduces to the object. */
  constructor(
    private readonly context: Context,
    initial: string,
    environment: Environment,
  ) {
    this.engine = new Engine(context.theory, environment);
    this.changes = new ChangeTracker(this.engine);
    this.object = this.reduceText(initial);
  }

  /** Replaces the object by `name(object, input)`. */
  apply(name: string, input: string): void {
    const result = this.call(name, this.reduceText(input));
    if (this.engine.store.operatorOf(result)?.builtin !== 'object') {
      throw new Error(`\`${name}\` does not cover ${input}`);
    }
    this.object = result;
  }

  /** The value of `name(object)`, as it prints. */
  ask(name: string): string {
    return this.engine.printer.print(this.call(name));
  }

  /** The object as it is now, and how it differs from when this was last called. */
  describe(): Pick<Step, 'state' | 'changes' | 'updates'> {
    const { engine, object } = this;
    const { changes, updates } = this.changes.advanceTo(partsOfComponent(engine, object));
    return { state: engine.printer.print(object), changes, updates };
  }

  private call(name: string, ...otherArguments: number[]): number {
    const { engine } = this;
    const operator = engine.store.signature.operators.find((each) => each.name === name);
    return engine.apply(required(operator, `the operator \`${name}\``), [this.object, ...otherArguments]);
  }

  private reduceText(text: string): number {
    const source = sourceText('input', text);
    const term = this.context.parser.term(tokenize(source), { source, offset: 0 });
    return this.engine.reduce(term);
  }
}
