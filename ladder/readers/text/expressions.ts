// Reads the Boolean expressions of rungs and conditions, by recursive descent. From loosest to tightest the operators
// are `<->`, `->`, `|`, `&` and `!`. The two arrows group to the right.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { all, any, constant, CONSTANT_NAME, contact, negation, or, same } from '../../model/expression.js';
import type { Expression, Variable } from '../../model/program.js';
import type { Scanner } from './scanner.js';

const MAX_NESTING = 200;

/** What names mean. A program's text makes new variables as it goes, but a condition may only use those that exist. */
export interface Vocabulary {
  find(name: string): Variable | undefined;
  /** Makes a variable for a name that `find` does not know, or else throws. */
  unknown(name: string, location: Location): Variable;
  /** Reads the arguments of a block such as `TON`, and gives its output. Undefined if there is no such block. */
  call?(name: string): Expression | undefined;
}

export class ExpressionReader {
  private depth = 0;
  /** How many uses of `prev` are open around what is being read. */
  private age = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly vocabulary: Vocabulary,
  ) {}

  readExpression(): Expression {
    const left = this.readImplication();
    if (!this.scanner.takeOperator('<->')) return left;
    const right = this.nested(() => this.readExpression());
    return same(left, right);
  }

  private readImplication(): Expression {
    const premise = this.readDisjunction();
    if (!this.scanner.takeOperator('->')) return premise;
    const conclusion = this.nested(() => this.readImplication());
    return or(negation(premise), conclusion);
  }

  private readDisjunction(): Expression {
    const operands = [this.readConjunction()];
    while (this.scanner.takeOperator('||', '|')) operands.push(this.readConjunction());
    return operands.length === 1 ? operands[0] : any(operands);
  }

  private readConjunction(): Expression {
    const operands = [this.readNegation()];
    while (this.scanner.takeOperator('&&', '&')) operands.push(this.readNegation());
    return operands.length === 1 ? operands[0] : all(operands);
  }

  private readNegation(): Expression {
    const { scanner } = this;
    if (scanner.take('!') || scanner.take('~')) return negation(this.nested(() => this.readNegation()));
    return scanner.isAt('(') ? this.bracketed(() => this.readExpression()) : this.readAtom();
  }

  /** Reads a name, a constant or a call. A variable that is called `true` or `1` hides that constant. */
  readAtom(): Expression {
    const { scanner, vocabulary } = this;
    const { location } = scanner;
    const isQuoted = scanner.isAt('"');
    const name = scanner.takeName('a name, `!` or `(`');
    if (scanner.isAt('(')) return this.bracketed(() => this.readArguments(name, location));
    const variable = vocabulary.find(name);
    if (variable === undefined && !isQuoted && CONSTANT_NAME.test(name)) return constant(/^(true|1)$/i.test(name));
    return contact(variable ?? vocabulary.unknown(name, location), this.age);
  }

  /** Reads the arguments of `prev` or of a block, and gives the value of the call. No block may be inside `prev`. */
  private readArguments(name: string, location: Location): Expression {
    if (name === 'prev') {
      this.age++;
      const earlier = this.readExpression();
      this.age--;
      return earlier;
    }
    const value = this.age === 0 ? this.vocabulary.call?.(name) : undefined;
    if (value === undefined) {
      throw new InputError(`\`${name}\` cannot be called here`, location, 'Is an operator missing before the bracket?');
    }
    return value;
  }

  /** Reads one level deeper. The depth is limited, so that no input can overflow the stack. */
  nested<Value>(read: () => Value): Value {
    this.depth++;
    if (this.depth > MAX_NESTING) {
      throw new InputError(`this is nested more than ${MAX_NESTING} deep`, this.scanner.location);
    }
    const value = read();
    this.depth--;
    return value;
  }

  /** Reads something in round brackets. The scanner must be at the opening one. */
  bracketed<Value>(read: () => Value): Value {
    const { scanner } = this;
    const opening = scanner.location;
    scanner.openBrackets++;
    scanner.take('(');
    const value = this.nested(read);
    scanner.openBrackets--;
    if (scanner.take(')')) return value;
    if (scanner.isDone || scanner.isOnNewLine) throw new InputError('this bracket is not closed', opening);
    throw scanner.expected('an operator or `)`');
  }
}
