// The declarations of a PLCopen project, and what a name means in it. IEC 61131-3 calls a program, a function block or
// a function a program organisation unit, or POU. All maps of names here are keyed in lower case.

import type { Xml } from '../../../io/xml.js';
import { asPath, splitPath } from '../common/paths.js';

export interface VariableDeclaration {
  readonly name: string;
  readonly element: Xml;
  /** The list that it is declared in, such as `inputVars`. */
  readonly section: string;
  /** In capitals: BOOL, ARRAY, or the name of a derived type. */
  readonly type: string;
  readonly address?: string;
  readonly isConstant: boolean;
}

export interface Pou {
  readonly name: string;
  readonly element: Xml;
  readonly variables: ReadonlyMap<string, VariableDeclaration>;
}

/** What an operand refers to: a variable, or a part of one. */
export interface Reference {
  /** Unique in the project. */
  readonly path: string;
  readonly declaration?: VariableDeclaration;
  /** The part of the path that is within the declared variable, such as `[2].Q`. */
  readonly rest: string;
  readonly address?: string;
}

// An address such as `%IX0.1` gives an area of memory (I, Q or M), a size (X is a bit, W a word), and a position.

/** `%I0.1` and `%IX0.1` are the same bit. */
function normalAddress(address = ''): string | undefined {
  const inCapitals = address.trim().toUpperCase();
  return inCapitals === '' ? undefined : inCapitals.replace(/^(%[IQM])(?=\d)/, '$1X');
}

/** `%I` for inputs, `%Q` for outputs, or `%M` for memory. */
export function areaOf(address: string): string {
  return address.slice(0, 2);
}

export function isBitAddress(address: string): boolean {
  return address[2] === 'X';
}

export function ladderBodiesOf(owner: Xml): Xml[] {
  return owner.all('body', 'LD');
}

function declarationsIn(sections: readonly Xml[]): Map<string, VariableDeclaration> {
  const declarations = new Map<string, VariableDeclaration>();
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

export class PlcopenProject {
  readonly pous = new Map<string, Pou>();
  readonly globals = new Map<string, VariableDeclaration>();
  /** The names of the lists of globals. CODESYS lets a global be written as `List.name`. */
  readonly globalLists = new Set<string>();
  /** For each address, the first variable that was met there. */
  private readonly firstAtAddress = new Map<string, Reference>();

  constructor(root: Xml) {
    for (const element of root.descendants('pou')) this.addPou(element);
    for (const section of root.descendants('globalVars')) this.addGlobals(section);
  }

  /** Two variables at one address are one variable, so both are given the reference of the first. */
  unify(reference: Reference): Reference {
    const { address, rest } = reference;
    // An address with a `*` is still to be assigned.
    if (address === undefined || address.includes('*') || rest !== '') return reference;
    const first = this.firstAtAddress.get(address) ?? reference;
    this.firstAtAddress.set(address, first);
    return first;
  }

  private addPou(element: Xml): void {
    const name = element.required('name');
    if (this.pous.has(name.toLowerCase())) throw element.error(`\`${name}\` is declared twice`);
    const variables = declarationsIn(element.first('interface')?.children ?? []);
    this.pous.set(name.toLowerCase(), { name, element, variables });
  }

  private addGlobals(section: Xml): void {
    for (const [key, declaration] of declarationsIn([section])) {
      if (this.globals.has(key))
        throw declaration.element.error(`the global \`${declaration.name}\` is declared twice`);
      this.globals.set(key, declaration);
    }
    if (section.attributes.name) this.globalLists.add(section.attributes.name.toLowerCase());
  }
}

/** The names as one instance of a POU sees them. */
export class PouScope {
  constructor(
    readonly project: PlcopenProject,
    readonly pou: Pou,
    /** Is put before the names of the instance's own variables, to tell them from those of other instances. */
    private readonly prefix: string,
  ) {}

  /** The scope of an instance that is not read, for finding the globals that it writes. Its own paths match nothing. */
  static ofUnreadInstance(project: PlcopenProject, pou: Pou): PouScope {
    return new PouScope(project, pou, `${pou.name}#.`);
  }

  /** Undefined if the text is a literal or an expression. */
  resolve(text: string): Reference | undefined {
    const path = asPath(text);
    return path === undefined ? undefined : this.project.unify(this.resolvePath(path));
  }

  private resolvePath(path: string): Reference {
    const { project, pou } = this;
    if (path.startsWith('%')) return { path, rest: '', address: normalAddress(path) };
    const { name, rest } = splitPath(path);
    const key = name.toLowerCase();
    const own = pou.variables.get(key);
    if (own === undefined && project.globalLists.has(key) && rest.startsWith('.')) {
      const inList = splitPath(rest.slice(1));
      return this.globalReference(inList.name, inList.rest);
    }
    if (own === undefined || own.section === 'externalVars' || own.section === 'globalVars') {
      return this.globalReference(name, rest, own);
    }
    // A variable that hides a global needs a prefix even if its instance has none.
    const prefix = this.prefix === '' && project.globals.has(key) ? `${pou.name}.` : this.prefix;
    return { path: prefix + own.name + rest, declaration: own, rest, address: own.address };
  }

  /** `external` is the POU's own declaration of the global, which serves if the project has no other. */
  private globalReference(name: string, rest: string, external?: VariableDeclaration): Reference {
    const declaration = this.project.globals.get(name.toLowerCase()) ?? external;
    return { path: (declaration?.name ?? name) + rest, declaration, rest, address: declaration?.address };
  }
}
