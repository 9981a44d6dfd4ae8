// Why a run ends as it does: the inputs, coils and rungs that decide some values, found by going through the run
// backwards. Korel and Laski, "Dynamic program slicing" (1988).

import type { Step, Trace } from '../../checker/core/trace.js';
import { groupBy } from '../../io/groups.js';
import {
  type Action,
  type Condition,
  type Expression,
  expressionsOf,
  isChosenEachScan,
  isInSource,
  type Program,
  type Rung,
  targetsOf,
  type Variable,
} from '../model/program.js';
import { type Choices, Run } from '../model/scan.js';
import { drawnRungs } from './networks.js';
import { sourceOf } from './rung-text.js';

const MAX_RUNGS_DRAWN = 40;

/** A run on the interpreter, with what each action changed. */
export class Recording {
  readonly run: Run;
  readonly changes: Map<Action, Variable[]>[] = [];

  constructor(
    program: Program,
    readonly choices: Choices,
  ) {
    this.run = new Run(program, choices.start, (action, variable) => {
      const changes = this.changes[this.changes.length - 1];
      changes.set(action, [...(changes.get(action) ?? []), variable]);
    });
    for (const chosen of choices.scans) {
      this.changes.push(new Map());
      this.run.scan(chosen);
    }
  }
}

/** The choices that a stored trace made. `nameOf` is what it calls each variable. */
export function choicesIn(
  trace: Trace,
  { variables }: Program,
  nameOf = ({ name }: Variable): string => name,
): Choices {
  const byName = groupBy(variables, (variable) => [nameOf(variable)]);
  const named = (names: readonly string[] = []): Variable[] => names.flatMap((name) => byName.get(name) ?? []);
  return {
    start: new Set(named(trace.start).filter(({ initial }) => initial === undefined)),
    scans: trace.steps.map(({ inputs }) => new Set(named(inputs).filter(isChosenEachScan))),
  };
}

/** Up to the first scan that breaks an assumption, which is then the obstacle. */
export function allowedRecording(
  program: Program,
  choices: Choices,
  assumptions: readonly Condition[],
): { recording: Recording; obstacle?: string } {
  const recording = new Recording(program, choices);
  for (const scan of choices.scans.keys()) {
    const broken = assumptions.find(({ expression }) => !recording.run.valueOf(expression, scan + 1));
    if (broken !== undefined)
      return {
        recording: new Recording(program, { ...choices, scans: choices.scans.slice(0, scan) }),
        obstacle: `its inputs break the assumption ${broken.name}`,
      };
  }
  return { recording };
}

class Causes {
  readonly variables = new Set<Variable>();
  /** With the variables that matter among those that each wrote. */
  readonly rungs = new Map<Rung, Variable[]>();
  /** By scan: the variables whose values at the present place in it have yet to be explained. */
  private readonly needed: Set<Variable>[];

  constructor(private readonly recording: Recording) {
    this.needed = recording.run.states.map(() => new Set());
  }

  /** Of a conjunction that is false, or a disjunction that is true, one operand is enough. */
  need(expression: Expression, scan: number): void {
    if (expression.kind === 'constant') return;
    if (expression.kind === 'contact') {
      this.variables.add(expression.variable);
      return void this.needed[Math.max(0, scan - expression.age)].add(expression.variable);
    }
    const { run } = this.recording;
    const value = run.valueOf(expression, scan);
    const enough =
      expression.kind === (value ? 'or' : 'and')
        ? expression.operands.filter((each) => run.valueOf(each, scan) === value)
        : [];
    const isKnown = (each: Expression): boolean =>
      each.kind === 'not' ? isKnown(each.operands[0]) : each.kind === 'contact' && this.needed[scan].has(each.variable);
    for (const operand of enough.length > 0 ? [enough.find(isKnown) ?? enough[0]] : expression.operands)
      this.need(operand, scan);
  }

  follow(): void {
    const { run, changes } = this.recording;
    const rungs = run.program.rungs.toReversed();
    for (let scan = run.scans; scan > 0; scan--) {
      const [after, needed] = [run.states[scan], this.needed[scan]];
      const values = (run.states[scan] = after.slice());
      for (const rung of rungs) {
        for (let i = rung.actions.length - 1; i >= 0; i--) {
          const action = rung.actions[i];
          for (const { index } of changes[scan - 1].get(action) ?? []) values[index] ^= 1;
          if (action.kind === 'coil' ? needed.has(action.variable) : targetsOf(action).some((each) => needed.has(each)))
            this.explain(action, rung, scan);
        }
      }
      run.states[scan] = after;
      for (const variable of needed) if (!isChosenEachScan(variable)) this.needed[scan - 1].add(variable);
    }
  }

  /** With the values as they were just before it. */
  private explain(action: Action, rung: Rung, scan: number): void {
    const { run } = this.recording;
    const isRun = run.valueOf(action.guard, scan);
    if (action.kind === 'coil' && isRun) {
      const { mode, variable, power } = action;
      const writes = mode === 'plain' || mode === 'negated' || run.valueOf(power, scan);
      if (!writes && (run.states[scan][variable.index] === 1) === (mode === 'set')) return;
      if (writes) this.needed[scan].delete(variable);
    }
    this.rungs.set(rung, [...(this.rungs.get(rung) ?? []), ...targetsOf(action)]);
    for (const expression of isRun ? expressionsOf(action) : [action.guard]) this.need(expression, scan);
    if (isRun && action.kind === 'timer' && action.expiry) this.variables.add(action.expiry);
  }
}

export interface Explanation {
  readonly trace: Trace;
  readonly notes: readonly string[];
}

/** `goals` are explained as they are after the last scan, or with `everyScan` after each. */
export function explained(
  recording: Recording,
  goals: readonly Expression[],
  named: ReadonlySet<Variable>,
  everyScan = false,
): Explanation {
  const { run, choices } = recording;
  const causes = new Causes(recording);
  for (let scan = everyScan ? 1 : run.scans; scan <= run.scans; scan++)
    for (const goal of goals) causes.need(goal, scan);
  causes.follow();
  const isEverTrue = ({ index }: Variable): boolean => run.states.some((values) => values[index] === 1);
  const matter = [...new Set([...named, ...causes.variables])];
  const shown = (['input', 'free', 'coil'] as const).flatMap((role) =>
    matter
      .filter((each) => each.role === role || (role === 'coil' && named.has(each) && each.role === 'memory'))
      .sort((a, b) => a.index - b.index)
      .map((variable) => ({ variable, role })),
  );
  const isResponsible = (rung: Rung): boolean =>
    causes.rungs.get(rung)?.some((each) => each.role !== 'wire' && (named.has(each) || isEverTrue(each))) ?? false;
  const responsible = run.program.rungs.filter((rung) => isInSource(rung) && isResponsible(rung));
  const groups = [...groupBy(responsible, ({ location }) => [location]).values()];
  const { networks, live } = drawnRungs(run.program, choices, groups.slice(0, MAX_RUNGS_DRAWN));
  const rungs = groups.map((parts, index) => ({ ...sourceOf(parts[parts.length - 1]), networks: networks[index] }));
  const steps = choices.scans.map((chosen, index): Step => {
    // An input is shown as it was given, even if a rung then wrote it.
    const valueAt = (variable: Variable, scan: number): boolean =>
      isChosenEachScan(variable) ? choices.scans[scan - 1].has(variable) : run.states[scan][variable.index] === 1;
    const values = shown.map(({ variable }) => [variable.name, valueAt(variable, index + 1)] as const);
    const changes = values.flatMap(([attribute, value], i) => {
      const from = index === 0 ? undefined : String(valueAt(shown[i].variable, index));
      return from === String(value) ? [] : { attribute, from, to: String(value) };
    });
    const state = values.flatMap(([name, value]) => (value ? name : [])).join(', ');
    return {
      state,
      propositions: [],
      changes,
      values: Object.fromEntries(values),
      inputs: [...chosen].map(({ name }) => name),
      live: live[index],
    };
  });
  const unmodelled = [...new Set(matter.flatMap(({ cause }) => cause ?? []))];
  const timers = matter.filter(({ role }) => role === 'expiry').map(({ name }) => name.replace(/\.expires#\d+$/, ''));
  const unset = matter.filter((each) => each.initial === undefined && !isChosenEachScan(each)).map(({ name }) => name);
  const notes = [
    ...(unmodelled.length > 0
      ? [`possibly spurious: the trace depends on what is not modelled: ${unmodelled.join('; ')}`]
      : []),
    ...(timers.length > 0
      ? [`the trace lets ${[...new Set(timers)].join(', ')} expire in any scan; --scan-time makes timers exact`]
      : []),
    ...(unset.length > 0 ? [`the trace chooses the initial value of ${unset.join(', ')}`] : []),
  ];
  const signals = shown.map(({ variable, role }) => ({ name: variable.name, role }));
  const start = [...choices.start].map(({ name }) => name);
  return { trace: { steps, signals, rungs, start, possiblySpurious: unmodelled.length > 0 }, notes };
}
