// The blocks in a ladder body: standard ones, Boolean functions, the project's own in ladder, and all the rest.

import type { Xml } from '../../../io/xml.js';
import { all, and, any, choice, contact, not, ON, same } from '../../model/expression.js';
import type { Expression } from '../../model/program.js';
import { Blocks, STANDARD_BLOCKS } from '../common/blocks.js';
import type { ProgramBuilder } from '../common/builder.js';
import { fixedPart } from '../common/paths.js';
import { BodyReader, operandOf, type Outputs } from './body.js';
import { type Pou, Scope } from './declarations.js';
import { pathsOf, writtenBy } from './effects.js';
import { Operands, type Value } from './operands.js';

const FUNCTIONS: Readonly<Record<string, (inputs: Expression[]) => Expression>> = {
  AND: all,
  OR: any,
  XOR: (inputs) => inputs.reduce((first, second) => not(same(first, second))),
  NOT: ([input]) => not(input),
  MOVE: ([input]) => input,
};
/** The names that CODESYS gives to the standard's parameters. */
const SYNONYMS: Readonly<Record<string, string>> = { SET1: 'S1', SET: 'S', RESET: 'R', RESET1: 'R1', LOAD: 'LD' };
const DEEPEST_CALL = 50;

interface Call {
  readonly block: Xml;
  readonly type: string;
  readonly instance?: string;
  readonly inputs: ReadonlyMap<string, Value>;
  readonly enabled: Expression;
  readonly body: BodyReader;
}

const nameOf = (parameter: Xml): string => parameter.required('formalParameter').toUpperCase();

export function ladderBodies(owner: Xml): Xml[] {
  return owner.all('body', 'LD');
}

export class UnitReader {
  readonly bodiesRead = new Set<Xml>();
  private readonly blocks: Blocks;
  private readonly calling: Pou[] = [];

  constructor(private readonly builder: ProgramBuilder) {
    this.blocks = new Blocks(builder);
  }

  readBodies(bodies: readonly Xml[], operands: Operands, label: string): void {
    for (const body of bodies) {
      this.bodiesRead.add(body);
      new BodyReader(this.builder, this.blocks, operands, body, (block, reader) => this.readBlock(block, reader)).read(
        label,
      );
    }
  }

  private readBlock(block: Xml, body: BodyReader): Outputs {
    const { builder } = this;
    const type = (block.attributes.typeName ?? "a vendor's element").toUpperCase();
    const inputs = new Map<string, Value>();
    for (const parameter of [...block.all('inputVariables', 'variable'), ...block.all('inOutVariables', 'variable')]) {
      const value = body.inputOf(parameter);
      if (value !== undefined) inputs.set(nameOf(parameter), body.modified(value, parameter));
    }
    const enable = inputs.get('EN');
    inputs.delete('EN');
    const enabled = enable === undefined ? ON : builder.wire(body.operands.powerOf(enable, block));
    const instance = body.operands.scope.resolve(block.attributes.instanceName ?? '')?.path;
    const call = { block, type, instance, inputs, enabled, body };
    const isFixed = instance === undefined || fixedPart(instance) === instance;
    const pou = body.operands.scope.project.pous.get(type.toLowerCase());
    const modelled = !isFixed
      ? undefined
      : pou
        ? this.callUnit(pou, call)
        : (this.callStandard(call) ?? this.callFunction(call));
    const cause = `the block ${[block.attributes.instanceName, block.attributes.typeName].filter(Boolean).join(' : ') || type}`;
    if (modelled === undefined) this.callUnmodelled(call, cause);
    const parameters = [...block.all('outputVariables', 'variable'), ...block.all('inOutVariables', 'variable')];
    const values = new Map<string, Value>();
    for (const parameter of parameters) {
      const name = nameOf(parameter);
      const text = `${block.attributes.instanceName || type}.${name}`;
      if ((parameter.attributes.storage ?? 'none') !== 'none')
        throw parameter.error('an output that sets or resets is not supported');
      const power = name === 'ENO' && modelled ? enabled : modelled?.(name);
      const isUsed = (): boolean => body.network.isUsed(block, name, parameters[0] === parameter);
      const free = (): Expression =>
        name === 'ENO'
          ? and(enabled, builder.free(text, cause, block.location))
          : builder.free(text, cause, block.location);
      const value: Value = power
        ? { power, text }
        : modelled || !isUsed()
          ? { text }
          : { power: free(), isDoubtful: true, text };
      const { power: output, ...rest } = body.modified(value, parameter);
      values.set(name, { ...rest, power: output && builder.wire(output) });
      const target = parameter.first('connectionPointOut', 'expression')?.text;
      if (target)
        builder.when(enabled, () => body.operands.write(target, 'plain', values.get(name) as Value, parameter));
    }
    return (name) => {
      const value = values.get(name) ?? (name === '' ? values.values().next().value : undefined);
      if (value === undefined)
        throw block.error(`a wire comes from the output \`${name}\`, which this block does not have`);
      return value;
    };
  }

  private callStandard({
    block,
    type,
    instance,
    inputs,
    enabled,
    body,
  }: Call): ((name: string) => Expression | undefined) | undefined {
    if (!Object.hasOwn(STANDARD_BLOCKS, type)) return undefined;
    const { builder, blocks } = this;
    const shape = STANDARD_BLOCKS[type];
    const given = new Map(
      [...inputs].map(([name, value]) => [Object.hasOwn(SYNONYMS, name) ? SYNONYMS[name] : name, value]),
    );
    if ([...given.keys()].some((name) => !shape.inputs.includes(name))) return undefined;
    const name = instance ?? builder.numbered(type);
    const powers = new Map<string, Expression>();
    for (const input of shape.inputs.filter((each) => each !== 'PT' && each !== 'PV')) {
      // A parameter that is left open keeps the value that it was last given, which is false if there is no other use.
      const value = given.get(input) ?? (this.isUsedElsewhere(block, body) ? { text: `${name}.${input}` } : undefined);
      if (value !== undefined) powers.set(input, body.operands.powerOf(value, block));
    }
    builder.when(enabled, () =>
      blocks.call({ type, instance: name, powers, preset: (given.get('PT') ?? given.get('PV'))?.number }),
    );
    return (output) => (shape.outputs.includes(output) ? contact(blocks.member(name, output)) : undefined);
  }

  private isUsedElsewhere(block: Xml, { operands }: BodyReader): boolean {
    const { pou, project } = operands.scope;
    const name = block.attributes.instanceName?.toLowerCase();
    if (!name) return false;
    const isUse = (element: Xml): boolean =>
      element.name === 'block'
        ? element !== block && element.attributes.instanceName?.toLowerCase() === name
        : ['coil', 'outVariable', 'inOutVariable', 'ST', 'IL'].includes(element.name) &&
          element.text.toLowerCase().includes(name);
    return (
      project.globals.has(name) ||
      pou.variables.get(name)?.element.first('initialValue') !== undefined ||
      pou.element.descendants().some(isUse)
    );
  }

  private callFunction({ block, type, inputs, enabled }: Call): ((name: string) => Expression | undefined) | undefined {
    const values = [...inputs.values()];
    const isBoolean =
      values.every(({ power, isDoubtful }) => power && !isDoubtful) &&
      values.some(({ number }) => number === undefined);
    const isWhole =
      inputs.size === block.all('inputVariables', 'variable').filter((each) => nameOf(each) !== 'EN').length;
    if (!Object.hasOwn(FUNCTIONS, type) || !isBoolean || !isWhole) return undefined;
    const result = FUNCTIONS[type](values.map(({ power }) => power as Expression));
    const output =
      enabled === ON
        ? result
        : choice(
            enabled,
            result,
            this.builder.free(type, `the output of ${type} when it is not enabled`, block.location),
          );
    return () => output;
  }

  /** A function block of the project, if it is all in ladder. */
  private callUnit(
    pou: Pou,
    { block, instance, inputs, enabled, body }: Call,
  ): ((name: string) => Expression | undefined) | undefined {
    const { builder, calling } = this;
    const bodies = ladderBodies(pou.element);
    const isLadder = bodies.length > 0 && bodies.length === pou.element.descendants('body').length;
    const isPlain =
      block.all('inOutVariables', 'variable').length === 0 &&
      !pou.variables.has('eno') &&
      !/\beno\b/i.test(pou.element.text);
    const hasOwnValues =
      body.operands.scope.resolve(block.attributes.instanceName ?? '')?.declaration?.element.first('initialValue') !==
      undefined;
    if (!isLadder || !isPlain || hasOwnValues || instance === undefined) return undefined;
    if (calling.includes(pou) || calling.length === DEEPEST_CALL)
      throw block.error(`${pou.name} calls itself, or calls are nested too deeply`);
    const operands = new Operands(builder, new Scope(body.operands.scope.project, pou, `${instance}.`), false);
    const { rung } = builder;
    calling.push(pou);
    builder.when(enabled, () => {
      for (const [name, value] of inputs) operands.write(name, 'plain', value, block, false);
      operands.resetTemporaries();
      this.readBodies(bodies, operands, `${instance} : ${pou.name}`);
    });
    calling.pop();
    builder.resumeRung(rung);
    return (name) => operands.read(name, block).power;
  }

  private callUnmodelled({ block, enabled, body }: Call, cause: string): void {
    const { scope } = body.operands;
    const passed = block
      .all('inOutVariables', 'variable')
      .flatMap((parameter) => [
        ...parameter.all('connectionPointIn', 'expression').map(({ text }) => text),
        ...body.network
          .sourcesOf(parameter)
          .flatMap(({ element }) =>
            element.name === 'block' || element.name.endsWith('Rail') ? [] : operandOf(element),
          ),
      ]);
    const paths = passed.flatMap((text) => [scope.resolve(text) ?? []].flat().flatMap(pathsOf));
    this.builder.spoil([...paths, ...writtenBy([block], scope)], cause, enabled, block.location);
  }
}
