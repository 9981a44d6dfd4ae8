// Follows the power through a ladder body. The coils and other sinks are taken in their order of execution. Each other
// element is carried out once, when a sink first needs it. Blocks are left to a function that the caller gives.

import { optionName } from '../../../io/option-names.js';
import { required } from '../../../io/required.js';
import type { Xml } from '../../../io/xml.js';
import { and, any, choice, constant, negation, ON } from '../../model/expression.js';
import type { CoilMode, Expression } from '../../model/program.js';
import type { Blocks } from '../common/blocks.js';
import type { ProgramBuilder } from '../common/builder.js';
import { Jumps } from '../common/jumps.js';
import { sinksInOrder } from './execution-order.js';
import { BodyGraph, operandOf, type Pin } from './graph.js';
import type { Operands, WireValue } from './operands.js';

/** Gives the outputs of an element by their names in capitals. The empty name is the first output. */
export type ElementOutputs = (name: string) => WireValue;

export type BlockReader = (block: Xml, body: BodyReader) => ElementOutputs;

/** An `<inOutVariable>` has two sets of modifiers, such as `negatedIn` and `negatedOut`. Other elements have one. */
type Side = '' | 'In' | 'Out';

export class BodyReader {
  readonly graph: BodyGraph;
  /** The outputs of the elements that have been carried out. */
  private readonly outputs = new Map<Xml, ElementOutputs>();
  private readonly jumps: Jumps;
  /** By path, the old values of the coils that this rung has written and has yet to read. */
  private readonly oldValues = new Map<string, Expression>();

  constructor(
    private readonly builder: ProgramBuilder,
    private readonly blocks: Blocks,
    readonly operands: Operands,
    body: Xml,
    private readonly readBlock: BlockReader,
  ) {
    this.graph = new BodyGraph(body);
    this.jumps = new Jumps(builder);
  }

  /** The rungs are labelled `LABEL rung 1`, `LABEL rung 2` and so on, in the order in which they are first reached. */
  read(label: string): void {
    const rungNumbers = new Map<Xml, number>();
    let currentRung: Xml | undefined;
    for (const sink of sinksInOrder(this.graph)) {
      if (this.outputs.has(sink)) continue;
      const rung = this.graph.rungOf(sink);
      if (rung !== currentRung) {
        currentRung = rung;
        const number = rungNumbers.get(rung) ?? rungNumbers.size + 1;
        rungNumbers.set(rung, number);
        this.builder.beginRung(`${label} rung ${number}`, sink.location);
        this.oldValues.clear();
      }
      this.performWithFeeders(sink);
    }
    this.jumps.end();
  }

  /** What arrives at an element or at a block's parameter. Undefined if nothing is connected to it. */
  inputOf(owner: Xml): WireValue | undefined {
    const expression = owner.first('connectionPointIn', 'expression');
    if (expression !== undefined) return this.operands.read(expression.text, owner);
    const values = this.graph.sourcesOf(owner).map((pin) => this.valueAt(pin));
    if (values.length <= 1) return values.at(0);
    const powers = values.map((value) => this.operands.powerOf(value, owner));
    return { power: this.builder.wire(any(powers)), text: 'a branch' };
  }

  /** Applies the negation or the edge that an element or a parameter is marked with. */
  applyModifiers(value: WireValue, element: Xml, side: Side = ''): WireValue {
    const { text } = value;
    const edge = element.attributes[`edge${side}`] ?? 'none';
    const isNegated = element.flag(`negated${side}`);
    if (edge === 'none') return isNegated ? { power: negation(this.operands.powerOf(value, element)), text } : value;
    if (edge !== 'rising' && edge !== 'falling') throw element.error(`\`${edge}\` is not a kind of edge`);
    if (isNegated) throw element.error('an edge cannot also be negated: tools differ on what that means');
    const power = this.operands.powerOf(value, element);
    const memory = this.builder.hiddenVariable(`${text.replace(/[^\w.]/g, '')}.${edge}`, 'memory');
    return { power: this.blocks.edge(edge, power, memory), text };
  }

  private valueAt({ element, name }: Pin): WireValue {
    const outputs = required(this.outputs.get(element), 'the output of an element that feeds another');
    return outputs(name);
  }

  /**
   * Carries out all that feeds a sink, and then the sink. A rung may be too long for recursion, so it keeps a stack.
   */
  private performWithFeeders(sink: Xml): void {
    const entered = new Set<Xml>();
    const stack = [sink];
    while (stack.length > 0) {
      const element = stack[stack.length - 1];
      entered.add(element);
      const feeder = this.graph.feedersOf(element).find((source) => !this.outputs.has(source));
      if (feeder === undefined) {
        this.outputs.set(element, this.perform(element));
        stack.pop();
      } else if (entered.has(feeder)) {
        throw feeder.error('the wires form a loop through this element', 'Feed it back through a variable.');
      } else {
        stack.push(feeder);
      }
    }
  }

  private perform(element: Xml): ElementOutputs {
    if (element.name === 'block' || element.name === 'vendorElement') return this.readBlock(element, this);
    const value = this.performSimple(element);
    const output = value.power === undefined ? value : { ...value, power: this.builder.wire(value.power) };
    return () => output;
  }

  /** Carries out an element that is not a block, and gives its one output. */
  private performSimple(element: Xml): WireValue {
    const { operands } = this;
    switch (element.name) {
      case 'leftPowerRail':
        return { power: ON, text: 'the rail' };
      case 'contact': {
        const power = this.powerInto(element);
        const isClosed = operands.powerOf(this.readOperand(element), element);
        return { power: and(power, isClosed), text: 'a contact' };
      }
      case 'inVariable':
        return this.readOperand(element);
      case 'coil':
        this.writeOperand({ power: this.powerInto(element), text: operandOf(element) }, element);
        return this.valueInto(element);
      case 'outVariable':
        this.writeOperand(this.valueInto(element), element);
        return this.valueInto(element);
      case 'inOutVariable':
        this.writeOperand(this.valueInto(element), element, 'In');
        return this.applyModifiers(operands.read(operandOf(element), element), element, 'Out');
      case 'label':
        this.jumps.label(element.required('label'));
        return { text: 'a label' };
      case 'jump':
        this.jumps.jump(this.powerInto(element), element.location, element.required('label'));
        return this.valueInto(element);
      case 'return':
        this.jumps.jump(this.powerInto(element), element.location);
        return this.valueInto(element);
      default:
        // A connector or a continuation only passes on what it gets.
        return this.valueInto(element);
    }
  }

  private valueInto(element: Xml): WireValue {
    const value = this.inputOf(element);
    if (value === undefined) throw element.error(`nothing is connected to this ${element.name}`);
    return value;
  }

  private powerInto(element: Xml): Expression {
    return this.operands.powerOf(this.valueInto(element), element);
  }

  private readOperand(element: Xml): WireValue {
    const value = this.operands.read(operandOf(element), element);
    const oldValue = this.oldValues.get(this.pathOf(element));
    if (oldValue === undefined || value.power === undefined) return this.applyModifiers(value, element);
    const power = choice(this.readsOldValue(element), oldValue, value.power);
    return this.applyModifiers({ ...value, power }, element);
  }

  /**
   * Whether a contact sees the value that a coil had before its own rung wrote it. Some controllers read all of a
   * rung's contacts first, and others read each as they come to it. Unless the user says which, both are allowed for.
   */
  private readsOldValue(element: Xml): Expression {
    const { builder } = this;
    const { feedback } = builder.options;
    if (feedback !== undefined) {
      builder.conventions.add(`a contact reads the ${feedback} value of a coil that its own rung has written`);
      return constant(feedback === 'old');
    }
    const question = `whether this rung reads \`${operandOf(element)}\` before or after it writes it`;
    const cause = `${question} (${optionName('feedback')} chooses)`;
    return builder.freeValue(`${this.pathOf(element)}.old`, cause, element.location);
  }

  private writeOperand(value: WireValue, element: Xml, side: Side = ''): void {
    const text = operandOf(element);
    const mode = coilModeOf(element, side);
    this.keepOldValue(element);
    this.operands.write(text, mode, this.applyModifiers(value, element, side), element);
  }

  /** Keeps the value that a coil is about to lose, if a contact of its rung has yet to read it. */
  private keepOldValue(coil: Xml): void {
    const path = this.pathOf(coil);
    const willBeRead = this.graph
      .readersBeside(coil)
      .some((reader) => !this.outputs.has(reader) && this.pathOf(reader) === path);
    if (!willBeRead || this.oldValues.has(path)) return;
    const { power } = this.operands.read(operandOf(coil), coil);
    if (power !== undefined) this.oldValues.set(path, this.builder.wire(power));
  }

  /** The path of an element's operand in lower case, or the empty string if that is not a variable. */
  private pathOf(element: Xml): string {
    return this.operands.scope.resolve(operandOf(element))?.path.toLowerCase() ?? '';
  }
}

/** A negated coil comes out as a plain one here, because `applyModifiers` negates its power. */
function coilModeOf(element: Xml, side: Side): CoilMode {
  const storage = element.attributes[`storage${side}`] ?? 'none';
  if (storage === 'none') return 'plain';
  if (storage !== 'set' && storage !== 'reset') throw element.error(`\`${storage}\` is not a kind of coil`);
  if (element.flag(`negated${side}`)) {
    throw element.error(`a ${storage} coil cannot also be negated: tools differ on what that means`);
  }
  return storage;
}
