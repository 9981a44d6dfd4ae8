import type { Budget } from '../core/budget.js';
import type { Random } from '../core/random.js';
import { type ExplicitSystem, type Move, type Path, statesOf, STUTTER, Transitions } from '../core/system.js';

/** A run of at most `steps` moves, each chosen evenly. It is shorter only if it ends in a deadlock. */
export function randomWalk(system: ExplicitSystem, random: Random, steps: number, budget: Budget): Path {
  const start = system.initialStates[random.below(system.initialStates.length)];
  const moves: Move[] = [];
  const transitions = new Transitions();
  for (let state = start; moves.length < steps; state = moves[moves.length - 1].target) {
    if ((moves.length & 63) === 0) budget.poll();
    system.successors(state, transitions);
    if (transitions.count === 0) break;
    moves.push(transitions.moveAt(random.below(transitions.count)));
  }
  return { start, moves };
}

/** Continues a finite path until it comes back to one of its states. */
export function closeIntoLasso(system: ExplicitSystem, path: Path, budget: Budget): Path {
  if (path.loop !== undefined) return path;
  const states = statesOf(path);
  const positions = new Map(states.map((state, position) => [state, position]));
  const moves = [...path.moves];
  const transitions = new Transitions();
  for (let state = states[states.length - 1]; ;) {
    system.successors(state, transitions);
    if (transitions.count === 0) transitions.add(state, STUTTER, 0);
    const back = transitions.targets.findIndex((target, i) => i < transitions.count && positions.has(target));
    moves.push(transitions.moveAt(Math.max(back, 0)));
    state = moves[moves.length - 1].target;
    if (back >= 0) return { start: path.start, moves, loop: positions.get(state) };
    positions.set(state, moves.length);
    budget.countState();
  }
}
