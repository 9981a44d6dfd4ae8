// Moves a train along a line, under its traction or its brakes. The dynamics are the FRA's, Model 2 of Kabra et al.,
// and they are integrated by the classical Runge-Kutta method. Everything is in SI units.

import { evaluateFormula } from './formulas/evaluation.js';
import type { RealFormula } from './formulas/formula.js';
import type { Values } from './formulas/names.js';
import { formula } from './formulas/parser.js';
import type { Profile } from './profile.js';

/** The acceleration that the traction or the brakes give, by the time since an integration began. */
type Effort = (time: number) => number;

interface MotionState {
  readonly position: number;
  readonly speed: number;
}

/** What a real train does: the locomotive's brake acts at once, and the air brake builds up evenly. */
const BOTH_BRAKES = formula`service + if(elapsed >= delay, brake, jerk * elapsed)`;

/** The longest step of the integration, in seconds. */
const MAX_STEP = 0.25;
/** The brake is sampled this far inside an interval, so that a jump at either end of it is not seen within it. */
const INSTANT = 1e-9;
/** How often a step is halved to find the moment at which the train stops. */
const BISECTIONS = 40;

export class Motion {
  time = 0;
  /** For how long the penalty brake has been applied without a break. */
  elapsed = 0;
  /** A copy of the train's values whose `elapsed` is overwritten, so that sampling the brake allocates nothing. */
  private readonly brakeValues: { -readonly [Key in keyof Values]: number };

  constructor(
    private readonly train: Values,
    private readonly profile: Profile,
    public position: number,
    public speed: number,
    private readonly deceleration: RealFormula = BOTH_BRAKES,
  ) {
    this.brakeValues = { ...train };
  }

  /** The acceleration from the track and the resistance alone, with neither traction nor brake. */
  drift(position = this.position, speed = this.speed): number {
    const { grade, curve } = this.profile.at(position);
    const { rolling, friction, drag } = this.train;
    return grade + curve - rolling - friction * speed - drag * speed * speed;
  }

  /** The deceleration of the brakes, some time after the penalty brake is applied. */
  brakeAfter(elapsed: number): number {
    this.brakeValues.elapsed = elapsed;
    return evaluateFormula(this.deceleration, this.brakeValues);
  }

  /** Whether the train is at or below a speed, and the penalty brake as it is now keeps it from gaining any. */
  isHeldAt(speed: number): boolean {
    return this.speed <= speed && this.drift() <= this.brakeAfter(this.elapsed);
  }

  /** Runs with the penalty brake released. A train that comes to a stand does not roll back. */
  drive(acceleration: number, duration: number): void {
    this.integrate(() => acceleration, duration, 0);
    this.elapsed = 0;
  }

  /** Runs with the penalty brake applied. Once the train is down to the `floor` speed, it stays where it is. */
  brake(duration: number, floor = 0): void {
    // The deceleration has a corner or a jump when the brake becomes full, and no step may straddle that.
    const timeToFull = this.train.delay - this.elapsed;
    if (timeToFull > 0 && timeToFull < duration) {
      this.brakeSmoothly(timeToFull, floor);
      this.brakeSmoothly(duration - timeToFull, floor);
    } else {
      this.brakeSmoothly(duration, floor);
    }
  }

  private brakeSmoothly(duration: number, floor: number): void {
    const { elapsed } = this;
    const effort: Effort = (time) => -this.brakeAfter(elapsed + Math.max(INSTANT, Math.min(duration - INSTANT, time)));
    this.integrate(effort, duration, floor);
    this.elapsed += duration;
  }

  private integrate(effort: Effort, duration: number, floor: number): void {
    const steps = Math.ceil(duration / MAX_STEP);
    const length = duration / steps;
    for (let index = 0; index < steps; index++) {
      const start = (index * duration) / steps;
      const next = this.rungeKuttaStep(effort, start, length);
      if (next.speed < floor) {
        const timeToFloor = this.timeToFloor(effort, start, length, floor);
        this.position = this.rungeKuttaStep(effort, start, timeToFloor).position;
        this.speed = Math.min(floor, this.speed);
      } else {
        this.position = next.position;
        this.speed = next.speed;
      }
    }
    this.time += duration;
  }

  /** How far into a step the speed falls to the floor, given that it ends below it. This is found by bisection. */
  private timeToFloor(effort: Effort, start: number, length: number, floor: number): number {
    const isHeldAlready = this.speed <= floor && effort(start) + this.drift() <= 0;
    if (isHeldAlready) return 0;
    let low = 0;
    let high = length;
    for (let bisection = 0; bisection < BISECTIONS; bisection++) {
      const middle = (low + high) / 2;
      if (this.rungeKuttaStep(effort, start, middle).speed < floor) high = middle;
      else low = middle;
    }
    return low;
  }

  /** Where a step would take the train from its present state. `k1` to `k4` are the method's four accelerations. */
  private rungeKuttaStep(effort: Effort, start: number, length: number): MotionState {
    const { position, speed } = this;
    const half = length / 2;
    const midwayEffort = effort(start + half);
    const k1 = effort(start) + this.drift(position, speed);
    const k2 = midwayEffort + this.drift(position + half * speed, speed + half * k1);
    const k3 = midwayEffort + this.drift(position + half * (speed + half * k1), speed + half * k2);
    const k4 = effort(start + length) + this.drift(position + length * (speed + half * k2), speed + length * k3);
    return {
      position: position + length * (speed + (length * (k1 + k2 + k3)) / 6),
      speed: speed + (length * (k1 + 2 * k2 + 2 * k3 + k4)) / 6,
    };
  }
}
