import { describe, expect, test } from 'vitest';
import { run } from '../../../index.js';
import { errorOf, results, searches } from '../../support/specifications.js';

const PAIR = `
  mod PAIR is
    sort S .  ops a b c : -> S .  op f : S S -> S .  op hold : S -> S [frozen] .  op _;_ : S S -> S [assoc] .
    op peek : S -> S [frozen] .  vars X Y : S .
    rl [first] : a => b .  rl b => c .  crl [peek] : peek(X) => hold(Y) if X => Y .
  endm\n`;
const linesOf = (commands) => run({ text: PAIR + commands }).lines;

describe("Maude's commands", () => {
  test('each arrow and bound of search', () => {
    const commands = ['=>* X', '=>+ X', '=>1 X', '=>! X', '=>* f(X, Y) such that X == Y'].map(
      (goal) => `search f(a, a) ${goal} .`,
    );
    expect(searches(PAIR + [...commands, 'search [, 2] f(a, a) =>* X .'].join('\n'))).toEqual([
      [9, 9],
      [8, 9],
      [2, 3],
      [1, 9],
      [3, 9],
      [6, 6],
    ]);
  });

  test('frozen arguments and rewrite conditions', () => {
    expect(searches(`${PAIR} search hold(a) =>* X .\nsearch peek(a) =>! X .`)).toEqual([
      [1, 1],
      [3, 4],
    ]);
  });

  test('continue, show path and show search graph', () => {
    const lines = linesOf(
      'search [1] a =>+ X .\ncont 5 .\nshow path 2 .\nshow path labels 2 .\nshow search graph .',
    ).join('\n');
    expect(lines).toContain('Solution 2 (state 2)\nstates: 3\nX --> c\n\nNo more solutions.\nstates: 3');
    expect(lines).toContain(
      'state 0, S: a\n===[ rl [first] : a => b . ]===>\nstate 1, S: b\n===[ rl b => c . ]===>\nstate 2, S: c\nfirst\n(unlabeled rule)',
    );
    expect(lines).toContain('state 1, S: b\narc 0 ===> state 2 (rl b => c .)');
  });

  test('rewrite is fair to rules, and frewrite to places', () => {
    expect(results(`${PAIR} rew [2] f(a, a) .\ncont 1 .\nfrew [2] f(a, a) .\ncont .`)).toEqual([
      'S: f(c, a)',
      'S: f(c, b)',
      '(sort not calculated): f(b, b)',
      'S: f(c, c)',
    ]);
  });

  test('a counter counts up under rewrite', () => {
    const text =
      'mod C is protecting COUNTER + NAT-LIST . op go : -> NatList . rl go => counter counter counter . endm rew go .';
    expect(results(text)).toEqual(['NeNatList: 0 1 2']);
  });

  test('match, xmatch and parse', () => {
    expect(linesOf('xmatch X ; b <=? a ; b ; c .').slice(3)).toEqual([
      'Matcher 1',
      'Matched portion = a ; b',
      'X --> a',
    ]);
    expect(linesOf('match a <=? b .').at(-1)).toBe('No match.');
    expect(linesOf('parse f(a, a ; (b ; c)) .')).toEqual(['S: f(a, a ; b ; c)']);
  });

  test('a search that a limit cuts short does not say that there is no solution', () => {
    for (const limit of [{ maxStates: 4 }, { maxDepth: 1 }]) {
      const { lines, results: outcomes } = run({ text: `${PAIR} search f(a, a) =>* hold(X) .` }, limit);
      expect(lines.at(-1)).toMatch(/^Unknown: /);
      expect(outcomes).toMatchObject([{ verdict: 'unknown' }]);
    }
  });

  test('modelCheck gives a counterexample term that equations can take apart', () => {
    const text = `${PAIR} mod CHECK is including PAIR + MODEL-CHECKER . subsort S < State . op done : -> Prop . eq c |= done = true . endm
      red modelCheck(a, [] ~ done) .\nred modelCheck(a, <> done) == true .`;
    expect(results(text)).toEqual([
      "ModelCheckResult: counterexample({a,'first} {b,unlabeled}, {c,deadlock})",
      'Bool: true',
    ]);
  });
});

// A lamp that goes out at any time from 2 to 5 after it was lit.
const lamp = (domain) => `
  (tmod LAMP is
    protecting ${domain} .  including TIMED-MODEL-CHECKER .
    ops lit dark : Time -> System .  op out : -> Prop .  vars T R : Time .
    crl [fade] : lit(T) => dark(T) if T >= 2 .
    crl [tick] : {lit(T)} => {lit(T plus R)} in time R if R le 5 monus T [nonexec] .
    eq {dark(T)} |= out = true .
  endtm)\n`;
const LAMP = lamp('NAT-TIME-DOMAIN-WITH-INF');

describe("Real-Time Maude's commands", () => {
  test.each([
    ['det', 1],
    ['def 1', 6],
    ['def 2', 4],
    ['max', 2],
    ['max def 1', 2],
  ])('under `set tick %s` the lamp is lit at %i instants', (mode, instants) => {
    expect(searches(`${LAMP} (set tick ${mode} .) (tsearch {lit(0)} =>* {lit(T)} with no time limit .)`)[0][0]).toBe(
      instants,
    );
  });

  test('a tick past the bound is disabled, not shortened', () => {
    expect(results(`${LAMP} (set tick def 2 .) (trew {lit(0)} in time < 2 .) (tfrew {lit(0)} in time <= 3 .)`)).toEqual(
      ['ClockedSystem: {lit(0)} in time 0', 'ClockedSystem: {dark(2)} in time 2'],
    );
  });

  test('intervals, lower bounds, patterns that read the clock, and deadlocks at the bound', () => {
    const commands = [
      'tsearch {lit(0)} =>* {lit(T)} in time-interval between > 1 and <= 3',
      'tsearch {lit(0)} =>* {lit(T)} in time >= 4',
      'tsearch {lit(0)} =>* {dark(T)} in time R such that R > 4 with no time limit',
      'tsearch {lit(0)} =>! {S:System} in time <= 1',
    ];
    expect(
      searches(`${LAMP} (set tick def 1 .) ${commands.map((each) => `(${each} .)`).join(' ')}`).map(([count]) => count),
    ).toEqual([2, 2, 1, 0]);
  });

  test('find earliest and find latest, in rational time', () => {
    const text = `${lamp('POSRAT-TIME-DOMAIN')} (set tick def 3/4 .)
      (find earliest {lit(0)} =>* {dark(T)} .) (find latest {lit(0)} =>* {dark(T)} with no time limit .)
      (find latest {lit(0)} =>* {dark(T)} in time <= 4 .)`;
    expect(results(text)).toEqual(['ClockedSystem: {dark(9/4)} in time 9/4', 'ClockedSystem: {dark(5)} in time 5']);
    expect(run({ text }).lines.at(-1)).toMatch(/a run that never reaches/);
  });

  test.each([
    ['mc {lit(0)} |=t <> out in time <= 5', 'holds'],
    ['mc {lit(0)} |=t <> out in time <= 4', 'violated'],
    ['mc {lit(0)} |=u <>[<= 5] out', 'holds'],
    ['mc {lit(0)} |=u <>[< 5] out', 'violated'],
    ['mc {lit(0)} |=u G[< 2] ~ out', 'holds'],
    ['mc {lit(0)} |=u [][<= 2] ~ out', 'violated'],
    ['mc {lit(0)} |=u ~ out U[<= 5] out', 'holds'],
    ['check {lit(0)} |= <> out with no time limit', 'holds'],
    ['check {lit(0)} |= <> {dark(T)} such that T > 2 with no time limit', 'violated'],
    ['check {lit(0)} |= {lit(T)} untilStable {dark(T)} in time <= 9', 'holds'],
    ['check {lit(0)} |= {lit(0)} until out in time <= 9', 'violated'],
  ])('%s: %s', (command, verdict) => {
    expect(run({ text: `${LAMP} (set tick def 1 .) (${command} .)` }).results).toMatchObject([{ verdict }]);
  });

  test('a deadline where no step takes time, and a bound on an untimed check, are refused', () => {
    expect(errorOf(() => run({ text: `${LAMP} red modelCheck({lit(0)}, <>[<= 5] out) .` })).message).toMatch(
      /knows no time/,
    );
    expect(errorOf(() => run({ text: `${LAMP} (mc {lit(0)} |=u <> out in time <= 3 .)` })).message).toMatch(
      /cannot have a time bound/,
    );
  });
});
