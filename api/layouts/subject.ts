// The subject of a layout's certificate: the files, the options and the revision of the model from which its circuit is
// built again. Files and options are kept apart, and no option names a file, so all that is read is in plain view.

import { isAbsolute, join, relative, resolve } from 'node:path';
import type { Certificate } from '../../checker/certificates/certificate.js';
import { portable } from '../../io/carried.js';
import { InputError } from '../../io/diagnostic.js';
import { identityOf, type Input, withoutSheet } from '../../io/files.js';
import { optionName } from '../../io/option-names.js';
import { MODEL_REVISION } from '../../railway/safety/plan/plan.js';
import type { InterlockingOptions } from '../inputs/interlocking.js';

/** The options that name the files besides the layout. */
export const FILE_ROLES = ['table', 'ladder', 'bindings', 'train'] as const;

/** The other options that change the circuit. schemas/certificate-2.json allows these, and no more. */
const STORED_OPTIONS = ['derive', 'naming', 'scanTime', 'program', 'input', 'firstFallingEdge', 'feedback'] as const;

type FileRole = 'layout' | (typeof FILE_ROLES)[number];
type StoredOptions = Pick<InterlockingOptions, (typeof STORED_OPTIONS)[number]>;

export type LayoutFiles = { readonly [Role in (typeof FILE_ROLES)[number]]?: Input };

export type LayoutSubject = {
  readonly modelRevision: number;
  /** Paths from the certificate's folder. An input that was not a file, such as a pipe, is null. */
  readonly files: { readonly [Role in FileRole]?: string | null };
  readonly options: StoredOptions;
};

/** What a certificate has been checked against. */
export interface CheckedSubject {
  readonly files: { readonly [Role in FileRole]?: string };
  readonly options: StoredOptions;
}

export function subjectOf(folder: string, layout: Input, options: LayoutFiles & StoredOptions): LayoutSubject {
  const pathOf = (input: Input): string | null =>
    typeof input === 'string' && isFile(input) ? portable(relative(resolve(folder), resolve(input))) : null;
  const others = FILE_ROLES.flatMap((role) => (options[role] === undefined ? [] : [[role, pathOf(options[role])]]));
  return {
    modelRevision: MODEL_REVISION,
    files: { layout: pathOf(layout), ...Object.fromEntries(others) },
    options: storedOptionsAmong(options),
  };
}

/** The schema has been checked when the certificate was read, which makes good the cast. */
export function subjectIn({ subject }: Certificate & { format: 2 }): LayoutSubject {
  const stored = subject as LayoutSubject;
  return { ...stored, options: storedOptionsAmong(stored.options) };
}

/** The files that the user gives, and for the other roles those that the subject records. */
export function filesOf(
  folder: string,
  { files }: LayoutSubject,
  given: LayoutFiles & { readonly layout?: Input },
): LayoutFiles & { readonly layout: Input } {
  const find = (role: FileRole): Input => given[role] ?? storedFile(folder, role, files[role]);
  const roles = FILE_ROLES.filter((role) => given[role] !== undefined || files[role] !== undefined);
  return { layout: find('layout'), ...Object.fromEntries(roles.map((role) => [role, find(role)])) };
}

/** Only an ordinary file will do. A device or a pipe that a certificate names might never end. */
function storedFile(folder: string, role: FileRole, stored: string | null | undefined): string {
  const hint = role === 'layout' ? 'Give the layout too.' : `Give it with ${optionName(role)}.`;
  if (typeof stored !== 'string')
    throw new InputError(`the certificate does not say where its ${role} file is`, undefined, hint);
  const path = isAbsolute(stored) ? stored : join(folder, stored);
  if (!isFile(path)) throw new InputError(`the certificate's ${role} file is not at ${path}`, undefined, hint);
  return path;
}

function isFile(path: string): boolean {
  return identityOf(withoutSheet(path)) !== undefined;
}

function storedOptionsAmong(options: StoredOptions): StoredOptions {
  return Object.fromEntries(STORED_OPTIONS.flatMap((key) => (options[key] === undefined ? [] : [[key, options[key]]])));
}
