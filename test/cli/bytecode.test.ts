import { spawnSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { railcheck } from '../support/specifications.js';
import { scratch } from '../support/traces.js';

const DECODE = ['etcs', 'decode', '42403E0E', '--as', 'packet'];

test('the program runs the same with its bytecode, with none, and with bytecode that V8 rejects', () => {
  const expected = railcheck(DECODE).stdout;
  expect(expected).toContain('NID_PACKET');
  const copy = scratch('package');
  for (const name of ['package.json', 'dist/cli/main.js', 'dist/cli/program.cjs']) cpSync(name, join(copy, name));
  const runCopy = () => spawnSync(process.execPath, [join(copy, 'dist/cli/main.js'), ...DECODE], { encoding: 'utf8' });
  expect(runCopy().stdout).toBe(expected);
  writeFileSync(join(copy, 'dist/cli/program.cjs.bytecode'), 'from another version');
  expect(runCopy().stdout).toBe(expected);
});
