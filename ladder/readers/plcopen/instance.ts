// Reads one instance of a POU into the scan: its ladder bodies, its actions, and the effects of its other parts.

import { optionName } from '../../../io/option-names.js';
import type { Xml } from '../../../io/xml.js';
import type { ProgramBuilder } from '../common/builder.js';
import { possibleNamesIn } from '../common/structured-text.js';
import type { PouReader } from './calls.js';
import { ladderBodiesOf, type Pou, type PouScope } from './declarations.js';
import { pathsReachedByOperands, writtenByParts } from './effects.js';
import { Operands } from './operands.js';
import { actionElementsOf, isInLadder } from './tasks.js';

export class InstanceReader {
  private readonly pou: Pou;
  private readonly operands: Operands;

  constructor(
    private readonly builder: ProgramBuilder,
    private readonly reader: PouReader,
    private readonly scope: PouScope,
  ) {
    this.pou = scope.pou;
    this.operands = new Operands(builder, scope, true);
  }

  /** Reads the whole instance, or only one of its actions. */
  read(onlyAction?: Xml): void {
    this.builder.beginAddedRung(`the start of ${this.pou.name}`, this.pou.element.location);
    this.operands.resetTemporaries();
    if (onlyAction === undefined) this.readWhole();
    else this.readActionAlone(onlyAction);
  }

  private readActionAlone(action: Xml): void {
    const { pou } = this;
    const name = action.required('name');
    this.builder.conventions.add(`the action ${name} runs in every scan, and the rest of ${pou.name} does not`);
    this.reader.readBodies(ladderBodiesOf(action), this.operands, `${pou.name}.${name}`);
  }

  private readWhole(): void {
    const { builder, pou } = this;
    const bodies = ladderBodiesOf(pou.element);
    const actions = actionElementsOf(pou).filter(isInLadder);
    const writtenByRest = writtenByParts(partsNotInLadder(pou), this.scope);
    if (bodies.length === 0 && actions.length === 0) {
      builder.leaveFree(writtenByRest, `the program ${pou.name}, which is not in ladder`);
      return;
    }
    for (const path of writtenByRest) builder.volatile.set(path, `the parts of ${pou.name} that are not in ladder`);
    this.reader.readBodies(bodies, this.operands, pou.name);
    for (const action of actions) {
      const otherLadder = [...bodies, ...actions.filter((other) => other !== action)];
      this.readAction(action, otherLadder);
    }
  }

  /**
   * The chart or the text that calls an action is not modelled. So an action may run in any scan, and at any moment in
   * it: what it writes is volatile if the POU's other ladder logic names it too.
   */
  private readAction(action: Xml, otherLadder: readonly Xml[]): void {
    const { builder, scope } = this;
    const label = `${this.pou.name}.${action.required('name')}`;
    const namedElsewhere = new Set(pathsReachedByOperands(otherLadder.flatMap(namesWithin), scope));
    for (const path of writtenByParts([action], scope)) {
      if (namedElsewhere.has(path)) builder.volatile.set(path, `the action ${label}`);
    }
    builder.beginAddedRung(`the call of ${label}`, action.location);
    const cause = `when the action ${label} runs (${optionName('program')} ${label} takes it alone)`;
    const runs = builder.freeValue(`${label}.runs`, cause);
    builder.when(runs, () => this.reader.readBodies(ladderBodiesOf(action), this.operands, label));
  }
}

function partsNotInLadder(pou: Pou): Xml[] {
  const { element } = pou;
  return [
    ...element.all('body').filter((body) => body.first('LD') === undefined),
    ...actionElementsOf(pou).filter((action) => !isInLadder(action)),
    ...element.all('transitions'),
    ...element.all('addData'),
  ];
}

/** The names in the text of all the elements within a part. */
function namesWithin(part: Xml): string[] {
  const leaves = part.descendants().filter(({ children }) => children.length === 0);
  return leaves.flatMap(({ text }) => possibleNamesIn(text));
}
