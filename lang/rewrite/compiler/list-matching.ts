// Compiles matching under an operator that is associative, but not commutative.
//
// The arguments of the pattern are laid along the subject from the left. Each takes either one element or a sublist.
// There is a loop over where each sublist ends, except for the last, which takes all that the others leave.

import type { Pattern, PatternApplication } from '../matching/pattern.js';
import { type ListPortion, ListView } from './list-view.js';
import type { MatchWriter } from './match-writer.js';

/** An argument of the pattern, and the indexes between which its elements lie. */
interface Sublist {
  readonly pattern: Pattern;
  readonly from: string;
  readonly to: string;
}

/** Writes the match and returns true, unless the operator has an identity on one side only. */
export function tryMatchList(writer: MatchWriter, pattern: PatternApplication, subject: string): boolean {
  const { code } = writer;
  const { operator } = pattern;
  if (operator.leftIdentity !== operator.rightIdentity) return false;
  const view = new ListView(writer, pattern, subject);
  // Single elements are the cheaper test, so the sublists are matched after all of those.
  for (const { pattern: argument, from, to } of layOut(writer, view, pattern.args)) {
    const portion: ListPortion = {
      size: `(${to} - ${from})`,
      push: () => code.line(`store.appendSlice(${operator.id}, ${subject}, ${from}, ${to});`),
      forEach: (write) =>
        code.enclose(() => {
          const index = code.freshName();
          code.openLoop(index, from, to);
          write(code.declare(view.at(index)));
        }),
    };
    view.matchPortion(argument, portion);
  }
  return true;
}

/** Writes the loops and matches the single elements. Gives the sublists, which are still to be matched. */
function layOut(writer: MatchWriter, view: ListView, args: readonly Pattern[]): Sublist[] {
  const { code } = writer;
  const lastSublist = args.findLastIndex((argument) => !view.isElement(argument));
  const sublists: Sublist[] = [];
  let from = '0';
  for (const [index, pattern] of args.entries()) {
    if (view.isElement(pattern)) {
      writer.match(pattern, code.declare(view.at(from)));
      from = code.declare(`${from} + 1`);
      continue;
    }
    const latestEnd = `${view.size} - ${view.minSizeOf(args.slice(index + 1))}`;
    let to: string;
    if (index === lastSublist) {
      to = code.declare(latestEnd);
    } else {
      to = code.freshName();
      code.open(`for (let ${to} = ${from} + ${view.minSizeOf([pattern])}; ${to} <= ${latestEnd}; ${to}++)`);
    }
    sublists.push({ pattern, from, to });
    from = to;
  }
  return sublists;
}
