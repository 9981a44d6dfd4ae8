import { createInterface } from 'node:readline';
import { type CommonOptions, environmentOf } from '../../../api/inputs/environment.js';
import { newScript } from '../../../api/inputs/specification.js';
import { InputError } from '../../../io/diagnostic.js';
import { sourceText } from '../../../io/text.js';
import { Lexer, UnfinishedInput } from '../../../lang/parse/syntax/lexer.js';
import { readItem } from '../../../lang/parse/syntax/reader.js';
import { CommandRunner } from '../../../lang/verify/commands/runner.js';
import type { Terminal } from '../../terminal/terminal.js';
import { EXIT_STATUS, exitStatusOf } from '../shared/outcome.js';
import { runCommands } from './run-commands.js';

const PROMPT = 'railcheck> ';
const CONTINUATION = '> ';

function isUnfinished(text: string): boolean {
  try {
    for (const lexer = new Lexer(sourceText('', text)); readItem(lexer) !== undefined;);
    return false;
  } catch (error) {
    return error instanceof UnfinishedInput;
  }
}

/** Reads modules and commands from standard input, and runs each as soon as it is whole. Gives the exit status. */
export async function prompt(terminal: Terminal, options: CommonOptions): Promise<number> {
  const interactive = process.stdin.isTTY === true;
  const lines = createInterface({
    input: process.stdin,
    output: interactive ? process.stdout : undefined,
    prompt: PROMPT,
  });
  const environment = environmentOf(options);
  const script = newScript(environment);
  const runner = new CommandRunner(environment, terminal.print);
  let [pending, linesBefore, failed] = ['', '', false];
  const submit = (): void => {
    // In raw mode Ctrl-C is a key, not a signal.
    if (interactive) process.stdin.setRawMode(false);
    try {
      environment.budget.restart();
      runCommands(runner, script.read(sourceText('stdin', linesBefore + pending)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      terminal.error(error.toString());
      failed = true;
    }
    terminal.flush();
    if (interactive) process.stdin.setRawMode(true);
    else linesBefore += pending.replace(/[^\n]/g, '');
    pending = '';
  };
  const ask = (): void => {
    lines.setPrompt(pending === '' ? PROMPT : CONTINUATION);
    if (interactive) lines.prompt();
  };
  lines.on('SIGINT', () => {
    pending = '';
    lines.write('', { ctrl: true, name: 'u' });
    process.stdout.write('\n');
    ask();
  });
  ask();
  for await (const line of lines) {
    pending += `${line}\n`;
    if (!isUnfinished(pending)) submit();
    // From a pipe, later commands would be answered without the module that failed.
    if (script.ended || (failed && !interactive)) break;
    ask();
  }
  if (pending !== '') submit();
  lines.close();
  return interactive ? 0 : failed ? EXIT_STATUS.badInput : exitStatusOf(runner.results);
}
