// The text of a rung, such as `XIC(A)[XIO(B),XIC(C)]OTE(D);`.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { Xml } from '../../../io/xml.js';

export interface Instruction {
  readonly name: string;
  readonly operands: readonly string[];
  readonly text: string;
  readonly location: Location;
}

/** Elements in series. */
export type Leg = readonly (Instruction | { readonly legs: readonly Leg[] })[];

export interface ParsedRung {
  readonly number: string;
  readonly text: string;
  readonly location: Location;
  readonly leg: Leg;
}

const DEEPEST = 100;

export function instructionsOf(leg: Leg): Instruction[] {
  return leg.flatMap((element) => ('legs' in element ? element.legs.flatMap(instructionsOf) : element));
}

export function parseRung(rung: Xml, index: number): ParsedRung {
  if ((rung.attributes.Type ?? 'N') !== 'N')
    throw rung.error('this rung has an edit that is not finished', 'Assemble or cancel the edits, and export again.');
  const element = rung.first('Text');
  if (element === undefined) throw rung.error('this rung has no <Text>');
  const { text } = element;
  const { source, offset } = element.location;
  const start = source.text.slice(offset, offset + 2 * text.length + 200).indexOf(text);
  let at = 0;
  const here = (): Location => ({ source, offset: start === -1 ? offset : offset + start + at });
  const next = (): string => {
    while (/\s/.test(text[at] ?? '')) at++;
    return text[at] ?? ';';
  };

  const instruction = (): Instruction => {
    const [location, first] = [here(), at];
    const head = /^(\w+)\s*\(/.exec(text.slice(at, at + 100));
    if (head === null) throw new InputError('expected an instruction, such as XIC(tag)', location);
    const operands: string[] = [];
    let from = (at += head[0].length);
    for (let depth = 1, isQuoted = false; depth > 0; at++) {
      if (at >= text.length) throw new InputError(`the bracket after ${head[1]} is not closed`, location);
      if (isQuoted && text[at] === '$') at++;
      else if (text[at] === "'") isQuoted = !isQuoted;
      else if (!isQuoted) depth += '(['.includes(text[at]) ? 1 : ')]'.includes(text[at]) ? -1 : 0;
      if (isQuoted || !(depth === 0 || (depth === 1 && text[at] === ','))) continue;
      operands.push(text.slice(from, at).trim());
      from = at + 1;
    }
    return { name: head[1], operands: operands.join() === '' ? [] : operands, text: text.slice(first, at), location };
  };

  const series = (depth: number): Leg => {
    const elements: Leg[number][] = [];
    while (!';,]'.includes(next())) {
      if (next() !== '[') elements.push(instruction());
      else {
        const [location, legs] = [here(), [] as Leg[]];
        if (depth === DEEPEST) throw new InputError(`branches are nested more than ${DEEPEST} deep`, location);
        do legs.push((at++, series(depth + 1)));
        while (next() === ',');
        if (next() !== ']') throw new InputError('this branch is not closed', location);
        at++;
        elements.push({ legs });
      }
    }
    return elements;
  };

  const location = here();
  const leg = series(0);
  if (next() !== ';' || at < text.length - 1) throw new InputError('expected the end of the rung', here());
  return { number: rung.attributes.Number ?? String(index), text: text.replace(/\s+/g, ' '), location, leg };
}
