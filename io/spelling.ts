// Suggests the name that a misspelt word was meant to be, by edit distance.

import { distance } from 'fastest-levenshtein';

/** The known name that `word` is most likely a slip for, if any is near enough. */
export function nearestName(word: string, known: Iterable<string>): string | undefined {
  const allowedEdits = Math.max(2, Math.floor(word.length / 2));
  let nearest: string | undefined;
  let fewestEdits = allowedEdits + 1;
  for (const name of known) {
    const edits = distance(word.toLowerCase(), name.toLowerCase());
    // Any short word is only a few edits from any other, so the two must also have something in common.
    const hasLetterInCommon = edits < Math.max(word.length, name.length);
    if (edits < fewestEdits && hasLetterInCommon) {
      nearest = name;
      fewestEdits = edits;
    }
  }
  return nearest;
}

/** The hint for an error about an unknown word, if a known name is near enough. */
export function didYouMean(word: string, known: Iterable<string>): string | undefined {
  const nearest = nearestName(word, known);
  return nearest === undefined ? undefined : `Did you mean \`${nearest}\`?`;
}
