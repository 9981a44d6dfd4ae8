import { ABSENT, PairTable } from '../../../checker/storage/pair-table.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { CompiledClause } from '../../rewrite/interpreter/clause.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import type { Stepper } from '../../rewrite/interpreter/stepper.js';
import type { Components } from './components.js';
import type { LocalRule } from './local-rules.js';
import type { StateCodec } from './state-codec.js';

const DEAD_END = 0;
const IRREGULAR = -1;
/** Beyond this many tuples or words, all is forgotten and learnt again. */
const MAX_REMEMBERED = 1 << 24;

/**
 * The steps of local rules. A rule is fired once for each distinct tuple of components, and its outcomes are
 * remembered in a tree with one level for each pattern, so a tuple that starts wrong is never completed.
 * Each pattern of each rule is a role; the roles of one rule have consecutive numbers.
 */
export class LocalSteps {
  /** By role: whether a component can play it; whether a tuple can play the roles up to it, and with what result. */
  private readonly playsRole: CompiledClause[] = [];
  private readonly playsUpTo: CompiledClause[] = [];
  private readonly ruleOfRole: number[] = [];
  /** By rule, and one more for the end. */
  private readonly firstRoles: Int32Array;

  /**
   * Lists of outcomes: a count, and for each a label, a length, and that many components in order.
   * Before a component's own outcomes stand its roles: a count, and that many roles.
   */
  private records = new Int32Array(2);
  private recordsEnd = 1;
  /** By component, where its record starts; 0 until it has one. */
  private profiles = new Int32Array(2);
  private tree: PairTable;

  /** The state being expanded. For each role, in a row of `width`, the positions in it that can play that role. */
  private vector: Int32Array = new Int32Array(0);
  private length = 0;
  private width = 0;
  private candidates = new Int32Array(0);
  private readonly candidateCounts: Int32Array;
  private taken = new Uint8Array(0);
  private readonly tuple: Int32Array;

  /** `emit` finds each successor in the codec's vector. */
  constructor(
    private readonly evaluator: Evaluator,
    private readonly stepper: Stepper,
    private readonly components: Components,
    private readonly codec: StateCodec,
    private readonly body: Operator,
    private readonly rules: readonly LocalRule[],
    private readonly emit: (length: number, label: number) => void,
  ) {
    const onDemand =
      (clause: LocalRule['clause']): CompiledClause =>
      (subjects, found) =>
        evaluator.compileClause(clause)(subjects, found);
    this.firstRoles = new Int32Array(rules.length + 1);
    for (const [index, { clause }] of rules.entries()) {
      for (const [i, pattern] of clause.patterns.entries()) {
        const patterns = clause.patterns.slice(0, i + 1);
        this.playsRole.push(onDemand({ patterns: [pattern], conditions: [], results: [] }));
        this.playsUpTo.push(
          onDemand(i === clause.patterns.length - 1 ? clause : { patterns, conditions: [], results: [] }),
        );
        this.firstRoles[index + 1] = this.ruleOfRole.push(index);
      }
    }
    this.candidateCounts = new Int32Array(this.ruleOfRole.length);
    this.tuple = new Int32Array(this.ruleOfRole.length);
    this.tree = new PairTable(evaluator.store.budget);
  }

  /** Takes a state in, and says whether its steps can be found here. */
  load(vector: Int32Array, length: number): boolean {
    if (this.tree.size > MAX_REMEMBERED || this.recordsEnd > 16 * MAX_REMEMBERED) this.forget();
    if (length > this.width) {
      this.width = 2 * length;
      this.taken = new Uint8Array(this.width);
      this.candidates = new Int32Array(this.width * this.candidateCounts.length);
    }
    const { candidates, candidateCounts, width } = this;
    this.vector = vector;
    this.length = length;
    for (let role = 0; role < candidateCounts.length; role++) candidateCounts[role] = 0;
    for (let position = this.codec.bodyStart; position < length; position++) {
      const component = vector[position];
      const profile = (component < this.profiles.length ? this.profiles[component] : 0) || this.makeProfile(component);
      if (profile === IRREGULAR) return false;
      const { records } = this;
      for (let at = profile + 1, end = at + records[profile]; at < end; at++)
        candidates[records[at] * width + candidateCounts[records[at]]++] = position;
    }
    return length > this.codec.bodyStart;
  }

  expand(): void {
    const { vector, length, firstRoles, candidateCounts, taken } = this;
    for (let rule = 0; rule < firstRoles.length - 1; rule++) {
      let role = firstRoles[rule];
      while (role < firstRoles[rule + 1] && candidateCounts[role] > 0) role++;
      if (role === firstRoles[rule + 1]) this.choose(firstRoles[rule], role - 1, -1 - rule);
    }
    for (let position = this.codec.bodyStart; position < length; position++) {
      const profile = this.profiles[vector[position]];
      const outcomes = profile + 1 + this.records[profile];
      if (this.records[outcomes] === 0 || this.hasFreeTwin(position)) continue;
      taken[position] = 1;
      this.emitAll(outcomes);
      taken[position] = 0;
    }
  }

  /** Of equal components, only the first that is free needs trying. */
  private hasFreeTwin(position: number): boolean {
    return (
      position > this.codec.bodyStart &&
      this.vector[position - 1] === this.vector[position] &&
      this.taken[position - 1] === 0
    );
  }

  private choose(role: number, lastRole: number, node: number): void {
    const { taken, vector, candidates } = this;
    for (let at = role * this.width, end = at + this.candidateCounts[role]; at < end; at++) {
      const position = candidates[at];
      if (taken[position] === 1 || this.hasFreeTwin(position)) continue;
      const component = (this.tuple[role] = vector[position]);
      let child = this.tree.get(node, component);
      if (child === ABSENT) this.tree.set(node, component, (child = this.fire(role, lastRole)));
      if (child === DEAD_END) continue;
      taken[position] = 1;
      if (role === lastRole) this.emitAll(child);
      else this.choose(role + 1, lastRole, child);
      taken[position] = 0;
    }
  }

  /** Tries the rule on the tuple so far, and gives the next node of the tree. */
  private fire(role: number, lastRole: number): number {
    const rule = this.ruleOfRole[role];
    const subjects: number[] = [];
    for (let each = this.firstRoles[rule]; each <= role; each++) subjects.push(this.components.terms[this.tuple[each]]);
    if (role < lastRole) return this.playsUpTo[role](subjects, () => true) ? this.tree.size + 1 : DEAD_END;
    const results = new Set<number>();
    this.playsUpTo[role](subjects, ([result]) => !results.add(result));
    if (results.size === 0) return DEAD_END;
    const record = [results.size];
    for (const result of results) this.addOutcome(record, result, this.rules[rule].label);
    return this.keep(record);
  }

  private emitAll(outcomes: number): void {
    const { vector, length, taken, codec, records, components } = this;
    for (let left = records[outcomes], at = outcomes + 1; left > 0; left--) {
      const label = records[at];
      const end = at + 2 + records[at + 1];
      const successor = codec.reserve(length + records[at + 1]);
      let size = 0;
      for (at += 2; size < codec.bodyStart; size++) successor[size] = vector[size];
      for (let position = size; position < length; position++) {
        if (taken[position] === 1) continue;
        while (at < end && components.precedes(records[at], vector[position])) successor[size++] = records[at++];
        successor[size++] = vector[position];
      }
      while (at < end) successor[size++] = records[at++];
      this.emit(size, label);
    }
  }

  /** A component is irregular if the rest variable of some rule cannot take it. */
  private makeProfile(component: number): number {
    const { store } = this.evaluator;
    const { sorts } = store.signature;
    const term = this.components.terms[component];
    if (component >= this.profiles.length) this.profiles = store.budget.enlarge(this.profiles, 2 * component);
    if (
      this.rules.some(({ restSort }) => restSort !== undefined && !sorts.leq(sorts.all[store.sortOf(term)], restSort))
    )
      return (this.profiles[component] = IRREGULAR);
    const record = [0];
    const subjects = [term];
    for (let role = 0; role < this.playsRole.length; role++)
      if (this.playsRole[role](subjects, () => true)) record[0] = record.push(role) - 1;
    const count = record.push(0) - 1;
    this.stepper.rewrite(term, (result, label) => {
      record[count]++;
      this.addOutcome(record, result, label);
      return false;
    });
    return (this.profiles[component] = this.keep(record));
  }

  private addOutcome(record: number[], result: number, label: number): void {
    const elements = this.evaluator.store.elementsOf(this.body, result);
    record.push(label, elements.length);
    for (const element of elements) record.push(this.components.numberOf(element));
  }

  private keep(record: readonly number[]): number {
    const start = this.recordsEnd;
    this.recordsEnd += record.length;
    if (this.recordsEnd > this.records.length)
      this.records = this.evaluator.store.budget.enlarge(this.records, 2 * this.recordsEnd);
    this.records.set(record, start);
    return start;
  }

  private forget(): void {
    this.tree = new PairTable(this.evaluator.store.budget);
    this.profiles.fill(0);
    this.recordsEnd = 1;
  }
}
