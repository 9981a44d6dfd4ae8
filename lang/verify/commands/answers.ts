// Words the lines of an answer exactly as Maude does, so that the two outputs can be compared.

import type { TermVariable } from '../../parse/flat/term.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { Printer } from '../../rewrite/terms/printer.js';

export class Answers {
  private readonly printer: Printer;

  constructor(private readonly evaluator: Evaluator) {
    this.printer = new Printer(evaluator.store, 'maude', evaluator.environment.decimalNumbers);
  }

  term(term: number): string {
    return this.printer.print(term);
  }

  /** `Sort: term`. */
  termWithSort(term: number): string {
    return `${this.printer.sortOf(term)}: ${this.printer.print(term)}`;
  }

  result(term: number): string {
    return `result ${this.termWithSort(term)}`;
  }

  /** A line `X --> value` for each variable. A variable that the module does not declare is shown with its sort. */
  substitution(variables: readonly TermVariable[], values: readonly number[]): string[] {
    if (variables.length === 0) return ['empty substitution'];
    const declared = this.evaluator.theory.module.variables;
    return variables.map(({ name, sort }, index) => {
      const variable = declared.get(name) === sort ? name : `${name}:${sort}`;
      return `${variable} --> ${this.term(values[index])}`;
    });
  }
}
