// Reads and writes the bits that the operands of instructions name, and makes a variable for each.

import { InputError } from '../../../io/diagnostic.js';
import { abridge, type Location } from '../../../io/text.js';
import { constant, contact, negation, ON } from '../../model/expression.js';
import type { CoilMode, Expression, Variable } from '../../model/program.js';
import type { ProgramBuilder } from '../common/builder.js';
import { fixedPart, isFixedPath } from '../common/paths.js';
import { storedValueOf, type Tag, type TagScope } from './tags.js';

/** An operand as it is written, with the scope in which it is to be understood. */
export interface TagOperand {
  readonly text: string;
  readonly scope: TagScope;
  readonly location: Location;
}

const FIRST_SCAN_FLAG = /^S:FS$/i;
const STATUS_FLAG = /^S:/i;
/** The tags of an I/O module, such as `Local:1:I.Data` or `Rack:2:SO`. The group is I for inputs or O for outputs. */
const MODULE_TAG = /:S?([IO])\d*(?:[.[]|$)/i;

export class TagBits {
  /** False until the end of the first scan. It is made only if something reads the first-scan flag. */
  private hasScanned?: Variable;

  constructor(private readonly builder: ProgramBuilder) {}

  read(operand: TagOperand): Expression {
    const { text, location } = operand;
    if (text === '0' || text === '1') return constant(text === '1');
    const tag = tagOf(operand);
    if (FIRST_SCAN_FLAG.test(tag.path)) {
      this.hasScanned ??= this.builder.hiddenVariable('S:FS', 'memory');
      return negation(contact(this.hasScanned));
    }
    if (STATUS_FLAG.test(tag.path) || !isFixedPath(tag.path)) {
      return this.builder.freeValue(fixedPart(tag.path), `the bit ${text}`, location);
    }
    const value = isConstant(tag) ? storedValueOf(tag) : undefined;
    return value === undefined ? contact(this.variableOf(tag, location, text)) : constant(value !== 0);
  }

  /** Gives the variable that is written. If an index is computed there is none, and the whole array is left free. */
  write(operand: TagOperand, mode: CoilMode, power: Expression, isDrawn = false): Variable | undefined {
    const { text, location } = operand;
    const tag = tagOf(operand);
    if (!isFixedPath(tag.path)) {
      this.builder.leaveFree([fixedPart(tag.path)], `the bit ${text}`, ON, location);
      return undefined;
    }
    const variable = this.variableOf(tag, location, text);
    this.builder.addCoil(variable, mode, power, isDrawn);
    return variable;
  }

  /** `spelling` is the name as the rung has it, which may be an alias. */
  variableOf(tag: Tag, location: Location, spelling = tag.path): Variable {
    const variable = this.builder.variable(tag.path, location, (fresh) => this.declare(fresh, tag));
    this.builder.aliases.push({ name: spelling, variable });
    return variable;
  }

  /** Call this after the last rung. */
  finish(location: Location): void {
    if (this.hasScanned === undefined) return;
    this.builder.beginAddedRung('the end of the scan', location);
    this.builder.addCoil(this.hasScanned, 'plain', ON);
  }

  private declare(variable: Variable, tag: Tag): void {
    const value = storedValueOf(tag);
    variable.initial = value === undefined ? undefined : value !== 0;
    const direction = MODULE_TAG.exec(tag.path)?.[1].toUpperCase();
    if (direction === 'I') variable.role = 'input';
    else if (direction === 'O') variable.isOutput = true;
    else if (tag.declaration === undefined && !tag.path.includes(':')) this.builder.undeclared.add(variable);
  }
}

function tagOf({ text, scope, location }: TagOperand): Tag {
  const tag = scope.resolve(text, location);
  if (tag === undefined) throw new InputError(`\`${abridge(text, 40)}\` is not a tag`, location);
  return tag;
}

/** A constant parameter does not count, because each caller gives it a value. */
function isConstant({ declaration }: Tag): boolean {
  return declaration?.name === 'Tag' && declaration.attributes.Constant === 'true';
}
