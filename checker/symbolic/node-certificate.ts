// Makes a certificate of format 2, for a proof that added nodes of its own to the circuit of its claim. Only the added
// nodes that the invariant depends on are stored, and they are numbered anew.

import { required } from '../../io/required.js';
import type { AuxiliaryNode } from '../certificates/auxiliary.js';
import type { Claim, NodeCertificate } from '../certificates/certificate.js';
import type { StoredRun } from '../certificates/runs.js';
import {
  type Circuit,
  type Clause,
  isNegated,
  type Literal,
  literalOf,
  negatedIf,
  nodeOf,
} from '../circuit/circuit.js';
import type { Witness } from './engine.js';

/** What a prover has found. */
export interface Evidence {
  /** It starts with the nodes of the claim's circuit, unchanged. */
  readonly circuit: Circuit;
  /** The properties that hold, by their place among the claim's. */
  readonly proved: readonly number[];
  /** With those properties, these are inductive over `depth` steps. Their proofs are written in this order. */
  readonly strengthening: readonly Clause[];
  readonly depth: number;
  /** For each goal of the claim, a run that reaches it. Absent unless all have one. */
  readonly runs?: readonly Witness[];
}

export function nodeCertificateOf(
  subject: NodeCertificate['subject'],
  claim: Claim,
  { circuit, proved, strengthening, depth, runs }: Evidence,
): NodeCertificate {
  const firstAdded = claim.circuit.size;
  const cone = [...circuit.cone(strengthening.flat(), true)];
  const needed = cone.filter((node) => node >= firstAdded).sort((first, second) => first - second);
  const newNodes = new Map(needed.map((node, index) => [node, firstAdded + index]));
  const renumber = (literal: Literal): Literal => {
    if (nodeOf(literal) < firstAdded) return literal;
    return negatedIf(literalOf(required(newNodes.get(nodeOf(literal)), 'an auxiliary node')), isNegated(literal));
  };
  return {
    format: 2,
    subject,
    digest: claim.digest,
    proved,
    depth,
    auxiliary: needed.map((node) => auxiliaryNodeOf(circuit, node, renumber)),
    strengthening: withoutRepeats(strengthening).map((clause) => clause.map(renumber)),
    runs: runs?.map((run) => storedRunOf(run, firstAdded)),
  };
}

function auxiliaryNodeOf(circuit: Circuit, node: number, renumber: (literal: Literal) => Literal): AuxiliaryNode {
  if (circuit.isGate(node)) return { and: [renumber(circuit.left[node]), renumber(circuit.right[node])] };
  const latch = circuit.latchAt.get(node);
  if (latch !== undefined) return { latch: latch.name, initial: latch.initial, next: renumber(latch.next) };
  const input = circuit.inputs.find((each) => each.node === node);
  return { input: required(input, 'an auxiliary input').name };
}

function withoutRepeats(clauses: readonly Clause[]): Clause[] {
  return [...new Map(clauses.map((clause) => [clause.toSorted().join(), clause])).values()];
}

/** The choices for added nodes are left out, since no goal depends on them. */
function storedRunOf({ start, inputs }: Witness, firstAdded: number): StoredRun {
  const isOfClaim = (node: number): boolean => node < firstAdded;
  const changes = inputs.map((nodes, step) => {
    const now = new Set(nodes);
    const before = new Set(step === 0 ? [] : inputs[step - 1]);
    return [...now, ...before].filter((node) => isOfClaim(node) && now.has(node) !== before.has(node));
  });
  return { start: start.filter(isOfClaim), changes };
}
