// What a verdict on a railway takes for granted about trains, points and timers, and the findings that go with that.

import { findingAt } from '../../../checker/core/result.js';
import { optionName } from '../../../io/option-names.js';
import { listed } from '../../../io/text.js';
import { showDuration } from '../../../ladder/model/duration.js';
import type { ApproachTimer } from '../../interlocking/approach-timers.js';
import type { LayoutFinding } from '../../layout/layout.js';
import { shortBerthOf, shortestStoppingTime, speedOn } from '../plan/approaches.js';
import { borderFindings, describeOpenBorder } from '../plan/borders.js';
import { berthOf, type SignallingPlan } from '../plan/plan.js';

export interface Assumption {
  /** One line, for the terminal. */
  readonly summary: string;
  /** All of it, for JSON and reports. */
  readonly text: string;
}

const MAX_NAMED_IN_A_SUMMARY = 6;
const MICROSECONDS_PER_SECOND = 1e6;

const OF_EVERY_RAILWAY: readonly Assumption[] = [
  {
    summary: 'no train passes a signal at danger, so overlaps and flanks are left to lint',
    text: 'a train passes only a signal that it has seen clear, and then goes where the points lead; none overruns a signal at danger, so overlaps and flank protection are checked by lint alone',
  },
  {
    summary: 'trains turn up, turn back and are taken away only at signals, and never shunt',
    text: 'a train may turn up at any signal whose section has no train, no authority and no moving points; it may turn back when it stands wholly in a berth section at the end of its authority; it may be taken away at a signal, a buffer stop or a border; there is no other shunting, and a route that only a train that has turned up can take counts as one that can be run',
  },
  {
    summary: 'detection is at once and never wrong, and points move only when they are called',
    text: 'trains and points are detected at once and never wrongly, a train stays whole and fouls only the sections that it is in, and the program scans between any two moves; points start at rest, normal unless their one coil starts reversed, and move at any pace, but only when they are called',
  },
];

function aboutItems(wording: (items: string) => string, items: readonly string[], separator?: string): Assumption[] {
  if (items.length === 0) return [];
  const summary = wording(listed(items, MAX_NAMED_IN_A_SUMMARY, separator));
  return [{ summary, text: wording(listed(items, Infinity, separator)) }];
}

function commitmentAssumption({ train }: SignallingPlan): Assumption {
  if (train !== undefined)
    return {
      summary: 'a train is committed to a clear signal from as far back as the given train needs to stop',
      text: 'a train is committed to a clear signal from as far back on its approach as the given train needs to stop from line speed, but not from beyond a border',
    };
  return {
    summary: `a train is committed to a clear signal only from its berth section (see ${optionName('train')})`,
    text: `a train is committed to a clear signal only from its berth section, so one that is further back can always stop, and approach locking need look no further; ${optionName('train')} commits it from its braking distance`,
  };
}

function timerAssumptions({ entries, binding, approachTimers }: SignallingPlan): Assumption[] {
  const terminals = [...entries.keys()].flatMap((end) => [
    ...binding.terminalsOf('stopped', end),
    ...binding.terminalsOf('approach-timer', end),
  ]);
  const inputs = terminals.filter(({ variable }) => variable.role === 'input').map(({ variable }) => variable.name);
  const timers = approachTimers.map(({ variable, preset }) =>
    preset === undefined ? variable.name : `${variable.name} (${showDuration(preset)})`,
  );
  const wording = (names: string): string =>
    `an approach timer runs out only when no train can still pass its signal: ${names}`;
  // An input may have got its role by a default name alone, so those are named first.
  return aboutItems(wording, [...new Set([...inputs, ...timers])]);
}

/** The proof takes a timer to outlast the train whatever its preset, so one that is plainly too short is named. */
function shortTimerAssumptions(plan: SignallingPlan): Assumption[] {
  const names = plan.approachTimers.filter((timer) => isTooShort(plan, timer)).map(({ variable }) => variable.name);
  return aboutItems(
    (timers) =>
      `an approach timer outlasts the train even where its preset is too short for any train to stop: ${timers}`,
    names,
  );
}

/** For the timers that have been seen to count while their signal is clear. */
export function earlyTimerAssumptions(timers: readonly ApproachTimer[]): Assumption[] {
  const names = [...new Set(timers.map(({ variable }) => variable.name))];
  return aboutItems(
    (items) => `an approach timer outlasts the train even where it can start too early: ${items}`,
    names,
  );
}

export function earlyTimerFinding({ variable, signal }: ApproachTimer): LayoutFinding {
  const message = `\`${variable.name}\` can be counting while ${signal.name} is still clear, so it may run out before a train has stopped; the proof still takes it to outlast the train`;
  return { ...findingAt(variable.location, 'early-approach-timer', 'warning', message), routes: [] };
}

function borderAssumptions({ borders }: SignallingPlan): Assumption[] {
  const exits = borders.open.filter(({ isExitOnly }) => isExitOnly).map(({ border }) => border.name);
  const unprotected = borders.open.filter(({ isExitOnly }) => !isExitOnly).map(describeOpenBorder);
  return [
    ...aboutItems(
      (names) => `a train comes in only when the line to its first signal is free, over ${names}`,
      borders.lines.map(({ border }) => border.name),
    ),
    ...aboutItems((names) => `no train comes in the wrong way over ${names}`, exits),
    ...aboutItems((places) => `no train comes in where no signal protects ${places}`, unprotected, '; '),
  ];
}

export function modelAssumptions(plan: SignallingPlan): Assumption[] {
  return [
    ...OF_EVERY_RAILWAY,
    commitmentAssumption(plan),
    ...timerAssumptions(plan),
    ...shortTimerAssumptions(plan),
    ...borderAssumptions(plan),
  ];
}

function shortBerthFindings({ layout, entries, train }: SignallingPlan): LayoutFinding[] {
  if (train !== undefined) return [];
  const short = [...entries.values()].flatMap(({ end, berth }) =>
    berth === undefined ? [] : (shortBerthOf(layout, end, berth) ?? []),
  );
  if (short.length === 0) return [];
  const places = short.map(
    ({ signal, berth, length, speed }) =>
      `${layout.sectionOf(berth).name} before ${signal.name} (${Math.round(length)} m at ${Math.round(speed)} km/h)`,
  );
  const message = `no train could stop in these berths, so approach locking must look further back than this proof does without ${optionName('train')}: ${listed(places)}`;
  return [{ ...findingAt(layout.location, 'short-berth', 'warning', message), line: undefined, routes: [] }];
}

function isTooShort({ layout }: SignallingPlan, { signal, preset }: ApproachTimer): boolean {
  const berth = berthOf(signal);
  if (berth === undefined || preset === undefined) return false;
  return preset < MICROSECONDS_PER_SECOND * shortestStoppingTime(speedOn(layout, berth));
}

function shortTimerFindings(plan: SignallingPlan, timer: ApproachTimer): LayoutFinding[] {
  const { signal, variable, preset } = timer;
  const berth = berthOf(signal);
  if (berth === undefined || preset === undefined || !isTooShort(plan, timer)) return [];
  const speed = speedOn(plan.layout, berth);
  const message = `\`${variable.name}\` runs for ${showDuration(preset)}, in which no train stops from ${Math.round(speed)} km/h; the proof still takes it to outlast the train`;
  return [{ ...findingAt(variable.location, 'short-approach-timer', 'warning', message), routes: [] }];
}

function unlistedFindings({ layout, unlisted }: SignallingPlan): LayoutFinding[] {
  if (unlisted.length === 0) return [];
  const ids = unlisted.map(({ id }) => id);
  const message = `the table has no route for these ways from signals that the program works, and they are checked too: ${listed(ids, 20)}`;
  return [{ ...findingAt(layout.location, 'not-in-table', 'note', message), line: undefined, routes: ids }];
}

/** Where an assumption is plainly at odds with the layout or the program. */
export function modelFindings(plan: SignallingPlan): LayoutFinding[] {
  return [
    ...borderFindings(plan.layout, plan.borders),
    ...shortBerthFindings(plan),
    ...plan.approachTimers.flatMap((timer) => shortTimerFindings(plan, timer)),
    ...unlistedFindings(plan),
  ];
}
