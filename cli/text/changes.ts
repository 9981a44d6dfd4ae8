import type { Change } from '../../checker/core/trace.js';

/** Brackets a value whose own commas would be taken for those between attributes. */
function grouped(value: string): string {
  let depth = 0;
  const hasComma = [...value].some(
    (character) =>
      (depth += '([{'.includes(character) ? 1 : ')]}'.includes(character) ? -1 : 0) === 0 && character === ',',
  );
  return hasComma ? `(${value})` : value;
}

/** One text for each object, and one for each loose component. `signed` marks what came and what went. */
export function describe(changes: readonly Change[], signed: boolean): string[] {
  const bySubject = new Map<string | Change, string[]>();
  for (const change of changes) {
    const { subject, attribute, from, to } = change;
    const value = [from, to]
      .flatMap((text) => (text === undefined ? [] : attribute === undefined ? text : grouped(text)))
      .join(' -> ');
    const sign = !signed || (from !== undefined && to !== undefined) ? '' : to === undefined ? '- ' : '+ ';
    bySubject.set(subject ?? change, [
      ...(bySubject.get(subject ?? change) ?? []),
      `${sign}${attribute === undefined ? '' : `${attribute} `}${value}`,
    ]);
  }
  return [...bySubject].map(
    ([subject, parts]) => (typeof subject === 'string' ? `${subject}: ` : '') + parts.join(', '),
  );
}
