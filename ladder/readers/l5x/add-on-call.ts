// One call of an add-on instruction, and the passing of its parameters. The first operand of the call is the tag of the
// instance. The others are the arguments for the instruction's required parameters, in order.

import { InputError } from '../../../io/diagnostic.js';
import type { Xml } from '../../../io/xml.js';
import { ON } from '../../model/expression.js';
import type { Expression } from '../../model/program.js';
import type { ProgramBuilder } from '../common/builder.js';
import type { TagBits, TagOperand } from './bits.js';
import { type AddOn, type RoutineOwner, scopeOfAddOn } from './controller.js';
import type { Instruction } from './rung-text.js';
import type { Tag, TagScope } from './tags.js';

interface Argument {
  readonly declaration: Xml;
  /** The operand in the caller's rung. */
  readonly outside: TagOperand;
  /** The parameter, as the instruction's own routines name it. */
  readonly inside: TagOperand;
}

export class AddOnCall {
  /** What the instruction's routines run within, for this call. */
  readonly owner: RoutineOwner;
  private readonly args: readonly Argument[];

  constructor(
    private readonly builder: ProgramBuilder,
    private readonly bits: TagBits,
    addOn: AddOn,
    instance: Tag,
    private readonly instruction: Instruction,
    private readonly callerScope: TagScope,
  ) {
    const { name, operands, location } = instruction;
    const parameters = addOn.element.all('Parameters', 'Parameter').filter((parameter) => parameter.flag('Required'));
    if (operands.length !== parameters.length + 1) {
      throw new InputError(`${name} takes ${parameters.length + 1} operands`, location);
    }
    const scope = scopeOfAddOn(addOn, instance);
    this.owner = { name, scope, routines: addOn.routines };
    this.args = parameters.map((declaration, index) => ({
      declaration,
      outside: { text: operands[index + 1], scope: callerScope, location },
      inside: { text: declaration.required('Name'), scope, location },
    }));
    for (const argument of this.argumentsUsedAs('InOut')) this.passByReference(argument);
  }

  /** `EnableOut` starts as a copy of `EnableIn`, and the instruction's logic may then change it. */
  writeEnableBits(power: Expression): void {
    this.bits.write(this.instanceMember('EnableIn'), 'plain', power);
    this.bits.write(this.instanceMember('EnableOut'), 'plain', power);
  }

  /** The power that the call passes on. */
  readEnableOut(): Expression {
    return this.builder.wire(this.bits.read(this.instanceMember('EnableOut')));
  }

  copyInputs(): void {
    for (const { declaration, outside, inside } of this.argumentsUsedAs('Input'))
      this.copy(declaration, outside, inside);
  }

  copyOutputs(): void {
    for (const { declaration, outside, inside } of this.argumentsUsedAs('Output'))
      this.copy(declaration, inside, outside);
  }

  private argumentsUsedAs(usage: 'Input' | 'Output' | 'InOut'): Argument[] {
    return this.args.filter(({ declaration }) => declaration.attributes.Usage === usage);
  }

  private instanceMember(member: string): TagOperand {
    const { operands, location } = this.instruction;
    return { text: `${operands[0]}.${member}`, scope: this.callerScope, location };
  }

  private passByReference({ outside, inside }: Argument): void {
    const { name, location } = this.instruction;
    const tag = outside.scope.resolve(outside.text, location);
    if (tag === undefined) throw new InputError(`${name} needs a tag for its parameter ${inside.text}`, location);
    inside.scope.references.set(inside.text.toLowerCase(), tag);
  }

  /** A BOOL is copied. Other types are not modelled, so what they are copied to is left free. */
  private copy({ attributes }: Xml, from: TagOperand, to: TagOperand): void {
    const { name, location } = this.instruction;
    const paths = to.scope.fixedPathsOf([to.text], location);
    if (attributes.DataType === 'BOOL') this.copyBit(from, to);
    else if (paths.length > 0)
      this.builder.leaveFree(paths, `the parameter ${attributes.Name} of ${name}`, ON, location);
  }

  private copyBit(from: TagOperand, to: TagOperand): void {
    const value = this.bits.read(from);
    const target = this.bits.write(to, 'plain', value);
    if (target === undefined || value.kind !== 'contact') return;
    // The prescan passes parameters too, at a moment that is not modelled. So the target may start with either value.
    if (value.variable.initial !== target.initial) target.initial = undefined;
  }
}
