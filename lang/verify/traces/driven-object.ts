// A run that is not searched for: one object, to which a function is applied with input after input.

import { type Step, type Update, updatesBetween } from '../../../checker/core/trace.js';
import { sourceText } from '../../../io/text.js';
import type { Operator } from '../../parse/signature/operator.js';
import { tokenize } from '../../parse/syntax/lexer.js';
import { Engine } from '../../rewrite/compiler/engine.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import type { Context } from '../script/context.js';
import { changesBetween, type Part, partsOfComponent } from './changes.js';
import { StateVariables } from './variables.js';

export class DrivenObject {
  private readonly engine: Engine;
  private readonly variables: StateVariables;
  private term: number;
  private described: { parts: readonly Part[]; values: readonly Update[] } = { parts: [], values: [] };

  constructor(
    private readonly context: Context,
    initial: string,
    environment: Environment,
  ) {
    this.engine = new Engine(context.theory, environment);
    this.variables = new StateVariables(this.engine);
    this.term = this.read(initial);
  }

  /** Makes it `name(object, input)`. */
  apply(name: string, input: string): void {
    const term = this.call(name, this.read(input));
    if (this.engine.store.operatorOf(term)?.builtin !== 'object')
      throw new Error(`\`${name}\` does not cover ${input}`);
    this.term = term;
  }

  /** `name(object)`, as it prints. */
  ask(name: string): string {
    return this.engine.printer.print(this.call(name));
  }

  /** The object as it is now, and how it differs from when this was last called. */
  describe(): Pick<Step, 'state' | 'changes' | 'updates'> {
    const { engine, described: before } = this;
    const parts = partsOfComponent(engine, this.term);
    const values = this.variables.of(parts);
    this.described = { parts, values };
    return {
      state: engine.printer.print(this.term),
      changes: changesBetween(engine, before.parts, parts),
      updates: updatesBetween(before.values, values),
    };
  }

  private call(name: string, ...others: number[]): number {
    const { engine } = this;
    const operator = engine.store.signature.operators.find((each) => each.name === name) as Operator;
    return engine.apply(operator, [this.term, ...others]);
  }

  private read(text: string): number {
    const source = sourceText('input', text);
    return this.engine.reduce(this.context.parser.term(tokenize(source), { source, offset: 0 }));
  }
}
