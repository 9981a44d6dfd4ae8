// The audit of a program's safety conditions. The caller runs the prover, and this turns its decisions into results: a
// counterexample is replayed and explained, and a proved condition is tested for vacuity. It also gathers the findings.

import { type Literal, not } from '../../checker/circuit/circuit.js';
import type { Budget } from '../../checker/core/budget.js';
import { type AuditResult, type Finding, findingAt } from '../../checker/core/result.js';
import { NOT_VIOLATED, type Retracing, type Trace } from '../../checker/core/trace.js';
import { contradictionIn } from '../../checker/symbolic/constraints.js';
import type { Proof, Witness } from '../../checker/symbolic/engine.js';
import { type Decision, Prover, type ProverOptions } from '../../checker/symbolic/prover.js';
import { resultOf } from '../../checker/symbolic/results.js';
import { InputError } from '../../io/diagnostic.js';
import { counted, fileAndLine } from '../../io/text.js';
import { show, variablesIn } from '../model/expression.js';
import type { Condition, Expression, Program, Requirements, Rung, Variable } from '../model/program.js';
import { booleanScan, Translation } from '../translation/translation.js';
import { type Constancy, decideConstancy } from './constancy.js';
import { explainRun, type Explanation } from './explanation.js';
import { type DrawnCoil, drawnCoils, staticFindings } from './findings.js';
import { choicesIn, recordWhileAllowed } from './recording.js';
import { alternativesOf, describeVacuity } from './vacuity.js';

const MAX_ASSUMPTIONS_LISTED = 10;

/** All that a verdict on a program takes for granted: the reader's conventions, and the assumptions about inputs. */
export function assumptionsOf({ conventions }: Program, assumptions: readonly Condition[]): string[] {
  if (assumptions.length > MAX_ASSUMPTIONS_LISTED)
    return [...conventions, `${assumptions.length} assumptions about inputs`];
  return [...conventions, ...assumptions.map(({ name }) => name)];
}

/** A part of a condition that would make it vacuous if it were always true. */
interface Alternative {
  readonly expression: Expression;
  readonly literal: Literal;
}

export class ConditionAudit {
  readonly translation: Translation;
  /** Its properties are the conditions, in order. */
  readonly prover: Prover;
  private readonly coils: ReadonlyMap<Variable, readonly DrawnCoil[]>;
  /** For each condition that has been proved, the alternatives of each of its conjuncts. `probe` fills this in. */
  private readonly alternatives = new Map<Condition, Alternative[][]>();
  private constancy?: Constancy;

  constructor(
    private readonly program: Program,
    private readonly requirements: Requirements,
    options: ProverOptions & { readonly certified?: boolean },
    private readonly budget: Budget,
  ) {
    this.translation = new Translation(booleanScan(program, requirements), budget);
    const properties = this.translation.properties.map(({ literal }) => literal);
    const goals = { properties, certified: options.certified, tidy: true };
    this.prover = new Prover(this.translation.circuit, goals, options, budget);
    this.coils = drawnCoils(program);
  }

  /** Throws if the assumptions leave no run to check. */
  checkAssumptions(): void {
    const contradiction = contradictionIn(this.translation.circuit, this.budget);
    if (contradiction === undefined) return;
    const culprits = contradiction.constraints.map((index) => this.requirements.assumptions[index]);
    const problem = culprits.length > 1 ? 'the assumptions contradict each other' : 'this assumption cannot be met';
    const when = contradiction.steps > 1 ? ` by scan ${contradiction.steps}` : '';
    const list = culprits.map(({ name, location }) => `${fileAndLine(location)}: ${name}`).join('\n');
    throw new InputError(`${problem}${when}, so everything would hold`, culprits[culprits.length - 1].location, list);
  }

  /**
   * Looks for stuck coils and vacuous conditions. It adds gates to the circuit, so call it after the prover is done.
   */
  probe(decisions: readonly Decision[]): void {
    const { scan, circuit } = this.translation;
    for (const [index, condition] of this.requirements.conditions.entries()) {
      if (decisions[index].verdict === 'holds') this.alternatives.set(condition, this.translateAlternatives(condition));
    }
    const coils = [...this.coils.keys()].map((coil) => scan.valueOf(coil));
    const alternatives = [...this.alternatives.values()].flat(2).map(({ literal }) => literal);
    this.budget.activity = 'looking for stuck coils and vacuous conditions';
    this.constancy = decideConstancy(circuit, [...coils, ...coils.map(not), ...alternatives], this.budget);
  }

  /** One result for each condition. */
  results(decisions: readonly Decision[]): AuditResult[] {
    const assumptions = assumptionsOf(this.program, this.requirements.assumptions);
    return this.requirements.conditions.map((condition, index) => {
      const decision = decisions[index];
      const result = resultOf(condition.name, decision, assumptions);
      if (decision.verdict === 'unknown') return result;
      if (decision.verdict === 'holds') return { ...result, ...this.describeProof(condition, decision.proof) };
      const { trace, notes } = this.explainCounterexample(condition, decision.witness);
      return {
        ...result,
        notes: [...result.notes, ...notes],
        trace: { ...trace, condition: show(condition.expression) },
      };
    });
  }

  /** Gives the program the inputs of a stored trace, to see whether they still break the condition. */
  retrace({ expression }: Condition, stored: Trace): Retracing {
    const { program, requirements } = this;
    const { recording, obstacle } = recordWhileAllowed(program, choicesIn(stored, program), requirements.assumptions);
    const isViolated = recording.choices.scans.some((_, index) => !recording.run.valueOf(expression, index + 1));
    const { trace } = explainRun(recording, [expression], variablesIn([expression]));
    return { trace, obstacle: isViolated ? undefined : (obstacle ?? NOT_VIOLATED) };
  }

  /** The findings of the reader and of the audit, in the order of their lines. */
  findings(): Finding[] {
    const { program, requirements } = this;
    const findings = [...program.findings, ...staticFindings(program, requirements.conditions)];
    let undecided = 0;
    for (const [coil, [firstWrite]] of this.coils) {
      const behaviour = this.behaviourOf(coil);
      if (behaviour === 'undecided') undecided++;
      if (behaviour === 'true' || behaviour === 'false') {
        const message = `\`${coil.name}\` is ${behaviour} after every scan`;
        findings.push(findingAt(firstWrite.rung.location, 'stuck', 'warning', message));
      }
    }
    findings.sort((first, second) => (first.line ?? 0) - (second.line ?? 0));
    if (undecided > 0) {
      const message = `it is not known of ${counted(undecided, 'coil')} whether they are stuck`;
      findings.push({ rule: 'stuck-unknown', severity: 'note', message });
    }
    return findings;
  }

  /** The value that a coil is stuck at, if it is. */
  private behaviourOf(coil: Variable): 'true' | 'false' | 'varies' | 'undecided' {
    if (this.constancy === undefined) return 'undecided';
    const { alwaysTrue, undecided } = this.constancy;
    const value = this.translation.scan.valueOf(coil);
    if (alwaysTrue.has(value)) return 'true';
    if (alwaysTrue.has(not(value))) return 'false';
    return undecided.has(value) || undecided.has(not(value)) ? 'undecided' : 'varies';
  }

  private translateAlternatives(condition: Condition): Alternative[][] {
    const { scan, source } = this.translation;
    return alternativesOf(condition.expression).map((ofConjunct) =>
      ofConjunct.map((expression) => ({ expression, literal: scan.literalOf(source.withoutAges(expression)) })),
    );
  }

  private describeProof(condition: Condition, proof: Proof): Pick<AuditResult, 'rungs' | 'vacuous' | 'notes'> {
    const isAlwaysTrue = ({ literal }: Alternative): boolean => this.constancy?.alwaysTrue.has(literal) ?? false;
    const conjuncts = this.alternatives.get(condition) ?? [];
    const reasons = conjuncts.map((alternatives) => alternatives.find(isAlwaysTrue)?.expression);
    const vacuity = describeVacuity(condition.expression, reasons);
    return {
      rungs: this.countRungsUsed(condition, proof),
      vacuous: vacuity !== undefined,
      notes: vacuity === undefined ? [] : [`vacuous: ${vacuity}`],
    };
  }

  /** Counts the rungs that made the gates of a proof, and those that last write the coils of its condition. */
  private countRungsUsed({ expression }: Condition, { nodes }: Proof): number {
    const { scan } = this.translation;
    const rungs = new Set<Rung | undefined>();
    for (const node of nodes) rungs.add(scan.rungAt.get(node));
    for (const variable of variablesIn([expression])) rungs.add(this.coils.get(variable)?.at(-1)?.rung);
    rungs.delete(undefined);
    return rungs.size;
  }

  /** The interpreter must agree that the run is a counterexample. If it does not, that is a fault in railcheck. */
  private explainCounterexample({ name, expression }: Condition, witness: Witness): Explanation {
    const choices = this.translation.scan.choicesOf(witness);
    const { recording, obstacle } = recordWhileAllowed(this.program, choices, this.requirements.assumptions);
    if (obstacle !== undefined || recording.run.valueOf(expression)) {
      throw new Error(`the counterexample to ${name} does not replay`);
    }
    return explainRun(recording, [expression], variablesIn([expression]));
  }
}
