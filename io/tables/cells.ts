// Reads one cell of a workbook as text. A cell refers by index to the workbook's shared strings and to its styles,
// which are described in ECMA-376, part 1, section 18.8.

import type { Xml } from '../xml.js';
import { builtInFormat, numberText } from './number-formats.js';

/** What matters of a cell's style: its number format, and whether its font is struck out. */
interface CellStyle {
  readonly format: string;
  readonly isStruck: boolean;
}

/** A string whose runs may each have a font of their own. */
interface RichText {
  readonly text: string;
  /** Whether any of it is struck out. */
  readonly isStruck: boolean;
}

export interface CellContent {
  readonly text: string;
  /** Why the cell has no sure meaning, as the end of a sentence that starts with the cell's name. */
  readonly fault?: string;
}

export class CellReader {
  private readonly sharedStrings: readonly RichText[];
  private readonly styles: readonly CellStyle[];

  /** `readPart` gives the workbook's part of a type, if it has one. */
  constructor(readPart: (type: string) => Xml | undefined) {
    this.sharedStrings = readPart('sharedStrings')?.all('si').map(readRichText) ?? [];
    const styleSheet = readPart('styles');
    this.styles = styleSheet === undefined ? [] : readStyles(styleSheet);
  }

  /**
   * Reads a `<c>` element, which has its value in `<v>` and any formula in `<f>`. Its type is `n` for a number, `s` for
   * a shared string, `inlineStr` for a string of its own, or `str` for a string that a formula gave.
   */
  read(cell: Xml): CellContent {
    const { t: type = 'n', s: styleIndex = '0' } = cell.attributes;
    const style: CellStyle | undefined = this.styles[Number(styleIndex)];
    const value = cell.first('v')?.text ?? '';
    if (cell.first('f') && value === '' && type !== 'str') {
      return { text: '=', fault: 'is a formula whose value was not saved' };
    }
    const isShared = type === 's' && value !== '';
    const string = isShared ? this.sharedStrings[Number(value)] : readRichText(cell.first('is'));
    if (string === undefined) throw cell.error('this cell refers to a text that the workbook lacks');

    const text = type === 's' || type === 'inlineStr' ? string.text : valueText(type, value, style);
    const isStruck = text.trim() !== '' && (string.isStruck || style?.isStruck);
    return isStruck ? { text, fault: 'has text that is struck out, which may or may not be meant to count' } : { text };
  }
}

function valueText(type: string, value: string, style: CellStyle | undefined): string {
  const isNumber = type === 'n' && value !== '' && Number.isFinite(Number(value));
  return isNumber ? numberText(Number(value), style?.format ?? '0') : value;
}

function readStyles(styleSheet: Xml): CellStyle[] {
  const fonts = styleSheet.all('fonts', 'font');
  const customFormats = new Map(
    styleSheet.all('numFmts', 'numFmt').map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]),
  );
  return styleSheet.all('cellXfs', 'xf').map(({ attributes }) => {
    const { numFmtId = '0', fontId = '0' } = attributes;
    const format = customFormats.get(numFmtId) ?? builtInFormat(Number(numFmtId));
    return { format, isStruck: isStruckFont(fonts[Number(fontId)]) };
  });
}

function isStruckFont(font: Xml | undefined): boolean {
  const strike = font?.first('strike');
  return strike !== undefined && (strike.attributes.val === undefined || strike.flag('val'));
}

/** Reads a shared or an inline string. Its text is in `<t>`, either directly or in runs `<r>` with a font `<rPr>`. */
function readRichText(item: Xml | undefined): RichText {
  const runs = item === undefined ? [] : [item, ...item.all('r')];
  const escaped = runs.map((run) => run.first('t')?.untrimmedText ?? '').join('');
  // A character that XML cannot hold is written as in `_x000D_`.
  const text = escaped.replace(/_x([0-9a-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  return { text, isStruck: runs.some((run) => isStruckFont(run.first('rPr')) && run.text !== '') };
}
