// Runs a command, measures it, and prints a row of the benchmark's results.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const GNU_TIME = '/usr/bin/time';

export function isInstalled(program) {
  return spawnSync('sh', ['-c', 'command -v "$0"', program]).status === 0;
}

/** The median run of a command: its wall time, its output and, where GNU time is there to tell, its peak memory. */
export function measure(command, { repeats = 1, cwd, statuses = [0] } = {}) {
  const [program, ...args] =
    process.platform === 'linux' && existsSync(GNU_TIME) ? [GNU_TIME, '-f', '%M', ...command] : command;
  const runs = Array.from({ length: repeats }, () => {
    const started = performance.now();
    const { status, stdout, stderr } = spawnSync(program, args, {
      cwd,
      input: '',
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
    });
    if (!statuses.includes(status)) throw new Error(`${command.join(' ')} failed: ${stderr}`);
    return {
      seconds: (performance.now() - started) / 1000,
      output: stdout,
      bytes: 1024 * Number(/(\d+)\n$/.exec(stderr)?.[1]),
    };
  });
  return runs.sort((a, b) => a.seconds - b.seconds)[repeats >> 1];
}

/** Remarks that are empty or undefined are left out. */
export function printRow(name, { seconds, bytes }, remarks) {
  const time = `${seconds.toFixed(2).padStart(6)} s`;
  const memory = `${String(Math.round(bytes / 2 ** 20)).padStart(5)} MB`;
  console.log(`${name.padEnd(30)} ${time} ${memory}  ${remarks.filter(Boolean).join('; ')}`);
}
