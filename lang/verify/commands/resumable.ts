// What the commands that `continue` can resume have in common. They are searches, rewrites and matches.

export type PrintLine = (line: string) => void;

export interface Resumable {
  /**
   * Goes on for at most `count` more solutions or steps, or to the end if there is no count, and prints the answers.
   */
  resume(count: number | undefined, print: PrintLine): void;
}
