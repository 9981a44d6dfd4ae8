// Writes a solver's proof of unsatisfiability in LRAT: Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp,
// "Efficient certified RAT verification" (2017). Each line has a derived clause, and as hints the numbers of the
// clauses that give it by unit propagation, in the order in which they do.

import { required } from '../../io/required.js';
import { toDimacs } from './dimacs.js';
import { type SolverLiteral, varOf } from './literal.js';
import { LITERALS, NUMBER, type Propagator, SIZE } from './propagator.js';

export class ProofLog {
  /** How many of the formula's clauses the solver has been given. They are numbered from 1 in that order. */
  private given = 0;
  /** The highest number in use. Derived clauses are numbered after all of the formula's. */
  private lastNumber: number;
  /** The clauses whose deletion has not been written yet. */
  private deleted: number[] = [];
  /** By variable: the number of the unit clause that fixes it for good. */
  private readonly units = new Map<number, number>();
  /** By variable: the last derivation that met it. */
  private readonly stamps = new Map<number, number>();

  constructor(
    clauseCount: number,
    private readonly writeLine: (line: string) => void,
  ) {
    this.lastNumber = clauseCount;
  }

  /** Gives the next clause of the formula its number. */
  numberGiven(): number {
    this.given++;
    return this.given;
  }

  /** Derives `literals` from the clause `number`, whose other literals, `dropped`, are false for good. */
  shorten(literals: readonly SolverLiteral[], number: number, dropped: readonly SolverLiteral[]): number {
    const units = dropped.map((literal) => required(this.units.get(varOf(literal)), 'the proof of a fixed literal'));
    return this.add(literals, [...new Set(units), number]);
  }

  /** Notes that the unit clause `number` makes a literal true for good. */
  fix(literal: SolverLiteral, number: number): void {
    this.units.set(varOf(literal), number);
  }

  isFixed(literal: SolverLiteral): boolean {
    return this.units.has(varOf(literal));
  }

  /**
   * Derives the clause `literals`, and returns its number. Once those literals are false, the solver's present reasons
   * must be enough to make the clause `conflict` false.
   */
  derive(solver: Propagator, literals: readonly SolverLiteral[], conflict: number): number {
    const { clauses, reasons } = solver;
    const { stamps, units } = this;
    const stamp = this.lastNumber;
    const hints: number[] = [];
    for (const literal of literals) stamps.set(varOf(literal), stamp);
    // The walk is depth first, so that each reason comes after the reasons of its other literals.
    const path = [conflict];
    const literalsDone = [0];
    while (path.length > 0) {
      const top = path.length - 1;
      const clause = path[top];
      if (literalsDone[top] === clauses[clause + SIZE]) {
        hints.push(clauses[clause + NUMBER]);
        path.pop();
        literalsDone.pop();
        continue;
      }
      const variable = varOf(clauses[clause + LITERALS + literalsDone[top]]);
      literalsDone[top]++;
      if (stamps.get(variable) === stamp) continue;
      stamps.set(variable, stamp);
      const unit = units.get(variable);
      if (unit !== undefined) hints.push(unit);
      else {
        path.push(reasons[variable]);
        literalsDone.push(0);
      }
    }
    return this.add(literals, hints);
  }

  delete(number: number): void {
    this.deleted.push(number);
  }

  private add(literals: readonly SolverLiteral[], hints: readonly number[]): number {
    if (this.deleted.length > 0) this.writeLine(`${this.lastNumber} d ${this.deleted.join(' ')} 0`);
    this.deleted = [];
    this.lastNumber++;
    this.writeLine(`${this.lastNumber} ${[...literals.map(toDimacs), 0].join(' ')} ${hints.join(' ')} 0`);
    return this.lastNumber;
  }
}
