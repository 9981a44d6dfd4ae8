// Writes a scan as a module of the rewriting language. There, a state is the set of the names that are true.

import { type Notation, show } from '../model/expression.js';
import { type Condition, isChosenEachScan } from '../model/program.js';
import type { Assignment } from './equations.js';
import type { Slice } from './slice.js';
import type { BooleanScan } from './translation.js';

interface Named {
  readonly name: string;
}

const NAMES_PER_EQUATION = 20;

/** Expressions as terms. `On` is the variable that holds the set of true names. */
const TERMS: Notation = {
  contact: (variable) => `is(${stringLiteralOf(variable)}, On)`,
  not: 'not ',
  and: ' and ',
  or: ' or ',
  same: ' == ',
};

/** A name as a string of the rewriting language. It is escaped, so that no name can be taken for code. */
export function stringLiteralOf({ name }: Named): string {
  return `"${[...Buffer.from(name)].map(escapeByte).join('')}"`;
}

/** Quotes, backslashes and all bytes that are not printable ASCII are written in octal. */
function escapeByte(byte: number): string {
  const character = String.fromCharCode(byte);
  const isPlain = character >= ' ' && character <= '~' && character !== '"' && character !== '\\';
  return isPlain ? character : `\\${byte.toString(8).padStart(3, '0')}`;
}

/**
 * Declares a constant that is the set of some names. A long list is slow to parse, so the set is given in short parts,
 * `name`, `name-2`, `name-3` and so on, each of which includes the next.
 */
export function setLines(name: string, members: readonly Named[]): string[] {
  const partCount = Math.max(1, Math.ceil(members.length / NAMES_PER_EQUATION));
  const partName = (part: number): string => (part === 1 ? name : `${name}-${part}`);
  const lines: string[] = [];
  for (let part = 1; part <= partCount; part++) {
    const elements = members.slice((part - 1) * NAMES_PER_EQUATION, part * NAMES_PER_EQUATION).map(stringLiteralOf);
    if (part < partCount) elements.push(partName(part + 1));
    lines.push(`op ${partName(part)} : -> Set{String} [memo] .`);
    lines.push(`eq ${partName(part)} = ${elements.join(', ') || 'empty'} .`);
  }
  return lines;
}

function variableSetLines({ chosen, kept }: Slice): string[] {
  const remembered = kept.filter((variable) => !isChosenEachScan(variable));
  const startTrue = remembered.filter(({ initial }) => initial === true);
  const startEitherWay = remembered.filter(({ initial }) => initial === undefined);
  return [
    ...setLines('inputs', chosen),
    ...setLines('kept', kept),
    ...setLines('initial', startTrue),
    ...setLines('unset', startEitherWay),
  ];
}

/** `from(N, On)` carries out assignment N, and passes the new set on to `from(N + 1, ...)`. */
function assignmentLines(assignments: readonly Assignment[]): string[] {
  const steps = assignments.map(({ variable, value }, index) => {
    const after = `put(${stringLiteralOf(variable)}, ${show(value, TERMS)}, On)`;
    return `eq from(${index + 1}, On) = from(${index + 2}, ${after}) .`;
  });
  return [...steps, `eq from(${assignments.length + 1}, On) = On .`];
}

function assumptionLines(assumptions: readonly Condition[]): string[] {
  if (assumptions.length === 0) return ['eq allowed(On) = true .'];
  const refusals = assumptions.map(({ expression }) => `ceq allowed(On) = false if not (${show(expression, TERMS)}) .`);
  return [...refusals, 'eq allowed(On) = true [owise] .'];
}

function indented(lines: readonly string[]): string {
  return lines.map((line) => `  ${line}`).join('\n');
}

/** The module LADDER, which has the scan as a function for any model to call. */
export function scanModuleText(scan: BooleanScan, slice: Slice): string {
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
${indented(variableSetLines(slice))}

  *** The assignments of a scan, from one of them to the end.
  op from : Nat Set{String} -> Set{String} .
${indented(assignmentLines(slice.assignments))}

  *** From the inputs that are true and the state before: all that is true after a scan, and the state after it.
  ops results scan : Set{String} Set{String} -> Set{String} .
  eq results(Inputs, On) = from(1, (Inputs, On \\ inputs)) .
  eq scan(Inputs, On) = intersection(results(Inputs, On), kept) .

  *** Whether the results of a scan meet the assumptions.
  op allowed : Set{String} -> Bool .
${indented(assumptionLines(scan.assumptions))}
endfm
`;
}

/** The module LADDER, and after it LADDER-RUN, whose rules repeat the scan with every choice of inputs. */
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
