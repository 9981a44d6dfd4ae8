// HTML and SVG in which whatever is put into a template stays text.

export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return '';
  if (typeof content === 'number') return String(Math.round(content * 100) / 100);
  if (typeof content === 'string') return content.replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return content.map(sourceOf).join('');
}

/** Numbers are rounded to two places. */
export function markup(template: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(template.reduce((source, text, index) => source + sourceOf(contents[index - 1]) + text));
}

export function htmlTable(heading: readonly Content[], rows: readonly (readonly Content[])[], name = ''): Markup {
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  return markup`<table class="${name}"><thead><tr>${heading.map((cell) => markup`<th>${cell}</th>`)}</tr></thead><tbody>${body}</tbody></table>`;
}

export function pathOf(line: readonly (readonly [number, number])[]): string {
  return `M${line.map((point) => point.map((each) => Math.round(each * 10) / 10).join(' ')).join('L')}`;
}

/** About how wide a label is, in pixels. */
export function widthOf(text: string): number {
  return 6.6 * text.length;
}
