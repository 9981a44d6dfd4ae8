// What the instructions and routines that are not modelled may write.

import type { Xml } from '../../../io/xml.js';
import { EVERYTHING, fixedPart } from '../common/paths.js';
import { namesIn, namesWrittenBy } from '../common/structured-text.js';
import { type Instruction, instructionsOf, type ParsedRung } from './rung-text.js';
import type { Scope } from './tags.js';

export interface Routine {
  readonly name: string;
  readonly element: Xml;
  /** Absent if it is not relay ladder. */
  readonly rungs?: readonly ParsedRung[];
}

/** A program, or one call of an add-on instruction. */
export interface Unit {
  readonly name: string;
  readonly scope: Scope;
  readonly routines: ReadonlyMap<string, Routine>;
}

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

export const COMPARISONS = words('EQU NEQ LES LEQ GRT GEQ LIM MEQ CMP EQ NE LT LE GT GE LIMIT ISINF ISNAN');
const WRITE_NOTHING = words('XIC XIO JMP LBL RET EVENT');
const WRITE_THE_LAST =
  words(`MOV MOVE MVM ADD SUB MUL DIV MOD SQR SQRT NEG ABS AND OR XOR NOT CLR SWPB TRN TRUNC SIN COS TAN
  ASN ACS ATN ASIN ACOS ATAN LN LOG XPY EXPT DEG RAD TOD FRD TO_BCD BCD_TO DTOS STOD RTOS STOR UPPER LOWER OTE OTL OTU`);
/** Each may run on beyond the element that it names. */
const WRITE_AN_ARRAY = words('COP CPS FLL');

/** Whether it does nothing without power, and passes its power on. */
export function isPlainOutput(name: string): boolean {
  return WRITE_THE_LAST.has(name) || WRITE_AN_ARRAY.has(name) || name === 'CPT' || name === 'EVENT';
}

export function writtenByInstruction(
  { name: written, operands, location }: Instruction,
  unit: Unit,
  seen = new Set<Routine>(),
): string[] {
  const name = written.toUpperCase();
  const pathsOf = (list: readonly string[]): string[] =>
    list.flatMap((operand) => unit.scope.resolve(operand, location)?.path ?? []).map(fixedPart);
  if (COMPARISONS.has(name) || WRITE_NOTHING.has(name)) return [];
  if (WRITE_THE_LAST.has(name)) return pathsOf(operands.slice(-1));
  if (name === 'CPT') return pathsOf(operands.slice(0, 1));
  const paths = pathsOf(WRITE_AN_ARRAY.has(name) ? operands.slice(1, 2) : operands).map((path) =>
    path.replace(/\[[^[]*$/, ''),
  );
  if (!['JSR', 'FOR', 'JXR'].includes(name)) return paths;
  return [...paths, ...writtenByRoutine(unit.routines.get(operands[0]?.toLowerCase()), unit, seen)];
}

export function writtenByRoutine(routine: Routine | undefined, unit: Unit, seen = new Set<Routine>()): string[] {
  if (routine === undefined || routine.element.name === 'EncodedData') return [EVERYTHING];
  if (seen.has(routine)) return [];
  seen.add(routine);
  const { element, rungs } = routine;
  if (rungs !== undefined)
    return rungs.flatMap(({ leg }) => instructionsOf(leg)).flatMap((each) => writtenByInstruction(each, unit, seen));
  const parts = element.descendants();
  // A function block diagram reads through <IRef>, unless it is wired to an in-out parameter, which has its own element.
  const drawn = parts
    .filter(({ name }) => name !== 'IRef')
    .flatMap(({ attributes }) => namesIn(Object.values(attributes).join(' ')));
  const text = parts
    .filter(({ name }) => name === 'Line')
    .map((line) => line.text)
    .join('\n');
  return [...new Set([...drawn, ...namesWrittenBy(text)])].flatMap((name) => {
    const called = unit.routines.get(name.toLowerCase());
    const path = unit.scope.resolve(name, element.location)?.path ?? [];
    return [path, called ? writtenByRoutine(called, unit, seen) : []].flat();
  });
}
