// The command line's spelling of the library's options.

/** The flags that are not simply their key in dashed form. */
const RENAMED: Readonly<Record<string, string>> = { naming: 'name' };

export function flagOf(key: string): string {
  const words = RENAMED[key] ?? key;
  return `--${words.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
