import type { MultiDirectedGraph } from 'graphology';
import { BreadthFirstSearch, DONE } from '../../../checker/explicit/breadth-first.js';
import { loadLibrary } from '../../../io/libraries.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import { StateSpace } from '../../search/states/state-space.js';
import type { Start } from '../script/command.js';
import { launch } from './initial-state.js';

export type StateGraph = MultiDirectedGraph<{ label: string; initial: boolean; deadlock: boolean }, { label: string }>;

/** All reachable states. It throws at a limit: part of a graph would pass for the whole. */
export function stateGraphOf(start: Start, environment: Environment): StateGraph {
  const { engine, rules, initial, timing } = launch(start, environment);
  const space = new StateSpace(engine, rules, initial, timing);
  const graph = new (loadLibrary<{ MultiDirectedGraph: new () => StateGraph }>('graphology').MultiDirectedGraph)();
  const search = new BreadthFirstSearch(space, environment.budget);
  for (let state = search.next(); state !== DONE; state = search.next()) {
    const label = engine.printer.print(space.termOf(state));
    const { count, targets, labels, durations } = search.expand(state);
    graph.mergeNode(state, { label, initial: state === 0, deadlock: count === 0 });
    const edges = new Set<string>();
    for (let i = 0; i < count; i++) {
      const rule = rules.nameOf(labels[i]) + (durations[i] === 0 ? '' : ` in time ${space.timeOf(durations[i])}`);
      if (edges.size < edges.add(`${targets[i]} ${rule}`).size)
        graph.mergeEdgeWithKey(graph.size, state, targets[i], { label: rule });
    }
  }
  if (search.truncated) throw environment.budget.depthLimit();
  return graph;
}
