// Small .xlsx files. A cell is a text, a number, or `{ value, format, isStruck, formula }`.

import { zipSync } from 'fflate';

const escaped = (text) => text.replace(/[<&"]/g, (each) => `&#${each.charCodeAt(0)};`);
const relations = (items) =>
  `<Relationships>${items.map(([kind, target], i) => `<Relationship Id="r${i}" Type="x/${kind}" Target="${target}"/>`).join('')}</Relationships>`;

export function workbook(sheets, merges = []) {
  const styles = [{}];
  const cell = (given, reference) => {
    if (typeof given === 'string') return `<c r="${reference}" t="inlineStr"><is><t>${escaped(given)}</t></is></c>`;
    const { value, formula, ...style } = typeof given === 'number' ? { value: given } : given;
    return `<c r="${reference}" s="${styles.push(style) - 1}">${formula ? `<f>${formula}</f>` : `<v>${value}</v>`}</c>`;
  };
  const row = (cells, index) =>
    `<row>${cells.map((each, i) => cell(each, `${'ABCDEFGHIJ'[i]}${index + 1}`)).join('')}</row>`;
  const names = Object.keys(sheets);
  const parts = Object.fromEntries(
    names.map((name, i) => [
      `xl/${i}.xml`,
      `<worksheet><sheetData>${sheets[name].map(row).join('')}</sheetData><mergeCells>${merges.map((each) => `<mergeCell ref="${each}"/>`).join('')}</mergeCells></worksheet>`,
    ]),
  );
  Object.assign(parts, {
    '_rels/.rels': relations([['officeDocument', 'xl/workbook.xml']]),
    'xl/_rels/workbook.xml.rels': relations([
      ...names.map((_, i) => ['worksheet', `${i}.xml`]),
      ['styles', '/xl/styles.xml'],
    ]),
    'xl/workbook.xml': `<workbook><sheets>${names.map((name, i) => `<sheet name="${name}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
    'xl/styles.xml': `<styleSheet><numFmts>${styles.map(({ format = 'General' }, i) => `<numFmt numFmtId="${200 + i}" formatCode="${escaped(format)}"/>`).join('')}</numFmts>
      <fonts><font/><font><strike/></font></fonts>
      <cellXfs>${styles.map(({ isStruck }, i) => `<xf numFmtId="${200 + i}" fontId="${isStruck ? 1 : 0}"/>`).join('')}</cellXfs></styleSheet>`,
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, Buffer.from(text)])));
}
