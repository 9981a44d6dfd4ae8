// Builds the graph of all reachable states, for export to tools that draw or analyse graphs.

import type { MultiDirectedGraph } from 'graphology';
import type { Transitions } from '../../../checker/core/system.js';
import { BreadthFirstSearch, DONE } from '../../../checker/explicit/breadth-first.js';
import { loadLibrary } from '../../../io/libraries.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import { INITIAL_STATE, StateSpace } from '../../search/states/state-space.js';
import { NO_TIME } from '../../search/time/clock.js';
import type { Start } from '../script/command.js';
import { prepareInitialState } from './initial-state.js';

export type StateGraph = MultiDirectedGraph<{ label: string; initial: boolean; deadlock: boolean }, { label: string }>;

/** Throws if a limit is reached, because a part of the graph would pass for the whole. */
export function stateGraphOf(start: Start, environment: Environment): StateGraph {
  const { engine, term, rules, timing } = prepareInitialState(start, environment);
  const space = new StateSpace(engine, rules, term, timing);
  const graphology = loadLibrary<{ MultiDirectedGraph: new () => StateGraph }>('graphology');
  const graph = new graphology.MultiDirectedGraph();
  const search = new BreadthFirstSearch(space, environment.budget);
  for (let state = search.next(); state !== DONE; state = search.next()) {
    const label = engine.printer.print(space.termOf(state));
    const transitions = search.expand(state);
    graph.mergeNode(state, { label, initial: state === INITIAL_STATE, deadlock: transitions.count === 0 });
    addEdges(graph, space, state, transitions);
  }
  if (search.truncated) throw environment.budget.depthLimit();
  return graph;
}

/** A rule may reach the same target by several matches. That makes only one edge. */
function addEdges(graph: StateGraph, space: StateSpace, source: number, transitions: Transitions): void {
  const added = new Set<string>();
  for (let index = 0; index < transitions.count; index++) {
    const { target, label, duration } = transitions.moveAt(index);
    const rule = space.rules.nameOf(label);
    const text = duration === NO_TIME ? rule : `${rule} in time ${space.timeOf(duration)}`;
    const edge = `${target} ${text}`;
    if (added.has(edge)) continue;
    added.add(edge);
    // Edges are keyed by their number, since graphology would otherwise make up keys that differ from run to run.
    graph.mergeEdgeWithKey(graph.size, source, target, { label: text });
  }
}
