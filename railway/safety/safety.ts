// The untimed check of a layout, for any number of trains.

import { isDeepStrictEqual } from 'node:util';
import { LOW, not, type Literal } from '../../checker/circuit/circuit.js';
import { type Budget, LimitReached } from '../../checker/core/budget.js';
import type { AuditResult } from '../../checker/core/result.js';
import { NOT_VIOLATED, type Retracing, type Trace } from '../../checker/core/trace.js';
import { type Decision, Prover } from '../../checker/symbolic/prover.js';
import { resultOf, witnessOfTrace } from '../../checker/symbolic/results.js';
import { replayWitness } from '../../checker/symbolic/simulation.js';
import { provedGuesses } from '../../checker/symbolic/state-invariants.js';
import type { Binding } from '../interlocking/binding.js';
import type { SubRoutes } from '../interlocking/sub-routes.js';
import type { Layout } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { likelyInvariants } from './invariants.js';
import { type Hazard, hazardsOf } from './properties.js';
import { Railway } from './railway.js';
import { doubtfulRoutes, isUsed, plainAttempt } from './running.js';
import { Storyteller } from './story.js';

const ROUTES_RUN = 'every-route-can-be-run';
/** Once something is violated, the rest matters less: a few seconds of the prover's work. */
const EFFORT_AFTER_A_VIOLATION = 200_000_000;

export class SafetyCheck {
  private readonly railway: Railway;
  private readonly hazards: [string, Hazard[]][];
  private readonly storyteller: Storyteller;
  private doubtful?: Route[];
  private prover?: Prover;

  constructor(
    layout: Layout,
    routes: readonly Route[],
    binding: Binding,
    private readonly locks: SubRoutes,
    private readonly assumptions: readonly string[],
    private readonly budget: Budget,
    private readonly stopsAtFirstViolation = false,
  ) {
    this.railway = new Railway(layout, routes, binding, budget);
    this.hazards = Object.entries(hazardsOf(this.railway));
    this.storyteller = new Storyteller(this.railway);
  }

  run(): AuditResult[] {
    const { railway, budget } = this;
    const { circuit } = railway;
    try {
      const doubtful = (this.doubtful = doubtfulRoutes(railway, budget));
      const safe = this.hazards.map(([, list]) => list.map(({ signal }) => not(signal)));

      const proved = new Set<Literal>(
        provedGuesses(circuit, likelyInvariants(railway, this.locks), safe.flat(), budget),
      );
      const properties = [
        ...safe.map((list) => circuit.all(list.filter((signal) => !proved.has(signal)))),
        ...doubtful.map((route) => not(isUsed(railway, route))),
      ];
      const lastWord = { among: safe.length, effort: this.stopsAtFirstViolation ? 0 : EFFORT_AFTER_A_VIOLATION };
      this.prover = new Prover(
        circuit,
        { properties, known: [...proved], tidy: true, afterViolation: lastWord },
        {},
        budget,
      );
      return this.results(this.prover.run());
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      return this.abandon(error.message);
    }
  }

  /** The results so far, and `unknown` for the rest. */
  abandon(reason: string): AuditResult[] {
    const unknown: Decision = { verdict: 'unknown', reason, stepsCleared: 0 };
    return this.results(
      this.prover?.decisions(reason) ?? [...this.hazards, ...(this.doubtful ?? this.railway.routes)].map(() => unknown),
    );
  }

  retrace(name: string, stored: Trace): Retracing[] {
    const { railway, storyteller } = this;
    const witness = witnessOfTrace(railway.circuit, { ...stored, steps: stored.steps.slice(1) });
    const hazards = this.hazards.find(([each]) => each === name)?.[1];
    if (hazards !== undefined) {
      const trace = storyteller.traceOf(witness, hazards);
      return [
        { trace, obstacle: trace.steps.some(({ propositions }) => propositions.length > 0) ? undefined : NOT_VIOLATED },
      ];
    }
    if (name !== ROUTES_RUN) return [];
    const tried = railway.routes.filter((route) =>
      isDeepStrictEqual(plainAttempt(railway, route).inputs, witness.inputs),
    );
    let unused = tried.map((route) => isUsed(railway, route));
    replayWitness(
      railway.circuit,
      witness,
      LOW,
      (simulation) => (unused = unused.filter((signal) => simulation.wordOf(signal) === 0)),
    );
    const obstacle = tried.length === 0 ? 'the run is not a try at a route' : 'the train is given its route';
    return [{ trace: storyteller.traceOf(witness, []), obstacle: unused.length > 0 ? undefined : obstacle }];
  }

  private results(decisions: readonly Decision[]): AuditResult[] {
    const { assumptions, storyteller } = this;
    const safety = this.hazards.map(([name, hazards], index): AuditResult => {
      const decision = decisions[index];
      const result = resultOf(name, decision, assumptions);
      return decision.verdict === 'violated'
        ? { ...result, trace: storyteller.traceOf(decision.witness, hazards) }
        : { ...result, lemmas: undefined };
    });
    // Here a counterexample is the run that is wanted, and a proof is the fault.
    const routes = this.doubtful ?? this.railway.routes;
    const having = (verdict: string): Route[] =>
      routes.filter((_, index) => decisions[this.hazards.length + index].verdict === verdict);
    const [dead, open] = [
      having('holds'),
      decisions.slice(this.hazards.length).find(({ verdict }) => verdict === 'unknown'),
    ];
    const running: AuditResult =
      dead.length > 0
        ? {
            name: ROUTES_RUN,
            verdict: 'violated',
            assumptions,
            notes: [`no train can ever be given ${dead.map(({ id }) => id).join(', ')}; the trace is one try`],
            trace: storyteller.traceOf(plainAttempt(this.railway, dead[0]), []),
          }
        : open !== undefined
          ? { ...resultOf(ROUTES_RUN, open, assumptions), depth: undefined }
          : { name: ROUTES_RUN, verdict: 'holds', engine: 'simulation', assumptions, notes: [] };
    return [...safety, running];
  }
}
