// Reads the bodies of POUs, and gives a meaning to the blocks that they call. The standard function blocks, the Boolean
// functions and the project's own function blocks in ladder are modelled. What any other block writes is left free.

import type { Xml } from '../../../io/xml.js';
import { all, any, choice, contact, negation, ON, same } from '../../model/expression.js';
import type { Expression } from '../../model/program.js';
import { Blocks, isPreset, isStandardBlock, STANDARD_BLOCKS } from '../common/blocks.js';
import type { ProgramBuilder } from '../common/builder.js';
import { isFixedPath } from '../common/paths.js';
import {
  type BlockResults,
  describeBlock,
  parameterNameOf,
  type WiredBlock,
  wireInputs,
  wireOutputs,
} from './block-pins.js';
import { BodyReader, type ElementOutputs } from './body.js';
import { ladderBodiesOf, type Pou, PouScope } from './declarations.js';
import { pathsReachedByOperands, writtenByParts } from './effects.js';
import { operandOf, WRITING_ELEMENTS } from './graph.js';
import { Operands, type WireValue } from './operands.js';

const BOOLEAN_FUNCTIONS: Readonly<Record<string, (inputs: Expression[]) => Expression>> = {
  AND: all,
  OR: any,
  XOR: (inputs) => inputs.reduce((first, second) => negation(same(first, second))),
  NOT: ([input]) => negation(input),
  MOVE: ([input]) => input,
};

/** From the names that CODESYS gives to some parameters, to those of the standard. */
const STANDARD_NAMES = new Map([
  ['SET1', 'S1'],
  ['SET', 'S'],
  ['RESET', 'R'],
  ['RESET1', 'R1'],
  ['LOAD', 'LD'],
]);

const MAX_CALL_DEPTH = 50;

export class PouReader {
  readonly bodiesRead = new Set<Xml>();
  private readonly blocks: Blocks;
  private readonly callStack: Pou[] = [];

  constructor(private readonly builder: ProgramBuilder) {
    this.blocks = new Blocks(builder);
  }

  /** `label` starts the labels of the rungs. */
  readBodies(bodies: readonly Xml[], operands: Operands, label: string): void {
    const readBlock = (element: Xml, body: BodyReader): ElementOutputs => this.readBlock(element, body);
    for (const body of bodies) {
      this.bodiesRead.add(body);
      new BodyReader(this.builder, this.blocks, operands, body, readBlock).read(label);
    }
  }

  private readBlock(element: Xml, body: BodyReader): ElementOutputs {
    const block = wireInputs(this.builder, element, body);
    const results = this.callIfModelled(block);
    if (results === undefined) this.callUnmodelled(block);
    return wireOutputs(this.builder, block, results);
  }

  /** Like the three functions that it tries, this gives undefined, and adds no action, if it cannot model the block. */
  private callIfModelled(block: WiredBlock): BlockResults | undefined {
    if (block.instance !== undefined && !isFixedPath(block.instance)) return undefined;
    const pou = block.body.operands.scope.project.pous.get(block.type.toLowerCase());
    if (pou !== undefined) return this.callPou(pou, block);
    return this.callStandardBlock(block) ?? this.callBooleanFunction(block);
  }

  private callStandardBlock(block: WiredBlock): BlockResults | undefined {
    const { builder, blocks } = this;
    const { element, body, type, enabled } = block;
    if (!isStandardBlock(type)) return undefined;
    const { inputs, outputs } = STANDARD_BLOCKS[type];
    const given = new Map([...block.inputs].map(([name, value]) => [STANDARD_NAMES.get(name) ?? name, value]));
    if ([...given.keys()].some((name) => !inputs.includes(name))) return undefined;
    const instance = block.instance ?? builder.freshName(type);
    const powers = new Map<string, Expression>();
    for (const input of inputs.filter((name) => !isPreset(name))) {
      const value = given.get(input) ?? unconnectedValue(block, `${instance}.${input}`);
      if (value !== undefined) powers.set(input, body.operands.powerOf(value, element));
    }
    const preset = (given.get('PT') ?? given.get('PV'))?.number;
    builder.when(enabled, () => blocks.call({ type, instance, powers, preset }));
    return (name) => (outputs.includes(name) ? contact(blocks.member(instance, name)) : undefined);
  }

  private callBooleanFunction(block: WiredBlock): BlockResults | undefined {
    const { element, type, enabled } = block;
    const powers = booleanInputsOf(block);
    if (powers === undefined || !Object.hasOwn(BOOLEAN_FUNCTIONS, type)) return undefined;
    const result = BOOLEAN_FUNCTIONS[type](powers);
    if (enabled === ON) return () => result;
    const whenDisabled = this.builder.freeValue(type, `the output of ${type} when it is not enabled`, element.location);
    const output = choice(enabled, result, whenDisabled);
    return () => output;
  }

  /** Writes out the body of one of the project's own function blocks, with the variables of this instance. */
  private callPou(pou: Pou, block: WiredBlock): BlockResults | undefined {
    const { builder, callStack } = this;
    const { element, body, instance, inputs, enabled } = block;
    if (instance === undefined || !canBeWrittenOut(pou, block)) return undefined;
    if (callStack.includes(pou) || callStack.length === MAX_CALL_DEPTH) {
      throw element.error(`${pou.name} calls itself, or calls are nested too deeply`);
    }
    const operands = new Operands(builder, new PouScope(body.operands.scope.project, pou, `${instance}.`), false);
    const callingRung = builder.rung;
    callStack.push(pou);
    builder.when(enabled, () => {
      for (const [name, value] of inputs) operands.write(name, 'plain', value, element, false);
      operands.resetTemporaries();
      this.readBodies(ladderBodiesOf(pou.element), operands, `${instance} : ${pou.name}`);
    });
    callStack.pop();
    builder.openRung(callingRung);
    return (name) => operands.read(name, element).power;
  }

  /** Leaves free what is passed to the block by reference, its instance, and all that its POU may write. */
  private callUnmodelled(block: WiredBlock): void {
    const { element, body, enabled } = block;
    const { scope } = body.operands;
    const passed = pathsReachedByOperands(operandsPassedByReference(block), scope);
    const paths = [...passed, ...writtenByParts([element], scope)];
    this.builder.leaveFree(paths, describeBlock(block), enabled, element.location);
  }
}

/**
 * An input that is left unconnected keeps the value that it was last given. If nothing else uses the instance, that is
 * always false, and the result is undefined. Otherwise it is a value that is not modelled.
 */
function unconnectedValue(block: WiredBlock, text: string): WireValue | undefined {
  return isInstanceUsedElsewhere(block) ? { text } : undefined;
}

function isInstanceUsedElsewhere({ element, body }: WiredBlock): boolean {
  const { pou, project } = body.operands.scope;
  const name = element.attributes.instanceName?.toLowerCase();
  if (!name) return false;
  if (project.globals.has(name) || pou.variables.get(name)?.element.first('initialValue') !== undefined) return true;
  return pou.element.descendants().some((other) => {
    if (other.name === 'block') return other !== element && other.attributes.instanceName?.toLowerCase() === name;
    const mayWrite = WRITING_ELEMENTS.includes(other.name) || other.name === 'ST' || other.name === 'IL';
    return mayWrite && other.text.toLowerCase().includes(name);
  });
}

/** The inputs of a function, if all are connected and are known to be Boolean. AND and OR also work on words. */
function booleanInputsOf({ element, inputs }: WiredBlock): Expression[] | undefined {
  const parameters = element.all('inputVariables', 'variable').filter((each) => parameterNameOf(each) !== 'EN');
  const values = [...inputs.values()];
  const powers = values.flatMap(({ power, isDoubtful }) => (power === undefined || isDoubtful ? [] : power));
  const mayAllBeNumbers = values.every(({ number }) => number !== undefined);
  const isBoolean = powers.length === values.length && !mayAllBeNumbers;
  return isBoolean && values.length === parameters.length ? powers : undefined;
}

/**
 * A function block is modelled if it is all in ladder, takes nothing by reference, does not write its own ENO, and has
 * an instance with no initial values of its own.
 */
function canBeWrittenOut(pou: Pou, { element, body }: WiredBlock): boolean {
  const ladderCount = ladderBodiesOf(pou.element).length;
  const isAllLadder = ladderCount > 0 && ladderCount === pou.element.descendants('body').length;
  const takesReferences = element.all('inOutVariables', 'variable').length > 0;
  const mentionsEno = pou.variables.has('eno') || /\beno\b/i.test(pou.element.text);
  const declaration = body.operands.scope.resolve(element.attributes.instanceName ?? '')?.declaration;
  const hasInitialValues = declaration?.element.first('initialValue') !== undefined;
  return isAllLadder && !takesReferences && !mentionsEno && !hasInitialValues;
}

/** The operands that are written in a block's in-out parameters, or that are wired to them. */
function operandsPassedByReference({ element, body }: WiredBlock): string[] {
  const namesOperand = ({ name }: Xml): boolean => name !== 'block' && !name.endsWith('Rail');
  return element.all('inOutVariables', 'variable').flatMap((parameter) => {
    const written = parameter.all('connectionPointIn', 'expression').map(({ text }) => text);
    const sources = body.graph.sourcesOf(parameter).map((pin) => pin.element);
    return [...written, ...sources.filter(namesOperand).map(operandOf)];
  });
}
