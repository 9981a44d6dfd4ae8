// The prompt of `railcheck run`. It reads modules and commands from standard input, which is a terminal or a pipe, and
// runs each as soon as it is complete.

import { createInterface, type Interface } from 'node:readline';
import { type CommonOptions, environmentOf } from '../../../api/inputs/environment.js';
import { newScript } from '../../../api/inputs/specification.js';
import { InputError } from '../../../io/diagnostic.js';
import { sourceText } from '../../../io/text.js';
import { Lexer, UnfinishedInput } from '../../../lang/parse/syntax/lexer.js';
import { readItem } from '../../../lang/parse/syntax/reader.js';
import type { Environment } from '../../../lang/rewrite/interpreter/evaluator.js';
import { CommandRunner } from '../../../lang/verify/commands/runner.js';
import type { Script } from '../../../lang/verify/script/script.js';
import type { Terminal } from '../../terminal/terminal.js';
import { EXIT_STATUS, exitStatusOf } from '../shared/outcome.js';
import { runCommands } from './run-commands.js';

const PROMPT = 'railcheck> ';
const CONTINUATION_PROMPT = '> ';

/** Whether the text ends within a module or a command. A text with any other error is finished, so that it is reported. */
function isUnfinished(text: string): boolean {
  try {
    const lexer = new Lexer(sourceText('', text));
    let item = readItem(lexer);
    while (item !== undefined) item = readItem(lexer);
    return false;
  } catch (error) {
    return error instanceof UnfinishedInput;
  }
}

class Session {
  private readonly isInteractive = process.stdin.isTTY === true;
  private readonly reader: Interface;
  private readonly script: Script;
  private readonly runner: CommandRunner;
  /** The lines of a module or a command that is not yet complete. */
  private pending = '';
  /** An empty line for each line of a pipe that has been run, so that an error has its line number in the whole input. */
  private padding = '';
  private hasFailed = false;

  constructor(
    private readonly terminal: Terminal,
    private readonly environment: Environment,
  ) {
    this.script = newScript(environment);
    this.runner = new CommandRunner(environment, terminal.print);
    const output = this.isInteractive ? process.stdout : undefined;
    this.reader = createInterface({ input: process.stdin, output, prompt: PROMPT });
    this.reader.on('SIGINT', () => this.discardInput());
  }

  async readUntilEnd(): Promise<void> {
    this.showPrompt();
    for await (const line of this.reader) {
      this.pending += `${line}\n`;
      if (!isUnfinished(this.pending)) this.submit();
      // A pipe stops at its first error, since later commands would be answered without the module that failed.
      if (this.script.ended || (this.hasFailed && !this.isInteractive)) break;
      this.showPrompt();
    }
    if (this.pending !== '') this.submit();
    this.reader.close();
  }

  /** A person has seen each answer, so only a pipe needs its outcome in the exit status. */
  exitStatus(): number {
    if (this.isInteractive) return 0;
    return this.hasFailed ? EXIT_STATUS.badInput : exitStatusOf(this.runner.results);
  }

  private showPrompt(): void {
    this.reader.setPrompt(this.pending === '' ? PROMPT : CONTINUATION_PROMPT);
    if (this.isInteractive) this.reader.prompt();
  }

  /** Ctrl-C at the prompt drops what has been typed. The key Ctrl-U makes the reader clear its line. */
  private discardInput(): void {
    this.pending = '';
    this.reader.write('', { ctrl: true, name: 'u' });
    process.stdout.write('\n');
    this.showPrompt();
  }

  private submit(): void {
    // In raw mode Ctrl-C is a key and not a signal, so it could not stop a search.
    if (this.isInteractive) process.stdin.setRawMode(false);
    this.runText(this.padding + this.pending);
    this.terminal.flush();
    if (this.isInteractive) process.stdin.setRawMode(true);
    else this.padding += this.pending.replace(/[^\n]/g, '');
    this.pending = '';
  }

  /** The limits apply to each submission afresh. */
  private runText(text: string): void {
    try {
      this.environment.budget.restart();
      runCommands(this.runner, this.script.read(sourceText('stdin', text)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.terminal.error(error.toString());
      this.hasFailed = true;
    }
  }
}

/** Gives the exit status. */
export async function runPrompt(terminal: Terminal, options: CommonOptions): Promise<number> {
  const session = new Session(terminal, environmentOf(options));
  await session.readUntilEnd();
  return session.exitStatus();
}
