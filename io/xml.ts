import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { InputError } from './diagnostic.js';
import type { Location, SourceText } from './text.js';

const DEEPEST = 500;

/** An element. Names are without their namespace prefix. */
export class Xml {
  readonly name: string;
  readonly children: readonly Xml[];
  readonly location: Location;

  constructor(
    private readonly element: XmlElement,
    start: Location,
    depth = 0,
  ) {
    this.name = element.name.slice(element.name.indexOf(':') + 1);
    this.location = { source: start.source, offset: start.offset + element.start };
    if (depth > DEEPEST) throw this.error(`elements are nested more than ${DEEPEST} deep`);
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

  required(attribute: string): string {
    const value = this.attributes[attribute];
    if (value === undefined) throw this.error(`<${this.name}> needs the attribute \`${attribute}\``);
    return value;
  }

  /** An attribute of XML Schema's Boolean type. */
  flag(attribute: string): boolean {
    const value = this.attributes[attribute]?.trim().toLowerCase() ?? 'false';
    if (!/^(true|false|1|0)$/.test(value)) throw this.error(`\`${attribute}\` must be true or false`);
    return value === 'true' || value === '1';
  }

  /** The elements at the end of a path of names. */
  all(...path: string[]): Xml[] {
    return path.reduce<Xml[]>(
      (parents, name) => parents.flatMap((parent) => parent.children.filter((child) => child.name === name)),
      [this],
    );
  }

  first(...path: string[]): Xml | undefined {
    return this.all(...path)[0];
  }

  /** At any depth, in the order of the file. With no name, all. */
  descendants(name?: string, found: Xml[] = []): Xml[] {
    for (const child of this.children) {
      if (name === undefined || child.name === name) found.push(child);
      child.descendants(name, found);
    }
    return found;
  }

  error(message: string, hint?: string): InputError {
    return new InputError(message, this.location, hint);
  }
}

export function isXml({ text }: SourceText): boolean {
  return /^\s*</.test(text);
}

/** The root element. Entities that a document declares are not expanded, and using one is an error. */
export function readXml(source: SourceText): Xml {
  const text = source.text.trimStart();
  const offset = source.text.length - text.length;
  try {
    return new Xml(parseXml(text, { includeOffsets: true }).root as XmlElement, { source, offset });
  } catch (error) {
    if (error instanceof RangeError) throw new InputError('elements are nested too deeply', { source, offset });
    if (!(error instanceof XmlError)) throw error;
    // Within a tag, a no-break space is what an editor made of a space.
    if (text.includes('\u00a0')) return readXml({ ...source, text: source.text.replaceAll('\u00a0', ' ') });
    const message = error.message.split('\n')[0].replace(/ \(line \d+, column \d+\)$/, '');
    const before = [...text.slice(0, 2 * error.pos)].slice(0, error.pos).join('');
    throw new InputError(`this is not well-formed XML: ${message}`, { source, offset: offset + before.length });
  }
}
