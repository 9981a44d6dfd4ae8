import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';

import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type iconv from 'iconv-lite';
import { InputError } from './diagnostic.js';
import { library } from './libraries.js';
import { noteRead } from './reads.js';
import { type Location, type SourceText, sourceText } from './text.js';

/** The path of a file, or a text with the name that messages are to give it. */
export type Input = string | { readonly text: string; readonly name?: string };

const MAXIMUM_FILE_BYTES = 256 * 2 ** 20;

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export function readBytes(path: string, requestedAt?: Location): Buffer {
  try {
    if (statSync(path).size <= MAXIMUM_FILE_BYTES) {
      const bytes = readFileSync(path);
      noteRead(path, bytes);
      return bytes;
    }
  } catch (error) {
    throw fileError('read', path, error, requestedAt);
  }
  throw new InputError(`cannot read ${path}: it is larger than ${MAXIMUM_FILE_BYTES / 2 ** 20} MB`, requestedAt);
}

/** Reads a text file in UTF-8, UTF-16 or Windows-1252. `requestedAt` is the line that asked for it. */
export function readSource(path: string, requestedAt?: Location): SourceText {
  return decodeSource(path, readBytes(path, requestedAt), requestedAt);
}

export function decodeSource(path: string, bytes: Buffer, requestedAt?: Location): SourceText {
  const text = decode(bytes);
  if (text.includes('\0')) throw new InputError(`cannot read ${path}: it is not a text file`, requestedAt);
  return sourceText(path, text);
}

export function readInput(input: Input): SourceText {
  return typeof input === 'string' ? readSource(input) : sourceText(input.name ?? 'text', input.text);
}

export function fileError(verb: 'read' | 'write', path: string, error: unknown, requestedAt?: Location): InputError {
  const { code, message } = error as NodeJS.ErrnoException;
  return new InputError(`cannot ${verb} ${path}: ${SYSTEM_ERRORS[code ?? ''] ?? message}`, requestedAt);
}

function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return decodeAs(bytes, 'utf-16le');
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return decodeAs(bytes, 'utf-16be');
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeAs(bytes, 'windows-1252');
  }
}

function decodeAs(bytes: Buffer, encoding: string): string {
  return library<typeof iconv>('iconv-lite').decode(bytes, encoding);
}

/** The path of a file that ships with railcheck, whether the code runs from its source or from `dist`. */
export function packagePath(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return join(folder, ...parts);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version;
}

/** The lines of a file of any size, in ASCII. */
export function* readLines(path: string): Generator<string> {
  const chunk = Buffer.alloc(1 << 20);
  let descriptor: number | undefined;
  let rest = '';
  try {
    descriptor = openSync(path, 'r');
    for (let length; (length = readSync(descriptor, chunk)) > 0;) {
      const lines = (rest + chunk.toString('latin1', 0, length)).split('\n');
      rest = lines.pop() as string;
      yield* lines;
    }
  } catch (error) {
    throw fileError('read', path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  yield rest;
}
