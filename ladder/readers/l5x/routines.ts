// Follows the flow of control: branches, jumps, zones, subroutines and add-on instructions.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { Xml } from '../../../io/xml.js';
import { any, not, OFF, ON } from '../../model/expression.js';
import type { Expression } from '../../model/program.js';
import { Jumps, type ProgramBuilder } from '../common/builder.js';
import { fixedPart } from '../common/paths.js';
import { type Routine, type Unit, writtenByRoutine } from './effects.js';
import { Instructions } from './instructions.js';
import type { Instruction, Leg } from './rung-text.js';
import { byName, Scope, type Tag } from './tags.js';

export interface AddOn {
  readonly element: Xml;
  readonly routines: ReadonlyMap<string, Routine>;
}

interface Frame {
  readonly unit: Unit;
  readonly jumps: Jumps;
  /** The power of the rails within a master control zone. */
  zone?: Expression;
}

const DEEPEST_CALL = 50;

export function scopeOfAddOn({ element }: AddOn, instance?: Tag): Scope {
  const pathOf = (name: string): string => (instance ? `${instance.path}.${name}` : name);
  return new Scope(
    byName([...element.all('Parameters', 'Parameter'), ...element.all('LocalTags', 'LocalTag')]),
    pathOf,
    () => undefined,
    instance,
  );
}

export class RoutineReader {
  readonly called = new Set<Routine>();
  readonly instructions: Instructions;
  private readonly calling: Routine[] = [];

  constructor(
    private readonly builder: ProgramBuilder,
    private readonly addOns: ReadonlyMap<string, AddOn>,
  ) {
    this.instructions = new Instructions(builder);
  }

  run(routine: Routine, unit: Unit, calledAt: Location): void {
    const { builder, calling } = this;
    const label = `${unit.name}/${routine.name}`;
    if (calling.includes(routine)) throw new InputError(`${label} calls itself, which is not supported`, calledAt);
    if (calling.length === DEEPEST_CALL)
      throw new InputError(`calls are nested more than ${DEEPEST_CALL} deep`, calledAt);
    this.called.add(routine);
    if (routine.rungs === undefined) {
      builder.beginRung(label, routine.element.location);
      return builder.spoil(writtenByRoutine(routine, unit), `the routine ${label}, which is not in ladder`);
    }
    calling.push(routine);
    const frame: Frame = { unit, jumps: new Jumps(builder) };
    for (const { number, location, text, leg } of routine.rungs) {
      builder.beginRung(`${label} rung ${number}`, location, text);
      this.series(leg, frame.zone ?? ON, frame);
    }
    frame.jumps.end();
    calling.pop();
  }

  private series(leg: Leg, input: Expression, frame: Frame): Expression {
    let power = input;
    for (const element of leg) {
      const before = power;
      power =
        'legs' in element
          ? this.builder.wire(any(element.legs.map((each) => this.series(each, before, frame))))
          : this.perform(element, power, frame);
    }
    return power;
  }

  private perform(instruction: Instruction, power: Expression, frame: Frame): Expression {
    const { operands, location } = instruction;
    const { unit, jumps } = frame;
    const name = instruction.name.toUpperCase();
    const addOn = this.addOns.get(name.toLowerCase());
    const subroutine = name === 'JSR' ? unit.routines.get(operands[0]?.toLowerCase()) : undefined;
    const passed = (list: readonly string[]): void => {
      const paths = list.flatMap((operand) => unit.scope.resolve(operand, location)?.path ?? []).map(fixedPart);
      if (paths.length > 0) this.builder.spoil(paths, `the passing of parameters by ${name}`, power, location);
    };
    if (name === 'AFI') return OFF;
    if (name === 'JMP') jumps.jump(power, location, operands.join());
    else if (name === 'LBL') jumps.label(operands.join());
    else if (name === 'RET' || name === 'TND') jumps.jump(power, location);
    else if (name === 'MCR') frame.zone = frame.zone === undefined ? power : undefined;
    else if (name === 'SBR') passed(operands);
    else if (subroutine !== undefined) {
      this.call(power, () => this.run(subroutine, unit, location));
      passed(operands.slice(2 + (Number(operands[1]) || 0)));
    } else if (!['NOP', 'UID', 'UIE'].includes(name))
      return (
        (addOn && this.callAddOn(addOn, instruction, power, unit)) ??
        this.instructions.perform(instruction, power, unit)
      );
    return power;
  }

  private call(power: Expression, run: () => void): void {
    const { rung } = this.builder;
    this.builder.when(power, run);
    this.builder.resumeRung(rung);
  }

  /** Undefined if its logic is not open ladder, or if it has a prescan of its own. */
  private callAddOn(
    addOn: AddOn,
    { name, operands, location }: Instruction,
    power: Expression,
    caller: Unit,
  ): Expression | undefined {
    const { builder, instructions } = this;
    const { element, routines } = addOn;
    const [logic, otherwise] = [routines.get('logic'), routines.get('enableinfalse')];
    const instance = caller.scope.resolve(operands[0] ?? '', location);
    if (
      logic?.rungs === undefined ||
      element.flag('ExecutePrescan') ||
      instance === undefined ||
      fixedPart(instance.path) !== instance.path
    )
      return undefined;
    const parameters = element.all('Parameters', 'Parameter').filter((parameter) => parameter.flag('Required'));
    if (parameters.length !== operands.length - 1)
      throw new InputError(`${name} takes ${parameters.length + 1} operands`, location);
    const scope = scopeOfAddOn(addOn, instance);
    const unit = { name, scope, routines };
    const copy = (usage: 'Input' | 'Output'): void => {
      for (const [index, { attributes }] of parameters.entries()) {
        if (attributes.Usage !== usage) continue;
        const ends = [
          [operands[index + 1], caller.scope],
          [attributes.Name as string, scope],
        ] as const;
        const [[from, source], [to, target]] = usage === 'Input' ? ends : ends.toReversed();
        const path = target.resolve(to, location)?.path;
        if (attributes.DataType === 'BOOL') {
          const value = instructions.read(from, source, location);
          const variable = instructions.write(to, 'plain', value, target, location);
          // The prescan passes parameters too, at a moment that is not modelled.
          if (variable && value.kind === 'contact' && value.variable.initial !== variable.initial)
            variable.initial = undefined;
        } else if (path !== undefined)
          builder.spoil([fixedPart(path)], `the parameter ${attributes.Name} of ${name}`, ON, location);
      }
    };
    for (const [index, { attributes }] of parameters.entries()) {
      if (attributes.Usage !== 'InOut') continue;
      const tag = caller.scope.resolve(operands[index + 1], location);
      if (tag === undefined) throw new InputError(`${name} needs a tag for its parameter ${attributes.Name}`, location);
      scope.references.set((attributes.Name as string).toLowerCase(), tag);
    }
    for (const member of ['EnableIn', 'EnableOut'])
      instructions.write(`${operands[0]}.${member}`, 'plain', power, caller.scope, location);
    const runs = (routine: Routine | undefined) => (): void => {
      copy('Input');
      if (routine === undefined) return;
      this.run(routine, unit, location);
      copy('Output');
    };
    this.call(power, runs(logic));
    // With no routine to run, the inputs are still passed, and the outputs are left as they are.
    this.call(not(power), runs(element.flag('ExecuteEnableInFalse') ? otherwise : undefined));
    return builder.wire(instructions.read(`${operands[0]}.EnableOut`, caller.scope, location));
  }
}
