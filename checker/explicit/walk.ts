// Single runs of a system, made by taking one transition after another, with no search.

import type { Budget } from '../core/budget.js';
import type { Random } from '../core/random.js';
import { type ExplicitSystem, type Move, type Path, statesOf, STUTTER, Transitions } from '../core/system.js';

const MOVES_PER_POLL = 64;

/** A run of at most `steps` moves, each chosen uniformly at random. It is shorter only if it ends in a deadlock. */
export function randomWalk(system: ExplicitSystem, random: Random, steps: number, budget: Budget): Path {
  const start = system.initialStates[random.below(system.initialStates.length)];
  const moves: Move[] = [];
  const transitions = new Transitions();
  let state = start;
  while (moves.length < steps) {
    if (moves.length % MOVES_PER_POLL === 0) budget.poll();
    system.successors(state, transitions);
    if (transitions.count === 0) break;
    const move = transitions.moveAt(random.below(transitions.count));
    moves.push(move);
    state = move.target;
  }
  return { start, moves };
}

/**
 * Continues a finite path until it comes back to one of its states. It takes a transition back as soon as there is one,
 * and otherwise the first.
 */
export function closeIntoLasso(system: ExplicitSystem, path: Path, budget: Budget): Path {
  if (path.loop !== undefined) return path;
  const states = statesOf(path);
  const positions = new Map(states.map((state, position) => [state, position]));
  const moves = [...path.moves];
  const transitions = new Transitions();
  let state = states[states.length - 1];
  for (;;) {
    system.successors(state, transitions);
    if (transitions.count === 0) transitions.add(state, STUTTER, 0);
    const targets = transitions.targets.slice(0, transitions.count);
    const wayBack = targets.findIndex((target) => positions.has(target));
    const move = transitions.moveAt(wayBack === -1 ? 0 : wayBack);
    moves.push(move);
    state = move.target;
    const loop = positions.get(state);
    if (loop !== undefined) return { start: path.start, moves, loop };
    positions.set(state, moves.length);
    budget.countState();
  }
}
