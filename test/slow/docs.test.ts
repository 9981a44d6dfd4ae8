import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { railcheck } from '../support/specifications.js';
import { scratch } from '../support/traces.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs', { recursive: true }).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
/** .ci/run and the tests of installing do these. */
const NPM = /^npm (ci && |test$|install .*)/;
const squeezed = (text) => text.replace(/ +/g, ' ').replace(/^ /gm, '');

/** The blocks of code, and the commands in the README's table. */
function blocksIn(page) {
  return [...readFileSync(page, 'utf8').matchAll(/^```(.*)\n([^]*?)^```|\| `(railcheck [^`]*)` \|$/gm)].map(
    ([, info, text, command]) =>
      command === undefined
        ? { info, text }
        : { info: 'sh', text: command + (command.includes('faulty') ? ' # exits 1' : '') },
  );
}

test.each(PAGES.filter((page) => blocksIn(page).some(({ info }) => info === 'sh')))(
  'the commands in %s do what it says',
  (page) => {
    const cwd = scratch('folder');
    railcheck(['init', cwd]);
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(resolve('.'), join(cwd, 'node_modules/railcheck'));
    let printed = '';
    const run = (line) => {
      const command = line.replace(
        /^(npx railcheck|node dist\/cli\/main\.js|railcheck) /,
        'node node_modules/railcheck/dist/cli/main.js ',
      );
      const { status, stdout, stderr } = spawnSync('sh', ['-c', command], { cwd, encoding: 'utf8' });
      expect(status, `${line}\n${stderr}`).toBe(Number(/# exits (\d+)/.exec(line)?.[1] ?? 0));
      printed = stdout;
    };
    for (const { info, text } of blocksIn(page)) {
      const file = /file=(\S+)/.exec(info)?.[1];
      if (file !== undefined) writeFileSync(join(cwd, file), text);
      if (info === 'sh') for (const line of text.trim().split('\n')) run(line.replace(NPM, ''));
      if (info.startsWith('ts'))
        run(
          `${resolve('node_modules/.bin/tsc')} --strict --module nodenext ${file} && node ${file.replace(/ts$/, 'js')}`,
        );
      if (info.endsWith('output'))
        for (const part of squeezed(text).split('...')) expect(squeezed(printed)).toContain(part.trim());
    }
  },
);

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const anchorsIn = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...readFileSync(page, 'utf8').matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)].filter(
    ([, name, anchor]) => {
      const path = name === '' ? page : join(dirname(page), name);
      return !existsSync(path) || (anchor !== undefined && !anchorsIn(path).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
