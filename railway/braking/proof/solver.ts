// Puts queries to Z3, with a time limit. Z3 runs in a child process (worker.ts), which is killed if it takes too long
// and started again for the next query.

import { type ChildProcess, fork } from 'node:child_process';
import { requireOptional } from '../../../io/libraries.js';
import { optionName } from '../../../io/option-names.js';
import { packagePath } from '../../../io/package.js';

export interface SmtQuery {
  /** A script in SMT-LIB. */
  readonly text: string;
  /** The real constants whose values are wanted, if it is satisfiable. */
  readonly names: readonly string[];
}

export interface SmtAnswer {
  readonly status: 'sat' | 'unsat' | 'unknown';
  readonly values: Readonly<Record<string, number>>;
}

export const NO_SMT_ANSWER: SmtAnswer = { status: 'unknown', values: {} };

const MAX_STARTUP_SECONDS = 60;
/** The longest that Node lets a timer run. */
const MAX_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** It takes one query at a time, and must be closed after the last. */
export class SmtSolver {
  private worker?: ChildProcess;

  constructor() {
    requireOptional('z3-solver', `${optionName('smt2')} FOLDER writes the obligations for another solver.`);
  }

  async ask(query: SmtQuery, seconds: number): Promise<SmtAnswer> {
    const worker = this.worker ?? (await this.startWorker());
    worker.send(query);
    const answer = await this.nextMessage<SmtAnswer>(worker, seconds);
    return answer ?? NO_SMT_ANSWER;
  }

  close(): void {
    this.worker?.kill('SIGKILL');
    this.worker = undefined;
  }

  private async startWorker(): Promise<ChildProcess> {
    const script = packagePath('dist', 'railway', 'braking', 'proof', 'worker.js');
    const worker = fork(script, { stdio: ['ignore', 'ignore', 'ignore', 'ipc'], execArgv: [] });
    this.worker = worker;
    const greeting = await this.nextMessage<'ready'>(worker, MAX_STARTUP_SECONDS);
    if (greeting === undefined) throw new Error('Z3 did not start');
    return worker;
  }

  /** If no message comes in time, or the process dies, the worker is closed and there is none. */
  private nextMessage<Message>(worker: ChildProcess, seconds: number): Promise<Message | undefined> {
    return new Promise((resolve) => {
      const settle = (message: Message | undefined): void => {
        clearTimeout(timer);
        worker.off('message', settle).off('exit', giveUp);
        resolve(message);
      };
      const giveUp = (): void => {
        this.close();
        settle(undefined);
      };
      const timer = setTimeout(giveUp, Math.min(MAX_TIMER_MILLISECONDS, 1000 * seconds));
      worker.on('message', settle).on('exit', giveUp);
    });
  }
}
