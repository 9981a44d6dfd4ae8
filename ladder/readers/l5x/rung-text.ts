// Parses the text of a Logix rung, such as `XIC(A)[XIO(B),XIC(C)]OTE(D);`. Elements that follow each other are in
// series. Square brackets hold a branch, whose legs are in parallel.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { Xml } from '../../../io/xml.js';

export interface Instruction {
  readonly name: string;
  readonly operands: readonly string[];
  /** The whole instruction as it is written. */
  readonly text: string;
  readonly location: Location;
}

interface Branch {
  readonly legs: readonly Leg[];
}

/** Elements in series. */
export type Leg = readonly (Instruction | Branch)[];

export interface ParsedRung {
  readonly number: string;
  readonly text: string;
  readonly location: Location;
  readonly leg: Leg;
}

const MAX_BRANCH_DEPTH = 100;
const MAX_NAME_LENGTH = 100;

/** All the instructions of a leg, with those in its branches. */
export function instructionsOf(leg: Leg): Instruction[] {
  return leg.flatMap((element) => ('legs' in element ? element.legs.flatMap(instructionsOf) : element));
}

/** `index` is the rung's place in its routine, which serves as its number if it has none. */
export function parseRung(rung: Xml, index: number): ParsedRung {
  const isNormal = (rung.attributes.Type ?? 'N') === 'N';
  if (!isNormal) {
    throw rung.error('this rung has an edit that is not finished', 'Assemble or cancel the edits, and export again.');
  }
  const element = rung.first('Text');
  if (element === undefined) throw rung.error('this rung has no <Text>');
  return { number: rung.attributes.Number ?? String(index), ...new RungParser(element).parse() };
}

class RungParser {
  private readonly text: string;
  /** Where the text starts in the file. Undefined if it is not there word for word, as when it has entities. */
  private readonly startInFile?: number;
  private position = 0;

  constructor(private readonly element: Xml) {
    this.text = element.text;
    const { source, offset } = element.location;
    const vicinity = source.text.slice(offset, offset + 2 * this.text.length + 200);
    const found = vicinity.indexOf(this.text);
    this.startInFile = found === -1 ? undefined : offset + found;
  }

  parse(): Omit<ParsedRung, 'number'> {
    const { location } = this;
    const leg = this.readLeg(0);
    if (this.next() !== ';' || this.position < this.text.length - 1) {
      throw new InputError('expected the end of the rung', this.location);
    }
    return { text: this.text.replace(/\s+/g, ' '), location, leg };
  }

  private get location(): Location {
    const { source, offset } = this.element.location;
    return { source, offset: this.startInFile === undefined ? offset : this.startInFile + this.position };
  }

  /** Skips spaces, and gives the next character. The end of the text counts as the closing semicolon. */
  private next(): string {
    while (/\s/.test(this.text[this.position] ?? '')) this.position++;
    return this.text[this.position] ?? ';';
  }

  private readLeg(depth: number): Leg {
    const elements: (Instruction | Branch)[] = [];
    while (!';,]'.includes(this.next())) {
      elements.push(this.next() === '[' ? this.readBranch(depth) : this.readInstruction());
    }
    return elements;
  }

  private readBranch(depth: number): Branch {
    const { location } = this;
    if (depth === MAX_BRANCH_DEPTH) {
      throw new InputError(`branches are nested more than ${MAX_BRANCH_DEPTH} deep`, location);
    }
    const legs: Leg[] = [];
    do {
      // Each leg comes after the opening bracket or a comma.
      this.position++;
      legs.push(this.readLeg(depth + 1));
    } while (this.next() === ',');
    if (this.next() !== ']') throw new InputError('this branch is not closed', location);
    this.position++;
    return { legs };
  }

  private readInstruction(): Instruction {
    const { location, position: start } = this;
    const head = /^(\w+)\s*\(/.exec(this.text.slice(start, start + MAX_NAME_LENGTH));
    if (head === null) throw new InputError('expected an instruction, such as XIC(tag)', location);
    const [nameAndBracket, name] = head;
    this.position += nameAndBracket.length;
    const operands = this.readOperands();
    if (operands === undefined) throw new InputError(`the bracket after ${name} is not closed`, location);
    return { name, operands, text: this.text.slice(start, this.position), location };
  }

  /** Reads past the closing bracket, or gives undefined if there is none. An operand may have commas inside it. */
  private readOperands(): string[] | undefined {
    const { text } = this;
    const operands: string[] = [];
    let start = this.position;
    let depth = 1;
    while (depth > 0) {
      if (this.position >= text.length) return undefined;
      const character = text[this.position];
      if (character === "'") this.moveToClosingQuote();
      else if (character === '(' || character === '[') depth++;
      else if (character === ')' || character === ']') depth--;
      if (depth === 0 || (depth === 1 && character === ',')) {
        operands.push(text.slice(start, this.position).trim());
        start = this.position + 1;
      }
      this.position++;
    }
    const isEmptyList = operands.length === 1 && operands[0] === '';
    return isEmptyList ? [] : operands;
  }

  /** In a string, `$` escapes the character after it. */
  private moveToClosingQuote(): void {
    const { text } = this;
    this.position++;
    while (this.position < text.length && text[this.position] !== "'") {
      this.position += text[this.position] === '$' ? 2 : 1;
    }
  }
}
