// Compiles the source, and joins the command line into one file: loading a hundred modules would be most of the time of a small check.

import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Ajv } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import { build } from 'esbuild';

// What is left of a file that has moved would be packed too.
rmSync('dist', { recursive: true, force: true });
const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [compiler], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

// What people write is read as text, and becomes a number only where the schema wants one.
const WRITTEN_BY_PROGRAMS = ['trace-1.json', 'batch-1.json', 'certificate-2.json'];
mkdirSync('dist/schemas');
for (const name of readdirSync('schemas')) {
  const coerceTypes = !WRITTEN_BY_PROGRAMS.includes(name);
  const ajv = new Ajv({ coerceTypes, verbose: true, strict: false, code: { source: true } });
  writeFileSync(
    `dist/schemas/${name}.cjs`,
    standalone(ajv, ajv.compile(JSON.parse(readFileSync(`schemas/${name}`, 'utf8')))),
  );
}

await build({
  entryPoints: ['dist/cli/program.js'],
  outfile: 'dist/cli/program.cjs',
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: "'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
  logLevel: 'warning',
});
chmodSync('dist/cli/main.js', 0o755);

// What every HTML report carries within it.
await build({
  entryPoints: { 'viewer.min': 'dist/cli/report/viewer.js', report: 'cli/report/report.css' },
  outdir: 'dist/cli/report',
  bundle: true,
  minify: true,
  target: 'es2022',
  logLevel: 'warning',
});

// V8 compiles a function when it is first called, so the bytecode is taken after a typical run.
execFileSync(process.execPath, ['dist/cli/main.js', 'check', 'examples/pentagon.rtmaude'], {
  env: { ...process.env, RAILCHECK_BUILD: 'bytecode' },
});
