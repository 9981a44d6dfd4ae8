import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { railcheck, temporary } from './specifications.js';

export const PENTAGON = ['check', 'examples/faults/no-grant.rtmaude'];
export const LAYOUT = [
  'check',
  'examples/layouts/passing-loop.yaml',
  '--table',
  'examples/layouts/passing-loop-faulty.csv',
];
export const ladder = (name) => [
  'audit',
  `examples/ladder/${name}-faulty.ladder`,
  '--conditions',
  `examples/ladder/${name}.conditions`,
];

export const HOSTILE = ['</script><img src=x>', '=1+1'];
/** Two trains with those names, one of which runs into the other's authority after a message. */
export const HOSTILE_MODEL = `(tomod HOSTILE is
  including TIMED-MODEL-CHECKER . protecting NAT-TIME-DOMAIN + STRING .
  subsort String < Oid .
  op =1+1 : -> Oid .
  class Train | position : Nat, authority : Nat, speed : Nat, name : String .
  msg go : Oid String -> Msg .
  op near : -> Prop . op init : -> GlobalSystem .
  vars A B : Oid . vars P Q : Nat . var S : String . var C : Configuration .
  rl [send] : < =1+1 : Train | speed : 0 > => < =1+1 : Train | speed : 1 > go("${HOSTILE[0]}", "a; b &amp; \\"c\\" \\\\N #1") .
  rl [take] : go(A, S) < A : Train | > => < A : Train | authority : 9, name : S > .
  ceq {< A : Train | position : P, authority : Q > < =1+1 : Train | position : R:Nat > C} |= near = true if Q > R:Nat .
  eq init = {< "${HOSTILE[0]}" : Train | position : 0, authority : 2, speed : 0, name : "=1+1" >
             < =1+1 : Train | position : 5, authority : 8, speed : 0, name : "${HOSTILE[0]}" >} .
endtom)
(mc init |=u [] ~ near .)`;

export const scratch = (name) => join(dirname(temporary({ empty: '' })), name);

/** Runs a command with --trace, or with --report for HTML, and gives the file's path. */
export function recorded(args, name = 'trace.json', status = 1) {
  const path = scratch(name);
  const result = railcheck([...args, name.endsWith('.html') ? '--report' : '--trace', path]);
  expect([result.status, result.stderr]).toEqual([status, '']);
  return path;
}

export const jsonIn = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** A changed copy of a trace, beside it. */
export function edited(path, change) {
  const trace = jsonIn(path);
  change(trace);
  const copy = join(dirname(path), 'edited.json');
  writeFileSync(copy, JSON.stringify(trace));
  return copy;
}
