/** JavaScript source under construction. It holds numbers and names made up here, never a user's text. */
export class Code {
  /** How many blocks are open. */
  depth = 0;
  /** How many local variables there are, which tells the size of a stack frame. */
  locals = 0;
  private readonly lines: string[] = [];

  line(text: string): void {
    this.lines.push(text);
  }

  name(): string {
    return `t${this.locals++}`;
  }

  /** Declares a variable, and returns its name. */
  declare(value: string | number): string {
    const name = this.name();
    this.line(`let ${name} = ${value};`);
    return name;
  }

  /** What follows runs inside `head { ... }`, until that is closed. */
  open(head: string): void {
    this.line(`${head} {`);
    this.depth++;
  }

  /** What follows runs only if the test passes. */
  require(test: string): void {
    if (test !== 'true') this.open(`if (${test})`);
  }

  /** Runs `write`, and closes all the blocks that it opened. */
  enclose(write: () => void): void {
    const { depth } = this;
    write();
    for (; this.depth > depth; this.depth--) this.line('}');
  }

  toString(): string {
    return this.lines.join('\n');
  }
}
