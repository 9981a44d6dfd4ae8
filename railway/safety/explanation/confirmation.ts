// Replays a counterexample of the circuit on the train-by-train simulator, which shares no code with it.

import { nodeOf } from '../../../checker/circuit/circuit.js';
import type { Witness } from '../../../checker/symbolic/engine.js';
import type { Railway } from '../model/railway.js';
import type { Chooser } from '../plan/choices.js';
import type { SafetyProperty } from '../plan/hazards.js';
import { RailwaySimulator, type SimulatedHazard } from '../simulator/simulator.js';
import { type CoilChange, ChangeLog } from './change-log.js';

export interface SimulatorReplay {
  /** Whether the simulator came to the same kind of hazard. */
  readonly isConfirmed: boolean;
  /** That hazard; or else the first of another kind, after which the two need not agree. Its step counts from 1. */
  readonly hazard?: SimulatedHazard & { readonly step: number };
  /** Every change of a coil on the way. */
  readonly changes: readonly CoilChange[];
}

export function replayOnSimulator(railway: Railway, witness: Witness, property: SafetyProperty): SimulatorReplay {
  const { plan, choices, interlocking } = railway;
  const { start, scans } = interlocking.scan.choicesOf(witness);
  const log = new ChangeLog(plan.program);
  const simulator: RailwaySimulator = new RailwaySimulator(plan, start, (action, variable) =>
    log.record(simulator.interpreter, action, variable),
  );
  let firstOther: SimulatorReplay['hazard'];
  for (const [index, nodes] of witness.inputs.entries()) {
    if (simulator.hasEnded) break;
    const trueNodes = new Set(nodes);
    const chooser: Chooser = (kind, subject) => trueNodes.has(nodeOf(choices.find(kind, subject)));
    const hazards = simulator.step(chooser, scans[index]).map((hazard) => ({ ...hazard, step: index + 1 }));
    const hazard = hazards.find((each) => each.property === property);
    if (hazard !== undefined) return { isConfirmed: true, hazard, changes: log.changes };
    firstOther ??= hazards.at(0);
  }
  return { isConfirmed: false, hazard: firstOther, changes: log.changes };
}
