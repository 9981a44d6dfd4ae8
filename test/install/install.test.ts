import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { scratch } from '../support/traces.js';

const PROGRAM = `import { check, type Verdict } from 'railcheck';

const verdict: Verdict = check('examples/pentagon.rtmaude', { ltl: 'no-overrun' })[0].verdict;
// @ts-expect-error This is caught only if the types were found.
export const wrong = () => check('x', { maxStates: 'many' });
console.log(verdict);
`;

// What npm tells its own scripts must not reach the user's npm.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(key)),
);

async function run(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}${error.stdout}`, { cause: error });
  }
}

/** The working tree, as a clone has it. */
function copied() {
  const folder = scratch('source');
  cpSync('.', folder, {
    recursive: true,
    filter: (path) => !['node_modules', 'dist', '.git'].includes(basename(path)),
  });
  return folder;
}

const WAYS = {
  async 'a tarball'() {
    const folder = copied();
    symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
    return [join(folder, (await run(folder, 'npm', 'pack', '--silent')).trim().split('\n').at(-1)), '--omit=optional'];
  },
  async 'a git URL'() {
    const folder = copied();
    const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
    for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'test']])
      await run(folder, 'git', ...args);
    return [`git+${pathToFileURL(folder)}`];
  },
};

test.each(Object.keys(WAYS))('installed from %s, the command and the library work', async (way) => {
  const folder = scratch('empty-folder');
  mkdirSync(folder);
  await run(folder, 'npm', 'install', '--prefix', '.', '--engine-strict', ...(await WAYS[way]()));
  const railcheck = (...args) => run(folder, join(folder, 'node_modules/.bin/railcheck'), ...args);
  expect(await railcheck('init')).toMatch(/^Copied \d+ files/);
  expect(await railcheck('check', 'examples/pentagon.rtmaude')).toMatch(/holds .* no-authority-overlap/);
  expect(await railcheck('batch', 'examples/project.yaml')).toContain('7 hold');
  writeFileSync(join(folder, 'program.mts'), PROGRAM);
  await run(
    folder,
    process.execPath,
    resolve('node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    'program.mts',
  );
  expect(await run(folder, process.execPath, 'program.mjs')).toBe('holds\n');
});
