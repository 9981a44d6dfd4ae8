// Reads and writes the variables and literals that the elements of a ladder name. Only Booleans are modelled, along
// with the constants that give timers and counters their presets.
//
// An operand is read as the value that it puts on a wire, and written by adding a coil to the program. "Power" is the
// Boolean that flows along a rung. What is not modelled is "free": it may be true or false in each scan.

import { abridge } from '../../../io/text.js';
import type { Xml } from '../../../io/xml.js';
import { parseDuration } from '../../model/duration.js';
import { constant, contact, ON } from '../../model/expression.js';
import type { CoilMode, Expression, Variable } from '../../model/program.js';
import { isStandardBlock } from '../common/blocks.js';
import type { ProgramBuilder } from '../common/builder.js';
import { isFixedPath, parseInteger, splitPath } from '../common/paths.js';
import { areaOf, isBitAddress, type PouScope, type Reference } from './declarations.js';
import { pathsReachedBy } from './effects.js';

/** What a wire carries. The literal `1` has both a `power` and a `number`. What is not modelled has neither. */
export interface WireValue {
  readonly power?: Expression;
  /** A count, or a time in microseconds. */
  readonly number?: number;
  /** Whether `power` may stand for something that is not Boolean at all, because its type is not known. */
  readonly isDoubtful?: boolean;
  /** How messages name it. */
  readonly text: string;
}

/** The operands of one instance of a POU (program organisation unit), such as a program or a function block. */
export class Operands {
  constructor(
    private readonly builder: ProgramBuilder,
    readonly scope: PouScope,
    /** Whether the POU's inputs and outputs are those of the whole scan, and not those of a call within it. */
    private readonly isOutermost: boolean,
  ) {}

  /** The value of a literal or a variable. It has only its `text` if it is not modelled, as with `a[i]` or a word. */
  read(text: string, element: Xml): WireValue {
    const literal = parseLiteral(text);
    if (literal !== undefined) return literal;
    const reference = this.scope.resolve(text);
    if (reference === undefined || !isFixedPath(reference.path)) return { text };
    if (reference.declaration?.isConstant) return initialValueOf(reference) ?? { text };
    const type = typeOf(reference);
    if (type === 'other') return { text };
    return { power: contact(this.variableOf(reference, text, element)), isDoubtful: type === 'unknown', text };
  }

  /** A value as power. One that is not modelled becomes a free value. */
  powerOf({ power, text }: WireValue, element: Xml): Expression {
    return power ?? this.builder.freeValue('value', `\`${abridge(text, 60)}\``, element.location);
  }

  /**
   * Adds a coil if the operand is one bit. Any other write leaves free all that it may reach. `isDrawn` is false for a
   * write that is only implied, such as passing an argument or resetting a temporary.
   */
  write(text: string, mode: CoilMode, value: WireValue, element: Xml, isDrawn = true): void {
    const { builder } = this;
    const reference = parseLiteral(text) ? undefined : this.scope.resolve(text);
    if (reference === undefined) {
      throw element.error(`\`${abridge(text, 40)}\` is not a variable, so it cannot be written`);
    }
    const { path, rest, declaration } = reference;
    const type = typeOf(reference);
    const isBit = type === 'boolean' || (type === 'unknown' && isSurelyBoolean(value));
    if (isStandardBlock(declaration?.type)) {
      // Writing one member of a block such as a timer may upset the others.
      const wholeInstance = path.slice(0, path.length - rest.length);
      builder.leaveFree([wholeInstance], `writing to ${text}`, ON, element.location);
    } else if (isBit && isFixedPath(path)) {
      builder.addCoil(this.variableOf(reference, text, element), mode, this.powerOf(value, element), isDrawn);
    } else {
      builder.leaveFree(pathsReachedBy(reference), `writing to ${text}`, ON, element.location);
    }
  }

  /** Gives the temporary variables their initial values, as each call of the POU does. */
  resetTemporaries(): void {
    for (const { name, section, element } of this.scope.pou.variables.values()) {
      if (section !== 'tempVars') continue;
      const reference = this.scope.resolve(name);
      if (reference === undefined) {
        throw element.error(`\`${abridge(name, 40)}\` is not an identifier, so it cannot name a variable`);
      }
      this.write(name, 'plain', initialValueOf(reference) ?? { text: name }, element, false);
    }
  }

  /** Finds or declares the variable. `text` is its name as the element spells it, which is recorded as an alias. */
  private variableOf(reference: Reference, text: string, element: Xml): Variable {
    const { builder } = this;
    const variable = builder.variable(reference.path, element.location, (fresh) => this.declare(fresh, reference));
    this.warnOfSharedAddress(reference, splitPath(text.trim()).name);
    builder.aliases.push({ name: text.trim(), variable });
    return variable;
  }

  /** Gives a new variable its initial value, and makes it an input or output if its address or its section says so. */
  private declare(variable: Variable, reference: Reference): void {
    const { declaration, address } = reference;
    const area = address === undefined ? undefined : areaOf(address);
    const section = this.isOutermost ? declaration?.section : undefined;
    variable.initial = initialBitOf(reference);
    if (area === '%I' || section === 'inputVars' || section === 'inOutVars') variable.role = 'input';
    if (area === '%Q' || section === 'outputVars') variable.isOutput = true;
    if (area !== undefined) this.builder.areas.set(variable, area.toLowerCase());
    else if (declaration === undefined) this.builder.undeclared.add(variable);
  }

  /** Warns if a name has led to a variable of another name, because both are at one address. */
  private warnOfSharedAddress({ path, declaration, address }: Reference, name: string): void {
    if (address === undefined || declaration === undefined) return;
    if (name.startsWith('%') || path.toLowerCase().includes(name.toLowerCase())) return;
    const message = `\`${name}\` and \`${path}\` are both at ${address}, so they are one variable`;
    this.builder.report('same-address', 'warning', message, declaration.element.location);
  }
}

function parseLiteral(text: string): WireValue | undefined {
  const truth = /^(?:bool#)?(true|false|1|0)$/i.exec(text)?.[1];
  const power = truth === undefined ? undefined : constant(/^(true|1)$/i.test(truth));
  const isTime = /^l?t(ime)?#/i.test(text);
  const number = parseInteger(text) ?? (isTime ? parseDuration(text) : undefined);
  return power === undefined && number === undefined ? undefined : { power, number, text };
}

function isSurelyBoolean({ power, number, isDoubtful }: WireValue): boolean {
  return power !== undefined && number === undefined && !isDoubtful;
}

/** The types of members and elements are not looked up, and nor are the types that the project defines. */
function typeOf({ declaration, rest, address }: Reference): 'boolean' | 'other' | 'unknown' {
  const isBitOfWord = /\.\d+$/.test(rest);
  if (isBitOfWord) return 'boolean';
  if (declaration === undefined) {
    if (address === undefined) return 'unknown';
    return isBitAddress(address) ? 'boolean' : 'other';
  }
  if (rest !== '') return 'unknown';
  if (declaration.type === 'BOOL') return 'boolean';
  return declaration.element.first('type', 'derived') === undefined ? 'other' : 'unknown';
}

/** A variable starts at 0 unless it is declared otherwise. Undefined if its initial value cannot be read here. */
function initialValueOf({ declaration, rest }: Reference): WireValue | undefined {
  const isWhole = rest === '';
  const given = declaration?.element.first('initialValue');
  if (given !== undefined) {
    return isWhole ? parseLiteral(given.first('simpleValue')?.attributes.value?.trim() ?? '') : undefined;
  }
  // A type that the project defines may give its members initial values of their own.
  const isInDerivedType =
    !isWhole && declaration !== undefined && declaration.element.descendants('derived').length > 0;
  return isInDerivedType ? undefined : parseLiteral('0');
}

/** Undefined if the bit must be taken to start with either value. */
function initialBitOf(reference: Reference): boolean | undefined {
  if (isStandardBlock(reference.declaration?.type)) return false;
  const power = initialValueOf(reference)?.power;
  return power === undefined ? undefined : power === ON;
}
