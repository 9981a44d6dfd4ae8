// What the parts of a project that are not modelled may write.

import type { Xml } from '../../../io/xml.js';
import { fixedPart } from '../common/paths.js';
import { namesIn, namesWrittenBy } from '../common/structured-text.js';
import { type Place, type Pou, Scope } from './declarations.js';

/** A word at an address may overlay any bit of its area of memory. */
export function pathsOf({ path, address }: Place): string[] {
  return [fixedPart(path), ...(address === undefined || address[2] === 'X' ? [] : [address.slice(0, 2)])];
}

function namesWrittenIn(part: Xml): string[] {
  const elements = [part, ...part.descendants()];
  const byReference = new Set(
    elements
      .flatMap((element) => element.all('inOutVariables', 'variable', 'connectionPointIn', 'connection'))
      .map(({ attributes }) => attributes.refLocalId),
  );
  return elements.flatMap((element) => {
    const { name, attributes } = element;
    if (name === 'ST') return namesWrittenBy(element.text);
    if (name === 'IL') return namesIn(element.text);
    if (name === 'reference') return attributes.name ?? [];
    if (name === 'block') return [attributes.instanceName ?? [], attributes.typeName ?? []].flat();
    if (
      ['coil', 'outVariable', 'inOutVariable'].includes(name) ||
      (attributes.localId !== undefined && byReference.has(attributes.localId))
    )
      return (element.first('variable') ?? element.first('expression'))?.text ?? [];
    // Vendors keep languages of their own in these.
    return name === 'vendorElement' || (name === 'body' && element.children.some((child) => child.name === 'addData'))
      ? [element, ...element.descendants()].flatMap((each) =>
          namesIn(`${each.children.length === 0 ? each.text : ''} ${Object.values(each.attributes).join(' ')}`),
        )
      : [];
  });
}

/** By some parts of a unit, and by every unit that they call. */
export function writtenBy(parts: readonly Xml[], scope: Scope, seen = new Set<Pou>()): string[] {
  const { project } = scope;
  return [...new Set(parts.flatMap(namesWrittenIn))].flatMap((name) => {
    const place = scope.resolve(name);
    const owner = project.pous.get(name.split('.')[0].toLowerCase());
    const callee = owner ?? project.pous.get(place?.declaration?.type.toLowerCase() ?? '');
    const own = place === undefined ? [] : pathsOf(place);
    if (callee === undefined || seen.has(callee)) return own;
    seen.add(callee);
    const inner = new Scope(project, callee, `${callee.name}#.`);
    return [
      ...own,
      ...(owner && name.includes('.') ? [name.slice(name.indexOf('.') + 1)] : []),
      ...writtenBy([callee.element], inner, seen),
    ];
  });
}
