// A step of comparing two multisets that are kept as lists: each item of one can be paired off only once.

/** Removes the first item that passes a test from a list, and returns it. */
export function takeFirst<Item>(items: Item[], matches: (item: Item) => boolean): Item | undefined {
  const index = items.findIndex(matches);
  return index === -1 ? undefined : items.splice(index, 1)[0];
}
