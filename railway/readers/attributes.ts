// Reads the kinds of attribute that both versions of railML have.

import type { Xml } from '../../io/xml.js';

/** The attribute as a number, if the element and the attribute are there. Throws if it is not a number. */
export function numberIn(element: Xml | undefined, attribute: string): number | undefined {
  const text = element?.attributes[attribute]?.trim();
  if (element === undefined || text === undefined) return undefined;
  if (text === '' || !Number.isFinite(Number(text))) throw element.error(`\`${attribute}\` is not a number`);
  return Number(text);
}

/** The ids that the elements at the end of a path of names refer to. */
export function referencesIn(element: Xml | undefined, ...path: string[]): string[] {
  return element?.all(...path).flatMap(({ attributes }) => attributes.ref ?? []) ?? [];
}
