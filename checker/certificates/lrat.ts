// Checks a proof of unsatisfiability in LRAT: Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, "Efficient
// certified RAT verification" (2017). Only steps by unit propagation are accepted; railcheck writes no others.
//
// The formula's clauses are numbered from 1. A line `NUMBER LITERALS 0 HINTS 0` derives another clause from those that
// the hints name, and a line `NUMBER d NUMBERS 0` deletes some. The proof is complete once it derives the empty clause.

/** A proof or a certificate does not show what it claims. */
export class Rejection extends Error {}

/** Its literals are as in DIMACS: a negative number is a negated variable. */
type DimacsClause = readonly number[];

type ProofLine =
  | { readonly kind: 'comment' }
  | { readonly kind: 'malformed'; readonly fault: string }
  | { readonly kind: 'deletion'; readonly numbers: readonly number[] }
  | { readonly kind: 'derivation'; readonly number: number; readonly clause: DimacsClause; readonly hints: number[] };

function parseLine(text: string): ProofLine {
  const words = text.trim().split(/\s+/);
  if (words[0] === '' || words[0] === 'c') return { kind: 'comment' };
  const isDeletion = words[1] === 'd';
  const number = Number(words[0]);
  const rest = words.slice(isDeletion ? 2 : 1).map(Number);
  const terminator = rest.pop();
  if (!Number.isSafeInteger(number) || !rest.every(Number.isSafeInteger) || terminator !== 0)
    return { kind: 'malformed', fault: 'this is not a line of LRAT' };
  if (isDeletion) return { kind: 'deletion', numbers: rest };
  const end = rest.indexOf(0);
  if (end === -1) return { kind: 'malformed', fault: 'the clause does not end with 0' };
  return { kind: 'derivation', number, clause: rest.slice(0, end), hints: rest.slice(end + 1) };
}

/**
 * What is wrong with a derivation, or undefined if nothing is. Suppose that the clause is false. Then each hint in turn
 * must have just one literal that is not false, which is thereby true, until one has none left: a contradiction.
 */
function faultOf(
  clause: DimacsClause,
  hints: readonly number[],
  known: ReadonlyMap<number, DimacsClause>,
): string | undefined {
  const falsified = new Set(clause);
  for (const hint of hints) {
    const literals = known.get(hint);
    if (literals === undefined) return hint < 0 ? 'RAT steps are not accepted' : `there is no clause ${hint}`;
    const open = literals.filter((literal) => !falsified.has(literal));
    if (open.length === 0) return undefined;
    const forced = open[0];
    if (open.some((literal) => literal !== forced)) return `clause ${hint} forces nothing`;
    falsified.add(-forced);
  }
  return 'the hints lead to no conflict';
}

/** Returns only if the lines derive the empty clause from the clauses. `name` is for messages. */
export function checkRefutation(clauses: readonly DimacsClause[], lines: Iterable<string>, name: string): void {
  const known = new Map(clauses.map((clause, index) => [index + 1, clause]));
  let lineNumber = 0;
  const rejection = (fault: string): Rejection => new Rejection(`${name}:${lineNumber}: ${fault}`);
  for (const text of lines) {
    lineNumber++;
    const line = parseLine(text);
    if (line.kind === 'malformed') throw rejection(line.fault);
    if (line.kind === 'deletion') {
      for (const number of line.numbers) known.delete(number);
    } else if (line.kind === 'derivation') {
      const fault = faultOf(line.clause, line.hints, known);
      if (fault !== undefined) throw rejection(fault);
      if (line.clause.length === 0) return;
      known.set(line.number, line.clause);
    }
  }
  throw rejection('the proof ends before the empty clause');
}
