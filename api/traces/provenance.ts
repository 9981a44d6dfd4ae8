// What a check was made from: enough to tell an assessor, and to set the same check up again.

import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { portable } from '../../io/carried.js';
import { manifest, packagePath } from '../../io/package.js';
import type { Reads } from '../../io/reads.js';

/** The options that name files. */
export const FILE_OPTIONS = ['table', 'ladder', 'conditions', 'layout', 'against', 'train'] as const;
/** Those that change the model or the property. Limits and engines do not. */
const MODEL_OPTIONS = [
  ...['init', 'ltl', 'deadlock', 'timeBound', 'weakFairness', 'strongFairness', 'execute'],
  ...['derive', 'naming', 'timed', 'trains', 'trainLength', 'radio'],
  ...['mode', 'level', 'systemVersion', 'maxSpeed', 'deceleration', 'odometerError'],
  ...['always', 'assume', 'scanTime', 'program', 'input', 'firstFallingEdge', 'feedback'],
];

export interface InputRecord {
  /** `model`; or the option that named it; or `loaded` by a specification; or a `library` module of railcheck's. */
  readonly role: 'model' | (typeof FILE_OPTIONS)[number] | 'loaded' | 'library';
  /** As it was given. */
  readonly name: string;
  /** From the folder of the trace. */
  readonly path?: string;
  readonly sha256: string;
}

export interface Provenance {
  readonly tool: { readonly name: string; readonly version: string };
  readonly kind: 'specification' | 'layout' | 'program' | 'log';
  readonly inputs: readonly InputRecord[];
  readonly options: Readonly<Record<string, unknown>>;
}

export function provenanceOf(
  kind: Provenance['kind'],
  models: readonly string[],
  given: object,
  reads: Reads,
): Provenance {
  const options = given as Readonly<Record<string, unknown>>;
  const named = [
    ...models.map((name) => ['model', name] as const),
    ...FILE_OPTIONS.flatMap((role) => [options[role] ?? []].flat().map((name) => [role, String(name)] as const)),
  ];
  const library = packagePath('specs') + sep;
  const others = [...reads].filter(([path]) => !named.some(([, name]) => name === path));
  return {
    tool: { name: 'railcheck', version: manifest().version },
    kind,
    inputs: [
      ...named.map(([role, name]) => ({ role, name, sha256: reads.get(name) as string })),
      ...others.map(([path, sha256]): InputRecord =>
        path.startsWith(library)
          ? { role: 'library', name: portable(path.slice(library.length)), sha256 }
          : { role: 'loaded', name: path, sha256 },
      ),
    ],
    options: Object.fromEntries(
      MODEL_OPTIONS.flatMap((key) => (options[key] === undefined ? [] : [[key, options[key]]])),
    ),
  };
}

/** For a trace that is to be stored at `destination`. `places` are where the inputs are now. */
export function withPaths(
  inputs: readonly InputRecord[],
  destination: string,
  places = inputs.map(({ name }) => name),
): InputRecord[] {
  return inputs.map((input, index) =>
    input.role === 'library'
      ? input
      : { ...input, path: portable(relative(dirname(resolve(destination)), places[index])) },
  );
}

/** The files and options of a stored check. A file is sought from the trace's folder, and then by the name it was given. */
export function setupOf({ inputs, options }: Provenance, folder: string): { models: string[]; options: object } {
  const having = (wanted: string): string[] =>
    inputs
      .filter(({ role }) => role === wanted)
      .map(({ name, path = name }) => {
        const beside = isAbsolute(path) ? path : join(folder, path);
        return existsSync(beside) || !existsSync(name) ? beside : name;
      });
  const files = FILE_OPTIONS.map((role) => [role, role === 'conditions' ? having(role) : having(role)[0]] as const);
  return {
    models: having('model'),
    options: Object.fromEntries([
      ...MODEL_OPTIONS.map((key) => [key, options[key]] as const),
      ...files.filter(([, paths]) => paths?.length > 0),
    ]),
  };
}
