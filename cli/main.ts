#!/usr/bin/env node
// The executable. It starts the bundle that scripts/build.js makes of program.ts.
//
// Compiling that bundle would take a good part of a small check's time, so the build also keeps V8's bytecode for it.
// The bytecode is valid only for the same bundle and the same version of Node. The build writes the first two together,
// and another version of V8 rejects the bytecode and compiles afresh. test/cli/bytecode.test.ts holds it to that.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

const bundlePath = fileURLToPath(new URL('program.cjs', import.meta.url));
const bytecodePath = `${bundlePath}.bytecode`;

// The bundle is CommonJS, so it is wrapped in a function that gives it what it needs, as Node's own loader would.
const wrappedSource = `(function (require, __filename) {${readFileSync(bundlePath, 'utf8')}\n})`;
const script = new Script(wrappedSource, {
  filename: bundlePath,
  cachedData: existsSync(bytecodePath) ? readFileSync(bytecodePath) : undefined,
});

// V8 compiles a function when it is first called, so the build takes the bytecode at the end of a typical run.
if (process.env.RAILCHECK_BUILD === 'bytecode')
  process.on('exit', () => writeFileSync(bytecodePath, script.createCachedData()));

const runBundle = script.runInThisContext();
runBundle(createRequire(bundlePath), bundlePath);
