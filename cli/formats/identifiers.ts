// Makes identifiers for the formats whose names may have only letters, digits and underscores.

/** An identifier may not be empty, or start with a digit or with two underscores. */
function identifierLike(text: string): string {
  const word = text.replace(/^\W+|\W+$/g, '').replace(/\W+/g, '_');
  return /^(\d|__|$)/.test(word) ? `v_${word}` : word;
}

/** Hands out identifiers, and never the same one twice. */
export class IdentifierPool {
  private readonly taken: Set<string>;

  constructor(reserved: readonly string[] = []) {
    this.taken = new Set(reserved);
  }

  /** Gives `train_1_speed` for `train(1).speed`, or `train_1_speed_2` if that is taken. */
  take(text: string): string {
    const stem = identifierLike(text);
    let identifier = stem;
    for (let count = 2; this.taken.has(identifier); count++) identifier = `${stem}_${count}`;
    this.taken.add(identifier);
    return identifier;
  }
}
