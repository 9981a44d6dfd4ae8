// How a term is represented.
//
// A term is an integer. A positive one is the offset of a node in the heap, and a negative one is a small integer
// (see payload.ts). A node is a run of 32-bit words:
//
//   node + 0           the id of its operator
//   node + SORT        the id of its least sort
//   node + CACHE_ROW   its row in the compiled engine's term cache, or 0 if it has none
//   node + COUNT       how many words follow
//   node + ARGUMENTS   its arguments; for a literal or a variable, its data

/** Stands for the absence of a term. No node lies at this offset. */
export const NO_TERM = 0;

export const SORT = 1;
export const CACHE_ROW = 2;
export const COUNT = 3;
export const ARGUMENTS = 4;
