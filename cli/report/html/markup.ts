// Builds HTML, SVG and XML from template literals. A string that is put into a template is escaped, so a name from an
// input file always stays text. Only a `Markup` goes in as it is.

/** Source text in which all that needs it has been escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

/** What a template takes. `false` and `undefined` give nothing, so `condition && part` is an optional part. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

function escapeText(text: string): string {
  return text.replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return '';
  if (typeof content === 'number') return String(Math.round(content * 100) / 100);
  if (typeof content === 'string') return escapeText(content);
  return content.map(sourceOf).join('');
}

/** The tag for templates. Numbers are rounded to two decimal places, and the items of a list follow one another. */
export function markup(template: TemplateStringsArray, ...contents: Content[]): Markup {
  let source = template[0];
  for (const [index, content] of contents.entries()) source += sourceOf(content) + template[index + 1];
  return new Markup(source);
}

/** The parts, one after another. */
export function joinMarkup(parts: readonly Content[]): Markup {
  return new Markup(sourceOf(parts));
}

export function htmlTableHead(titles: readonly Content[]): Markup {
  return markup`<thead><tr>${titles.map((title) => markup`<th>${title}</th>`)}</tr></thead>`;
}

export function htmlCells(cells: readonly Content[]): Markup[] {
  return cells.map((cell) => markup`<td>${cell}</td>`);
}

export function htmlTable(titles: readonly Content[], rows: readonly (readonly Content[])[], className = ''): Markup {
  const body = rows.map((cells) => markup`<tr>${htmlCells(cells)}</tr>`);
  return markup`<table class="${className}">${htmlTableHead(titles)}<tbody>${body}</tbody></table>`;
}

/** With no items, there is no list. */
export function htmlList(items: readonly Content[]): Content {
  return items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
}
