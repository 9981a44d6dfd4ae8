// The provenance of a check: the tool, the files and the options that it was made from. Traces and reports record it,
// so that an assessor can see what was checked, and so that the same check can be set up again for a replay.

import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { portable } from '../../io/carried.js';
import { manifest, packagePath } from '../../io/package.js';
import type { Reads } from '../../io/reads.js';
import { MODEL_REVISION } from '../../railway/safety/plan/plan.js';

/** The options that name files. */
export const FILE_OPTIONS = ['table', 'ladder', 'conditions', 'layout', 'against', 'train', 'bindings'] as const;

/** The other options that change the model or the property. Limits and the choice of engine do not, so are left out. */
const MODEL_OPTIONS = [
  // Of a specification.
  ...['init', 'ltl', 'deadlock', 'timeBound', 'weakFairness', 'strongFairness', 'execute'],
  // Of a layout.
  ...['derive', 'naming', 'timed', 'trains', 'trainLength', 'radio'],
  // Of an ETCS log.
  ...['mode', 'level', 'systemVersion', 'maxSpeed', 'deceleration', 'odometerError'],
  // Of a ladder program.
  ...['always', 'assume', 'scanTime', 'program', 'input', 'firstFallingEdge', 'feedback'],
];

export interface InputRecord {
  /** `model`; or the option that named it; or `loaded` by a specification; or a `library` module of railcheck's. */
  readonly role: 'model' | (typeof FILE_OPTIONS)[number] | 'loaded' | 'library';
  /** The file's name as the user gave it. */
  readonly name: string;
  /** The path to it from the folder of the trace. */
  readonly path?: string;
  readonly sha256: string;
}

export interface Provenance {
  readonly tool: { readonly name: string; readonly version: string };
  readonly kind: 'specification' | 'layout' | 'program' | 'log';
  /** Of the proof of a layout: the revision of its model. A trace with none was made on the first. */
  readonly modelRevision?: number;
  readonly inputs: readonly InputRecord[];
  readonly options: Readonly<Record<string, unknown>>;
}

/** The files and options with which a stored check can be made again. */
export interface CheckSetup {
  readonly models: readonly string[];
  readonly options: object;
}

/** `reads` has the hash of each file that was read while the check was set up. */
export function provenanceOf(
  kind: Provenance['kind'],
  models: readonly string[],
  given: object,
  reads: Reads,
): Provenance {
  const options: Record<string, unknown> = { ...given };
  const named = namedInputs(models, options, reads);
  const recordedKeys = MODEL_OPTIONS.filter((key) => options[key] !== undefined);
  return {
    tool: { name: 'railcheck', version: manifest().version },
    kind,
    modelRevision: kind === 'layout' && !options.timed ? MODEL_REVISION : undefined,
    inputs: [...named, ...loadedInputs(reads, named)],
    options: Object.fromEntries(recordedKeys.map((key) => [key, options[key]])),
  };
}

/** The files that the user named, as models or in options. */
function namedInputs(models: readonly string[], options: Provenance['options'], reads: Reads): InputRecord[] {
  // The options of a stored trace may name a file that its kind of check never reads. That file has no hash.
  const record = (role: InputRecord['role'], name: string): InputRecord => ({
    role,
    name,
    sha256: reads.get(name) as string,
  });
  return [
    ...models.map((name) => record('model', name)),
    ...FILE_OPTIONS.flatMap((role) => [options[role] ?? []].flat().map((name) => record(role, String(name)))),
  ];
}

/** The other files that were read, which are those that specifications load. */
function loadedInputs(reads: Reads, named: readonly InputRecord[]): InputRecord[] {
  const library = packagePath('specs') + sep;
  return [...reads]
    .filter(([path]) => !named.some(({ name }) => name === path))
    .map(([path, sha256]) =>
      path.startsWith(library)
        ? { role: 'library', name: portable(path.slice(library.length)), sha256 }
        : { role: 'loaded', name: path, sha256 },
    );
}

/** Gives each input its path from a trace that is to be stored at `destination`. `places` are where they are now. */
export function withPaths(
  inputs: readonly InputRecord[],
  destination: string,
  places = inputs.map(({ name }) => name),
): InputRecord[] {
  const folder = dirname(resolve(destination));
  return inputs.map((input, index) =>
    input.role === 'library' ? input : { ...input, path: portable(relative(folder, places[index])) },
  );
}

/** The files and options of a stored check. `folder` is where its trace is. */
export function setupOf({ inputs, options }: Provenance, folder: string): CheckSetup {
  const pathsFor = (role: InputRecord['role']): string[] =>
    inputs.filter((input) => input.role === role).map((input) => findInput(input, folder));
  const restored = Object.fromEntries(MODEL_OPTIONS.map((key) => [key, options[key]]));
  for (const role of FILE_OPTIONS) {
    const paths = pathsFor(role);
    // Only `conditions` takes several files.
    const value = role === 'conditions' ? paths : paths.at(0);
    if (value !== undefined && value.length > 0) restored[role] = value;
  }
  return { models: pathsFor('model'), options: restored };
}

/** A file is sought by its path from the trace's folder, and then by the name that the user gave it. */
function findInput({ name, path = name }: InputRecord, folder: string): string {
  const fromTrace = isAbsolute(path) ? path : join(folder, path);
  return existsSync(fromTrace) || !existsSync(name) ? fromTrace : name;
}
