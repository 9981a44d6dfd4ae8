// Looks for approach timers that count while their signal is still clear. The model takes each timer to run out only
// when no train can pass its signal. One that has had a head start may run out as soon as the signal goes back, however
// long its preset. This is a search by random runs, so it may miss one.

import type { Budget } from '../../../checker/core/budget.js';
import { RandomExplorer, type StepListener } from '../../../checker/learning/explorer.js';
import { Samples } from '../../../checker/learning/samples.js';
import type { ApproachTimer } from '../../interlocking/approach-timers.js';
import type { Railway } from '../model/railway.js';
import { trafficPatterns } from './traffic-patterns.js';

/** Between these, a railway gets as many batches as take so many evaluations of gates: about a tenth of a second. */
const MIN_BATCHES = 7;
const MAX_BATCHES = 70;
const EFFORT = 2e7;
const STEPS_IN_A_RUN = 64;

/** The order of the rungs may let a timer and a clear signal overlap for one scan, so it takes two in a row. */
export function earlyTimers(railway: Railway, budget: Budget): ApproachTimer[] {
  const { circuit, plan, signals, interlocking } = railway;
  const { scan } = interlocking;
  const watched = plan.approachTimers.flatMap((timer) => {
    if (timer.power === undefined) return [];
    const isClear = [signals.isClear(timer.signal, 'before'), signals.isClear(timer.signal, 'after')];
    return [{ timer, signs: [...isClear, scan.startOf(timer.power), scan.valueOf(timer.power)] }];
  });
  if (watched.length === 0) return [];
  scan.connectLatches();
  const early = new Set<ApproachTimer>();
  const listener: StepListener = {
    onStep: (simulation) => {
      for (const { timer, signs } of watched) {
        if (signs.reduce((runs, sign) => runs & simulation.wordOf(sign), -1) !== 0) early.add(timer);
      }
    },
  };
  const patterns = trafficPatterns(railway);
  const explorer = new RandomExplorer(circuit, patterns, new Samples([], circuit.size), listener, budget);
  const batches = Math.max(MIN_BATCHES, Math.min(MAX_BATCHES, EFFORT / (circuit.size * STEPS_IN_A_RUN)));
  for (let batch = 0; batch < batches; batch++) explorer.exploreFromStart(STEPS_IN_A_RUN);
  return plan.approachTimers.filter((timer) => early.has(timer));
}
