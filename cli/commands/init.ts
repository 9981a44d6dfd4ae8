import { constants, copyFileSync, existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { fileError } from '../../io/files.js';
import { packagePath } from '../../io/package.js';
import { counted } from '../../io/text.js';
import { addExample } from '../options/options.js';
import { writeLines } from '../terminal/terminal.js';

function copyExamples(folder: string): void {
  const names = readdirSync(packagePath('examples'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    statSync(packagePath('examples', name)).isFile(),
  );
  const missing = names.filter((name) => !existsSync(join(folder, name)));
  for (const name of missing) {
    const path = join(folder, name);
    try {
      mkdirSync(dirname(path), { recursive: true });
      copyFileSync(packagePath('examples', name), path, constants.COPYFILE_EXCL);
    } catch (error) {
      throw fileError('write', path, error);
    }
  }
  const kept = names.length - missing.length;
  writeLines([
    `Copied ${counted(missing.length, 'file')} to ${folder}${kept > 0 ? `, and left ${kept} that were there already` : ''}.`,
    `Try: railcheck check ${join(folder, 'pentagon.rtmaude')}`,
  ]);
}

export function addInit(program: Command): void {
  const command = program
    .command('init')
    .description('Copy the examples; no file is overwritten')
    .argument('[folder]', 'where `examples` is to be', '.');
  addExample(command, 'railcheck init').action((folder: string) => copyExamples(join(folder, 'examples')));
}
