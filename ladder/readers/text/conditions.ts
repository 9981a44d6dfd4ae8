import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import { fileAndLine, type SourceText } from '../../../io/text.js';
import { forEachContact } from '../../model/expression.js';
import { type Condition, type Program, type Requirements, targetsOf } from '../../model/program.js';
import { ExpressionReader, type Vocabulary } from './expressions.js';
import { Scanner } from './scanner.js';

/** The texts that say what is to be true of a program. */
export interface ConditionSources {
  readonly files: readonly SourceText[];
  /** One expression each. */
  readonly always: readonly SourceText[];
  readonly assume: readonly SourceText[];
}

export const ASSUME = /assume[^\S\n]+(?![\s:&|<-])/y;
const LABEL = /"([^"\n]+)"[^\S\n]*:|([^\s:#"!&|~(](?:[^\n:#"!&|]*[^\s:#"!&|])?)[^\S\n]*:(?!=)/y;

export function vocabularyOf(program: Program): Vocabulary {
  return {
    find: program.variableNamed,
    unknown(name, location) {
      const names = program.variables.map((variable) => variable.name).filter(program.variableNamed);
      throw new InputError(`the program has no input or coil \`${name}\``, location, didYouMean(name, names));
    },
  };
}

/** `NAME: EXPRESSION`, or an expression that is its own name. */
export function readCondition(scanner: Scanner, reader: ExpressionReader, mayHaveLabel = true): Condition {
  const { location } = scanner;
  const label = mayHaveLabel ? scanner.match(LABEL) : null;
  const expression = reader.expression();
  const name = label?.[1] ?? label?.[2] ?? scanner.textFrom(location);
  scanner.endStatement();
  return { name, expression, location };
}

export function readRequirements(program: Program, { files, always, assume }: ConditionSources): Requirements {
  const vocabulary = vocabularyOf(program);
  const conditions: Condition[] = [];
  const assumptions = [...program.assumptions];
  for (const source of files) {
    const scanner = new Scanner(source);
    const reader = new ExpressionReader(scanner, vocabulary);
    if (scanner.isDone) throw new InputError('there is no condition in this file', scanner.location);
    while (!scanner.isDone) (scanner.match(ASSUME) ? assumptions : conditions).push(readCondition(scanner, reader));
  }
  const alone = (source: SourceText): Condition => {
    const scanner = new Scanner(source);
    const condition = readCondition(scanner, new ExpressionReader(scanner, vocabulary), /^[^:]+:\s/.test(source.text));
    if (!scanner.isDone) throw scanner.expected('one expression only');
    return condition;
  };
  const byName = new Map<string, Condition>();
  for (const condition of [...conditions, ...always.map(alone)]) {
    const earlier = byName.get(condition.name);
    if (earlier !== undefined)
      throw new InputError(
        `there is already a condition \`${condition.name}\`, at ${fileAndLine(earlier.location)}`,
        condition.location,
      );
    byName.set(condition.name, condition);
  }
  assumptions.push(...assume.map(alone));
  const written = new Set(
    assumptions.length === 0 ? [] : program.rungs.flatMap(({ actions }) => actions.flatMap(targetsOf)),
  );
  for (const { expression, location } of assumptions) {
    forEachContact(expression, (variable, age) => {
      const { name, role } = variable;
      if (age > 0 || (role === 'input' && !written.has(variable))) return;
      const hint = `To assume what the program does would hide its faults. The inputs may depend on \`prev(${name})\`.`;
      throw new InputError(`an assumption is about inputs, and \`${name}\` is written by a rung`, location, hint);
    });
  }
  return { conditions: [...byName.values()], assumptions };
}
