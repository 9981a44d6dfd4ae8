// The entry point for listing every state and transition of a small specification, for tools that draw graphs.

import type { Input } from '../io/files.js';
import { defaultStart, type Overrides } from '../lang/verify/checking/questions.js';
import { type StateGraph, stateGraphOf } from '../lang/verify/checking/state-graph.js';
import { type CommonOptions, environmentOf } from './inputs/environment.js';
import { newScript, readInputs } from './inputs/specification.js';

const MAX_STATES_IN_A_GRAPH = 10_000;

/** Throws `LimitReached` if there are more states than `maxStates`. */
export function stateGraph(input: Input, options: CommonOptions & Overrides): StateGraph {
  const environment = environmentOf({ maxStates: MAX_STATES_IN_A_GRAPH, ...options });
  const script = newScript(environment);
  return stateGraphOf(defaultStart(script, readInputs(script, input), options), environment);
}
