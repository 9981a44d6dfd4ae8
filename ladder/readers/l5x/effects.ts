// Finds the paths that an instruction or a routine may write, for those that are not modelled. To find too many is
// safe, so an instruction that is not listed here is taken to write all of its operands.

import type { Xml } from '../../../io/xml.js';
import { EVERYTHING } from '../common/paths.js';
import { namesWrittenBy, possibleNamesIn } from '../common/structured-text.js';
import { calleeOf, instructionsInRoutine, type Routine, type RoutineOwner } from './controller.js';
import type { Instruction } from './rung-text.js';

const setOfWords = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

export const COMPARE_INSTRUCTIONS = setOfWords(
  'EQU NEQ LES LEQ GRT GEQ LIM MEQ CMP EQ NE LT LE GT GE LIMIT ISINF ISNAN',
);
const WRITE_NOTHING = setOfWords('XIC XIO JMP LBL RET EVENT');
const WRITE_LAST_OPERAND = setOfWords(
  `MOV MOVE MVM ADD SUB MUL DIV MOD SQR SQRT NEG ABS AND OR XOR NOT CLR SWPB TRN TRUNC SIN COS TAN
  ASN ACS ATN ASIN ACOS ATAN LN LOG XPY EXPT DEG RAD TOD FRD TO_BCD BCD_TO DTOS STOD RTOS STOR UPPER LOWER OTE OTL OTU`,
);
/** These copy to, or fill, the array in their second operand. */
const WRITE_AN_ARRAY = setOfWords('COP CPS FLL');
const CALL_A_ROUTINE = setOfWords('JSR FOR JXR');

/** Whether an instruction, named in capitals, does nothing without power and passes on the power that it gets. */
export function isPlainOutput(name: string): boolean {
  return WRITE_LAST_OPERAND.has(name) || WRITE_AN_ARRAY.has(name) || ['CPT', 'EVENT', 'JSR', 'FOR'].includes(name);
}

/** Calls are followed, except into the routines in `seen`. Each routine that is followed is added to it. */
export function writtenByInstruction(
  instruction: Instruction,
  owner: RoutineOwner,
  seen = new Set<Routine>(),
): string[] {
  const { operands, location } = instruction;
  const name = instruction.name.toUpperCase();
  const pathsOf = (written: readonly string[]): string[] => owner.scope.fixedPathsOf(written, location);
  if (COMPARE_INSTRUCTIONS.has(name) || WRITE_NOTHING.has(name)) return [];
  if (WRITE_LAST_OPERAND.has(name)) return pathsOf(operands.slice(-1));
  if (name === 'CPT') return pathsOf(operands.slice(0, 1));
  const paths = pathsOf(WRITE_AN_ARRAY.has(name) ? operands.slice(1, 2) : operands).map(wholeArrayOf);
  if (!CALL_A_ROUTINE.has(name)) return paths;
  return [...paths, ...writtenByRoutine(calleeOf(instruction, owner), owner, seen)];
}

/** An instruction that is given an element of an array may run on into the elements after it. */
function wholeArrayOf(path: string): string {
  return path.replace(/\[[^[]*$/, '');
}

/** A routine that is missing from the export, or whose source is protected, may write anything. */
export function writtenByRoutine(
  routine: Routine | undefined,
  owner: RoutineOwner,
  seen = new Set<Routine>(),
): string[] {
  if (routine === undefined || routine.element.name === 'EncodedData') return [EVERYTHING];
  if (seen.has(routine)) return [];
  seen.add(routine);
  if (routine.rungs !== undefined) {
    return instructionsInRoutine(routine).flatMap((instruction) => writtenByInstruction(instruction, owner, seen));
  }
  // In the other languages, a name may be that of a tag or of a routine that is called.
  return namesWrittenIn(routine.element).flatMap((name) => {
    const tag = owner.scope.resolve(name, routine.element.location);
    const callee = owner.routines.get(name.toLowerCase());
    const writtenByCallee = callee === undefined ? [] : writtenByRoutine(callee, owner, seen);
    return tag === undefined ? writtenByCallee : [tag.path, ...writtenByCallee];
  });
}

/** The names that a routine in Structured Text, or a diagram, may write or call. */
function namesWrittenIn(routine: Xml): string[] {
  const parts = routine.descendants();
  // In a function block diagram an <IRef> only reads. A tag that is passed by reference has an element of its own.
  const inDiagram = parts
    .filter(({ name }) => name !== 'IRef')
    .flatMap(({ attributes }) => possibleNamesIn(Object.values(attributes).join(' ')));
  const lines = parts.filter(({ name }) => name === 'Line').map(({ text }) => text);
  return [...new Set([...inDiagram, ...namesWrittenBy(lines.join('\n'))])];
}
