// The literals of the SAT solvers. As in MiniSat, a literal is twice its variable, plus one if it is negative, so that
// it can index an array. Variables count from 0. A circuit's `Literal` is encoded alike, but stands for a node.

export type SolverLiteral = number;

/** The literal that is true when the variable is. */
export function positive(variable: number): SolverLiteral {
  return 2 * variable;
}

/** The literal that is true when the variable is false. */
export function negative(variable: number): SolverLiteral {
  return 2 * variable + 1;
}

/** The literal's variable. */
export function varOf(literal: SolverLiteral): number {
  return literal >> 1;
}

export function isNegative(literal: SolverLiteral): boolean {
  return (literal & 1) === 1;
}

/** 0 for a positive literal and 1 for a negative one, for code that stores signs or must not branch on them. */
export function signOf(literal: SolverLiteral): number {
  return literal & 1;
}

export function withSign(variable: number, sign: number): SolverLiteral {
  return 2 * variable + sign;
}

export function complement(literal: SolverLiteral): SolverLiteral {
  return literal ^ 1;
}

export function complementedIf(literal: SolverLiteral, condition: boolean): SolverLiteral {
  return condition ? literal ^ 1 : literal;
}
