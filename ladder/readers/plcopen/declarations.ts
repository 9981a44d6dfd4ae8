// The program organisation units of a project, and what a name means inside one.

import type { Xml } from '../../../io/xml.js';
import { asPath, splitPath } from '../common/paths.js';

export interface Declaration {
  readonly name: string;
  readonly element: Xml;
  /** Such as `inputVars`. */
  readonly section: string;
  /** In capitals: BOOL, ARRAY, or the name of a derived type. */
  readonly type: string;
  readonly address?: string;
  readonly isConstant: boolean;
}

export interface Pou {
  readonly name: string;
  readonly element: Xml;
  readonly variables: ReadonlyMap<string, Declaration>;
}

export interface Place {
  /** Unique in the project. */
  readonly path: string;
  readonly declaration?: Declaration;
  /** The part of the path within the declared variable. */
  readonly rest: string;
  readonly address?: string;
}

/** `%I0.1` and `%IX0.1` are the same bit. */
function normalAddress(address: string | undefined): string | undefined {
  return (
    address
      ?.trim()
      .toUpperCase()
      .replace(/^(%[IQM])(?=\d)/, '$1X') || undefined
  );
}

function declarationsIn(sections: readonly Xml[]): Map<string, Declaration> {
  const declarations = new Map<string, Declaration>();
  for (const section of sections) {
    for (const element of section.all('variable')) {
      const name = element.required('name');
      const type = element.first('type')?.children[0];
      if (declarations.has(name.toLowerCase())) throw element.error(`\`${name}\` is declared twice`);
      declarations.set(name.toLowerCase(), {
        name,
        element,
        section: section.name,
        type: (type?.attributes.name ?? type?.name ?? 'BOOL').toUpperCase(),
        address: normalAddress(element.attributes.address),
        isConstant: section.flag('constant'),
      });
    }
  }
  return declarations;
}

export class Project {
  readonly pous = new Map<string, Pou>();
  readonly globals = new Map<string, Declaration>();
  /** Names of lists of globals, which CODESYS allows before a global's own. */
  readonly lists = new Set<string>();
  /** By address, the first variable that was met there. */
  readonly located = new Map<string, Place>();

  constructor(root: Xml) {
    for (const element of root.descendants('pou')) {
      const name = element.required('name');
      if (this.pous.has(name.toLowerCase())) throw element.error(`\`${name}\` is declared twice`);
      this.pous.set(name.toLowerCase(), {
        name,
        element,
        variables: declarationsIn(element.first('interface')?.children ?? []),
      });
    }
    for (const section of root.descendants('globalVars')) {
      for (const [key, declaration] of declarationsIn([section])) {
        if (this.globals.has(key))
          throw declaration.element.error(`the global \`${declaration.name}\` is declared twice`);
        this.globals.set(key, declaration);
      }
      if (section.attributes.name) this.lists.add(section.attributes.name.toLowerCase());
    }
  }
}

/** One instance of a unit. */
export class Scope {
  constructor(
    readonly project: Project,
    readonly pou: Pou,
    /** Put before the names of its own variables. */
    readonly prefix: string,
  ) {}

  /** Undefined for a literal or an expression. */
  resolve(text: string): Place | undefined {
    const { project, pou } = this;
    const written = asPath(text);
    if (written === undefined) return undefined;
    if (written.startsWith('%')) return this.at({ path: written, rest: '', address: normalAddress(written) });
    const [name, rest] = splitPath(written);
    const own = pou.variables.get(name.toLowerCase());
    if (own === undefined && project.lists.has(name.toLowerCase()) && rest.startsWith('.'))
      return this.global(...splitPath(rest.slice(1)));
    if (own === undefined || own.section === 'externalVars' || own.section === 'globalVars')
      return this.global(name, rest, own);
    const prefix = this.prefix || (project.globals.has(name.toLowerCase()) ? `${pou.name}.` : '');
    return this.at({ path: prefix + own.name + rest, declaration: own, rest, address: own.address });
  }

  private global(name: string, rest: string, external?: Declaration): Place {
    const declaration = this.project.globals.get(name.toLowerCase()) ?? external;
    return this.at({ path: (declaration?.name ?? name) + rest, declaration, rest, address: declaration?.address });
  }

  /** Two variables at one address are one. */
  private at(place: Place): Place {
    const { located } = this.project;
    if (place.address === undefined || place.address.includes('*') || place.rest !== '') return place;
    if (!located.has(place.address)) located.set(place.address, place);
    return located.get(place.address) as Place;
  }
}
