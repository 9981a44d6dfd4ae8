// Reads and writes DIMACS CNF, the usual file format for SAT problems. After the header `p cnf VARIABLES CLAUSES`, each
// clause is a list of literals that ends with 0. A comment runs from `c` to the end of the line.

import { InputError } from '../../io/diagnostic.js';
import { abridge, type SourceText } from '../../io/text.js';
import { isNegative, negative, positive, type SolverLiteral, varOf } from './literal.js';

/** A formula as in the file: variables count from 1, and a negative number is a negated variable. */
export interface CnfFormula {
  readonly variables: number;
  readonly clauses: readonly (readonly number[])[];
}

interface Header {
  readonly variables: number;
  readonly clauseCount: number;
  /** Where it starts and ends in the text. */
  readonly start: number;
  readonly end: number;
}

const MAX_VARIABLES = 2 ** 24;
const MAX_HEADER_LENGTH = 200;

export function toDimacs(literal: SolverLiteral): number {
  const variable = varOf(literal) + 1;
  return isNegative(literal) ? -variable : variable;
}

export function fromDimacs(literal: number): SolverLiteral {
  return literal < 0 ? negative(-literal - 1) : positive(literal - 1);
}

function errorAt(source: SourceText, offset: number, message: string): InputError {
  return new InputError(message, { source, offset });
}

function readHeader(source: SourceText): Header {
  const { text } = source;
  const spaceOrComment = /\s+|c.*/y;
  let start = 0;
  while (spaceOrComment.test(text)) start = spaceOrComment.lastIndex;
  const match = /^p\s+cnf\s+(\d+)\s+(\d+)(?!\S)/.exec(text.slice(start, start + MAX_HEADER_LENGTH));
  if (match === null) throw errorAt(source, start, 'expected the header `p cnf VARIABLES CLAUSES`');
  const variables = Number(match[1]);
  if (variables > MAX_VARIABLES) throw errorAt(source, start, `there are more than ${MAX_VARIABLES} variables`);
  return { variables, clauseCount: Number(match[2]), start, end: start + match[0].length };
}

function readClauses(source: SourceText, { variables, clauseCount, end }: Header): number[][] {
  const { text } = source;
  const clauses: number[][] = [];
  let clause: number[] = [];
  const commentOrWord = /c.*|\S+/g;
  commentOrWord.lastIndex = end;
  for (let match = commentOrWord.exec(text); match !== null; match = commentOrWord.exec(text)) {
    const word = match[0];
    const isComplete = clauses.length === clauseCount;
    // The files of SATLIB end with `%` and `0`.
    if (word === '%' && isComplete) break;
    if (word[0] === 'c') continue;
    if (!/^-?\d+$/.test(word)) throw errorAt(source, match.index, `\`${abridge(word, 30)}\` is not a literal`);
    const literal = Number(word);
    if (Math.abs(literal) > variables)
      throw errorAt(source, match.index, `the header allows only ${variables} variables`);
    if (isComplete) throw errorAt(source, match.index, `the header allows only ${clauseCount} clauses`);
    if (literal !== 0) clause.push(literal);
    else {
      clauses.push(clause);
      clause = [];
    }
  }
  if (clause.length > 0) throw errorAt(source, text.trimEnd().length, 'the last clause does not end with 0');
  return clauses;
}

/** A file that does not agree with its header may have been cut short, so it is refused. */
export function readDimacs(source: SourceText): CnfFormula {
  const header = readHeader(source);
  const clauses = readClauses(source, header);
  const { variables, clauseCount, start } = header;
  if (clauses.length < clauseCount)
    throw errorAt(source, start, `the header promises ${clauseCount} clauses, and there are ${clauses.length}`);
  return { variables, clauses };
}

export function* dimacsLines({ variables, clauses }: CnfFormula, comments: Iterable<string> = []): Generator<string> {
  for (const comment of comments) yield `c ${comment.replace(/\s/g, ' ')}`;
  yield `p cnf ${variables} ${clauses.length}`;
  for (const clause of clauses) yield [...clause, 0].join(' ');
}
