// The inputs and outputs of a block in a ladder body, which are wired in the same way whatever the block does.
// A block runs only if its input EN is true or unconnected, and its output ENO says whether it ran.

import type { Xml } from '../../../io/xml.js';
import { and, ON } from '../../model/expression.js';
import type { Expression } from '../../model/program.js';
import type { ProgramBuilder } from '../common/builder.js';
import type { BodyReader, ElementOutputs } from './body.js';
import { inputParametersOf } from './graph.js';
import type { WireValue } from './operands.js';

/** A block whose inputs have been read. */
export interface WiredBlock {
  readonly element: Xml;
  readonly body: BodyReader;
  /** In capitals. */
  readonly type: string;
  /** The path of its instance. A function has none. */
  readonly instance?: string;
  /** The inputs that are connected, other than EN, by their names in capitals. */
  readonly inputs: ReadonlyMap<string, WireValue>;
  readonly enabled: Expression;
}

/** Gives the outputs of a block that is modelled, by their names in capitals. Undefined for one that is not Boolean. */
export type BlockResults = (name: string) => Expression | undefined;

export function parameterNameOf(parameter: Xml): string {
  return parameter.required('formalParameter').toUpperCase();
}

/** How a warning names a block that is not modelled. */
export function describeBlock({ element, type }: WiredBlock): string {
  const { instanceName, typeName } = element.attributes;
  const names = [instanceName, typeName].filter(Boolean);
  return `the block ${names.join(' : ') || type}`;
}

export function wireInputs(builder: ProgramBuilder, element: Xml, body: BodyReader): WiredBlock {
  const type = (element.attributes.typeName ?? "a vendor's element").toUpperCase();
  const inputs = new Map<string, WireValue>();
  for (const parameter of inputParametersOf(element)) {
    const value = body.inputOf(parameter);
    if (value !== undefined) inputs.set(parameterNameOf(parameter), body.applyModifiers(value, parameter));
  }
  const enable = inputs.get('EN');
  inputs.delete('EN');
  const enabled = enable === undefined ? ON : builder.wire(body.operands.powerOf(enable, element));
  const instance = body.operands.scope.resolve(element.attributes.instanceName ?? '')?.path;
  return { element, body, type, instance, inputs, enabled };
}

/** Puts each output on a wire, and writes it to its variable if it names one. A block not modelled has no `results`. */
export function wireOutputs(builder: ProgramBuilder, block: WiredBlock, results?: BlockResults): ElementOutputs {
  const { element, body, enabled } = block;
  const parameters = [...element.all('outputVariables', 'variable'), ...element.all('inOutVariables', 'variable')];
  const outputs = new Map<string, WireValue>();
  for (const [index, parameter] of parameters.entries()) {
    const name = parameterNameOf(parameter);
    if ((parameter.attributes.storage ?? 'none') !== 'none') {
      throw parameter.error('an output that sets or resets is not supported');
    }
    const result = results ? modelledOutput(block, name, results) : unmodelledOutput(builder, block, name, index === 0);
    const modified = body.applyModifiers(result, parameter);
    const output = { ...modified, power: modified.power && builder.wire(modified.power) };
    outputs.set(name, output);
    const target = parameter.first('connectionPointOut', 'expression')?.text;
    if (target) builder.when(enabled, () => body.operands.write(target, 'plain', output, parameter));
  }
  const [firstOutput] = outputs.values();
  return (name) => {
    const output = outputs.get(name) ?? (name === '' ? firstOutput : undefined);
    if (output === undefined) {
      throw element.error(`a wire comes from the output \`${name}\`, which this block does not have`);
    }
    return output;
  };
}

function modelledOutput(block: WiredBlock, name: string, results: BlockResults): WireValue {
  return { power: name === 'ENO' ? block.enabled : results(name), text: outputText(block, name) };
}

/** Each output that feeds something is a free value. ENO can still be true only if the block is enabled. */
function unmodelledOutput(builder: ProgramBuilder, block: WiredBlock, name: string, isFirst: boolean): WireValue {
  const { element, body, enabled } = block;
  const text = outputText(block, name);
  if (!body.graph.isUsed(element, name, isFirst)) return { text };
  const free = builder.freeValue(text, describeBlock(block), element.location);
  return { power: name === 'ENO' ? and(enabled, free) : free, isDoubtful: true, text };
}

function outputText({ element, type }: WiredBlock, name: string): string {
  return `${element.attributes.instanceName || type}.${name}`;
}
