// What a tag's name means in a program or an add-on instruction, and the value that the file gives it.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { Xml } from '../../../io/xml.js';
import { asPath, parseInteger, splitPath } from '../common/paths.js';

export interface Tag {
  /** With aliases followed, and unique in the controller. */
  readonly path: string;
  readonly declaration?: Xml;
  /** The part of the path within the declared tag. */
  readonly rest: string;
}

const LONGEST_ALIAS_CHAIN = 50;

export function byName(elements: readonly Xml[]): Map<string, Xml> {
  const named = new Map<string, Xml>();
  for (const element of elements) {
    const name = element.required('Name');
    if (named.has(name.toLowerCase())) throw element.error(`\`${name}\` is declared twice`);
    named.set(name.toLowerCase(), element);
  }
  return named;
}

export function memberOf(tag: Tag, name: string): Tag {
  return { ...tag, path: `${tag.path}.${name}`, rest: `${tag.rest}.${name}` };
}

export class Scope {
  /** The arguments that an add-on instruction has by reference. */
  readonly references = new Map<string, Tag>();

  constructor(
    private readonly tags: ReadonlyMap<string, Xml>,
    /** The path of a tag of this scope. */
    private readonly pathOf: (name: string) => string,
    /** The scope that has a name that this one lacks. */
    private readonly outer: (name: string) => Scope | undefined,
    /** Where the values of this scope's tags are, if not in their declarations. */
    private readonly holder?: Tag,
  ) {}

  /** Undefined for a number or an expression. */
  resolve(operand: string, location: Location, chain = 0): Tag | undefined {
    const path = asPath(operand);
    if (path === undefined) return undefined;
    if (chain > LONGEST_ALIAS_CHAIN)
      throw new InputError(`the aliases of \`${operand}\` go round in a circle`, location);
    const [name, rest] = splitPath(path);
    const reference = this.references.get(name.toLowerCase());
    if (reference !== undefined) return { ...reference, path: reference.path + rest, rest: reference.rest + rest };
    const declaration = this.tags.get(name.toLowerCase());
    if (declaration === undefined) {
      const outer = this.outer(name);
      return outer ? outer.resolve(name.startsWith('\\') ? rest.slice(1) : path, location, chain + 1) : { path, rest };
    }
    const { AliasFor: target, Name: declared = name } = declaration.attributes;
    if (target === undefined && this.holder?.declaration?.first('Data')) return memberOf(this.holder, declared + rest);
    if (target === undefined) return { path: this.pathOf(declared) + rest, declaration, rest };
    // A program's alias often has the name of the controller's tag that it stands for.
    const scope = splitPath(target)[0].toLowerCase() === name.toLowerCase() ? (this.outer(name) ?? this) : this;
    return scope.resolve(target + rest, location, chain + 1);
  }
}

/** 0 for a tag with no data, as when it is imported. Undefined if the data does not tell. */
export function valueOf({ declaration, rest }: Tag, member = ''): number | undefined {
  const data = declaration?.children.filter(({ name }) => name === 'Data' || name === 'DefaultData') ?? [];
  if (data.length === 0) return 0;
  const steps = (rest + member).match(/\[[^\]]*\]|[^.[]+/g) ?? [];
  const bit = /^\d+$/.test(steps.at(-1) ?? '') ? Number(steps.pop()) : undefined;
  let element = data.find(({ attributes }) => attributes.Format === 'Decorated')?.children[0];
  for (const step of steps) {
    const children = element?.children.flatMap((child) => (child.name === 'Structure' ? child.children : child));
    element = children?.find(
      ({ attributes }) => (attributes.Name ?? attributes.Index)?.toLowerCase() === step.toLowerCase(),
    );
  }
  const plain = steps.length === 0 ? data.find(({ attributes }) => attributes.Format === 'L5K')?.text : undefined;
  const value = parseInteger(element?.attributes.Value ?? plain ?? '');
  return value === undefined || bit === undefined ? value : Number((BigInt(value) >> BigInt(bit & 63)) & 1n);
}
