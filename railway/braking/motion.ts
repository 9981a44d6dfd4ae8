// The FRA's train dynamics, Model 2 of Kabra et al., by the classical Runge-Kutta method.

import { evaluateFormula } from './formulas/evaluation.js';
import { formula, type RealFormula } from './formulas/formula.js';
import type { Values } from './formulas/names.js';
import type { Profile } from './profile.js';

/** The locomotive's brake at once, and the air brake building up evenly. */
const BOTH_BRAKES = formula`service + if(elapsed >= delay, brake, jerk * elapsed)`;

/** In seconds. */
const LONGEST_STEP = 0.25;
/** A brake that comes on all at once must be seen from the right side of that instant. */
const INSTANT = 1e-9;
const HALVINGS = 40;

export class Motion {
  time = 0;
  /** For how long the penalty brake has been applied without a break. */
  elapsed = 0;
  private readonly braking: { -readonly [Key in keyof Values]: number };

  constructor(
    private readonly train: Values,
    private readonly profile: Profile,
    public position: number,
    public speed: number,
    private readonly deceleration: RealFormula = BOTH_BRAKES,
  ) {
    this.braking = { ...train };
  }

  /** What the track and the resistance do. */
  drift(position = this.position, speed = this.speed): number {
    const { grade, curve } = this.profile.at(position);
    const { rolling, friction, drag } = this.train;
    return grade + curve - rolling - friction * speed - drag * speed * speed;
  }

  brakeAfter(elapsed: number): number {
    this.braking.elapsed = elapsed;
    return evaluateFormula(this.deceleration, this.braking);
  }

  /** Whether the penalty brake, as it is now, has the train at or below a speed and keeps it so. */
  isHeldAt(speed: number): boolean {
    return this.speed <= speed && this.drift() <= this.brakeAfter(this.elapsed);
  }

  /** With the penalty brake released. */
  drive(acceleration: number, duration: number): void {
    this.integrate(() => acceleration, duration, 0);
    this.elapsed = 0;
  }

  /** The run is over once the train is down to the `floor` speed: it then stays where it is. */
  brake(duration: number, floor = 0): void {
    const toFull = this.train.delay - this.elapsed;
    for (const part of toFull > 0 && toFull < duration ? [toFull, duration - toFull] : [duration]) {
      const { elapsed } = this;
      this.integrate(
        (time) => -this.brakeAfter(elapsed + Math.max(INSTANT, Math.min(part - INSTANT, time))),
        part,
        floor,
      );
      this.elapsed += part;
    }
  }

  private integrate(effort: (time: number) => number, duration: number, floor: number): void {
    const count = Math.ceil(duration / LONGEST_STEP);
    for (let index = 0; index < count; index++) {
      const [start, length] = [(index * duration) / count, duration / count];
      let next = this.after(effort, start, length);
      if (next.speed < floor) {
        let [low, high] = [0, this.speed <= floor && effort(start) + this.drift() <= 0 ? 0 : length];
        for (let halving = 0; halving < HALVINGS && high > 0; halving++) {
          const middle = (low + high) / 2;
          if (this.after(effort, start, middle).speed < floor) high = middle;
          else low = middle;
        }
        next = { position: this.after(effort, start, low).position, speed: Math.min(floor, this.speed) };
      }
      [this.position, this.speed] = [next.position, next.speed];
    }
    this.time += duration;
  }

  private after(effort: (time: number) => number, start: number, length: number): { position: number; speed: number } {
    const { position, speed } = this;
    const [half, middle] = [length / 2, effort(start + length / 2)];
    const first = effort(start) + this.drift(position, speed);
    const second = middle + this.drift(position + half * speed, speed + half * first);
    const third = middle + this.drift(position + half * (speed + half * first), speed + half * second);
    const fourth =
      effort(start + length) + this.drift(position + length * (speed + half * second), speed + length * third);
    return {
      position: position + length * (speed + (length * (first + second + third)) / 6),
      speed: speed + (length * (first + 2 * second + 2 * third + fourth)) / 6,
    };
  }
}
