// Follows the power through a ladder body. Each element is carried out once, when a coil first needs it.

import type { Xml } from '../../../io/xml.js';
import { and, any, choice, not, OFF, ON } from '../../model/expression.js';
import type { CoilMode, Expression } from '../../model/program.js';
import type { Blocks } from '../common/blocks.js';
import { Jumps, type ProgramBuilder } from '../common/builder.js';
import { Network, type Pin } from './network.js';
import type { Operands, Value } from './operands.js';

/** By name in capitals. The empty name is the first output. */
export type Outputs = (name: string) => Value;

export type BlockReader = (block: Xml, body: BodyReader) => Outputs;

export class BodyReader {
  readonly network: Network;
  private readonly outputs = new Map<Xml, Outputs>();
  private readonly jumps: Jumps;
  /** By path: the values that the rung being read began with, of some coils that it has written since. */
  private readonly overwritten = new Map<string, Expression>();

  constructor(
    private readonly builder: ProgramBuilder,
    private readonly blocks: Blocks,
    readonly operands: Operands,
    body: Xml,
    private readonly readBlock: BlockReader,
  ) {
    this.network = new Network(body);
    this.jumps = new Jumps(builder);
  }

  read(label: string): void {
    const { network, builder } = this;
    const numbers = new Map<Xml, number>();
    let group: Xml | undefined;
    for (const sink of network.sinks()) {
      if (this.outputs.has(sink)) continue;
      if (group !== network.groupOf(sink)) {
        group = network.groupOf(sink);
        if (!numbers.has(group)) numbers.set(group, numbers.size + 1);
        builder.beginRung(`${label} rung ${numbers.get(group)}`, sink.location);
        this.overwritten.clear();
      }
      this.evaluate(sink);
    }
    this.jumps.end();
  }

  /** What arrives at an element or a parameter. Undefined if nothing is connected. */
  inputOf(owner: Xml): Value | undefined {
    const expression = owner.first('connectionPointIn', 'expression');
    if (expression !== undefined) return this.operands.read(expression.text, owner);
    const values = this.network
      .sourcesOf(owner)
      .map(({ element, name }: Pin) => (this.outputs.get(element) as Outputs)(name));
    if (values.length <= 1) return values[0];
    return {
      power: this.builder.wire(any(values.map((value) => this.operands.powerOf(value, owner)))),
      text: 'a branch',
    };
  }

  /** With the element's negation and edge applied. `side` ends the names of those attributes. */
  modified(value: Value, element: Xml, side = ''): Value {
    const edge = element.attributes[`edge${side}`] ?? 'none';
    const isNegated = element.flag(`negated${side}`);
    if (edge !== 'none' && edge !== 'rising' && edge !== 'falling')
      throw element.error(`\`${edge}\` is not a kind of edge`);
    if (edge === 'none' && !isNegated) return value;
    if (edge !== 'none' && isNegated)
      throw element.error('an edge cannot also be negated: tools differ on what that means');
    const power = this.operands.powerOf(value, element);
    const label = `${value.text.replace(/[^\w.]/g, '')}.${edge}`;
    return {
      power: edge === 'none' ? not(power) : this.blocks.edge(edge, power, this.builder.hidden(label, 'memory')),
      text: value.text,
    };
  }

  /** Those that feed it first, without recursion. */
  private evaluate(sink: Xml): void {
    const entered = new Set<Xml>();
    for (const path = [sink]; path.length > 0;) {
      const element = path[path.length - 1];
      entered.add(element);
      const waiting = this.network.feeding(element).find((source) => !this.outputs.has(source));
      if (waiting === undefined) this.outputs.set(path.pop() as Xml, this.perform(element));
      else if (entered.has(waiting))
        throw waiting.error('the wires form a loop through this element', 'Feed it back through a variable.');
      else path.push(waiting);
    }
  }

  private perform(element: Xml): Outputs {
    if (element.name === 'block' || element.name === 'vendorElement') return this.readBlock(element, this);
    const value = this.valueOf(element);
    const fixed = value.power === undefined ? value : { ...value, power: this.builder.wire(value.power) };
    return () => fixed;
  }

  private valueOf(element: Xml): Value {
    const { operands } = this;
    const input = (): Value => {
      const value = this.inputOf(element);
      if (value === undefined) throw element.error(`nothing is connected to this ${element.name}`);
      return value;
    };
    const power = (): Expression => operands.powerOf(input(), element);
    switch (element.name) {
      case 'leftPowerRail':
        return { power: ON, text: 'the rail' };
      case 'contact':
        return { power: and(power(), operands.powerOf(this.readOperand(element), element)), text: 'a contact' };
      case 'inVariable':
        return this.readOperand(element);
      case 'coil':
        this.writeOperand({ power: power(), text: operandOf(element) }, element);
        return input();
      case 'outVariable':
        this.writeOperand(input(), element);
        return input();
      case 'inOutVariable':
        this.writeOperand(input(), element, 'In');
        return this.modified(operands.read(operandOf(element), element), element, 'Out');
      case 'label':
        this.jumps.label(element.required('label'));
        return { text: 'a label' };
      case 'jump':
      case 'return':
        this.jumps.jump(power(), element.location, element.name === 'jump' ? element.required('label') : undefined);
        return input();
      default:
        return input();
    }
  }

  /** Some controllers read all of a rung's contacts before they write, and others read each as they come to it. */
  private readOperand(element: Xml): Value {
    const { builder, operands } = this;
    const text = operandOf(element);
    const [value, before] = [operands.read(text, element), this.overwritten.get(this.pathOf(element))];
    const { feedback } = builder.options;
    if (before === undefined || value.power === undefined) return this.modified(value, element);
    if (feedback !== undefined)
      builder.conventions.add(`a contact reads the ${feedback} value of a coil that its own rung has written`);
    const cause = `whether this rung reads \`${text}\` before or after it writes it (--feedback chooses)`;
    const readsOld =
      feedback === undefined
        ? builder.free(`${this.pathOf(element)}.old`, cause, element.location)
        : feedback === 'old'
          ? ON
          : OFF;
    return this.modified({ ...value, power: choice(readsOld, before, value.power) }, element);
  }

  private pathOf(element: Xml): string {
    return this.operands.scope.resolve(operandOf(element))?.path.toLowerCase() ?? '';
  }

  /** Keeps the value that a coil is about to lose, if a contact of its rung has yet to read it. */
  private keepForFeedback(coil: Xml): void {
    const path = this.pathOf(coil);
    const isRead = this.network
      .readersBeside(coil)
      .some((reader) => !this.outputs.has(reader) && this.pathOf(reader) === path);
    const power = isRead && !this.overwritten.has(path) ? this.operands.read(operandOf(coil), coil).power : undefined;
    if (power !== undefined) this.overwritten.set(path, this.builder.wire(power));
  }

  private writeOperand(value: Value, element: Xml, side = ''): void {
    const text = operandOf(element);
    const storage = element.attributes[`storage${side}`] ?? 'none';
    if (storage !== 'none' && storage !== 'set' && storage !== 'reset')
      throw element.error(`\`${storage}\` is not a kind of coil`);
    if (storage !== 'none' && element.flag(`negated${side}`))
      throw element.error(`a ${storage} coil cannot also be negated: tools differ on what that means`);
    const mode: CoilMode = storage === 'none' ? 'plain' : storage;
    this.keepForFeedback(element);
    this.operands.write(text, mode, this.modified(value, element, side), element);
  }
}

export function operandOf(element: Xml): string {
  const text = (element.first('variable') ?? element.first('expression'))?.text;
  if (!text) throw element.error(`this ${element.name} names no variable`);
  return text;
}
