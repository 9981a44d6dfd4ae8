// Maude's answer lines.

import type { TermVariable } from '../../parse/flat/term.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { Printer } from '../../rewrite/terms/printer.js';

/** A command that `continue` can resume. `count` is its bound this time. */
export interface Resumable {
  resume(count: number | undefined, print: (line: string) => void): void;
}

export class Answers {
  private readonly printer: Printer;

  constructor(private readonly evaluator: Evaluator) {
    this.printer = new Printer(evaluator.store, 'maude', evaluator.environment.decimalNumbers);
  }

  term(term: number): string {
    return this.printer.print(term);
  }

  /** `Sort: term`. */
  sorted(term: number): string {
    return `${this.printer.sortOf(term)}: ${this.printer.print(term)}`;
  }

  result(term: number): string {
    return `result ${this.sorted(term)}`;
  }

  substitution(variables: readonly TermVariable[], values: readonly number[]): string[] {
    const declared = this.evaluator.theory.module.variables;
    const lines = variables.map(
      ({ name, sort }, i) => `${declared.get(name) === sort ? name : `${name}:${sort}`} --> ${this.term(values[i])}`,
    );
    return lines.length > 0 ? lines : ['empty substitution'];
  }
}
