import type { PatternApplication } from '../matching/pattern.js';
import { ListView } from './list-view.js';
import type { MatchWriter } from './match-writer.js';

/** Matching under an associative operator: a loop over the length of each sublist but the last. */
export function matchList(writer: MatchWriter, pattern: PatternApplication, subject: string): boolean {
  const { code } = writer;
  const { operator, args } = pattern;
  if (operator.leftIdentity !== operator.rightIdentity) return false;
  const view = new ListView(writer, pattern, subject);
  const lastSublist = args.findLastIndex((argument) => !view.isElement(argument));
  const sublists: (() => void)[] = [];
  let position = '0';
  for (const [index, argument] of args.entries()) {
    const from = position;
    if (view.isElement(argument)) {
      writer.match(argument, code.declare(view.at(from)));
      position = code.declare(`${from} + 1`);
      continue;
    }
    const limit = `${view.size} - ${args.slice(index + 1).filter((later) => !view.mayBeEmpty(later)).length}`;
    const to = (position = index === lastSublist ? code.declare(limit) : code.name());
    if (index !== lastSublist)
      code.open(`for (let ${to} = ${from} + ${view.mayBeEmpty(argument) ? 0 : 1}; ${to} <= ${limit}; ${to}++)`);
    const each = (write: (element: string) => void): void =>
      code.enclose(() => {
        const i = code.name();
        code.open(`for (let ${i} = ${from}; ${i} < ${to}; ${i}++)`);
        write(code.declare(view.at(i)));
      });
    const push = (): void => code.line(`S.appendSlice(${operator.id}, ${subject}, ${from}, ${to});`);
    sublists.push(() => view.matchPortion(argument, { size: `(${to} - ${from})`, push, each }));
  }
  // The elements are the cheaper test, so the sublists wait for them.
  for (const matchSublist of sublists) matchSublist();
  return true;
}
