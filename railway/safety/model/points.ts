// The point machines. Points that are called away from where they lie start to move, are detected neither way for any
// number of steps, and come to rest where they are called then. With neither of two call coils on, they stay as they are.

import { type Circuit, HIGH, type Latch, type Literal, negatedIf, not } from '../../../checker/circuit/circuit.js';
import { required } from '../../../io/required.js';
import { callRole } from '../../interlocking/roles.js';
import type { Points, Setting } from '../../layout/layout.js';
import type { SignallingPlan } from '../plan/plan.js';
import type { ChoiceInputs } from './choice-inputs.js';
import type { InterlockingCircuit } from './interlocking.js';
import { latchValue, type Moment } from './moment.js';

export interface PointsState {
  /** Where they last came to rest. */
  readonly reverse: Latch;
  readonly moving: Latch;
}

export class PointMachines {
  readonly states = new Map<Points, PointsState>();

  constructor(
    private readonly circuit: Circuit,
    private readonly plan: SignallingPlan,
    private readonly interlocking: InterlockingCircuit,
    choices: ChoiceInputs,
  ) {
    for (const points of plan.layout.points) {
      const reverse = circuit.latch(`${points.name} reverse`, this.startsReverse(points));
      this.states.set(points, { reverse, moving: circuit.latch(`${points.name} moving`, false) });
      this.move(points, choices.of('finishes', points));
    }
  }

  stateOf(points: Points): PointsState {
    return required(this.states.get(points), 'the state of some points');
  }

  /** Whether the points last came to rest that way. A train follows this even while they move. */
  leads({ points, reverse }: Setting, moment: Moment): Literal {
    return negatedIf(latchValue(this.stateOf(points).reverse, moment), !reverse);
  }

  /** Whether they are at rest, and that way. Plain track, which has no setting, always lies right. */
  lies(setting: Setting | undefined, moment: Moment): Literal {
    if (setting === undefined) return HIGH;
    const moving = latchValue(this.stateOf(setting.points).moving, moment);
    return this.circuit.and(not(moving), this.leads(setting, moment));
  }

  /** Whether the program drives them that way. Points that it has no coil for are held normal. */
  called({ points, reverse }: Setting, moment: Moment): Literal {
    if (this.plan.binding.hasTwoCalls(points)) return this.interlocking.output(callRole(reverse), points, moment);
    return negatedIf(this.interlocking.output('reverse', points, moment), !reverse);
  }

  /** Whether they lie that way, and are not called away from it. */
  held(setting: Setting, moment: Moment): Literal {
    const calledAway = this.called({ ...setting, reverse: !setting.reverse }, moment);
    return this.circuit.and(this.lies(setting, moment), not(calledAway));
  }

  /** Whether they are held one way or the other. */
  settled(points: Points, moment: Moment): Literal {
    return this.circuit.any([false, true].map((reverse) => this.held({ points, reverse }, moment)));
  }

  calledBothWays(points: Points, moment: Moment): Literal {
    return this.circuit.all([false, true].map((reverse) => this.called({ points, reverse }, moment)));
  }

  /** Points with one coil start where that calls them. Others start normal. */
  private startsReverse(points: Points): boolean {
    const [terminal] = this.plan.binding.terminalsOf('reverse', points);
    return terminal?.variable.initial !== undefined && terminal.variable.initial !== terminal.isNegated;
  }

  private move(points: Points, finishes: Literal): void {
    const { circuit } = this;
    const { reverse, moving } = this.stateOf(points);
    const calledNormal = this.called({ points, reverse: false }, 'before');
    const calledReverse = this.called({ points, reverse: true }, 'before');
    const calledAway = circuit.or(
      circuit.and(reverse.current, calledNormal),
      circuit.and(not(reverse.current), calledReverse),
    );
    const calledOneWay = not(circuit.same(calledNormal, calledReverse));
    const arrives = circuit.all([moving.current, finishes, calledOneWay]);
    moving.next = circuit.and(not(arrives), circuit.or(moving.current, calledAway));
    reverse.next = circuit.or(circuit.and(arrives, calledReverse), circuit.and(not(arrives), reverse.current));
  }
}
