// A plain simulator of a railway and its interlocking, which follows each train as an object. It shares only the
// signalling plan with the circuit that proofs run on, so that each is a check on the other.

import type { Action, Variable } from '../../../ladder/model/program.js';
import { Run } from '../../../ladder/model/scan.js';
import type { Points, Section } from '../../layout/layout.js';
import type { Chooser } from '../plan/choices.js';
import type { SignallingPlan } from '../plan/plan.js';
import { CoilReading } from './coils.js';
import { drivenInputs } from './driven-inputs.js';
import { TrainMovements } from './movements.js';
import { pointsAfterStep, pointsAtStart } from './point-machines.js';
import { type SimulatedPoints, type SimulatedTrain, Situation } from './situation.js';
import { hazardsInStep, type SimulatedHazard } from './step-hazards.js';

export type { SimulatedHazard };

export class RailwaySimulator {
  readonly interpreter: Run;
  private situation: Situation;
  private hasHadAccident = false;

  /** `start` and `onWrite` are handed to the interpreter. */
  constructor(
    readonly plan: SignallingPlan,
    start?: ReadonlySet<Variable>,
    onWrite?: (action: Action, variable: Variable) => void,
  ) {
    this.interpreter = new Run(plan.program, start, onWrite);
    const coils = new CoilReading(plan.binding, this.interpreter);
    this.situation = new Situation(plan, coils, pointsAtStart(plan), []);
  }

  /** The trains on the layout, and those outside that are committed to come in. */
  get trains(): readonly SimulatedTrain[] {
    return this.situation.trains;
  }

  get points(): ReadonlyMap<Points, SimulatedPoints> {
    return this.situation.points;
  }

  /** Whether trains have collided, or one has left its route. The rules do not say what happens after that. */
  get hasEnded(): boolean {
    return this.hasHadAccident;
  }

  isOccupied(section: Section): boolean {
    return this.situation.isOccupied(section);
  }

  /**
   * Moves the trains and points, and then scans the program once. The chooser may be asked the same thing twice, and
   * must give the same answer. Of the inputs, free values and expiries that the railway does not drive, those in
   * `freeInputs` are true.
   */
  step(chooser: Chooser, freeInputs: ReadonlySet<Variable>): SimulatedHazard[] {
    if (this.hasEnded) throw new Error('a simulation cannot go on after a collision, or with a train off its route');
    const { plan, situation: before } = this;
    const { moves, trains } = new TrainMovements(before, chooser);
    const points = pointsAfterStep(before, chooser);
    this.scan(drivenInputs(new Situation(plan, before.coils, points, trains), chooser), freeInputs);
    this.situation = new Situation(plan, new CoilReading(plan.binding, this.interpreter), points, trains);
    const hazards = hazardsInStep({ before, moves, after: this.situation });
    this.hasHadAccident = hazards.some(
      ({ property }) => property === 'no-collision' || property === 'no-train-off-route',
    );
    return hazards;
  }

  private scan(driven: ReadonlyMap<Variable, boolean>, freeInputs: ReadonlySet<Variable>): void {
    const chosen = new Set(freeInputs);
    for (const [variable, value] of driven) {
      if (value) chosen.add(variable);
      else chosen.delete(variable);
    }
    this.interpreter.scan(chosen);
  }
}
