// `railcheck init`: copies the examples that come with railcheck to a folder of the user's own.

import { constants, copyFileSync, existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { fileError } from '../../io/files.js';
import { packagePath } from '../../io/package.js';
import { counted } from '../../io/text.js';
import { addExample } from '../options/options.js';
import { writeLines } from '../terminal/terminal.js';

export function addInit(program: Command): void {
  const command = program
    .command('init')
    .description('Copy the examples; no file is overwritten')
    .argument('[folder]', 'where `examples` is to be', '.');
  addExample(command, 'railcheck init');
  command.action((folder: string) => copyExamples(join(folder, 'examples')));
}

/** The paths of all the files within the folder of examples. */
function exampleNames(): string[] {
  const names = readdirSync(packagePath('examples'), { recursive: true, encoding: 'utf8' });
  return names.filter((name) => statSync(packagePath('examples', name)).isFile());
}

function copyExample(name: string, destination: string): void {
  try {
    mkdirSync(dirname(destination), { recursive: true });
    copyFileSync(packagePath('examples', name), destination, constants.COPYFILE_EXCL);
  } catch (error) {
    throw fileError('write', destination, error);
  }
}

function copyExamples(folder: string): void {
  const names = exampleNames();
  const missing = names.filter((name) => !existsSync(join(folder, name)));
  for (const name of missing) copyExample(name, join(folder, name));
  const keptCount = names.length - missing.length;
  const kept = keptCount > 0 ? `, and left ${keptCount} that were there already` : '';
  writeLines([
    `Copied ${counted(missing.length, 'file')} to ${folder}${kept}.`,
    `Try: railcheck check ${join(folder, 'pentagon.rtmaude')}`,
  ]);
}
