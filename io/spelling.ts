import { distance } from 'fastest-levenshtein';

/** The known name that `word` is most likely a slip for, if any is near enough. */
export function nearestName(word: string, known: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(word.length / 2)) + 1;
  for (const name of known) {
    const edits = distance(word.toLowerCase(), name.toLowerCase());
    if (edits < least && edits < Math.max(word.length, name.length)) [nearest, least] = [name, edits];
  }
  return nearest;
}

export function didYouMean(word: string, known: Iterable<string>): string | undefined {
  const nearest = nearestName(word, known);
  return nearest === undefined ? undefined : `Did you mean \`${nearest}\`?`;
}
