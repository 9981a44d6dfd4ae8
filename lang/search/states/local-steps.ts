// Computes the steps of local rules (see local-rules.ts) on state vectors, without building a state's term.
//
// What a local rule does depends only on the components that it takes. So it is fired once for each distinct tuple of
// components, and its outcomes are cached. A successor is then the state's vector with the tuple taken out and an
// outcome merged in. The steps inside a single component are cached in the same way.
//
// Each pattern of each rule is called a role. The roles of one rule have consecutive numbers. The cache of tuples is a
// trie with one level for each role, so a tuple that starts wrong is never completed.
//
// The body must be a multiset, and `allowsLocalSteps` must hold. test/lang/rewrite/engine.test.ts and
// test/lang/search/state-space.test.ts compare these steps with the plain interpreter's. The methods from `load` to
// `writeSuccessor` are the inner loop of a search, so they work on typed arrays and allocate nothing.

import { ABSENT, PairTable } from '../../../checker/storage/pair-table.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { CompiledClause, RewriteClause } from '../../rewrite/interpreter/clause.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import type { Stepper } from '../../rewrite/interpreter/stepper.js';
import type { Pattern } from '../../rewrite/matching/pattern.js';
import { CONTINUE, stopAtFirst } from '../callbacks.js';
import type { Components } from './components.js';
import type { LocalRule } from './local-rules.js';
import type { StateCodec } from './state-codec.js';

/** In the trie: no tuple that starts in this way lets the rule fire. */
const DEAD_END = 0;

/** In place of a profile: the component has not been looked at yet. */
const NO_PROFILE = 0;
/** In place of a profile: the rest variable of some rule cannot take the component, so that rule is not local here. */
const IRREGULAR = -1;

/** Records start from 1, so that 0 is free for DEAD_END and NO_PROFILE. */
const FIRST_RECORD = 1;

/** Beyond these sizes the caches are emptied, and filled again as the search goes on. */
const MAX_TRIE_EDGES = 1 << 24;
const MAX_RECORD_WORDS = 1 << 28;

const FREE = 0;
const TAKEN = 1;

/** One pattern of a local rule. */
interface Role {
  /** The index of the rule. */
  readonly rule: number;
  /** Matches one component against this pattern alone. */
  readonly alone: RewriteClause;
  /** Matches a tuple against the rule's patterns up to this one. For the last role, it is the whole rule. */
  readonly prefix: RewriteClause;
}

function rolesOf({ clause }: LocalRule, rule: number): Role[] {
  const matchOnly = (patterns: readonly Pattern[]): RewriteClause => ({ patterns, conditions: [], results: [] });
  const last = clause.patterns.length - 1;
  return clause.patterns.map((pattern, index) => ({
    rule,
    alone: matchOnly([pattern]),
    prefix: index === last ? clause : matchOnly(clause.patterns.slice(0, index + 1)),
  }));
}

/** The roots of the trie are negative, and all its other nodes positive. */
function rootOf(rule: number): number {
  return -1 - rule;
}

export class LocalSteps {
  private readonly roles: readonly Role[];
  /** The first role of each rule, and then the number of roles. */
  private readonly firstRoles: Int32Array;

  /**
   * Holds two kinds of record, each known by the index at which it starts.
   * - A list of outcomes is their count, and then for each the rule's label, a length, and that many components in
   *   order.
   * - A component's profile is a count, that many roles that it can play, and then the list of its own outcomes.
   */
  private records = new Int32Array(2);
  private recordsEnd = FIRST_RECORD;
  /** The profile of each component. */
  private profiles = new Int32Array(2);
  /** From a node and a component to the next node. After a rule's last role, it leads to a list of outcomes. */
  private trie: PairTable;

  /** The state that `load` was given. */
  private vector: Int32Array = new Int32Array(0);
  private length = 0;
  /** A row of `rowWidth` for each role, with the positions in the state whose components can play that role. */
  private candidates = new Int32Array(0);
  private rowWidth = 0;
  /** How much of each row is in use. */
  private readonly candidateCounts: Int32Array;
  /** For each position in the state, whether the tuple that is being tried has TAKEN it. */
  private taken = new Uint8Array(0);
  /** The component that plays each role in that tuple. */
  private readonly tuple: Int32Array;

  /** `emit` is called for each step, with the successor in the codec's vector. */
  constructor(
    private readonly evaluator: Evaluator,
    private readonly stepper: Stepper,
    private readonly components: Components,
    private readonly codec: StateCodec,
    private readonly body: Operator,
    readonly rules: readonly LocalRule[],
    private readonly emit: (length: number, label: number) => void,
  ) {
    this.roles = rules.flatMap(rolesOf);
    this.firstRoles = new Int32Array(rules.length + 1);
    for (const [index, { clause }] of rules.entries()) {
      this.firstRoles[index + 1] = this.firstRoles[index] + clause.patterns.length;
    }
    this.candidateCounts = new Int32Array(this.roles.length);
    this.tuple = new Int32Array(this.roles.length);
    this.trie = new PairTable(evaluator.store.budget);
  }

  /**
   * Takes in a state that fits the shape, and finds the candidates for each role. It returns false if the state's steps
   * cannot be computed here, because its body is empty or has an irregular component.
   */
  load(vector: Int32Array, length: number): boolean {
    if (this.trie.size > MAX_TRIE_EDGES || this.recordsEnd > MAX_RECORD_WORDS) this.emptyCaches();
    if (length > this.rowWidth) this.widenRows(2 * length);
    this.vector = vector;
    this.length = length;

    const { candidates, candidateCounts, rowWidth } = this;
    for (let role = 0; role < candidateCounts.length; role++) candidateCounts[role] = 0;
    for (let position = this.codec.bodyStart; position < length; position++) {
      const profile = this.profileOf(vector[position]);
      if (profile === IRREGULAR) return false;
      // Making a profile may have replaced the array of records.
      const { records } = this;
      const rolesEnd = profile + 1 + records[profile];
      for (let at = profile + 1; at < rolesEnd; at++) {
        const role = records[at];
        const count = candidateCounts[role];
        candidates[role * rowWidth + count] = position;
        candidateCounts[role] = count + 1;
      }
    }
    return length > this.codec.bodyStart;
  }

  /** Emits the steps of the loaded state: those of each local rule, and then those inside each component. */
  expand(): void {
    const { vector, length, firstRoles, taken } = this;
    for (let rule = 0; rule < firstRoles.length - 1; rule++) {
      const firstRole = firstRoles[rule];
      const lastRole = firstRoles[rule + 1] - 1;
      if (this.hasCandidatesFor(firstRole, lastRole)) this.fillRole(firstRole, lastRole, rootOf(rule));
    }
    for (let position = this.codec.bodyStart; position < length; position++) {
      const profile = this.profiles[vector[position]];
      const ownOutcomes = profile + 1 + this.records[profile];
      if (this.records[ownOutcomes] === 0 || this.hasFreeTwin(position)) continue;
      taken[position] = TAKEN;
      this.emitOutcomes(ownOutcomes);
      taken[position] = FREE;
    }
  }

  private hasCandidatesFor(firstRole: number, lastRole: number): boolean {
    const { candidateCounts } = this;
    for (let role = firstRole; role <= lastRole; role++) {
      if (candidateCounts[role] === 0) return false;
    }
    return true;
  }

  /** Equal components stand side by side and give the same steps, so only the first free one needs trying. */
  private hasFreeTwin(position: number): boolean {
    return (
      position > this.codec.bodyStart &&
      this.vector[position - 1] === this.vector[position] &&
      this.taken[position - 1] === FREE
    );
  }

  /**
   * Tries each free candidate in a role, and goes on to the next role. The tuple so far has led to `node` of the trie.
   */
  private fillRole(role: number, lastRole: number, node: number): void {
    const { taken, vector, candidates } = this;
    const rowStart = role * this.rowWidth;
    const rowEnd = rowStart + this.candidateCounts[role];
    for (let at = rowStart; at < rowEnd; at++) {
      const position = candidates[at];
      if (taken[position] === TAKEN || this.hasFreeTwin(position)) continue;
      const component = vector[position];
      this.tuple[role] = component;
      let child = this.trie.get(node, component);
      if (child === ABSENT) {
        child = this.tryTuple(role, lastRole);
        this.trie.set(node, component, child);
      }
      if (child === DEAD_END) continue;
      taken[position] = TAKEN;
      if (role === lastRole) this.emitOutcomes(child);
      else this.fillRole(role + 1, lastRole, child);
      taken[position] = FREE;
    }
  }

  /** Emits a successor for each outcome in a list. */
  private emitOutcomes(outcomes: number): void {
    const { records } = this;
    let at = outcomes + 1;
    for (let remaining = records[outcomes]; remaining > 0; remaining--) {
      const label = records[at];
      const addedStart = at + 2;
      const addedEnd = addedStart + records[at + 1];
      this.emit(this.writeSuccessor(addedStart, addedEnd), label);
      at = addedEnd;
    }
  }

  /**
   * Writes a successor into the codec's vector, and returns its length. Its body is a merge of two sorted lists: the
   * components of the state that are not taken, and those in a range of `records`.
   */
  private writeSuccessor(addedStart: number, addedEnd: number): number {
    const { vector, length, taken, codec, records, components } = this;
    const { bodyStart } = codec;
    const successor = codec.reserve(length + addedEnd - addedStart);
    for (let position = 0; position < bodyStart; position++) successor[position] = vector[position];

    let size = bodyStart;
    let added = addedStart;
    for (let position = bodyStart; position < length; position++) {
      if (taken[position] === TAKEN) continue;
      const kept = vector[position];
      for (; added < addedEnd && components.precedes(records[added], kept); added++) {
        successor[size] = records[added];
        size++;
      }
      successor[size] = kept;
      size++;
    }
    for (; added < addedEnd; added++) {
      successor[size] = records[added];
      size++;
    }
    return size;
  }

  /** Matches the tuple, as far as `role`, against its rule. Returns what the trie is to hold for that tuple. */
  private tryTuple(role: number, lastRole: number): number {
    const { rule, prefix } = this.roles[role];
    const subjects: number[] = [];
    for (let each = this.firstRoles[rule]; each <= role; each++) subjects.push(this.components.terms[this.tuple[each]]);
    const solve = this.evaluator.compileClause(prefix);
    if (role === lastRole) return this.fire(solve, subjects, this.rules[rule].label);
    // Each inner node is made along with one edge, so the count of edges gives it a number of its own.
    return solve(subjects, stopAtFirst) ? this.trie.size + 1 : DEAD_END;
  }

  /**
   * Fires a rule on a whole tuple, and stores its distinct outcomes. Returns their list, or DEAD_END if it has none.
   */
  private fire(solve: CompiledClause, subjects: readonly number[], label: number): number {
    const results = new Set<number>();
    solve(subjects, ([result]) => {
      results.add(result);
      return CONTINUE;
    });
    if (results.size === 0) return DEAD_END;
    const record = [results.size];
    for (const result of results) this.appendOutcome(record, result, label);
    return this.storeRecord(record);
  }

  private profileOf(component: number): number {
    const known = component < this.profiles.length ? this.profiles[component] : NO_PROFILE;
    return known === NO_PROFILE ? this.addProfile(component) : known;
  }

  private addProfile(component: number): number {
    const { budget } = this.evaluator.store;
    if (component >= this.profiles.length) this.profiles = budget.enlarge(this.profiles, 2 * component);
    const term = this.components.terms[component];
    const profile = this.isIrregular(term) ? IRREGULAR : this.storeRecord(this.profileRecord(term));
    this.profiles[component] = profile;
    return profile;
  }

  private isIrregular(term: number): boolean {
    const { store } = this.evaluator;
    const { sorts } = store.signature;
    return this.rules.some(
      ({ restSort }) => restSort !== undefined && !sorts.leq(sorts.all[store.sortOf(term)], restSort),
    );
  }

  /** The words of a component's profile. Each of its two counts starts at 0, and goes up as the items are appended. */
  private profileRecord(term: number): number[] {
    const record = [0];
    const subjects = [term];
    for (let role = 0; role < this.roles.length; role++) {
      const canPlay = this.evaluator.compileClause(this.roles[role].alone)(subjects, stopAtFirst);
      if (!canPlay) continue;
      record[0]++;
      record.push(role);
    }

    const outcomeCountAt = record.length;
    record.push(0);
    this.stepper.rewrite(term, (result, label) => {
      record[outcomeCountAt]++;
      this.appendOutcome(record, result, label);
      return CONTINUE;
    });
    return record;
  }

  private appendOutcome(record: number[], result: number, label: number): void {
    const elements = this.evaluator.store.elementsOf(this.body, result);
    record.push(label, elements.length);
    for (const element of elements) record.push(this.components.numberOf(element));
  }

  /** Returns the index at which the record starts. */
  private storeRecord(record: readonly number[]): number {
    const start = this.recordsEnd;
    this.recordsEnd += record.length;
    if (this.recordsEnd > this.records.length) {
      this.records = this.evaluator.store.budget.enlarge(this.records, 2 * this.recordsEnd);
    }
    this.records.set(record, start);
    return start;
  }

  private widenRows(width: number): void {
    this.rowWidth = width;
    this.taken = new Uint8Array(width);
    this.candidates = new Int32Array(width * this.roles.length);
  }

  private emptyCaches(): void {
    this.trie = new PairTable(this.evaluator.store.budget);
    this.profiles.fill(NO_PROFILE);
    this.recordsEnd = FIRST_RECORD;
  }
}
