// A ladder body as a graph, and the order in which its coils and blocks are carried out.

import type { Xml } from '../../../io/xml.js';

/** An output of an element. */
export interface Pin {
  readonly element: Xml;
  /** In capitals. Empty for the first or only one. */
  readonly name: string;
}

const SINKS = ['coil', 'outVariable', 'inOutVariable', 'jump', 'label', 'return'];
const OTHERS = [
  'leftPowerRail',
  'rightPowerRail',
  'contact',
  'block',
  'inVariable',
  'connector',
  'continuation',
  'vendorElement',
];
const REMARKS = ['comment', 'error', 'documentation', 'addData'];
/** Elements whose tops differ by less than this are in one row. */
const ROW_HEIGHT = 10;

const coordinate = (element: Xml, axis: 'x' | 'y'): number => Number(element.first('position')?.attributes[axis]) || 0;
const orderOf = (element: Xml): number => Number(element.attributes.executionOrderId) || 0;

export class Network {
  readonly elements: readonly Xml[];
  private readonly byId = new Map<string, Xml>();
  private readonly connectors = new Map<string, Xml>();
  private readonly usedOutputs = new Map<Xml, string[]>();
  private readonly readers = new Map<Xml, Xml[]>();
  /** Towards one element of each connected group. The rails join nothing. */
  private readonly links = new Map<Xml, Xml>();

  constructor(body: Xml) {
    this.elements = body.children.filter(({ name }) => !REMARKS.includes(name));
    for (const element of this.elements) {
      if (!SINKS.includes(element.name) && !OTHERS.includes(element.name))
        throw element.error(`<${element.name}> is not an element of a ladder`);
      const id = element.required('localId').trim();
      if (this.byId.has(id)) throw element.error(`the id ${id} is used twice`);
      this.byId.set(id, element);
      if (element.name !== 'connector') continue;
      const name = element.required('name').toLowerCase();
      if (this.connectors.has(name)) throw element.error(`there are two connectors called \`${name}\``);
      this.connectors.set(name, element);
    }
    for (const element of this.elements) {
      for (const { element: source, name } of element.name === 'rightPowerRail' ? [] : this.pinsInto(element)) {
        if (source.name !== 'leftPowerRail')
          this.usedOutputs.set(source, [...(this.usedOutputs.get(source) ?? []), name]);
        const [first, second] = [this.groupOf(element), this.groupOf(source)];
        if (source.name !== 'leftPowerRail' && first !== second) this.links.set(first, second);
      }
    }
    for (const element of this.elements.filter(({ name }) => name === 'contact' || name === 'inVariable'))
      this.readers.set(this.groupOf(element), [...this.readersBeside(element), element]);
  }

  /** What is wired to the input of an element, or of a block's parameter. */
  sourcesOf(owner: Xml): Pin[] {
    if (owner.name === 'continuation') {
      const connector = this.connectors.get(owner.required('name').toLowerCase());
      if (connector === undefined) throw owner.error(`there is no connector called \`${owner.attributes.name}\``);
      return [{ element: connector, name: '' }];
    }
    return owner.all('connectionPointIn', 'connection').map((connection) => {
      const element = this.byId.get(connection.required('refLocalId').trim());
      if (element === undefined)
        throw connection.error(`there is no element with the id ${connection.attributes.refLocalId}`);
      return { element, name: connection.attributes.formalParameter?.toUpperCase() ?? '' };
    });
  }

  feeding(element: Xml): Xml[] {
    return this.pinsInto(element).map((pin) => pin.element);
  }

  private pinsInto(element: Xml): Pin[] {
    const parameters = ['inputVariables', 'inOutVariables'].flatMap((list) => element.all(list, 'variable'));
    return [element, ...parameters].flatMap((owner) => this.sourcesOf(owner));
  }

  /** The contacts and input variables of an element's rung. */
  readersBeside(element: Xml): Xml[] {
    return this.readers.get(this.groupOf(element)) ?? [];
  }

  /** Whether anything but the rail is wired to an output of a block. */
  isUsed(block: Xml, output: string, isFirst: boolean): boolean {
    return this.usedOutputs.get(block)?.some((name) => name === output || (name === '' && isFirst)) ?? false;
  }

  /** The same for all the elements of one rung. */
  groupOf(element: Xml): Xml {
    let root = element;
    while (this.links.has(root)) root = this.links.get(root) as Xml;
    for (let each = element, next; each !== root; each = next) {
      next = this.links.get(each) as Xml;
      this.links.set(each, root);
    }
    return root;
  }

  /** Those with an execution order first; then from the top down and left to right; and else as they are in the file. */
  sinks(): Xml[] {
    const isCall = (element: Xml): boolean =>
      element.name === 'block' || (element.name === 'vendorElement' && this.feeding(element).length > 0);
    const sinks = this.elements.filter(
      (element) => SINKS.includes(element.name) || (isCall(element) && orderOf(element) > 0),
    );
    const known = new Set(sinks);
    // A block that feeds nothing but loose ends is still called.
    const fed = new Set(sinks);
    for (const element of fed) for (const source of this.feeding(element)) fed.add(source);
    const all = this.elements.filter((element) => known.has(element) || (isCall(element) && !fed.has(element)));
    const rows = new Map<Xml, number>();
    let top = -Infinity;
    for (const sink of all.toSorted((first, second) => coordinate(first, 'y') - coordinate(second, 'y'))) {
      if (coordinate(sink, 'y') >= top + ROW_HEIGHT) top = coordinate(sink, 'y');
      rows.set(sink, top);
    }
    const keysOf = (sink: Xml): number[] => [
      orderOf(sink) || Number.MAX_VALUE,
      rows.get(sink) as number,
      coordinate(sink, 'x'),
    ];
    return all.sort(
      (first, second) =>
        keysOf(first)
          .map((key, i) => key - keysOf(second)[i])
          .find((difference) => difference !== 0) ?? 0,
    );
  }
}
