// The railway as one circuit with its safety properties. This is all that a certificate or an AIGER file speaks of.

import { createHash } from 'node:crypto';
import type { Claim } from '../../../checker/certificates/certificate.js';
import { aigerBytes } from '../../../checker/circuit/aiger.js';
import { type NamedLiteral, not } from '../../../checker/circuit/circuit.js';
import type { Budget } from '../../../checker/core/budget.js';
import { show } from '../../../ladder/model/expression.js';
import { type Hazard, hazardsOf } from '../model/hazards.js';
import { Railway } from '../model/railway.js';
import type { SafetyProperty } from '../plan/hazards.js';
import type { SignallingPlan } from '../plan/plan.js';
import { Availability } from './availability.js';

export interface RailwayProperty extends NamedLiteral {
  readonly name: SafetyProperty;
  /** The literal is true in a step in which none of these happens. */
  readonly hazards: readonly Hazard[];
}

/**
 * A stored certificate refers to the nodes of this circuit by number. A change to the model must therefore leave the
 * circuit of an earlier revision as it was. test/fixtures/certificate-2 holds it to that.
 */
export class RailwayClaims implements Claim {
  readonly railway: Railway;
  readonly properties: readonly RailwayProperty[];
  readonly availability: Availability;

  constructor(plan: SignallingPlan, budget: Budget) {
    const railway = new Railway(plan, budget);
    this.railway = railway;
    this.properties = [...hazardsOf(railway)].map(([name, hazards]) => ({
      name,
      hazards,
      literal: railway.circuit.all(hazards.map(({ happens }) => not(happens))),
    }));
    this.availability = new Availability(railway);
  }

  get circuit(): Claim['circuit'] {
    return this.railway.circuit;
  }

  /** For each route of the table, that it is given to a train. */
  get goals(): NamedLiteral[] {
    return [...this.availability.goals].map(([{ id }, literal]) => ({ name: id, literal }));
  }

  /** Of the circuit as it is now, and of the program's logic, in which a change may leave the gates as they were. */
  get digest(): string {
    const hash = createHash('sha256').update(this.asAiger(true));
    for (const { variable, value } of this.railway.interlocking.source.assignments)
      hash.update(`${JSON.stringify(variable.name)} ${show(value)}\n`);
    return hash.digest('hex');
  }

  /** Each bad output is true in a step that violates a property. */
  asAiger(isBinary: boolean): Uint8Array {
    const bad = this.properties.map(({ name, literal }) => ({ name, literal: not(literal) }));
    return aigerBytes(this.circuit, bad, isBinary);
  }
}
