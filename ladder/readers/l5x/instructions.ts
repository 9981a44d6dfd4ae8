// Turns the instructions of Logix 5000 into actions, except for those that steer the flow of control. Each instruction
// gets power from its left, and passes power on to its right. Bits start with the values that the prescan gives them.

import { InputError } from '../../../io/diagnostic.js';
import { abridge, type Location } from '../../../io/text.js';
import { and, contact, negation, ON } from '../../model/expression.js';
import type { Expression } from '../../model/program.js';
import type { ProgramBuilder } from '../common/builder.js';
import { isFixedPath } from '../common/paths.js';
import type { TagBits, TagOperand } from './bits.js';
import type { RoutineOwner } from './controller.js';
import { COMPARE_INSTRUCTIONS, isPlainOutput, writtenByInstruction } from './effects.js';
import type { Instruction } from './rung-text.js';
import type { Tag } from './tags.js';
import { TimersAndCounters } from './timers.js';

/** The instructions that are modelled, and how many operands each takes. */
const OPERAND_COUNTS: Readonly<Record<string, number>> = {
  XIC: 1, // examine if closed: a normal contact
  XIO: 1, // examine if open: a negated contact
  OTE: 1, // output energise: a plain coil
  OTL: 1, // output latch: a set coil
  OTU: 1, // output unlatch: a reset coil
  ONS: 1, // one shot: passes power on for one scan
  OSR: 2, // one shot rising: writes the pulse to a bit
  OSF: 2, // one shot falling
  RES: 1, // reset a timer or a counter
  TON: 3, // timer on delay
  TOF: 3, // timer off delay
  RTO: 3, // retentive timer on
  CTU: 3, // count up
  CTD: 3, // count down
};

export class InstructionReader {
  private readonly timers: TimersAndCounters;

  constructor(
    private readonly builder: ProgramBuilder,
    private readonly bits: TagBits,
  ) {
    this.timers = new TimersAndCounters(builder, bits);
  }

  /** Adds the actions of an instruction, and gives the power that it passes on. */
  read(instruction: Instruction, power: Expression, owner: RoutineOwner): Expression {
    const { builder, bits } = this;
    const { location } = instruction;
    const name = instruction.name.toUpperCase();
    if (!Object.hasOwn(OPERAND_COUNTS, name)) return this.readUnmodelled(instruction, power, owner);
    const operands = instruction.operands.map((text) => ({ text, scope: owner.scope, location }));
    if (operands.length !== OPERAND_COUNTS[name]) {
      throw new InputError(`${name} takes ${OPERAND_COUNTS[name]} operand(s)`, location);
    }
    const [operand] = operands;
    if (name === 'XIC') return builder.wire(and(power, bits.read(operand)));
    if (name === 'XIO') return builder.wire(and(power, negation(bits.read(operand))));
    if (name === 'OTE') {
      this.energise(operand, power);
      return power;
    }
    if (name === 'OTL' || name === 'OTU') {
      bits.write(operand, name === 'OTL' ? 'set' : 'reset', power, true);
      return power;
    }
    return this.readWithMemory(instruction, operands, power, owner);
  }

  /** Call this after the last rung. */
  finish(location: Location): void {
    this.timers.finish();
    this.bits.finish(location);
  }

  /** Reads a timer, a counter, a reset or a one shot. Each keeps its state in the tag that is its first operand. */
  private readWithMemory(
    instruction: Instruction,
    operands: readonly TagOperand[],
    power: Expression,
    owner: RoutineOwner,
  ): Expression {
    const { location } = instruction;
    const name = instruction.name.toUpperCase();
    const tag = owner.scope.resolve(operands[0].text, location);
    if (tag === undefined || !isFixedPath(tag.path)) {
      this.builder.leaveFree(writtenByInstruction(instruction, owner), causeOf(instruction), ON, location);
      return name === 'ONS' ? this.builder.freeValue(name, causeOf(instruction), location) : power;
    }
    if (name === 'ONS') return this.oneShot('rising', tag, operands[0], power);
    if (name === 'OSR') this.energise(operands[1], this.oneShot('rising', tag, operands[0], power));
    else if (name === 'OSF') this.energise(operands[1], this.oneShot('falling', tag, operands[0], power));
    else if (name === 'TON' || name === 'TOF' || name === 'RTO') this.timers.addTimer(name, tag, power, instruction);
    else if (name === 'CTU' || name === 'CTD') this.timers.addCounter(name, tag, power, instruction);
    else this.timers.addReset(tag, power, location);
    return power;
  }

  /** Adds a plain coil. The prescan clears its bit, whatever value the export has stored. */
  private energise(operand: TagOperand, power: Expression): void {
    const variable = this.bits.write(operand, 'plain', power, true);
    if (variable !== undefined) variable.initial = false;
  }

  /** Gives a pulse on an edge of the power. The prescan sets the storage bit so that the first scan has no pulse. */
  private oneShot(edge: 'rising' | 'falling', tag: Tag, { text, location }: TagOperand, power: Expression): Expression {
    const storage = this.bits.variableOf(tag, location, text);
    storage.initial = edge === 'rising';
    const hasChanged =
      edge === 'rising' ? and(power, negation(contact(storage))) : and(negation(power), contact(storage));
    const pulse = this.builder.wire(hasChanged);
    this.builder.addCoil(storage, 'plain', power);
    return pulse;
  }

  private readUnmodelled(instruction: Instruction, power: Expression, owner: RoutineOwner): Expression {
    const { builder } = this;
    const { location } = instruction;
    const name = instruction.name.toUpperCase();
    const cause = causeOf(instruction);
    if (COMPARE_INSTRUCTIONS.has(name)) return builder.wire(and(power, builder.freeValue(name, cause, location)));
    const written = writtenByInstruction(instruction, owner);
    if (isPlainOutput(name)) {
      builder.leaveFree(written, cause, power, location);
      return power;
    }
    // Nothing is known of this instruction. It may write even without power, and it may pass on anything.
    builder.leaveFree(written, cause, ON, location);
    return builder.freeValue(name, cause, location);
  }
}

/** How a warning names an instruction that is not modelled. */
function causeOf({ text }: Instruction): string {
  return abridge(text, 60);
}
