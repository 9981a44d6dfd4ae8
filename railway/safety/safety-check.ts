// The proof of a layout, for any number of trains: from a signalling plan to a result for each property.

import { LOW, not } from '../../checker/circuit/circuit.js';
import { type Budget, LimitReached } from '../../checker/core/budget.js';
import type { AuditResult } from '../../checker/core/result.js';
import { NOT_VIOLATED, type Retracing, type Trace } from '../../checker/core/trace.js';
import type { Witness } from '../../checker/symbolic/engine.js';
import { witnessOfTrace } from '../../checker/symbolic/results.js';
import { replayWitness } from '../../checker/symbolic/simulation.js';
import { required } from '../../io/required.js';
import { listed } from '../../io/text.js';
import type { Section } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { type Cause, rowsBehind, rungsBehind } from './explanation/causes.js';
import { replayOnSimulator, type SimulatorReplay } from './explanation/confirmation.js';
import { railwayTrace } from './explanation/trace.js';
import type { RailwayClaims, RailwayProperty } from './proof/claims.js';
import { type RailwayClaim, RailwayProver, type RailwayProverOptions, type Ruling } from './proof/railway-prover.js';

export const ROUTES_CAN_BE_RUN = 'every-route-can-be-run';
const MAX_CAUSES_IN_A_NOTE = 4;

export interface SafetyResult extends AuditResult {
  /** Of a counterexample: the rungs or the table's rows that let it happen. */
  readonly causes?: readonly Cause[];
}

export interface SafetyOptions extends RailwayProverOptions {
  /** They are repeated in each result. */
  readonly assumptions: readonly string[];
  /** What is wrong with the row of a route, when it is set together with some others. */
  readonly faultsOfRow: (route: Route, others: readonly Route[]) => string[];
}

export class SafetyCheck {
  prover?: RailwayProver;
  readonly safetyClaims: ReadonlyMap<RailwayProperty, RailwayClaim>;
  /** For each route that a direct attempt cannot run, the claim that nothing can. Undefined until the attempts are made. */
  routeClaims?: ReadonlyMap<Route, RailwayClaim>;

  constructor(
    readonly claims: RailwayClaims,
    private readonly options: SafetyOptions,
    private readonly budget: Budget,
  ) {
    this.safetyClaims = new Map(
      this.claims.properties.map((property) => {
        const parts = property.hazards.map(({ happens }) => not(happens));
        return [property, { parts, whole: property.literal, isOfSafety: true }];
      }),
    );
  }

  run(): SafetyResult[] {
    const { availability, railway } = this.claims;
    try {
      const doubtful = availability.routesNotShownAvailable(this.budget);
      this.routeClaims = new Map(doubtful.map((route) => [route, this.claimNeverUsed(route)]));
      const claims = [...this.safetyClaims.values(), ...this.routeClaims.values()];
      this.prover = new RailwayProver(railway, claims, this.options, this.budget);
      return this.abandon(this.prover.run());
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      return this.abandon(error.message);
    }
  }

  /** The results so far, and `unknown` for the rest. */
  abandon(reason: string): SafetyResult[] {
    const safety = [...this.safetyClaims].map(([property, claim]) => this.safetyResult(property, claim, reason));
    return [...safety, this.availabilityResult(reason)];
  }

  /** Follows the choices of a stored trace. It gives nothing if there is no property of that name. */
  retrace(name: string, stored: Trace): Retracing[] {
    const { railway, properties } = this.claims;
    const witness = witnessOfTrace(railway.circuit, { ...stored, steps: stored.steps.slice(1) });
    if (name === ROUTES_CAN_BE_RUN) return [this.retraceAttempt(witness)];
    const property = properties.find((each) => each.name === name);
    if (property === undefined) return [];
    const trace = railwayTrace(railway, witness, property.hazards);
    const isViolated = trace.steps.some(({ propositions }) => propositions.length > 0);
    return [{ trace, obstacle: isViolated ? undefined : NOT_VIOLATED }];
  }

  private claimNeverUsed(route: Route): RailwayClaim {
    const whole = not(required(this.claims.availability.goals.get(route), 'the goal of a route'));
    return { parts: [whole], whole, isOfSafety: false };
  }

  private retraceAttempt(witness: Witness): Retracing {
    const { railway, availability } = this.claims;
    const keyOf = ({ inputs }: Witness): string => inputs.map((nodes) => nodes.toSorted().join()).join(';');
    const tried = [...availability.goals].filter(
      ([route]) => keyOf(availability.directAttempt(route)) === keyOf(witness),
    );
    let unmet = tried.map(([, goal]) => goal);
    replayWitness(railway.circuit, witness, LOW, (simulation) => {
      unmet = unmet.filter((goal) => simulation.wordOf(goal) === 0);
    });
    const obstacle = tried.length === 0 ? 'the run is not a try at a route' : 'the train is given its route';
    return { trace: railwayTrace(railway, witness, []), obstacle: unmet.length > 0 ? undefined : obstacle };
  }

  private safetyResult(property: RailwayProperty, claim: RailwayClaim, reason: string): SafetyResult {
    const common = { name: property.name, assumptions: this.options.assumptions, notes: [] };
    const ruling = this.prover?.rulings.get(claim);
    if (ruling === undefined)
      return { ...common, verdict: 'unknown', reason, depth: this.prover?.stepsCleared.get(claim) ?? 0 };
    if (ruling.verdict === 'holds') return { ...common, ...ruling };
    return { ...common, ...this.explainViolation(property, ruling) };
  }

  private explainViolation(
    { name, hazards }: RailwayProperty,
    { witness, engine, isShortest }: Ruling & { verdict: 'violated' },
  ): Omit<SafetyResult, 'name' | 'assumptions'> {
    const { railway } = this.claims;
    const replay = replayOnSimulator(railway, witness, name);
    const { hazard } = replay;
    if (hazard === undefined)
      return {
        verdict: 'unknown',
        reason: 'a run that breaks it in the circuit does not when it is followed train by train',
        notes: [],
      };
    const causes = this.causesIn(replay, hazard.section);
    const notes: string[] = [];
    if (causes.length > 0)
      notes.push(
        `see ${listed(
          causes.map(({ label }) => label),
          MAX_CAUSES_IN_A_NOTE,
        )}`,
      );
    if (!replay.isConfirmed) notes.push(`it comes only after ${hazard.property} is broken in step ${hazard.step}`);
    if (!isShortest) notes.push('there may be a shorter trace');
    return { verdict: 'violated', engine, notes, causes, trace: railwayTrace(railway, witness, hazards) };
  }

  private causesIn({ changes }: SimulatorReplay, section: Section): Cause[] {
    const { options } = this;
    const { plan } = this.claims.railway;
    const isOfTable = options.subRoutes !== undefined;
    return isOfTable ? rowsBehind(plan, changes, options.faultsOfRow) : rungsBehind(plan, section, changes);
  }

  /** Here a counterexample is the run that is wanted, and a proof is the fault. */
  private availabilityResult(reason: string): SafetyResult {
    const { railway, availability } = this.claims;
    const common = { name: ROUTES_CAN_BE_RUN, assumptions: this.options.assumptions, notes: [] };
    const verdicts = [...(this.routeClaims ?? [])].map(([route, claim]) => ({
      route,
      verdict: this.prover?.rulings.get(claim)?.verdict,
    }));
    const dead = verdicts.filter(({ verdict }) => verdict === 'holds').map(({ route }) => route);
    if (dead.length > 0) {
      const notes = [`no train can ever be given ${listed(dead.map(({ id }) => id))}; the trace is one try`];
      return {
        ...common,
        verdict: 'violated',
        notes,
        trace: railwayTrace(railway, availability.directAttempt(dead[0]), []),
      };
    }
    const isOpen = this.routeClaims === undefined || verdicts.some(({ verdict }) => verdict === undefined);
    return isOpen ? { ...common, verdict: 'unknown', reason } : { ...common, verdict: 'holds', engine: 'simulation' };
  }
}
