// A cell of a workbook as text, by its style. After ECMA-376, part 1, section 18.8.

import type { Xml } from '../xml.js';

export interface Style {
  readonly format: string;
  readonly isStruck: boolean;
}

/** Of the built-in formats, those that change what a number means. */
function builtInFormat(id: number): string {
  if (id === 9 || id === 10) return '0%';
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58)
    ? 'yyyy'
    : '0';
}

function isStruck(font: Xml | undefined): boolean {
  const strike = font?.first('strike');
  return strike !== undefined && (strike.attributes.val === undefined || strike.flag('val'));
}

export function stylesOf(root: Xml | undefined): Style[] {
  const fonts = root?.all('fonts', 'font') ?? [];
  const formats = new Map(
    root?.all('numFmts', 'numFmt').map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]),
  );
  return (root?.all('cellXfs', 'xf') ?? []).map(({ attributes: { numFmtId = '0', fontId = '0' } }) => ({
    format: formats.get(numFmtId) ?? builtInFormat(Number(numFmtId)),
    isStruck: isStruck(fonts[Number(fontId)]),
  }));
}

const LITERAL = /"([^"]*)"|\\(.)|\[(?![hms]+\])[^\]]*\]|[_*]./gi;
const DAY_OF_1970 = 25569;

/** With its leading zeros and the text that its format adds, but not rounded. A date never passes for a number. */
export function numberText(value: number, format: string): string {
  const [section] = format
    .slice(0, 255)
    .replace(/general/i, '0')
    .split(';');
  const bare = section.replace(LITERAL, '');
  if (/[ymdhs]/i.test(bare)) return new Date(Math.round((value - DAY_OF_1970) * 864e5)).toJSON() ?? 'a date';
  const digits = String(Number((bare.includes('%') ? 100 * value : value).toPrecision(15)));
  const padded = /^0+$/.test(bare.trim()) && /^\d+$/.test(digits) ? digits.padStart(bare.trim().length, '0') : digits;
  let isPlaced = false;
  const text = section.replace(
    new RegExp(`${LITERAL.source}|([0#?@][0#?.,E+]*)|([^%])`, 'gi'),
    (_, ...groups: (string | undefined)[]) => {
      const [quoted, escaped, number, other] = groups;
      if (number === undefined) return quoted ?? escaped ?? other ?? '';
      return isPlaced ? '' : ((isPlaced = true), padded);
    },
  );
  return isPlaced ? text : digits;
}

/** Of a shared or an inline string. */
export function stringOf(item: Xml | undefined): { text: string; isStruck: boolean } {
  const runs = item === undefined ? [] : [item, ...item.all('r')];
  return {
    text: runs
      .map((run) => run.first('t')?.untrimmedText ?? '')
      .join('')
      .replace(/_x([0-9a-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16))),
    isStruck: runs.some((run) => isStruck(run.first('rPr')) && run.text !== ''),
  };
}
