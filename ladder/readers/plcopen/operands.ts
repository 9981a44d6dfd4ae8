// Reading and writing the variables and literals that the elements of a ladder name.

import { abridge } from '../../../io/text.js';
import type { Xml } from '../../../io/xml.js';
import { parseDuration } from '../../model/duration.js';
import { contact, OFF, ON } from '../../model/expression.js';
import type { CoilMode, Expression, Variable } from '../../model/program.js';
import { STANDARD_BLOCKS } from '../common/blocks.js';
import type { ProgramBuilder } from '../common/builder.js';
import { fixedPart, parseInteger, splitPath } from '../common/paths.js';
import type { Place, Scope } from './declarations.js';
import { pathsOf } from './effects.js';

/** What is on a wire. It may be read in more than one way, as `1` can; or in none, if it is not modelled. */
export interface Value {
  readonly power?: Expression;
  /** A count, or a time in microseconds. */
  readonly number?: number;
  /** Whether `power` may stand for something that is not Boolean at all. */
  readonly isDoubtful?: boolean;
  /** For messages. */
  readonly text: string;
}

function literal(text: string): Value | undefined {
  const truth = /^(?:bool#)?(true|false|1|0)$/i.exec(text)?.[1];
  const number = parseInteger(text) ?? (/^l?t(ime)?#/i.test(text) ? parseDuration(text) : undefined);
  const power = truth === undefined ? undefined : /^[t1]/i.test(truth) ? ON : OFF;
  return power === undefined && number === undefined ? undefined : { power, number, text };
}

/** Undefined if the declaration gives one that cannot be read here. */
function initialValue({ declaration, rest }: Place): Value | undefined {
  const given = declaration?.element.first('initialValue');
  if (given === undefined)
    return rest === '' || declaration === undefined || declaration.element.descendants('derived').length === 0
      ? literal('0')
      : undefined;
  return rest === '' ? literal(given.first('simpleValue')?.attributes.value?.trim() ?? '') : undefined;
}

export class Operands {
  constructor(
    private readonly builder: ProgramBuilder,
    readonly scope: Scope,
    /** Whether the unit's inputs come from outside, and not from a call that is read. */
    private readonly isOutermost: boolean,
  ) {}

  read(text: string, element: Xml): Value {
    const constant = literal(text);
    if (constant !== undefined) return constant;
    const place = this.scope.resolve(text);
    if (place === undefined || fixedPart(place.path) !== place.path) return { text };
    if (place.declaration?.isConstant) return initialValue(place) ?? { text };
    if (this.isBoolean(place) === false) return { text };
    return {
      power: contact(this.variable(place, text, element)),
      isDoubtful: this.isBoolean(place) === undefined,
      text,
    };
  }

  powerOf({ power, text }: Value, element: Xml): Expression {
    return power ?? this.builder.free('value', `\`${abridge(text, 60)}\``, element.location);
  }

  write(text: string, mode: CoilMode, value: Value, element: Xml, isDrawn = true): void {
    const { builder } = this;
    const place = literal(text) ? undefined : this.scope.resolve(text);
    if (place === undefined) throw element.error(`\`${abridge(text, 40)}\` is not a variable, so it cannot be written`);
    const isBit =
      this.isBoolean(place) ?? (value.power !== undefined && !value.isDoubtful && value.number === undefined);
    if (Object.hasOwn(STANDARD_BLOCKS, place.declaration?.type ?? ''))
      builder.spoil(
        [place.path.slice(0, place.path.length - place.rest.length)],
        `writing to ${text}`,
        ON,
        element.location,
      );
    else if (!isBit || fixedPart(place.path) !== place.path)
      builder.spoil(pathsOf(place), `writing to ${text}`, ON, element.location);
    else builder.coil(this.variable(place, text, element), mode, this.powerOf(value, element), isDrawn);
  }

  /** Temporary variables start afresh in each call. */
  resetTemporaries(): void {
    for (const { name, section, element } of this.scope.pou.variables.values()) {
      if (section === 'tempVars')
        this.write(name, 'plain', initialValue(this.scope.resolve(name) as Place) ?? { text: name }, element, false);
    }
  }

  /** Undefined for a part of a variable, or a variable of a type that the project defines. */
  private isBoolean({ declaration, rest, address }: Place): boolean | undefined {
    if (/\.\d+$/.test(rest)) return true;
    if (declaration === undefined) return address === undefined ? undefined : address[2] === 'X';
    if (rest !== '') return undefined;
    return (
      declaration.type === 'BOOL' || (declaration.element.first('type', 'derived') === undefined ? false : undefined)
    );
  }

  private variable(place: Place, text: string, element: Xml): Variable {
    const { builder } = this;
    const { path, declaration, address } = place;
    const section = this.isOutermost ? declaration?.section : undefined;
    const variable = builder.variable(path, element.location, (fresh) => {
      const initial = initialValue(place)?.power;
      const isBlock = Object.hasOwn(STANDARD_BLOCKS, declaration?.type ?? '');
      fresh.initial = isBlock ? false : initial === undefined ? undefined : initial === ON;
      if (address?.startsWith('%I') || section === 'inputVars' || section === 'inOutVars') fresh.role = 'input';
      if (address?.startsWith('%Q') || section === 'outputVars') fresh.isOutput = true;
      if (address !== undefined) builder.areas.set(fresh, address.slice(0, 2).toLowerCase());
      else if (declaration === undefined) builder.undeclared.add(fresh);
    });
    const [name] = splitPath(text.trim());
    if (
      address !== undefined &&
      declaration !== undefined &&
      !name.startsWith('%') &&
      !path.toLowerCase().includes(name.toLowerCase())
    )
      builder.report(
        'same-address',
        'warning',
        `\`${name}\` and \`${path}\` are both at ${address}, so they are one variable`,
        declaration.element.location,
      );
    builder.nicknames.push([text.trim(), variable]);
    return variable;
  }
}
