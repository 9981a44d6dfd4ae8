// Runs a list of Maude commands so that Ctrl-C can stop them. Files and the prompt both go through this.

import type { CommandRunner } from '../../../lang/verify/commands/runner.js';
import type { Command } from '../../../lang/verify/script/command.js';
import { INTERRUPTED, interruptibly } from '../../terminal/interrupt.js';

/** Ctrl-C abandons the command that is under way, and skips those after it. */
export function runCommands(runner: CommandRunner, commands: readonly Command[]): void {
  let index = 0;
  interruptibly(
    () => {
      for (; index < commands.length; index++) runner.run(commands[index]);
    },
    () => {
      if (index < commands.length) runner.abandon(commands[index], INTERRUPTED);
    },
  );
}
