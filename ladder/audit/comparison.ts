// Whether two versions of a program give the same outputs. Variables of one name are supposed equal, so that each
// new rung reads the old program's values and an unchanged rung needs no proof; what is supposed is checked too.
// Mony, Baumgartner, Paruthi and Kanzelman, "Exploiting suspected redundancy without proving it" (2005).

import { Circuit, HIGH, LOW, type Literal } from '../../checker/circuit/circuit.js';
import type { Budget } from '../../checker/core/budget.js';
import type { AuditResult } from '../../checker/core/result.js';
import type { Retracing, Trace } from '../../checker/core/trace.js';
import { type Decision, Prover, type ProverOptions } from '../../checker/symbolic/prover.js';
import { resultOf } from '../../checker/symbolic/results.js';
import { counted } from '../../io/text.js';
import { contact, ON, variablesIn } from '../model/expression.js';
import {
  type Action,
  type Condition,
  expressionsOf,
  type Program,
  targetsOf,
  type TimerCall,
  type Variable,
} from '../model/program.js';
import type { Choices } from '../model/scan.js';
import { ScanCircuit } from '../translation/scan-circuit.js';
import { booleanScan, type BooleanScan } from '../translation/translation.js';
import { assumptionsOf } from './conditions.js';
import { allowedRecording, choicesIn, explained, type Explanation, Recording } from './explanation.js';

export const SAME_OUTPUTS = 'same-outputs';
const MAX_DIFFERENCES_SHOWN = 5;

/** An output that one version lacks is false there. */
type Pair = readonly [current: Variable | undefined, former: Variable | undefined];

/** Those that are declared; or else every coil that both versions have, and every coil that nothing reads. */
function outputsOf(program: Program, other: Program): Variable[] {
  const declared = program.variables.filter(({ isOutput }) => isOutput);
  if (declared.length > 0 || other.variables.some(({ isOutput }) => isOutput)) return declared;
  const readBy = (action: Action): Variable[] =>
    [...variablesIn(expressionsOf(action))].filter((each) => !targetsOf(action).includes(each));
  const read = new Set(program.rungs.flatMap(({ actions }) => actions.flatMap(readBy)));
  return program.variables.filter(
    (each) => each.role === 'coil' && (other.variableNamed(each.name) !== undefined || !read.has(each)),
  );
}

function soleCalls({ rungs }: Program): Map<Variable, (TimerCall & Action) | undefined> {
  const calls = new Map<Variable, (TimerCall & Action) | undefined>();
  for (const action of rungs.flatMap(({ actions }) => actions))
    if (action.kind === 'timer') calls.set(action.timer.input, calls.has(action.timer.input) ? undefined : action);
  return calls;
}

export class Comparison {
  private readonly scans: readonly [BooleanScan, BooleanScan];
  private readonly outputs: Pair[];
  /** From a variable of the current version to the one that it is supposed equal to. */
  private readonly ties = new Map<Variable, Variable>();
  private readonly inputs = new Map<Variable, Variable>();

  constructor(
    private readonly current: Program,
    private readonly former: Program,
    private readonly assumptions: readonly Condition[],
    private readonly options: ProverOptions,
    private readonly budget: Budget,
  ) {
    this.scans = [
      booleanScan(current, { conditions: [], assumptions }),
      booleanScan(former, { conditions: [], assumptions: [] }),
    ];
    const own = outputsOf(current, former).map((each): Pair => [each, former.variableNamed(each.name)]);
    const paired = new Set(own.map(([, other]) => other));
    this.outputs = [
      ...own,
      ...outputsOf(former, current).flatMap((each): Pair[] =>
        paired.has(each) ? [] : [[current.variableNamed(each.name), each]],
      ),
    ];
    const [now, before] = [current, former].map(({ variables }, side) => [
      ...new Set([...variables, ...this.scans[side].assignments.map(({ variable }) => variable)]),
    ]);
    const byName = new Map(before.map((variable) => [variable.name, variable]));
    const written = new Set(this.scans[0].assignments.map(({ variable }) => variable));
    for (const variable of now) {
      const other = former.variableNamed(variable.name) ?? byName.get(variable.name);
      if (other?.role !== variable.role || other.initial !== variable.initial) continue;
      if (variable.role === 'input') this.inputs.set(variable, other);
      else if (written.has(variable) && (variable.role === 'coil' || variable.role === 'memory'))
        this.ties.set(variable, other);
    }
  }

  decide(): AuditResult {
    const assumptions = assumptionsOf(this.current, this.assumptions);
    for (;;) {
      const { circuit, sides, checks } = this.miter();
      const properties = [HIGH, ...checks.keys()];
      const decisions = new Prover(circuit, { properties, tidy: true }, this.options, this.budget).run();
      const lengthOf = (each: Decision): number =>
        each.verdict === 'violated'
          ? each.witness.inputs.length
          : each.verdict === 'unknown'
            ? 2 ** 31
            : 2 ** 32 - each.proof.nodes.length;
      const decision = decisions.reduce((first, second) => (lengthOf(second) < lengthOf(first) ? second : first));
      const result = resultOf(SAME_OUTPUTS, decision, assumptions);
      if (decision.verdict === 'holds')
        return { ...result, notes: [`${counted(this.outputs.length, 'output')} compared`] };
      if (decision.verdict === 'unknown') return result;
      const difference = this.differenceIn(sides.map((side) => side.choicesOf(decision.witness)));
      if (difference !== undefined) return { ...result, ...difference };
      // Only inner variables differ. They are no longer supposed equal.
      const broken = properties.filter((_, index) => lengthOf(decisions[index]) === lengthOf(decision));
      const loose = broken
        .flatMap((property) => checks.get(property) ?? [])
        .filter((variable) => this.ties.delete(variable));
      if (loose.length === 0) throw new Error('a difference between the versions does not replay');
    }
  }

  retrace(stored: Trace): Retracing {
    const { current, former } = this;
    const { recording, obstacle } = allowedRecording(current, choicesIn(stored, current), this.assumptions);
    const difference = this.differenceIn([recording.choices, choicesIn(stored, former, formerName)]);
    if (difference !== undefined) return { trace: difference.trace };
    return { trace: explained(recording, [], new Set()).trace, obstacle: obstacle ?? 'the outputs are the same' };
  }

  /** Two abstract timers expire together if they are alike and have always had the same input. */
  private sharedExpiries(): Map<Variable, Variable> {
    const shared = new Map<Variable, Variable>();
    const formerCalls = soleCalls(this.former);
    for (const [input, call] of soleCalls(this.current)) {
      const other = formerCalls.get(this.ties.get(input) as Variable);
      const isAlike =
        call?.preset !== undefined &&
        call.preset === other?.preset &&
        call.type === other.type &&
        call.guard === ON &&
        other.guard === ON;
      if (isAlike && call.expiry && other.expiry) shared.set(call.expiry, other.expiry);
    }
    return shared;
  }

  /** Both versions in one circuit. Each check is true where some variables agree. */
  private miter(): { circuit: Circuit; sides: ScanCircuit[]; checks: Map<Literal, Variable[]> } {
    const circuit = new Circuit(this.budget);
    const expiries = this.sharedExpiries();
    const before = new ScanCircuit(circuit);
    const now = new ScanCircuit(circuit, (variable) => {
      const other = this.inputs.get(variable) ?? this.ties.get(variable) ?? expiries.get(variable);
      return other && before.startOf(other);
    });
    const checks = new Map<Literal, Variable[]>();
    const check = (first: Literal, second: Literal, variables: Variable[]): void => {
      const signal = circuit.same(first, second);
      if (signal !== HIGH) checks.set(signal, [...(checks.get(signal) ?? []), ...variables]);
    };
    const [{ assignments, assumptions }, formerScan] = this.scans;
    for (const assignment of formerScan.assignments) before.perform(assignment);
    const lastWrites = new Map(assignments.map((assignment) => [assignment.variable, assignment]));
    for (const assignment of assignments) {
      const { variable } = assignment;
      const other = this.ties.get(variable);
      now.perform(assignment);
      if (other === undefined || lastWrites.get(variable) !== assignment) continue;
      check(now.valueOf(variable), before.valueOf(other), [variable]);
      now.set(variable, before.valueOf(other));
    }
    for (const [own, other] of this.outputs)
      check(own ? now.valueOf(own) : LOW, other ? before.valueOf(other) : LOW, []);
    for (const { name, expression } of assumptions)
      circuit.constraints.push({ name, literal: now.literalOf(expression) });
    for (const side of [now, before]) side.connectLatches();
    return { circuit, sides: [now, before], checks };
  }

  /** The first scan of a run after which an output differs, as the interpreter finds it. */
  private differenceIn(choices: readonly Choices[]): Explanation | undefined {
    const record = (scans: number): Recording[] =>
      [this.current, this.former].map(
        (program, side) => new Recording(program, { ...choices[side], scans: choices[side].scans.slice(0, scans) }),
      );
    const whole = record(choices[0].scans.length);
    for (let scan = 1; scan <= choices[0].scans.length; scan++) {
      const valueOf = (pair: Pair, side: number): boolean =>
        pair[side] !== undefined && whole[side].run.states[scan][pair[side].index] === 1;
      const differing = this.outputs
        .filter((pair) => valueOf(pair, 0) !== valueOf(pair, 1))
        .slice(0, MAX_DIFFERENCES_SHOWN);
      if (differing.length === 0) continue;
      const [now, before] = record(scan).map((recording, side) => {
        const named = differing.flatMap((pair) => pair[side] ?? []);
        return explained(
          recording,
          named.map((variable) => contact(variable)),
          new Set(named),
        );
      });
      const notes = differing.map((pair) => {
        const [is, was] = [0, 1].map((side) => (pair[side] === undefined ? 'missing' : String(valueOf(pair, side))));
        return `after scan ${scan}, \`${(pair[0] ?? pair[1])?.name}\` is ${is}, and in the old version ${was}`;
      });
      return {
        notes: [...new Set([...notes, ...now.notes, ...before.notes])],
        trace: sideBySide(now.trace, before.trace, choices[1]),
      };
    }
    return undefined;
  }
}

/** The two versions share their inputs, and nothing else. */
function formerName({ name, role }: Pick<Variable, 'name' | 'role'>): string {
  return role === 'input' ? name : `old ${name}`;
}

function sideBySide(current: Trace, former: Trace, formerChoices: Choices): Trace {
  const roles = new Map(former.signals?.map(({ name, role }) => [name, role]));
  const renamed = (name = ''): string => formerName({ name, role: roles.get(name) ?? 'coil' });
  const signals = [...(current.signals ?? []), ...[...roles].map(([name, role]) => ({ name: renamed(name), role }))];
  const unique = [...new Map(signals.map((signal) => [signal.name, signal])).values()];
  return {
    ...current,
    steps: current.steps.map((step, index) => {
      const other = former.steps[index];
      const values = {
        ...step.values,
        ...Object.fromEntries(Object.entries(other.values ?? {}).map(([name, value]) => [renamed(name), value])),
      };
      const changes = other.changes.map((change) => ({ ...change, attribute: renamed(change.attribute) }));
      return {
        ...step,
        state: Object.keys(values)
          .filter((name) => values[name])
          .join(', '),
        values,
        changes: [...step.changes, ...changes.filter(({ attribute }) => !Object.hasOwn(step.values ?? {}, attribute))],
        inputs: [...new Set([...(step.inputs ?? []), ...[...formerChoices.scans[index]].map(formerName)])],
        live: `${step.live}${other.live}`,
      };
    }),
    signals: unique.sort((first, second) => Number(second.role === 'input') - Number(first.role === 'input')),
    rungs: [...(current.rungs ?? []), ...(former.rungs ?? [])],
    start: [...(current.start ?? []), ...[...formerChoices.start].map(formerName)],
    possiblySpurious: current.possiblySpurious || former.possiblySpurious,
  };
}
