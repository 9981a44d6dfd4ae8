// The white space between the tokens of a printed term, including that which `format` attributes ask for.

import type { Operator } from '../../parse/signature/operator.js';
import { isPunctuation } from '../../parse/syntax/lexer.js';

/**
 * The `maude` style is Maude's own, `format` attributes included. The `plain` style keeps to one line, and leaves
 * out the sorts that tell overloaded constants apart.
 */
export type PrintStyle = 'maude' | 'plain';

/**
 * One word of a `format` attribute. In it, `s` is a space, `t` a tab, `n` a new line and `i` the indentation, which
 * `+` and `-` change. Other letters are ignored.
 */
export interface FormatWord {
  readonly letters: string;
}

/** Plain text, or a format word. That can be turned into text only when all before it has been written. */
export type Gap = string | FormatWord;

export class Spacing {
  private indent = 0;

  constructor(private readonly style: PrintStyle) {}

  /** Starts a new text. */
  reset(): void {
    this.indent = 0;
  }

  /** What goes before part `position` of an operator's syntax. The position may be the one after the last part. */
  gapBefore(operator: Operator, position: number): Gap {
    const before: string | undefined = operator.syntax[position - 1];
    const after: string | undefined = operator.syntax[position];
    if (before === ',' && this.style === 'plain') return ' ';
    const isSpaced = before !== undefined && after !== undefined && !isPunctuation(before) && !isPunctuation(after);
    const letters = this.style === 'maude' ? operator.attributes.format?.[position] : undefined;
    if (letters === undefined) return isSpaced ? ' ' : '';
    const givesSpace = /[stn]/.test(letters) || (letters.includes('i') && this.indent > 0);
    return { letters: isSpaced && !givesSpace ? `${letters}s` : letters };
  }

  /** Carries out a format word, and gives its text. */
  render({ letters }: FormatWord): string {
    let text = '';
    for (const letter of letters) {
      if (letter === '+') this.indent++;
      else if (letter === '-') this.indent = Math.max(0, this.indent - 1);
      else if (letter === 's') text += ' ';
      else if (letter === 't') text += '\t';
      else if (letter === 'n') text += '\n';
      else if (letter === 'i') text += ' '.repeat(this.indent);
    }
    return text;
  }
}
