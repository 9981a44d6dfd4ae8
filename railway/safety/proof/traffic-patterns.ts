// How random runs drive the railway. Requests, cancellations and arrivals are rare in some batches of runs and common
// in others, so that both quiet and crowded states are seen, and trains get to the ends of long routes.

import { type Literal, LOW, nodeOf } from '../../../checker/circuit/circuit.js';
import type { InputGroup, InputPatterns } from '../../../checker/learning/stimuli.js';
import type { Railway } from '../model/railway.js';
import type { ChoiceKind } from '../plan/choices.js';
import { unusualValues } from './free-inputs.js';

const RATES = new Map<ChoiceKind, readonly number[]>([
  ['arrival', [1 / 4, 1 / 16, 1 / 32, 1 / 64, 1 / 128]],
  ['comes in', [1 / 8, 1 / 32, 1 / 128]],
  ['turns back', [1 / 4, 1 / 16, 1 / 64]],
  ['enters', [1 / 2]],
  ['stop', [1 / 2, 1 / 8, 1 / 32]],
  ['timer', [1 / 2, 1 / 8]],
  ['advances', [7 / 8, 3 / 4, 1 / 2, 1 / 4]],
  ['withdraws', [1 / 4, 1 / 16, 1 / 64]],
  ['clears', [1, 3 / 4, 1 / 2]],
  ['finishes', [1, 1 / 2, 1 / 8]],
]);

/** One train, or one set of points, may be held up while all else goes on. */
const PAUSES = [0, 1 / 8, 1 / 4, 1 / 2];

function distinct(literals: readonly Literal[]): Literal[] {
  return [...new Map(literals.map((literal) => [nodeOf(literal), literal])).values()];
}

/** Each is true when its button is pressed. */
export function buttons({ plan, interlocking }: Railway, role: 'request' | 'cancel'): Literal[] {
  return distinct(plan.table.flatMap((route) => interlocking.buttons(role, route)));
}

function inputGroups(railway: Railway): InputGroup[] {
  const { circuit, choices } = railway;
  const known: InputGroup[] = [
    ...[...RATES].map(([kind, rates]) => ({ inputs: choices.ofKind(kind), rates, pauses: PAUSES })),
    { inputs: buttons(railway, 'cancel'), rates: [1 / 8, 1 / 16, 1 / 32, 1 / 64, 1 / 256] },
    {
      inputs: buttons(railway, 'request'),
      rates: [1 / 4, 1 / 8, 1 / 16, 1 / 32, 1 / 64],
      holds: [0, 0, 3 / 4],
      pauses: [0, 1 / 2, 7 / 8],
    },
  ];
  const grouped = new Set(known.flatMap(({ inputs }) => inputs.map(nodeOf)));
  const free = unusualValues(
    railway,
    circuit.inputs.map(({ node }) => node).filter((node) => !grouped.has(node)),
  );
  const rates = [1 / 4, 1 / 16, 1 / 32, 1 / 128, 1 / 256, 0];
  return [...known, { inputs: free, rates, holds: [0, 0, 3 / 4], inversions: [0, 0, 0, 0, 0, 1 / 8, 1 / 8, 1 / 2] }];
}

/** A route is asked for and a train comes to its signal, or a train comes in over a border. */
function themes({ plan, choices, interlocking }: Railway): Literal[][] {
  const ofRoutes = plan.routes.map((route) => [
    ...interlocking.buttons('request', route),
    choices.find('arrival', route.entry),
  ]);
  const ofBorders = choices.ofKind('comes in').map((input) => [input]);
  return [...ofRoutes, ...ofBorders].map((inputs) => inputs.filter((input) => input !== LOW));
}

export function trafficPatterns(railway: Railway): InputPatterns {
  return { groups: inputGroups(railway), themes: themes(railway) };
}
