// Reads what is required of a program: its safety conditions, and the assumptions about its inputs.

import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import { fileAndLine, type SourceText } from '../../../io/text.js';
import { forEachContact } from '../../model/expression.js';
import { actionsOf, type Condition, type Program, type Requirements, targetsOf } from '../../model/program.js';
import { ExpressionReader, type Vocabulary } from './expressions.js';
import { Scanner } from './scanner.js';

/** The texts that say what is to be true of a program. */
export interface ConditionSources {
  /** Each has conditions and assumptions, one to a line. */
  readonly files: readonly SourceText[];
  /** Each is one condition. */
  readonly always: readonly SourceText[];
  /** Each is one assumption. */
  readonly assume: readonly SourceText[];
}

/** The word is not reserved: before an operator or a colon it is a name. */
export const ASSUME = /assume[^\S\n]+(?![\s:&|<-])/y;
/** The name of a condition and its colon. The first group is a name in quotes, and the second one without. */
const LABEL = /"([^"\n]+)"[^\S\n]*:|([^\s:#"!&|~(](?:[^\n:#"!&|]*[^\s:#"!&|])?)[^\S\n]*:(?!=)/y;

/** The names of a program that has been read. Any other name is an error. */
export function vocabularyOf(program: Program): Vocabulary {
  return {
    find: program.variableNamed,
    unknown(name, location) {
      const names = program.variables.map((variable) => variable.name).filter(program.variableNamed);
      throw new InputError(`the program has no input or coil \`${name}\``, location, didYouMean(name, names));
    },
  };
}

/** Reads `NAME: EXPRESSION`, or a bare expression, whose text is then its name. */
export function readCondition(scanner: Scanner, reader: ExpressionReader, mayHaveLabel = true): Condition {
  const { location } = scanner;
  const label = mayHaveLabel ? scanner.match(LABEL) : null;
  const expression = reader.readExpression();
  const name = label?.[1] ?? label?.[2] ?? scanner.textFrom(location);
  scanner.endStatement();
  return { name, expression, location };
}

/** The assumptions include those that the program's own text makes. */
export function readRequirements(program: Program, { files, always, assume }: ConditionSources): Requirements {
  const vocabulary = vocabularyOf(program);
  const inFiles = files.map((source) => readConditionsFile(source, vocabulary));
  const conditions = [
    ...inFiles.flatMap((file) => file.conditions),
    ...always.map((source) => readSingleCondition(source, vocabulary)),
  ];
  rejectRepeatedNames(conditions);
  const assumptions = [
    ...program.assumptions,
    ...inFiles.flatMap((file) => file.assumptions),
    ...assume.map((source) => readSingleCondition(source, vocabulary)),
  ];
  rejectAssumptionsAboutCoils(assumptions, program);
  return { conditions, assumptions };
}

function readConditionsFile(source: SourceText, vocabulary: Vocabulary): Requirements {
  const scanner = new Scanner(source);
  const reader = new ExpressionReader(scanner, vocabulary);
  if (scanner.isDone) throw new InputError('there is no condition in this file', scanner.location);
  const conditions: Condition[] = [];
  const assumptions: Condition[] = [];
  while (!scanner.isDone) {
    if (scanner.match(ASSUME)) assumptions.push(readCondition(scanner, reader));
    else conditions.push(readCondition(scanner, reader));
  }
  return { conditions, assumptions };
}

function readSingleCondition(source: SourceText, vocabulary: Vocabulary): Condition {
  const scanner = new Scanner(source);
  // A name such as `Local:1:I` has colons too, so here only a colon with a space after it ends a label.
  const mayHaveLabel = /^[^:]+:\s/.test(source.text);
  const condition = readCondition(scanner, new ExpressionReader(scanner, vocabulary), mayHaveLabel);
  if (!scanner.isDone) throw scanner.expected('one expression only');
  return condition;
}

function rejectRepeatedNames(conditions: readonly Condition[]): void {
  const byName = new Map<string, Condition>();
  for (const condition of conditions) {
    const earlier = byName.get(condition.name);
    if (earlier !== undefined) {
      const message = `there is already a condition \`${condition.name}\`, at ${fileAndLine(earlier.location)}`;
      throw new InputError(message, condition.location);
    }
    byName.set(condition.name, condition);
  }
}

/** An assumption may read the inputs of this scan and anything of earlier scans, but nothing that this scan writes. */
function rejectAssumptionsAboutCoils(assumptions: readonly Condition[], program: Program): void {
  if (assumptions.length === 0) return;
  const written = new Set(actionsOf(program.rungs).flatMap(targetsOf));
  for (const { expression, location } of assumptions) {
    forEachContact(expression, (variable, age) => {
      const { name, role } = variable;
      if (age > 0 || (role === 'input' && !written.has(variable))) return;
      const hint = `To assume what the program does would hide its faults. The inputs may depend on \`prev(${name})\`.`;
      throw new InputError(`an assumption is about inputs, and \`${name}\` is written by a rung`, location, hint);
    });
  }
}
