import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { theoremsOf } from '../../railway/braking/proof/prove.js';
import { smtScript } from '../../railway/braking/proof/smt.js';
import { railcheck } from '../support/specifications.js';
import { scratch } from '../support/traces.js';

const z3 = (args, input) => spawnSync('z3', ['-T:20', ...args], { input, encoding: 'utf8' }).stdout.trim();

test('all theorems are proved, and another Z3 agrees on the files of the three main ones', () => {
  const folder = scratch('obligations');
  expect(railcheck(['brake', 'prove', '--smt2', folder]).status).toBe(0);
  const files = readdirSync(folder).filter((name) => /^(etcs|delayed|conservative)-/.test(name));
  expect(files.length).toBeGreaterThan(10);
  for (const name of files) expect([name, z3([join(folder, name)])]).toEqual([name, 'unsat']);
});

test.each(theoremsOf({}))('no premise of $name contradicts itself', (theorem) => {
  for (const each of theorem.obligations)
    expect([each.name, z3(['-in'], smtScript(each.premise, each.isSealed))]).toEqual([each.name, 'sat']);
});
