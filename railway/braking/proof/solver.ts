import { type ChildProcess, fork } from 'node:child_process';
import { requireOptional } from '../../../io/libraries.js';
import { packagePath } from '../../../io/package.js';

export interface SmtQuery {
  /** In SMT-LIB. */
  readonly text: string;
  readonly names: readonly string[];
}

export interface SmtAnswer {
  readonly status: 'sat' | 'unsat' | 'unknown';
  /** Of the names, if it is satisfiable. */
  readonly values: Readonly<Record<string, number>>;
}

const UNKNOWN: SmtAnswer = { status: 'unknown', values: {} };

/** One query at a time. */
export class SmtSolver {
  private worker?: ChildProcess;

  constructor() {
    requireOptional('z3-solver', '--smt2 FOLDER writes the obligations for another solver.');
  }

  async ask(query: SmtQuery, seconds: number): Promise<SmtAnswer> {
    if (this.worker === undefined) {
      this.worker = fork(packagePath('dist', 'railway', 'braking', 'proof', 'worker.js'), {
        stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
        execArgv: [],
      });
      if ((await this.reply(60)) === undefined) throw new Error('Z3 did not start');
    }
    this.worker.send(query);
    return ((await this.reply(seconds)) as SmtAnswer | undefined) ?? UNKNOWN;
  }

  close(): void {
    this.worker?.kill('SIGKILL');
    this.worker = undefined;
  }

  /** Undefined if none comes in time, or the process dies. */
  private reply(seconds: number): Promise<unknown> {
    const worker = this.worker as ChildProcess;
    return new Promise((resolve) => {
      const settle = (message?: unknown): void => {
        clearTimeout(timer);
        worker.off('message', settle).off('exit', giveUp);
        resolve(message);
      };
      const giveUp = (): void => (this.close(), settle());
      const timer = setTimeout(giveUp, Math.min(2 ** 31 - 1, 1000 * seconds));
      worker.on('message', settle).on('exit', giveUp);
    });
  }
}
