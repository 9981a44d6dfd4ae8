import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { all, any, contact, not, OFF, ON, or, same } from '../../model/expression.js';
import type { Expression, Variable } from '../../model/program.js';
import type { Scanner } from './scanner.js';

const DEEPEST = 200;

export interface Vocabulary {
  find(name: string): Variable | undefined;
  /** For a name that `find` does not know. */
  unknown(name: string, location: Location): Variable;
  /** Reads the arguments of something other than `prev`. Undefined if there is no such thing. */
  call?(name: string): Expression | undefined;
}

/** From loosest to tightest: `<->`, `->`, `|`, `&`, `!`. */
export class ExpressionReader {
  private depth = 0;
  private age = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly vocabulary: Vocabulary,
  ) {}

  expression(): Expression {
    const left = this.implication();
    return this.scanner.takeOperator('<->')
      ? same(
          left,
          this.nested(() => this.expression()),
        )
      : left;
  }

  nested<Value>(read: () => Value): Value {
    if (++this.depth > DEEPEST) throw new InputError(`this is nested more than ${DEEPEST} deep`, this.scanner.location);
    const value = read();
    this.depth--;
    return value;
  }

  /** With the scanner at the opening bracket. */
  bracketed<Value>(read: () => Value): Value {
    const { scanner } = this;
    const { location } = scanner;
    scanner.openBrackets++;
    scanner.take('(');
    const value = this.nested(read);
    scanner.openBrackets--;
    if (scanner.take(')')) return value;
    if (scanner.isDone || scanner.source.text.slice(scanner.end, scanner.offset).includes('\n'))
      throw new InputError('this bracket is not closed', location);
    throw scanner.expected('an operator or `)`');
  }

  /** A name, a constant or a call. */
  atom(): Expression {
    const { scanner, vocabulary } = this;
    const { location } = scanner;
    const isQuoted = scanner.source.text[scanner.offset] === '"';
    const name = scanner.name('a name, `!` or `(`');
    if (scanner.source.text[scanner.offset] === '(') return this.bracketed(() => this.call(name, location));
    const variable = vocabulary.find(name);
    if (variable === undefined && !isQuoted && /^(true|false|1|0)$/i.test(name)) return /^[t1]/i.test(name) ? ON : OFF;
    return contact(variable ?? vocabulary.unknown(name, location), this.age);
  }

  private call(name: string, location: Location): Expression {
    if (name === 'prev') {
      this.age++;
      const earlier = this.expression();
      this.age--;
      return earlier;
    }
    const value = this.age === 0 ? this.vocabulary.call?.(name) : undefined;
    if (value === undefined)
      throw new InputError(`\`${name}\` cannot be called here`, location, 'Is an operator missing before the bracket?');
    return value;
  }

  private implication(): Expression {
    const left = this.disjunction();
    return this.scanner.takeOperator('->')
      ? or(
          not(left),
          this.nested(() => this.implication()),
        )
      : left;
  }

  private disjunction(): Expression {
    const operands = [this.conjunction()];
    while (this.scanner.takeOperator('||', '|')) operands.push(this.conjunction());
    return operands.length === 1 ? operands[0] : any(operands);
  }

  private conjunction(): Expression {
    const operands = [this.negation()];
    while (this.scanner.takeOperator('&&', '&')) operands.push(this.negation());
    return operands.length === 1 ? operands[0] : all(operands);
  }

  private negation(): Expression {
    const { scanner } = this;
    if (scanner.take('!') || scanner.take('~')) return not(this.nested(() => this.negation()));
    return scanner.source.text[scanner.offset] === '(' ? this.bracketed(() => this.expression()) : this.atom();
  }
}
