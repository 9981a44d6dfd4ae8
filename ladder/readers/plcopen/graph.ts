// A ladder body as a graph of elements and wires. The file does not divide a body into rungs, so here a rung is a group
// of elements that are wired together.

import type { Xml } from '../../../io/xml.js';

/** An output of an element. */
export interface Pin {
  readonly element: Xml;
  /** In capitals. It is empty for the first or only output. */
  readonly name: string;
}

/** The elements that write the variable that they name. */
export const WRITING_ELEMENTS = ['coil', 'outVariable', 'inOutVariable'];
/** The elements that have an effect of their own, whether or not they feed anything. */
export const SINK_ELEMENTS = [...WRITING_ELEMENTS, 'jump', 'label', 'return'];
const READING_ELEMENTS = ['contact', 'inVariable'];
const LADDER_ELEMENTS = [
  ...SINK_ELEMENTS,
  ...READING_ELEMENTS,
  'leftPowerRail',
  'rightPowerRail',
  'block',
  'connector',
  'continuation',
  'vendorElement',
];
const REMARKS = ['comment', 'error', 'documentation', 'addData'];

export function operandTextOf(element: Xml): string | undefined {
  return (element.first('variable') ?? element.first('expression'))?.text;
}

/** The variable or literal that a contact, a coil or a box names. */
export function operandOf(element: Xml): string {
  const text = operandTextOf(element);
  if (!text) throw element.error(`this ${element.name} names no variable`);
  return text;
}

/** The parameters of a block that wires may lead into. */
export function inputParametersOf(block: Xml): Xml[] {
  return [...block.all('inputVariables', 'variable'), ...block.all('inOutVariables', 'variable')];
}

export class BodyGraph {
  readonly elements: readonly Xml[];
  private readonly byId = new Map<string, Xml>();
  /** By name in lower case. A wire that ends in a connector goes on from each continuation of the same name. */
  private readonly connectors = new Map<string, Xml>();
  /** For each element, the names of its outputs that feed something other than the right rail. */
  private readonly usedOutputs = new Map<Xml, string[]>();
  /** A union-find forest. An element's links lead to the one element that stands for its whole rung. */
  private readonly links = new Map<Xml, Xml>();
  /** For each rung, its contacts and input variables. */
  private readonly readers = new Map<Xml, Xml[]>();

  constructor(body: Xml) {
    this.elements = body.children.filter(({ name }) => !REMARKS.includes(name));
    for (const element of this.elements) this.register(element);
    for (const element of this.elements) this.connect(element);
    for (const element of this.elements.filter(({ name }) => READING_ELEMENTS.includes(name))) {
      this.readers.set(this.rungOf(element), [...this.readersBeside(element), element]);
    }
  }

  /** The outputs that are wired to the input of an element, or to a parameter of a block. */
  sourcesOf(owner: Xml): Pin[] {
    if (owner.name === 'continuation') {
      const connector = this.connectors.get(owner.required('name').toLowerCase());
      if (connector === undefined) throw owner.error(`there is no connector called \`${owner.attributes.name}\``);
      return [{ element: connector, name: '' }];
    }
    return owner.all('connectionPointIn', 'connection').map((connection) => {
      const id = connection.required('refLocalId');
      const element = this.byId.get(id.trim());
      if (element === undefined) throw connection.error(`there is no element with the id ${id}`);
      return { element, name: connection.attributes.formalParameter?.toUpperCase() ?? '' };
    });
  }

  /** The elements that are wired to any input of this one. */
  feedersOf(element: Xml): Xml[] {
    return this.pinsInto(element).map((pin) => pin.element);
  }

  /** The contacts and input variables that are in the same rung as an element. */
  readersBeside(element: Xml): Xml[] {
    return this.readers.get(this.rungOf(element)) ?? [];
  }

  /** Whether an output of a block feeds anything but the rail. A wire that names no output comes from the first. */
  isUsed(block: Xml, output: string, isFirst: boolean): boolean {
    const used = this.usedOutputs.get(block) ?? [];
    return used.includes(output) || (isFirst && used.includes(''));
  }

  /** The element that stands for the rung that this one is in. */
  rungOf(element: Xml): Xml {
    const passed: Xml[] = [];
    let root = element;
    for (let next = this.links.get(root); next !== undefined; next = this.links.get(root)) {
      passed.push(root);
      root = next;
    }
    // Path compression: the next search from any of these takes one step.
    for (const each of passed) this.links.set(each, root);
    return root;
  }

  private register(element: Xml): void {
    if (!LADDER_ELEMENTS.includes(element.name)) throw element.error(`<${element.name}> is not an element of a ladder`);
    const id = element.required('localId').trim();
    if (this.byId.has(id)) throw element.error(`the id ${id} is used twice`);
    this.byId.set(id, element);
    if (element.name !== 'connector') return;
    const name = element.required('name').toLowerCase();
    if (this.connectors.has(name)) throw element.error(`there are two connectors called \`${name}\``);
    this.connectors.set(name, element);
  }

  /** Puts an element in one rung with those that feed it. All rungs share the rails, so those join nothing. */
  private connect(element: Xml): void {
    if (element.name === 'rightPowerRail') return;
    for (const { element: source, name } of this.pinsInto(element)) {
      if (source.name === 'leftPowerRail') continue;
      this.usedOutputs.set(source, [...(this.usedOutputs.get(source) ?? []), name]);
      const ownRung = this.rungOf(element);
      const sourcesRung = this.rungOf(source);
      if (ownRung !== sourcesRung) this.links.set(ownRung, sourcesRung);
    }
  }

  private pinsInto(element: Xml): Pin[] {
    return [element, ...inputParametersOf(element)].flatMap((owner) => this.sourcesOf(owner));
  }
}
