// Follows the flow of power and control through the routines of a Logix program: branches, jumps, master control zones,
// subroutines and add-on instructions. A routine is read afresh at each call, under the guard of that call.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { any, negation, OFF, ON } from '../../model/expression.js';
import type { Expression } from '../../model/program.js';
import type { ProgramBuilder } from '../common/builder.js';
import { Jumps } from '../common/jumps.js';
import { isFixedPath } from '../common/paths.js';
import { AddOnCall } from './add-on-call.js';
import { TagBits } from './bits.js';
import { type AddOn, calleeOf, qualifiedNameOf, type Routine, type RoutineOwner } from './controller.js';
import { writtenByRoutine } from './effects.js';
import { InstructionReader } from './instructions.js';
import type { Instruction, Leg } from './rung-text.js';

/** What is kept while one call of a routine is read. */
interface CallFrame {
  readonly owner: RoutineOwner;
  readonly jumps: Jumps;
  /** Inside a master control zone, the power that each rung starts with. */
  zone?: Expression;
}

const MAX_CALL_DEPTH = 50;

export class RoutineReader {
  readonly routinesRead = new Set<Routine>();
  private readonly bits: TagBits;
  private readonly instructions: InstructionReader;
  private readonly callStack: Routine[] = [];

  constructor(
    private readonly builder: ProgramBuilder,
    private readonly addOns: ReadonlyMap<string, AddOn>,
  ) {
    this.bits = new TagBits(builder);
    this.instructions = new InstructionReader(builder, this.bits);
  }

  readRoutine(routine: Routine, owner: RoutineOwner, calledAt: Location): void {
    const { builder, callStack } = this;
    const label = qualifiedNameOf(routine, owner);
    if (callStack.includes(routine)) throw new InputError(`${label} calls itself, which is not supported`, calledAt);
    if (callStack.length === MAX_CALL_DEPTH) {
      throw new InputError(`calls are nested more than ${MAX_CALL_DEPTH} deep`, calledAt);
    }
    this.routinesRead.add(routine);
    if (routine.rungs === undefined) {
      builder.beginAddedRung(label, routine.element.location);
      builder.leaveFree(writtenByRoutine(routine, owner), `the routine ${label}, which is not in ladder`);
      return;
    }
    callStack.push(routine);
    const frame: CallFrame = { owner, jumps: new Jumps(builder) };
    for (const { number, location, text, leg } of routine.rungs) {
      // A rung whose number is blank cannot be cited, so it is left out of counts and traces, as added rungs are.
      const isAdded = !/^\S+$/.test(number);
      builder.openRung({ label: `${label} rung ${number}`, location, text, isAdded });
      this.readLeg(leg, frame.zone ?? ON, frame);
    }
    frame.jumps.end();
    callStack.pop();
  }

  /** Call this after the last routine. */
  finish(location: Location): void {
    this.instructions.finish(location);
  }

  /** Gives the power at the right-hand end of the leg. */
  private readLeg(leg: Leg, input: Expression, frame: CallFrame): Expression {
    let power = input;
    for (const element of leg) {
      if ('legs' in element) power = this.readBranch(element.legs, power, frame);
      else power = this.readInstruction(element, power, frame);
    }
    return power;
  }

  private readBranch(legs: readonly Leg[], input: Expression, frame: CallFrame): Expression {
    const outputs = legs.map((leg) => this.readLeg(leg, input, frame));
    return this.builder.wire(any(outputs));
  }

  /** Gives the power that the instruction passes on. */
  private readInstruction(instruction: Instruction, power: Expression, frame: CallFrame): Expression {
    const { owner, jumps } = frame;
    const { operands, location } = instruction;
    switch (instruction.name.toUpperCase()) {
      case 'AFI': // always false
        return OFF;
      case 'JMP':
        jumps.jump(power, location, operands.join());
        return power;
      case 'LBL':
        jumps.label(operands.join());
        return power;
      case 'RET':
      case 'TND': // temporary end
        jumps.jump(power, location);
        return power;
      case 'MCR': // master control reset: one opens a zone, and the next closes it
        frame.zone = frame.zone === undefined ? power : undefined;
        return power;
      case 'SBR': // receives the parameters of a subroutine
        this.leaveParametersFree(instruction, operands, power, owner);
        return power;
      case 'JSR':
        return this.callSubroutine(instruction, power, owner) ?? this.readOperation(instruction, power, owner);
      case 'NOP':
      case 'UID': // disables interrupts
      case 'UIE': // enables them
        return power;
      default:
        return this.readOperation(instruction, power, owner);
    }
  }

  private readOperation(instruction: Instruction, power: Expression, owner: RoutineOwner): Expression {
    return this.callAddOn(instruction, power, owner) ?? this.instructions.read(instruction, power, owner);
  }

  /** Reads `JSR(routine, count of inputs, inputs..., results...)`. Undefined if the export lacks that routine. */
  private callSubroutine(instruction: Instruction, power: Expression, owner: RoutineOwner): Expression | undefined {
    const { operands, location } = instruction;
    const subroutine = calleeOf(instruction, owner);
    if (subroutine === undefined) return undefined;
    this.callWhen(power, () => this.readRoutine(subroutine, owner, location));
    const inputCount = Number(operands[1]) || 0;
    this.leaveParametersFree(instruction, operands.slice(2 + inputCount), power, owner);
    return power;
  }

  /**
   * The passing of parameters to and from a subroutine is not modelled, so the tags that receive them are left free.
   */
  private leaveParametersFree(
    { name, location }: Instruction,
    receivers: readonly string[],
    power: Expression,
    owner: RoutineOwner,
  ): void {
    const paths = owner.scope.fixedPathsOf(receivers, location);
    if (paths.length === 0) return;
    this.builder.leaveFree(paths, `the passing of parameters by ${name.toUpperCase()}`, power, location);
  }

  /**
   * Undefined unless the instruction is an add-on that can be modelled. For that its logic must be in ladder and not
   * protected, it must have no prescan of its own, and its instance must be the same in every scan.
   */
  private callAddOn(instruction: Instruction, power: Expression, caller: RoutineOwner): Expression | undefined {
    const { name, operands, location } = instruction;
    const addOn = this.addOns.get(name.toLowerCase());
    if (addOn === undefined) return undefined;
    const { element, routines } = addOn;
    const instance = caller.scope.resolve(operands[0] ?? '', location);
    const logic = routines.get('logic');
    if (logic?.rungs === undefined || element.flag('ExecutePrescan')) return undefined;
    if (instance === undefined || !isFixedPath(instance.path)) return undefined;

    const call = new AddOnCall(this.builder, this.bits, addOn, instance, instruction, caller.scope);
    call.writeEnableBits(power);
    this.callWhen(power, () => this.runAddOn(call, logic, location));
    const withoutPower = element.flag('ExecuteEnableInFalse') ? routines.get('enableinfalse') : undefined;
    this.callWhen(negation(power), () => this.runAddOn(call, withoutPower, location));
    return call.readEnableOut();
  }

  /** With no routine to run, the inputs are still passed, and the outputs are left as they are. */
  private runAddOn(call: AddOnCall, routine: Routine | undefined, calledAt: Location): void {
    call.copyInputs();
    if (routine === undefined) return;
    this.readRoutine(routine, call.owner, calledAt);
    call.copyOutputs();
  }

  /** Reads a call that is made only with power, and then goes on with the rung that made it. */
  private callWhen(power: Expression, readCall: () => void): void {
    const { rung } = this.builder;
    this.builder.when(power, readCall);
    this.builder.openRung(rung);
  }
}
