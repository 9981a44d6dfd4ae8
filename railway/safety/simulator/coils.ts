// Reads what the program tells the railway: the coils of each role, as one scan left them.

import type { Run } from '../../../ladder/model/scan.js';
import type { Binding } from '../../interlocking/binding.js';
import { callRole, type RailwayElement, type RailwayRole } from '../../interlocking/roles.js';
import type { Points } from '../../layout/layout.js';

export class CoilReading {
  private readonly scan: number;

  /** The reading is of the latest scan, and stays so when the interpreter runs on. */
  constructor(
    private readonly binding: Binding,
    private readonly interpreter: Run,
  ) {
    this.scan = interpreter.scans;
  }

  isOn(role: RailwayRole, element: RailwayElement): boolean {
    return this.binding.terminalsOf(role, element).some(({ variable, isNegated }) => {
      // A negated coil that is off only because no scan has written it yet gives no order.
      const isUnwritten = this.scan === 0 && variable.initial !== true;
      if (isNegated && isUnwritten && role !== 'reverse') return false;
      return this.interpreter.isTrue(variable, this.scan) !== isNegated;
    });
  }

  /** Whether points are called one way. With a coil for each way, they may be called both ways, or neither. */
  calls(points: Points, reverse: boolean): boolean {
    if (this.binding.hasTwoCalls(points)) return this.isOn(callRole(reverse), points);
    return this.isOn('reverse', points) === reverse;
  }
}
