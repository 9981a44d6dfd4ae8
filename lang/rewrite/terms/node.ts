/** A term is an integer: from 1 up the offset of a node, below 0 a small number. This is no term at all. */
export const NO_TERM = 0;

/** A node is its operator, its sort, the place of the engine's notes on it, a count, and that many words. */
export const SORT = 1;
export const NOTE = 2;
export const COUNT = 3;
export const ARGUMENTS = 4;
