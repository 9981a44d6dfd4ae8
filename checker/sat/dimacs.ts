import { InputError } from '../../io/diagnostic.js';
import { abridge, type SourceText } from '../../io/text.js';

/** As in the file: variables count from 1, and a negative number is a negated variable. */
export interface Formula {
  readonly variables: number;
  readonly clauses: readonly (readonly number[])[];
}

const MAX_VARIABLES = 2 ** 24;

export function toDimacs(literal: number): number {
  return literal & 1 ? -(literal >> 1) - 1 : (literal >> 1) + 1;
}

export function fromDimacs(literal: number): number {
  return literal < 0 ? -2 * literal - 1 : 2 * literal - 2;
}

/** A file that does not agree with its header may have been cut short, so it is refused. */
export function readDimacs(source: SourceText): Formula {
  const { text } = source;
  const refuse = (message: string, offset: number): InputError => new InputError(message, { source, offset });
  const preamble = /(?:\s+|c.*)?/y;
  let start = 0;
  while (preamble.exec(text)?.[0]) start = preamble.lastIndex;
  const header = /^p\s+cnf\s+(\d+)\s+(\d+)(?!\S)/.exec(text.slice(start, start + 200));
  if (header === null) throw refuse('expected the header `p cnf VARIABLES CLAUSES`', start);
  const [variables, count] = [Number(header[1]), Number(header[2])];
  if (variables > MAX_VARIABLES) throw refuse(`there are more than ${MAX_VARIABLES} variables`, start);
  const clauses: number[][] = [];
  let clause: number[] = [];
  const words = /c.*|\S+/g;
  words.lastIndex = start + header[0].length;
  // The files of SATLIB end with `%` and `0`.
  for (let word; (word = words.exec(text)) !== null && !(word[0] === '%' && clauses.length === count);) {
    if (word[0][0] === 'c') continue;
    const literal = Number(word[0]);
    if (!/^-?\d+$/.test(word[0])) throw refuse(`\`${abridge(word[0], 30)}\` is not a literal`, word.index);
    if (Math.abs(literal) > variables) throw refuse(`the header allows only ${variables} variables`, word.index);
    if (clauses.length === count) throw refuse(`the header allows only ${count} clauses`, word.index);
    if (literal !== 0) clause.push(literal);
    else {
      clauses.push(clause);
      clause = [];
    }
  }
  if (clause.length > 0) throw refuse('the last clause does not end with 0', text.trimEnd().length);
  if (clauses.length < count)
    throw refuse(`the header promises ${count} clauses, and there are ${clauses.length}`, start);
  return { variables, clauses };
}

export function* dimacsLines({ variables, clauses }: Formula, comments: Iterable<string> = []): Generator<string> {
  for (const comment of comments) yield `c ${comment.replace(/\s/g, ' ')}`;
  yield `p cnf ${variables} ${clauses.length}`;
  for (const clause of clauses) yield [...clause, 0].join(' ');
}
