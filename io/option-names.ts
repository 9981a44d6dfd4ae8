// How a message names an option. The library knows an option only by its key, such as `scanTime`. A front end that
// spells its options in another way, as the command line does with `--scan-time`, says so once when it starts.

let spell = (key: string): string => `\`${key}\``;

/** An option as the user would write it, for errors, hints and notes. */
export function optionName(key: string): string {
  return spell(key);
}

export function spellOptionsWith(spelling: (key: string) => string): void {
  spell = spelling;
}
