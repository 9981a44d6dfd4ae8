// Logix calls its variables tags. This file finds the tag that an operand means in a program or an add-on instruction,
// and the value that the export gives it. Names are compared in lower case.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { Xml } from '../../../io/xml.js';
import { asPath, fixedPart, parseInteger, splitPath } from '../common/paths.js';

/** A tag, or a part of one. */
export interface Tag {
  /** The path with all aliases followed. It is unique in the controller. */
  readonly path: string;
  /** Absent if the export does not declare the tag. */
  readonly declaration?: Xml;
  /** The part of the path that is within the declared tag, such as `[2].DN`. */
  readonly rest: string;
}

const MAX_ALIAS_CHAIN = 50;

/** Elements by their `Name` in lower case. No two may have the same. */
export function elementsByName(elements: readonly Xml[]): Map<string, Xml> {
  const named = new Map<string, Xml>();
  for (const element of elements) {
    const name = element.required('Name');
    if (named.has(name.toLowerCase())) throw element.error(`\`${name}\` is declared twice`);
    named.set(name.toLowerCase(), element);
  }
  return named;
}

export function memberOf(tag: Tag, name: string): Tag {
  return partOf(tag, `.${name}`);
}

function partOf(tag: Tag, selectors: string): Tag {
  return { ...tag, path: tag.path + selectors, rest: tag.rest + selectors };
}

/** The tags of the controller, of a program, or of one instance of an add-on instruction. */
export class TagScope {
  /** The tags that are passed to an add-on instruction by reference, by the name of the parameter. */
  readonly references = new Map<string, Tag>();

  constructor(
    private readonly tags: ReadonlyMap<string, Xml>,
    /** Gives the path of one of this scope's own tags. */
    private readonly pathOf: (name: string) => string,
    /** Gives the scope in which to look for a name that this one lacks. */
    private readonly outer: (name: string) => TagScope | undefined,
    /** For an add-on instruction, the tag of the instance. It may hold the values of this scope's tags. */
    private readonly instance?: Tag,
  ) {}

  /** Undefined if the operand is a number or an expression. `hops` counts the aliases and scopes passed so far. */
  resolve(operand: string, location: Location, hops = 0): Tag | undefined {
    const path = asPath(operand);
    if (path === undefined) return undefined;
    if (hops > MAX_ALIAS_CHAIN) throw new InputError(`the aliases of \`${operand}\` go round in a circle`, location);
    const { name, rest } = splitPath(path);
    const reference = this.references.get(name.toLowerCase());
    if (reference !== undefined) return partOf(reference, rest);

    const declaration = this.tags.get(name.toLowerCase());
    if (declaration === undefined) {
      const outer = this.outer(name);
      if (outer === undefined) return { path, rest };
      // `\Program.tag` means `tag` in the scope of that program.
      return outer.resolve(name.startsWith('\\') ? rest.slice(1) : path, location, hops + 1);
    }

    const { AliasFor: target, Name: declaredName = name } = declaration.attributes;
    if (target !== undefined) return this.scopeOfTarget(name, target).resolve(target + rest, location, hops + 1);
    if (this.instance?.declaration?.first('Data')) return memberOf(this.instance, declaredName + rest);
    return { path: this.pathOf(declaredName) + rest, declaration, rest };
  }

  /** The paths of those operands that are tags, each cut off before its first computed index. */
  fixedPathsOf(operands: readonly string[], location: Location): string[] {
    return operands.flatMap((operand) => this.resolve(operand, location)?.path ?? []).map(fixedPart);
  }

  /** A program's alias often has the same name as the controller's tag that it stands for. */
  private scopeOfTarget(alias: string, target: string): TagScope {
    const hasSameName = splitPath(target).name.toLowerCase() === alias.toLowerCase();
    return hasSameName ? (this.outer(alias) ?? this) : this;
  }
}

function dataOf({ declaration }: Tag): Xml[] {
  return declaration?.children.filter(({ name }) => name === 'Data' || name === 'DefaultData') ?? [];
}

export function hasStoredData(tag: Tag): boolean {
  return dataOf(tag).length > 0;
}

/**
 * The number that the export stores in a tag, or undefined if its data does not tell. A tag with no data is 0, as it is
 * when Logix imports it.
 */
export function storedValueOf(tag: Tag): number | undefined {
  const data = dataOf(tag);
  if (data.length === 0) return 0;
  const selectors: string[] = tag.rest.match(/\[[^\]]*\]|[^.[]+/g) ?? [];
  const last = selectors.at(-1) ?? '';
  // A member that is a number, as in `word.5`, is a bit of an integer.
  if (!/^\d+$/.test(last)) return storedInteger(data, selectors);
  const word = storedInteger(data, selectors.slice(0, -1));
  return word === undefined ? undefined : bitOfWord(word, Number(last));
}

/** The `Decorated` format has an element for each member and index. The `L5K` format is read only for a whole tag. */
function storedInteger(data: readonly Xml[], selectors: readonly string[]): number | undefined {
  const inFormat = (format: string): Xml | undefined => data.find(({ attributes }) => attributes.Format === format);
  let element = inFormat('Decorated')?.children[0];
  for (const selector of selectors) element = element && selectedChild(element, selector);
  const plainText = selectors.length === 0 ? inFormat('L5K')?.text : undefined;
  return parseInteger(element?.attributes.Value ?? plainText ?? '');
}

/** The child for a member's name, or for an index such as `[2]`. */
function selectedChild(parent: Xml, selector: string): Xml | undefined {
  const children = parent.children.flatMap((child) => (child.name === 'Structure' ? child.children : child));
  return children.find(
    ({ attributes }) => (attributes.Name ?? attributes.Index)?.toLowerCase() === selector.toLowerCase(),
  );
}

/** A word has at most 64 bits, and a negative one is in two's complement. */
function bitOfWord(word: number, place: number): number {
  return Number((BigInt(word) >> BigInt(place & 63)) & 1n);
}
