// Runs the simulator on seeded random choices. Each seed has its own rates, so that some runs are busy and others
// quiet, and so that trains run through in some and have their signals put back in others.

import { Random } from '../../../checker/core/random.js';
import { isChosenEachScan, type Variable } from '../../../ladder/model/program.js';
import type { ChoiceKind, ChoiceSubjects, Chooser } from '../plan/choices.js';
import type { SafetyProperty } from '../plan/hazards.js';
import type { SignallingPlan } from '../plan/plan.js';
import { RailwaySimulator, type SimulatedHazard } from './simulator.js';

/** The arguments of one call of `RailwaySimulator.step`. */
export interface RandomStep {
  readonly chooser: Chooser;
  /** It may hold variables that the railway drives. Those have no effect. */
  readonly freeInputs: ReadonlySet<Variable>;
}

export interface FirstHazard extends SimulatedHazard {
  /** An index into the steps of the run. */
  readonly step: number;
}

export interface RandomRailwayRun {
  /** The coils with no initial value that start true. */
  readonly start: ReadonlySet<Variable>;
  /** There are fewer than were asked for if trains collided, or one left its route. */
  readonly steps: readonly RandomStep[];
  readonly firstHazards: ReadonlyMap<SafetyProperty, FirstHazard>;
}

// Each list holds chances in percent, of which a run takes one.
const SELDOM = [0, 2, 10, 30];
const SOMETIMES = [3, 10, 30, 60];
const OFTEN = [25, 60, 90];
const ANY_RATE = [0, 3, 20, 50, 95];

/** A choice that may be made in any step, with the chance of that in percent. */
interface Wish {
  readonly kind: ChoiceKind;
  readonly subject: ChoiceSubjects[ChoiceKind];
  readonly rate: number;
}

class RandomChoices {
  private readonly random: Random;
  private readonly wishes: readonly Wish[];
  /** For each input, free value and expiry, the chance in percent that it is true. */
  private readonly inputRates = new Map<Variable, number>();

  constructor(
    private readonly plan: SignallingPlan,
    seed: number,
  ) {
    this.random = new Random(seed);
    this.wishes = this.possibleWishes();
    for (const variable of plan.program.variables.filter(isChosenEachScan)) {
      this.inputRates.set(variable, this.pick(ANY_RATE));
    }
    this.rateButtons('request', this.pick(SOMETIMES));
    this.rateButtons('cancel', this.pick(SELDOM));
  }

  drawStart(): Set<Variable> {
    const open = this.plan.program.variables.filter((each) => each.initial === undefined && !isChosenEachScan(each));
    return new Set(open.filter(() => this.happens(50)));
  }

  /** Every choice is drawn, whether or not the rules let it have an effect. */
  drawStep(): RandomStep {
    const made = this.wishes.filter(({ rate }) => this.happens(rate));
    const trueInputs = [...this.inputRates].filter(([, rate]) => this.happens(rate));
    return {
      chooser: (kind, subject) => made.some((wish) => wish.subject === subject && wish.kind === kind),
      freeInputs: new Set(trueInputs.map(([variable]) => variable)),
    };
  }

  private possibleWishes(): Wish[] {
    const { layout, entries, borders, ways } = this.plan;
    const ends = [...entries.keys()];
    const borderEnds = borders.lines.map(({ border }) => border);
    return [
      ...this.wishesOf('arrival', ends, SOMETIMES),
      ...this.wishesOf('enters', ends, OFTEN),
      ...this.wishesOf('stop', ends, SOMETIMES),
      ...this.wishesOf('timer', ends, SOMETIMES),
      ...this.wishesOf('turns back', ends, SELDOM),
      ...this.wishesOf('comes in', borderEnds, SOMETIMES),
      ...this.wishesOf('advances', ways, OFTEN),
      ...this.wishesOf('withdraws', ways, SELDOM),
      ...this.wishesOf('clears', ways, OFTEN),
      ...this.wishesOf('finishes', layout.points, OFTEN),
    ];
  }

  private wishesOf<Kind extends ChoiceKind>(
    kind: Kind,
    subjects: readonly ChoiceSubjects[Kind][],
    rates: readonly number[],
  ): Wish[] {
    const rate = this.pick(rates);
    return subjects.map((subject) => ({ kind, subject, rate }));
  }

  /** A negated button rests true, and is false while it is pressed. */
  private rateButtons(role: 'request' | 'cancel', rate: number): void {
    const { routes, binding } = this.plan;
    for (const { variable, isNegated } of routes.flatMap((route) => binding.terminalsOf(role, route))) {
      this.inputRates.set(variable, isNegated ? 100 - rate : rate);
    }
  }

  private pick(rates: readonly number[]): number {
    return rates[this.random.below(rates.length)];
  }

  private happens(percent: number): boolean {
    return this.random.below(100) < percent;
  }
}

export function randomRun(plan: SignallingPlan, seed: number, stepCount: number): RandomRailwayRun {
  const choices = new RandomChoices(plan, seed);
  const start = choices.drawStart();
  const simulator = new RailwaySimulator(plan, start);
  const steps: RandomStep[] = [];
  const firstHazards = new Map<SafetyProperty, FirstHazard>();
  while (steps.length < stepCount && !simulator.hasEnded) {
    const step = choices.drawStep();
    for (const hazard of simulator.step(step.chooser, step.freeInputs)) {
      if (!firstHazards.has(hazard.property)) firstHazards.set(hazard.property, { ...hazard, step: steps.length });
    }
    steps.push(step);
  }
  return { start, steps, firstHazards };
}
