// Decides the conditions of a program, and says what else is worth knowing of it.

import { type Literal, not as negated } from '../../checker/circuit/circuit.js';
import type { Budget } from '../../checker/core/budget.js';
import { type AuditResult, type Finding, findingAt } from '../../checker/core/result.js';
import { NOT_VIOLATED, type Retracing, type Trace } from '../../checker/core/trace.js';
import { contradictionIn } from '../../checker/symbolic/constraints.js';
import type { Proof } from '../../checker/symbolic/engine.js';
import { type Decision, Prover, type ProverOptions } from '../../checker/symbolic/prover.js';
import { resultOf } from '../../checker/symbolic/results.js';
import { InputError } from '../../io/diagnostic.js';
import { counted, fileAndLine } from '../../io/text.js';
import { not, show, variablesIn } from '../model/expression.js';
import type { Condition, Expression, Program, Requirements, Rung } from '../model/program.js';
import { booleanScan, Translation } from '../translation/translation.js';
import { alternativesOf, type Constancy, constancyOf, isTautology } from './constancy.js';
import { allowedRecording, choicesIn, explained } from './explanation.js';
import { drawnCoils, staticFindings } from './findings.js';

const MAX_ASSUMPTIONS_LISTED = 10;

/** What every verdict on a program is relative to. */
export function assumptionsOf({ conventions }: Program, assumptions: readonly Condition[]): string[] {
  const isMany = assumptions.length > MAX_ASSUMPTIONS_LISTED;
  return [
    ...conventions,
    ...(isMany ? [`${assumptions.length} assumptions about inputs`] : assumptions.map(({ name }) => name)),
  ];
}

export class ConditionAudit {
  readonly translation: Translation;
  readonly prover: Prover;
  private readonly coils: ReturnType<typeof drawnCoils>;
  /** By condition and conjunct. */
  private alternatives: { expression: Expression; signal: Literal }[][][] = [];
  private constancy?: Constancy;

  constructor(
    private readonly program: Program,
    private readonly requirements: Requirements,
    options: ProverOptions & { readonly certified?: boolean },
    private readonly budget: Budget,
  ) {
    const { circuit, properties } = (this.translation = new Translation(booleanScan(program, requirements), budget));
    const goals = {
      properties: properties.map(({ literal: signal }) => signal),
      certified: options.certified,
      tidy: true,
    };
    this.prover = new Prover(circuit, goals, options, budget);
    this.coils = drawnCoils(program);
  }

  /** Throws if the assumptions leave no run to check. */
  checkAssumptions(): void {
    const contradiction = contradictionIn(this.translation.circuit, this.budget);
    if (contradiction === undefined) return;
    const culprits = contradiction.constraints.map((index) => this.requirements.assumptions[index]);
    const when = contradiction.steps > 1 ? ` by scan ${contradiction.steps}` : '';
    const problem =
      culprits.length > 1 ? `the assumptions contradict each other${when}` : `this assumption cannot be met${when}`;
    const list = culprits.map(({ name, location }) => `${fileAndLine(location)}: ${name}`);
    throw new InputError(
      `${problem}, so everything would hold`,
      culprits[culprits.length - 1].location,
      list.join('\n'),
    );
  }

  /** Looks for stuck coils and vacuous conditions. It adds gates to the circuit, so it comes last. */
  probe(decisions: readonly Decision[]): void {
    const { scan, circuit, source } = this.translation;
    this.alternatives = this.requirements.conditions.map(({ expression }, index) =>
      decisions[index].verdict === 'holds'
        ? alternativesOf(expression).map((list) =>
            list.map((each) => ({ expression: each, signal: scan.literalOf(source.withoutAges(each)) })),
          )
        : [],
    );
    const coils = [...this.coils.keys()].map((coil) => scan.valueOf(coil));
    const signals = [...coils, ...coils.map(negated), ...this.alternatives.flat(2).map(({ signal }) => signal)];
    this.budget.activity = 'looking for stuck coils and vacuous conditions';
    this.constancy = constancyOf(circuit, signals, this.budget);
  }

  results(decisions: readonly Decision[]): AuditResult[] {
    const { program, requirements } = this;
    const assumptions = assumptionsOf(program, requirements.assumptions);
    return requirements.conditions.map((condition, index) => {
      const decision = decisions[index];
      const result = resultOf(condition.name, decision, assumptions);
      if (decision.verdict === 'unknown') return result;
      if (decision.verdict === 'holds') {
        const idle = this.vacuityOf(index);
        return {
          ...result,
          rungs: this.rungsOf(decision.proof, condition),
          vacuous: idle !== undefined,
          notes: idle ? [`vacuous: ${idle}`] : [],
        };
      }
      const choices = this.translation.scan.choicesOf(decision.witness);
      const { recording, obstacle } = allowedRecording(program, choices, requirements.assumptions);
      if (obstacle !== undefined || recording.run.valueOf(condition.expression))
        throw new Error(`the counterexample to ${condition.name} does not replay`);
      const { trace, notes } = explained(recording, [condition.expression], variablesIn([condition.expression]));
      return {
        ...result,
        notes: [...result.notes, ...notes],
        trace: { ...trace, condition: show(condition.expression) },
      };
    });
  }

  retrace({ expression }: Condition, stored: Trace): Retracing {
    const { program, requirements } = this;
    const { recording, obstacle } = allowedRecording(program, choicesIn(stored, program), requirements.assumptions);
    const isViolated = recording.choices.scans.some((_, scan) => !recording.run.valueOf(expression, scan + 1));
    const { trace } = explained(recording, [expression], variablesIn([expression]));
    return { trace, obstacle: isViolated ? undefined : (obstacle ?? NOT_VIOLATED) };
  }

  findings(): Finding[] {
    const { program, constancy } = this;
    const { scan } = this.translation;
    let undecided = 0;
    const stuck = [...this.coils].flatMap(([coil, [{ rung }]]) => {
      const signals = [scan.valueOf(coil), negated(scan.valueOf(coil))];
      const side = signals.findIndex((signal) => constancy?.alwaysTrue.has(signal));
      if (side === -1 && signals.some((signal) => constancy?.undecided.has(signal) ?? true)) undecided++;
      return side === -1
        ? []
        : findingAt(rung.location, 'stuck', 'warning', `\`${coil.name}\` is ${side === 0} after every scan`);
    });
    const doubt: Finding = {
      rule: 'stuck-unknown',
      severity: 'note',
      message: `it is not known of ${counted(undecided, 'coil')} whether they are stuck`,
    };
    const all = [...program.findings, ...staticFindings(program, this.requirements.conditions), ...stuck];
    return [...all.sort((first, second) => (first.line ?? 0) - (second.line ?? 0)), ...(undecided > 0 ? [doubt] : [])];
  }

  private rungsOf({ nodes }: Proof, { expression }: Condition): number {
    const { scan, circuit } = this.translation;
    const rungs = new Set<Rung | undefined>([undefined]);
    for (const node of nodes) if (circuit.isGate(node)) rungs.add(scan.rungAt.get(node));
    for (const variable of variablesIn([expression])) rungs.add(this.coils.get(variable)?.at(-1)?.rung);
    return rungs.size - 1;
  }

  private vacuityOf(index: number): string | undefined {
    const reasons = (this.alternatives[index] ?? []).map(
      (list) => list.find(({ signal }) => this.constancy?.alwaysTrue.has(signal))?.expression,
    );
    if (reasons.length > 0 && reasons.every((reason) => reason !== undefined)) {
      const texts = reasons.map((reason) =>
        reason.kind === 'not' ? `\`${show(not(reason))}\` is never true` : `\`${show(reason)}\` is always true`,
      );
      return [...new Set(texts)].join('; ');
    }
    return isTautology(this.requirements.conditions[index].expression) ? 'it is true of any program' : undefined;
  }
}
