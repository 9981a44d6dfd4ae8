// Fails if folders import each other in a ring. Type imports count.
//
// The parts of a folder are its subfolders, each with all that is below it, and its loose files taken together.
// In every folder, those parts must have an order in which each imports only from the ones before it.

import { readFileSync } from 'node:fs';
import { cruise } from 'dependency-cruiser';
import typescript from 'typescript';

/** The two parts of one folder that an import joins. They are the same if it stays among one folder's loose files. */
function partsJoinedBy(importer, imported) {
  const from = importer.split('/').slice(0, -1);
  const to = imported.split('/').slice(0, -1);
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  const partOf = (folders) => [...folders.slice(0, shared), folders[shared] ?? '*.ts'].join('/');
  return { from: partOf(from), to: partOf(to) };
}

/** By part, the parts that it imports, each with one import as an example. */
function importsBetweenParts(modules) {
  const imports = new Map();
  for (const { source, dependencies } of modules) {
    for (const { resolved, dependencyTypes } of dependencies) {
      if (!dependencyTypes.includes('local')) continue;
      const { from, to } = partsJoinedBy(source, resolved);
      if (from === to) continue;
      if (!imports.has(from)) imports.set(from, new Map());
      imports.get(from).set(to, `${source} imports ${resolved}`);
    }
  }
  return imports;
}

/** The imports of a shortest ring through a part, if it is in one. */
function ringThrough(start, imports) {
  const paths = new Map([[start, []]]);
  for (const [part, path] of paths) {
    for (const [next, example] of imports.get(part) ?? []) {
      if (next === start) return [...path, example];
      if (!paths.has(next)) paths.set(next, [...path, example]);
    }
  }
  return undefined;
}

const { config } = typescript.parseConfigFileTextToJson('tsconfig.json', readFileSync('tsconfig.json', 'utf8'));
const { output } = await cruise(config.include, { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true });
const imports = importsBetweenParts(output.modules);
for (const part of imports.keys()) {
  const ring = ringThrough(part, imports);
  if (ring === undefined) continue;
  console.error(`${part} is in a ring of folders:\n  ${ring.join('\n  ')}`);
  process.exitCode = 1;
}
