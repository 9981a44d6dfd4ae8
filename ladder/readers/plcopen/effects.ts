// Finds the paths that the parts of a project which are not modelled may write. To find too many is safe.

import type { Xml } from '../../../io/xml.js';
import { fixedPart } from '../common/paths.js';
import { namesWrittenBy, possibleNamesIn } from '../common/structured-text.js';
import { areaOf, isBitAddress, type Pou, PouScope, type Reference } from './declarations.js';
import { operandTextOf, WRITING_ELEMENTS } from './graph.js';

/** The paths that a write may reach. A word at an address may overlay any bit of its area of memory. */
export function pathsReachedBy({ path, address }: Reference): string[] {
  const isWordAtAddress = address !== undefined && !isBitAddress(address);
  return isWordAtAddress ? [fixedPart(path), areaOf(address)] : [fixedPart(path)];
}

/** The paths that a write to any of these operands may reach. */
export function pathsReachedByOperands(operands: readonly string[], scope: PouScope): string[] {
  return operands.flatMap((text) => scope.resolve(text) ?? []).flatMap(pathsReachedBy);
}

/** What some parts of a POU may write, with all the POUs that they call. Those in `seen` are not followed again. */
export function writtenByParts(parts: readonly Xml[], scope: PouScope, seen = new Set<Pou>()): string[] {
  const names = new Set(parts.flatMap(namesWrittenIn));
  return [...names].flatMap((name) => writtenThrough(name, scope, seen));
}

/** A name may be that of a variable, of an instance that is called, of a POU, or of something in a POU: `Main.x`. */
function writtenThrough(name: string, scope: PouScope, seen: Set<Pou>): string[] {
  const { project } = scope;
  const reference = scope.resolve(name);
  const paths = reference === undefined ? [] : pathsReachedBy(reference);
  const [head, ...members] = name.split('.');
  const namedPou = project.pous.get(head.toLowerCase());
  const callee = namedPou ?? project.pous.get(reference?.declaration?.type.toLowerCase() ?? '');
  if (callee === undefined || seen.has(callee)) return paths;
  seen.add(callee);
  // The variables of the program being read have no prefix, so `Main.x` may be the variable `x`.
  if (namedPou !== undefined && members.length > 0) paths.push(members.join('.'));
  return [...paths, ...writtenByParts([callee.element], PouScope.ofUnreadInstance(project, callee), seen)];
}

/** The names that a part, in any language, may write or call. */
function namesWrittenIn(part: Xml): string[] {
  const elements = [part, ...part.descendants()];
  const inOutConnections = elements.flatMap((element) =>
    element.all('inOutVariables', 'variable', 'connectionPointIn', 'connection'),
  );
  const idsPassedByReference = new Set(inOutConnections.flatMap(({ attributes }) => attributes.refLocalId ?? []));
  return elements.flatMap((element) => namesWrittenByElement(element, idsPassedByReference));
}

function namesWrittenByElement(element: Xml, idsPassedByReference: ReadonlySet<string>): string[] {
  const { name, attributes } = element;
  if (name === 'ST') return namesWrittenBy(element.text);
  if (name === 'IL') return possibleNamesIn(element.text);
  if (name === 'reference') return present(attributes.name);
  if (name === 'block') return present(attributes.instanceName, attributes.typeName);
  const isPassedByReference = attributes.localId !== undefined && idsPassedByReference.has(attributes.localId);
  if (WRITING_ELEMENTS.includes(name) || isPassedByReference) return present(operandTextOf(element));
  return isInVendorsLanguage(element) ? [element, ...element.descendants()].flatMap(allNamesOf) : [];
}

function present(...names: (string | undefined)[]): string[] {
  return names.filter((name) => name !== undefined);
}

function isInVendorsLanguage({ name, children }: Xml): boolean {
  return name === 'vendorElement' || (name === 'body' && children.some((child) => child.name === 'addData'));
}

/** The names in an element's attributes, and in its text if it has no children. */
function allNamesOf(element: Xml): string[] {
  const text = element.children.length === 0 ? element.text : '';
  return possibleNamesIn(`${text} ${Object.values(element.attributes).join(' ')}`);
}
