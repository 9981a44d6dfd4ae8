// A scan as a module of the rewriting language, in which a state is the set of the names that are true.

import { type Notation, show } from '../model/expression.js';
import { type Expression, isChosenEachScan } from '../model/program.js';
import type { Slice } from './slice.js';
import type { BooleanScan } from './translation.js';

/** A string literal, in which any name stays text. */
export function stringLiteralOf({ name }: { readonly name: string }): string {
  const escaped = (byte: number): string =>
    byte < 32 || byte > 126 || byte === 34 || byte === 92
      ? `\\${byte.toString(8).padStart(3, '0')}`
      : String.fromCharCode(byte);
  return `"${[...Buffer.from(name)].map(escaped).join('')}"`;
}

const NOTATION: Notation = {
  contact: (variable) => `is(${stringLiteralOf(variable)}, On)`,
  not: 'not ',
  and: ' and ',
  or: ' or ',
  same: ' == ',
};
const NAMES_PER_EQUATION = 20;

/** In short equations, since a long list takes long to parse. */
export function setLines(name: string, variables: readonly { readonly name: string }[]): string[] {
  const parts = Math.max(1, Math.ceil(variables.length / NAMES_PER_EQUATION));
  const partOf = (index: number): string[] =>
    variables.slice(index * NAMES_PER_EQUATION, (index + 1) * NAMES_PER_EQUATION).map(stringLiteralOf);
  const nameOf = (index: number): string => (index === 0 ? name : `${name}-${index + 1}`);
  return Array.from({ length: parts }, (_, index) => [
    `op ${nameOf(index)} : -> Set{String} [memo] .`,
    `eq ${nameOf(index)} = ${[...partOf(index), ...(index + 1 < parts ? [nameOf(index + 1)] : [])].join(', ') || 'empty'} .`,
  ]).flat();
}

/** LADDER has the scan as a function, for any model to call. */
export function scanModuleText(scan: BooleanScan, { assignments, chosen, kept }: Slice): string {
  const term = (expression: Expression): string => show(expression, NOTATION);
  const remembered = kept.filter((variable) => !isChosenEachScan(variable));
  const steps = assignments.map(
    ({ variable, value }, index) =>
      `eq from(${index + 1}, On) = from(${index + 2}, put(${stringLiteralOf(variable)}, ${term(value)}, On)) .`,
  );
  const assumed = scan.assumptions.map(({ expression }) => `ceq allowed(On) = false if not (${term(expression)}) .`);
  const indented = (lines: readonly string[]): string => lines.map((line) => `  ${line}`).join('\n');
  return `*** A ladder program. A state is the set of the names that are true.

fmod LADDER is
  protecting SET{String} .
  var Name : String .  var Value : Bool .  vars On Inputs : Set{String} .

  op is : String Set{String} -> Bool .
  eq is(Name, On) = Name in On .
  op put : String Bool Set{String} -> Set{String} .
  eq put(Name, true, On) = insert(Name, On) .
  eq put(Name, false, On) = delete(Name, On) .

  *** What is given afresh in each scan; what is kept after one; what starts true; what may start either way.
${indented([
  ...setLines('inputs', chosen),
  ...setLines('kept', kept),
  ...setLines(
    'initial',
    remembered.filter(({ initial }) => initial),
  ),
  ...setLines(
    'unset',
    remembered.filter(({ initial }) => initial === undefined),
  ),
])}

  *** The assignments of a scan, from one of them to the end.
  op from : Nat Set{String} -> Set{String} .
${indented([...steps, `eq from(${assignments.length + 1}, On) = On .`])}

  *** From the inputs that are true and the state before: all that is true after a scan, and the state after it.
  ops results scan : Set{String} Set{String} -> Set{String} .
  eq results(Inputs, On) = from(1, (Inputs, On \\ inputs)) .
  eq scan(Inputs, On) = intersection(results(Inputs, On), kept) .

  *** Whether the results of a scan meet the assumptions.
  op allowed : Set{String} -> Bool .
${indented([...assumed, `eq allowed(On) = true${assumed.length > 0 ? ' [owise]' : ''} .`])}
endfm
`;
}

/** With LADDER-RUN, which repeats the scan with every choice of inputs. */
export function moduleText(scan: BooleanScan, slice: Slice): string {
  return `${scanModuleText(scan, slice)}
load model-checker

mod LADDER-RUN is
  protecting LADDER .  including MODEL-CHECKER .
  var Name : String .  vars On Inputs Others Set Results : Set{String} .

  op start : -> State [ctor] .
  op scanned : Set{String} -> State [ctor] .
  op on : String -> Prop [ctor] .
  eq scanned(On) |= on(Name) = Name in On .

  crl [first-scan] : start => scanned(intersection(Results, kept))
    if Set, Others := unset /\\ Inputs, On := inputs /\\ Results := results(Inputs, (initial, Set)) /\\ allowed(Results) .
  crl [scan] : scanned(On) => scanned(intersection(Results, kept))
    if Inputs, Others := inputs /\\ Results := results(Inputs, On) /\\ allowed(Results) .
endm
`;
}
