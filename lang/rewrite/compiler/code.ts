// A buffer for the JavaScript source of one generated function.
//
// Generated code backtracks by nesting. Each test or loop opens a block, and all that is written after it goes inside.
// When a test fails, control falls out of its block to the next round of the loop around it, or to the next equation.
//
// The source holds only numbers and names made up by the compiler, and never a user's text.

export class Code {
  /** How many local variables there are, which tells the size of a stack frame. */
  localCount = 0;
  private openBlocks = 0;
  private readonly lines: string[] = [];

  line(text: string): void {
    this.lines.push(text);
  }

  /** A name for a variable, which the caller must declare. */
  freshName(): string {
    const name = `t${this.localCount}`;
    this.localCount++;
    return name;
  }

  /** Declares a variable, and gives its name. */
  declare(value: string | number): string {
    const name = this.freshName();
    this.line(`let ${name} = ${value};`);
    return name;
  }

  /** What follows runs inside `head { ... }`, until the `enclose` or `block` around this call ends. */
  open(head: string): void {
    this.line(`${head} {`);
    this.openBlocks++;
  }

  /** What follows runs only if the test passes. */
  require(test: string): void {
    if (test !== 'true') this.open(`if (${test})`);
  }

  /** What follows runs once for each value of `index` from `from` up to but not including `to`. */
  openLoop(index: string, from: string, to: string): void {
    this.open(`for (let ${index} = ${from}; ${index} < ${to}; ${index}++)`);
  }

  /** Runs `write`, and closes all the blocks that it opened. */
  enclose(write: () => void): void {
    const openBefore = this.openBlocks;
    write();
    while (this.openBlocks > openBefore) {
      this.line('}');
      this.openBlocks--;
    }
  }

  /** Writes `head { ... }`, with a body that `write` writes. */
  block(head: string, write: () => void): void {
    this.enclose(() => {
      this.open(head);
      write();
    });
  }

  toString(): string {
    return this.lines.join('\n');
  }
}
