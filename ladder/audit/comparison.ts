// Decides whether two versions of a program give the same outputs after every scan, whatever their inputs.
//
// Inner variables of one name are at first tied, which means supposed equal, because that makes the proof easy: see
// miter.ts. If a run breaks a tie and leaves the outputs the same, the tie is dropped and the proof is tried again.

import { HIGH } from '../../checker/circuit/circuit.js';
import type { Budget } from '../../checker/core/budget.js';
import type { AuditResult } from '../../checker/core/result.js';
import type { Retracing, Trace } from '../../checker/core/trace.js';
import { type Decision, Prover, type ProverOptions } from '../../checker/symbolic/prover.js';
import { resultOf } from '../../checker/symbolic/results.js';
import { counted } from '../../io/text.js';
import { contact } from '../model/expression.js';
import type { Condition, Program, Variable } from '../model/program.js';
import type { Choices, Run } from '../model/scan.js';
import { booleanScan } from '../translation/translation.js';
import { assumptionsOf } from './conditions.js';
import { VersionCorrespondence, type OutputPair } from './correspondence.js';
import { explainRun, type Explanation } from './explanation.js';
import { Miter } from './miter.js';
import { choicesIn, firstScansOf, Recording, recordWhileAllowed } from './recording.js';
import { formerName, sideBySide } from './side-by-side.js';

/** The name of the result. */
export const SAME_OUTPUTS = 'same-outputs';
const MAX_DIFFERENCES_SHOWN = 5;

export class Comparison {
  private readonly correspondence: VersionCorrespondence;

  constructor(
    private readonly current: Program,
    private readonly former: Program,
    /** They are about the variables of the current version. */
    private readonly assumptions: readonly Condition[],
    private readonly options: ProverOptions,
    private readonly budget: Budget,
  ) {
    this.correspondence = new VersionCorrespondence(
      { program: current, scan: booleanScan(current, { conditions: [], assumptions }) },
      { program: former, scan: booleanScan(former, { conditions: [], assumptions: [] }) },
    );
  }

  decide(): AuditResult {
    for (;;) {
      const result = this.attempt();
      if (result !== undefined) return result;
    }
  }

  /** Gives both versions the inputs of a stored trace, to see whether their outputs still differ. */
  retrace(stored: Trace): Retracing {
    const { current, former } = this;
    const { recording, obstacle } = recordWhileAllowed(current, choicesIn(stored, current), this.assumptions);
    const difference = this.firstDifference(recording.choices, choicesIn(stored, former, formerName));
    if (difference !== undefined) return { trace: difference.trace };
    return { trace: explainRun(recording, [], new Set()).trace, obstacle: obstacle ?? 'the outputs are the same' };
  }

  /** Tries with the present ties. If only some of those fail, it drops them and gives undefined. */
  private attempt(): AuditResult | undefined {
    const miter = new Miter(this.correspondence, this.budget);
    // The constant comes first so that there is a decision even when the versions make the very same gates.
    const properties = [HIGH, ...miter.checks.keys()];
    const decisions = new Prover(miter.circuit, { properties, tidy: true }, this.options, this.budget).run();
    const decision = decisions.reduce((best, each) => (rankOf(each) < rankOf(best) ? each : best));
    const result = resultOf(SAME_OUTPUTS, decision, assumptionsOf(this.current, this.assumptions));
    if (decision.verdict === 'unknown') return result;
    if (decision.verdict === 'holds') {
      return { ...result, notes: [`${counted(this.correspondence.outputs.length, 'output')} compared`] };
    }
    const { witness } = decision;
    const difference = this.firstDifference(miter.current.choicesOf(witness), miter.former.choicesOf(witness));
    if (difference !== undefined) return { ...result, ...difference };
    // A check that fails later may do so only because a tie has already failed, so just the earliest are dropped.
    const earliest = properties.filter((_, index) => rankOf(decisions[index]) === rankOf(decision));
    this.dropTies(earliest.flatMap((property) => miter.checks.get(property) ?? []));
    return undefined;
  }

  private dropTies(variables: readonly Variable[]): void {
    // If no tie is to blame, the circuit and the interpreter disagree about the outputs.
    if (variables.length === 0) throw new Error('a difference between the versions does not replay');
    for (const variable of variables) this.correspondence.ties.delete(variable);
  }

  /**
   * Runs both versions on the interpreter, and explains the first scan after which an output differs, if there is one.
   */
  private firstDifference(currentChoices: Choices, formerChoices: Choices): Explanation | undefined {
    const currentRun = new Recording(this.current, currentChoices).run;
    const formerRun = new Recording(this.former, firstScansOf(formerChoices, currentRun.scans)).run;
    for (let scan = 1; scan <= currentRun.scans; scan++) {
      const differing = this.correspondence.outputs.filter(
        ({ current, former }) => isOn(current, currentRun, scan) !== isOn(former, formerRun, scan),
      );
      if (differing.length === 0) continue;
      const shown = differing.slice(0, MAX_DIFFERENCES_SHOWN);
      const now = explainOutputs(
        this.current,
        firstScansOf(currentChoices, scan),
        shown.flatMap((pair) => pair.current ?? []),
      );
      const before = explainOutputs(
        this.former,
        firstScansOf(formerChoices, scan),
        shown.flatMap((pair) => pair.former ?? []),
      );
      const notes = shown.map((pair) => describeDifference(pair, currentRun, formerRun, scan));
      return {
        notes: [...new Set([...notes, ...now.notes, ...before.notes])],
        trace: sideBySide(now.trace, before.trace, formerChoices),
      };
    }
    return undefined;
  }
}

const RANK_OF_UNKNOWN = 2 ** 31;
const RANK_OF_EMPTY_PROOF = 2 ** 32;

/** The lowest rank speaks for all the checks: the shortest counterexample, or an unknown, or else the largest proof. */
function rankOf(decision: Decision): number {
  if (decision.verdict === 'violated') return decision.witness.inputs.length;
  if (decision.verdict === 'unknown') return RANK_OF_UNKNOWN;
  return RANK_OF_EMPTY_PROOF - decision.proof.nodes.length;
}

function isOn(output: Variable | undefined, run: Run, scan: number): boolean {
  return output !== undefined && run.isTrue(output, scan);
}

function explainOutputs(program: Program, choices: Choices, outputs: readonly Variable[]): Explanation {
  const goals = outputs.map((output) => contact(output));
  return explainRun(new Recording(program, choices), goals, new Set(outputs));
}

function describeDifference(
  { name, current, former }: OutputPair,
  currentRun: Run,
  formerRun: Run,
  scan: number,
): string {
  const is = current === undefined ? 'missing' : currentRun.isTrue(current, scan);
  const was = former === undefined ? 'missing' : formerRun.isTrue(former, scan);
  return `after scan ${scan}, \`${name}\` is ${is}, and in the old version ${was}`;
}
