// Reads XML into a tree of elements that know their place in the file, so that the readers of each format can point at
// what they refuse.

import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { InputError } from './diagnostic.js';
import { required } from './required.js';
import type { Location, SourceText } from './text.js';

const MAX_DEPTH = 500;

/** An element. Names are without their namespace prefix. */
export class Xml {
  readonly name: string;
  readonly children: readonly Xml[];
  readonly location: Location;

  /** `start` is the place from which the parser counted its offsets. */
  constructor(
    private readonly element: XmlElement,
    start: Location,
    depth = 0,
  ) {
    this.name = element.name.slice(element.name.indexOf(':') + 1);
    this.location = { source: start.source, offset: start.offset + element.start };
    if (depth > MAX_DEPTH) throw this.error(`elements are nested more than ${MAX_DEPTH} deep`);
    this.children = element.children.flatMap((child) =>
      child instanceof XmlElement ? new Xml(child, start, depth + 1) : [],
    );
  }

  get attributes(): Readonly<Record<string, string | undefined>> {
    return this.element.attributes;
  }

  /** All the text within, trimmed. */
  get text(): string {
    return this.element.text.trim();
  }

  get untrimmedText(): string {
    return this.element.text;
  }

  /** The value of an attribute that the element must have. */
  required(attribute: string): string {
    const value = this.attributes[attribute];
    if (value === undefined) throw this.error(`<${this.name}> needs the attribute \`${attribute}\``);
    return value;
  }

  /** The value of an attribute of XML Schema's Boolean type. One that is absent is false. */
  flag(attribute: string): boolean {
    const value = this.attributes[attribute]?.trim().toLowerCase() ?? 'false';
    if (!/^(true|false|1|0)$/.test(value)) throw this.error(`\`${attribute}\` must be true or false`);
    return value === 'true' || value === '1';
  }

  /** The elements at the end of a path of names. */
  all(...path: string[]): Xml[] {
    let elements: Xml[] = [this];
    for (const name of path) {
      elements = elements.flatMap((parent) => parent.children.filter((child) => child.name === name));
    }
    return elements;
  }

  /** The first of the elements at the end of a path of names. */
  first(...path: string[]): Xml | undefined {
    return this.all(...path)[0];
  }

  /** The elements of a name at any depth, in the order of the file. With no name, it gives all of them. */
  descendants(name?: string, found: Xml[] = []): Xml[] {
    for (const child of this.children) {
      if (name === undefined || child.name === name) found.push(child);
      child.descendants(name, found);
    }
    return found;
  }

  /** An error that points at this element. */
  error(message: string, hint?: string): InputError {
    return new InputError(message, this.location, hint);
  }
}

/** Whether a text looks like XML, from how it starts. */
export function isXml({ text }: SourceText): boolean {
  return /^\s*</.test(text);
}

/** The root element. Entities that a document declares are not expanded, and using one is an error. */
export function readXml(source: SourceText): Xml {
  const text = source.text.trimStart();
  const start = { source, offset: source.text.length - text.length };
  try {
    const { root } = parseXml(text, { includeOffsets: true });
    return new Xml(required(root ?? undefined, 'the root element'), start);
  } catch (error) {
    // The parser is recursive, so very deep elements overflow the stack.
    if (error instanceof RangeError) throw new InputError('elements are nested too deeply', start);
    if (!(error instanceof XmlError)) throw error;
    // An editor may have turned the spaces in a tag into no-break spaces, so try again with plain ones.
    if (text.includes('\u00a0')) return readXml({ ...source, text: source.text.replaceAll('\u00a0', ' ') });
    throw malformedXml(error, text, start);
  }
}

function malformedXml(error: XmlError, text: string, { source, offset }: Location): InputError {
  const [firstLine] = error.message.split('\n');
  const message = firstLine.replace(/ \(line \d+, column \d+\)$/, '');
  // The parser counts code points, and each of those takes one or two of the units that our offsets count.
  const codePoints = [...text.slice(0, 2 * error.pos)].slice(0, error.pos);
  const location = { source, offset: offset + codePoints.join('').length };
  return new InputError(`this is not well-formed XML: ${message}`, location);
}
