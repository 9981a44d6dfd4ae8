// Disguises a program from `railcheck export LAYOUT --to ladder`, so that a prover can learn nothing from its names or
// from the order of its rungs. The inputs and outputs behave exactly as before.
// usage: node bench/styles/disguise.js PROGRAM [SEED] [--keep-set] > DISGUISED.ladder

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const NAME = /"[^"]*"|[^\s"()!&|,:=]+/g;
const PREV = /\bprev\((?:"[^"]*"|[^()"])*\)/g;
const COIL = /(?:^|,)\s*(?:(?:set|reset)\s+|!)?("[^"]*"|[^\s",]+)/g;
const DECLARATION = /^(input|output|initially)\s/;

/** Renames every internal coil, but for the `_set` coils if `keepSet`, and shuffles the rungs that are independent. */
export function disguise(text, seed, { keepSet = false } = {}) {
  const random = randomBelow(seed);
  const lines = statements(text);
  const declarations = lines.filter((line) => DECLARATION.test(line));
  const rungs = lines.filter((line) => !DECLARATION.test(line)).map(readRung);
  const outer = new Set(declarations.filter((line) => !line.startsWith('initially')).flatMap(namesIn));
  const isKept = (coil) => outer.has(coil) || (keepSet && /_set"?$/.test(coil));
  const inner = new Set(rungs.flatMap((rung) => rung.writes).filter((coil) => !isKept(coil)));
  const aliases = randomNames(inner, new Set(namesIn(text)), random);
  const shuffled = shuffle(rungs, random).map((rung) => rung.text);
  return [...declarations, '', ...shuffled, ''].join('\n').replace(NAME, (name) => aliases.get(name) ?? name);
}

/** The declarations and rungs, each on one line, without the comments. */
function statements(text) {
  const bare = text.replace(/("[^"\n]*")|#.*/g, (_, quoted) => quoted ?? '');
  const joined = bare.replace(/(:=|[&|,])\s*\n\s*/g, '$1 ');
  return joined
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

function namesIn(text) {
  return text.match(NAME) ?? [];
}

/** What is read through `prev` is left out of `reads`, since it is the same wherever the rung stands. */
function readRung(text) {
  const [, coils, condition] = /^((?:"[^"]*"|[^"])*?):=(.*)$/.exec(text) ?? [];
  if (condition === undefined) throw new Error(`neither a declaration nor a rung: ${text}`);
  const writes = [...coils.matchAll(COIL)].map((match) => match[1]);
  return { text, writes, reads: namesIn(condition.replace(PREV, '')) };
}

function randomNames(coils, taken, random) {
  const aliases = new Map();
  for (const coil of coils) {
    while (!aliases.has(coil) || taken.has(aliases.get(coil))) aliases.set(coil, `M${random(10_000_000)}`);
    taken.add(aliases.get(coil));
  }
  return aliases;
}

/** For each rung, the earlier ones that it must stay below. The rest follow by transitivity. */
function predecessors(rungs) {
  const lastWriter = new Map();
  const readersSince = new Map();
  const above = new Map();
  for (const rung of rungs) {
    const writers = [...rung.reads, ...rung.writes].flatMap((name) => lastWriter.get(name) ?? []);
    const readers = rung.writes.flatMap((name) => readersSince.get(name) ?? []);
    above.set(rung, new Set([...writers, ...readers]));
    for (const name of rung.reads) readersSince.set(name, [...(readersSince.get(name) ?? []), rung]);
    for (const name of rung.writes) readersSince.delete(name);
    for (const name of rung.writes) lastWriter.set(name, rung);
  }
  return above;
}

/** Takes, again and again, any rung whose predecessors have all been taken. */
function shuffle(rungs, random) {
  const awaited = predecessors(rungs);
  const followers = new Map(rungs.map((rung) => [rung, []]));
  for (const [rung, above] of awaited) for (const earlier of above) followers.get(earlier).push(rung);
  const ready = rungs.filter((rung) => awaited.get(rung).size === 0);
  const order = [];
  while (ready.length > 0) {
    const [rung] = ready.splice(random(ready.length), 1);
    order.push(rung);
    for (const follower of followers.get(rung)) {
      awaited.get(follower).delete(rung);
      if (awaited.get(follower).size === 0) ready.push(follower);
    }
  }
  return order;
}

/** A linear congruential generator of whole numbers below a limit. Only its high bits are used. */
function randomBelow(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { values, positionals } = parseArgs({ options: { 'keep-set': { type: 'boolean' } }, allowPositionals: true });
  const [file, seed = '1'] = positionals;
  if (file === undefined || !/^\d+$/.test(seed)) {
    console.error('usage: node bench/styles/disguise.js PROGRAM [SEED] [--keep-set]');
    process.exit(2);
  }
  process.stdout.write(disguise(readFileSync(file, 'utf8'), Number(seed), { keepSet: values['keep-set'] }));
}
