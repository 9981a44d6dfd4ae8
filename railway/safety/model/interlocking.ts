// The ladder program within the railway circuit: one scan as gates, with its variables reached by their roles.

import { type Circuit, HIGH, type Latch, type Literal, negatedIf } from '../../../checker/circuit/circuit.js';
import type { Variable } from '../../../ladder/model/program.js';
import { ScanCircuit } from '../../../ladder/translation/scan-circuit.js';
import { type BooleanScan, booleanScan } from '../../../ladder/translation/translation.js';
import type { BoundVariable } from '../../interlocking/binding.js';
import type { RailwayElement, RailwayRole } from '../../interlocking/roles.js';
import type { RouteEnd } from '../../layout/layout.js';
import type { SignallingPlan } from '../plan/plan.js';
import type { Moment } from './moment.js';

export class InterlockingCircuit {
  readonly scan: ScanCircuit;
  readonly source: BooleanScan;
  /** For each input that the railway drives, when its role is true, and whether the variable is the negation of that. */
  private readonly fed = new Map<Variable, { readonly value: Literal; readonly isNegated: boolean }>();
  private hasScanned?: Latch;

  constructor(
    private readonly circuit: Circuit,
    private readonly plan: SignallingPlan,
  ) {
    this.scan = new ScanCircuit(circuit, (variable) => {
      const fed = this.fed.get(variable);
      return fed && negatedIf(fed.value, fed.isNegated);
    });
    // The program's own assumptions are left aside: here the railway gives the inputs.
    this.source = booleanScan(plan.program, { conditions: [], assumptions: [] });
  }

  /** Whether a role is true by any of its coils. It can be read `after` only once the scan has been run. */
  output(role: RailwayRole, element: RailwayElement, moment: Moment): Literal {
    const terminals = this.plan.binding.terminalsOf(role, element);
    return this.circuit.any(terminals.map((terminal) => this.coilValue(role, terminal, moment)));
  }

  /** The literals that are true when one of the controller's buttons is pressed. */
  buttons(role: 'request' | 'cancel', element: RailwayElement): Literal[] {
    const terminals = this.plan.binding.terminalsOf(role, element);
    return terminals.map(({ variable, isNegated }) => negatedIf(this.scan.startOf(variable), isNegated));
  }

  /**
   * Gives an input role its value for the scan. A variable that several sections share shows occupied when any of them
   * is. One that several points or signals share is true only when it is true of all.
   */
  feed(role: RailwayRole, element: RailwayElement, value: Literal): void {
    for (const terminal of this.plan.binding.terminalsOf(role, element)) {
      if (terminal.variable.role === 'input') this.feedTerminal(terminal, value, role === 'occupied' ? 'or' : 'and');
    }
  }

  /** Says when the approach locking of a signal may time out, by an input or by a timer of the program's own. */
  feedTimeOut(signal: RouteEnd, mayTimeOut: Literal): void {
    this.feed('stopped', signal, mayTimeOut);
    this.feed('approach-timer', signal, mayTimeOut);
    const timers = this.plan.approachTimers.filter((timer) => timer.signal === signal);
    for (const variable of timers.flatMap(({ expiries }) => expiries))
      this.feedTerminal({ variable, isNegated: false }, mayTimeOut, 'and');
  }

  /** Once every input has been fed. */
  runScan(): void {
    for (const assignment of this.source.assignments) this.scan.perform(assignment);
    this.scan.connectLatches();
  }

  private feedTerminal({ variable, isNegated }: BoundVariable, value: Literal, joinedBy: 'and' | 'or'): void {
    const earlier = this.fed.get(variable)?.value;
    this.fed.set(variable, {
      value: earlier === undefined ? value : this.circuit[joinedBy](earlier, value),
      isNegated,
    });
  }

  private coilValue(role: RailwayRole, { variable, isNegated }: BoundVariable, moment: Moment): Literal {
    const { circuit, scan } = this;
    if (moment === 'after') return negatedIf(scan.valueOf(variable), isNegated);
    const value = negatedIf(scan.startOf(variable), isNegated);
    // A coil for a red lamp starts false like any other. That does not clear its signal before the first scan.
    const startsActive = isNegated && variable.initial !== true && role !== 'reverse';
    return startsActive ? circuit.and(value, this.afterFirstScan()) : value;
  }

  private afterFirstScan(): Literal {
    this.hasScanned ??= this.circuit.latch('the program has scanned', false);
    this.hasScanned.next = HIGH;
    return this.hasScanned.current;
  }
}
