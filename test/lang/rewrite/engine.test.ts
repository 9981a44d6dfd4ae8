import { describe, expect, test } from 'vitest';
import { environmentOf } from '../../../api/inputs/environment.js';
import { newScript, readInputs } from '../../../api/inputs/specification.js';
import { Transitions } from '../../../checker/core/system.js';
import { run } from '../../../index.js';
import { Engine } from '../../../lang/rewrite/compiler/engine.js';
import { Interpreter } from '../../../lang/rewrite/interpreter/interpreter.js';
import { Stepper } from '../../../lang/rewrite/interpreter/stepper.js';
import { StateSpace } from '../../../lang/search/states/state-space.js';
import { randomModule } from '../../support/random-modules.js';
import { results, searches } from '../../support/specifications.js';

/** Checks each command's normal form, and the steps of its first states, against the plain interpreter. */
function compareWithInterpreter(input, mostStates) {
  const environment = environmentOf({});
  let steps = 0;
  for (const { context, initial } of readInputs(newScript(environment), input)) {
    const [engine, interpreter] = [
      new Engine(context.theory, environment),
      new Interpreter(context.theory, environment),
    ];
    const copy = (term) => interpreter.store.copyFrom(engine.store, term);
    const start = engine.reduce(initial.term);
    expect(copy(start)).toBe(interpreter.reduce(initial.term));
    const space = new StateSpace(engine, context.theory.rules, start);
    const stepper = new Stepper(interpreter, context.theory.rules);
    const transitions = new Transitions();
    for (let state = 0; state < Math.min(mostStates, space.table.size); state++) {
      const expected = new Set();
      stepper.rewrite(copy(space.termOf(state)), (term, label) => !expected.add(`${label} ${term}`));
      space.successors(state, transitions);
      const found = transitions.targets
        .slice(0, transitions.count)
        .map((target, i) => `${transitions.labels[i]} ${copy(space.termOf(target))}`);
      expect(new Set(found), input.text).toEqual(expected);
      steps += found.length;
    }
  }
  return steps;
}

describe('the compiled engine agrees with the plain interpreter', () => {
  test('on random modules', () => {
    const steps = Array.from({ length: 80 }, (_, seed) =>
      compareWithInterpreter({ text: randomModule(5000 + seed) }, 12),
    );
    expect(steps.reduce((a, b) => a + b)).toBeGreaterThan(1000);
  });

  test.each(['philosophers', 'election', 'sliding-window'])('on the benchmark %s, across collections', (name) => {
    expect(compareWithInterpreter(`bench/models/${name}.maude`, 1000)).toBeGreaterThan(1000);
  });
});

const PEANO = `
  fmod PEANO is
    protecting NAT .
    sort Peano .
    op z : -> Peano .  op n : Peano -> Peano .
    op make : Nat -> Peano .  op count : Peano -> Nat .  ops even odd : Nat -> Bool .
    op when : Bool Nat Nat -> Nat [strat (1 0)] .  op lazily : Nat -> Nat .
    op churn : Nat Peano -> Peano .  op box : Nat Peano -> Peano .
    vars N M : Nat .  vars P Q : Peano .
    eq make(0) = z .             eq make(s N) = n(make(N)) .
    eq count(z) = 0 .            eq count(n(P)) = 1 + count(P) .
    eq even(0) = true .          eq even(s N) = odd(N) .
    eq odd(0) = false .          eq odd(s N) = even(N) .
    eq when(true, N, M) = N .    eq when(false, N, M) = M .
    eq lazily(N) = when(N == 0, 0, 2 + lazily(sd(N, 1))) .
    eq churn(0, P) = P .         eq churn(s N, box(M, P)) = churn(N, box(M + 1, P)) .
  endfm`;

describe('size', () => {
  test('recursion and terms a million deep', () => {
    expect(results(`${PEANO} red count(make(1000000)) .`)).toEqual(['NzNat: 1000000']);
    expect(results(`${PEANO} red make(1000000) .`)[0]).toBe(`Peano: ${'n('.repeat(1e6)}z${')'.repeat(1e6)}`);
  });

  test('mutual tail calls, more of them than calls may nest', () => {
    expect(results(`${PEANO} red even(10000001) .`)).toEqual(['Bool: false']);
  });

  test('deep recursion through a lazy operator', () => {
    expect(results(`${PEANO} red lazily(30000) .`)).toEqual(['NzNat: 60000']);
  });

  test('what is still needed survives when the terms made on the way are collected', () => {
    expect(results(`${PEANO} red churn(6000000, box(0, make(3))) .`)).toEqual(['Peano: box(6000000, n(n(n(z))))']);
  });

  test('a term written 50,000 deep, and a list of 20,000', () => {
    expect(results(`${PEANO} red count(${'n('.repeat(5e4)}z${')'.repeat(5e4)}) .`)).toEqual(['NzNat: 50000']);
    expect(results(`red in NAT-LIST : last(${Array.from({ length: 2e4 }, (_, i) => i).join(' ')}) .`)).toEqual([
      'NzNat: 19999',
    ]);
  });
});

describe('equations that never terminate are stopped and named', () => {
  test.each([
    ['in a loop', 'eq f(N) = f(N + 1) .'],
    ['through each other', 'eq f(N) = g(N) . eq g(N) = f(N) .'],
    ['ever deeper', 'eq f(N) = 1 + f(N + 1) .'],
    ['in a condition', 'ceq f(N) = 0 if f(s N) > 0 .'],
  ])('%s', (_, equations) => {
    const text = `fmod LOOP is protecting NAT . ops f g : Nat -> Nat . var N : Nat .\n${equations}\nendfm red f(0) . red 1 + 1 .`;
    const { lines, results: outcomes } = run({ text, name: 'loop.maude' }, { maxRewrites: 100_000 });
    expect(outcomes).toMatchObject([
      { verdict: 'unknown', reason: expect.stringMatching(/equation at loop.maude:2.*c?eq [fg]\(N\) =/) },
    ]);
    expect(lines.at(-1)).toBe('result NzNat: 2');
  });
});

describe('folds over a multiset', () => {
  const sum = (size) => (size * (size + 1)) / 2;
  const text = (equations, size) => `
    mod FOLD is
      protecting NAT + CONFIGURATION .
      op o : Nat -> Oid .  op C : -> Cid .  ops (x :_) (y :_) : Nat -> Attribute [gather (&)] .
      op many : Nat -> Configuration .  op total : Configuration -> Nat .
      vars N M : Nat .  var A : AttributeSet .  vars R S : Configuration .
      eq many(0) = none .  eq many(s N) = < o(N rem 5) : C | x : s N, y : 0 > many(N) .
      ${equations}
    endm
    red total(many(${size}) many(${size})) .`;

  test.each([1, 2, 12, 13, 14, 40])('of twice %i objects, by element and by halves', (size) => {
    const byElement = 'eq total(< o(M) : C | x : N, A > R) = N + total(R) . eq total(none) = 0 .';
    const byHalves =
      'ceq total(R S) = total(R) + total(S) if R =/= none /\\ S =/= none . eq total(< o(M) : C | x : N, A >) = N .';
    for (const equations of [byElement, byHalves])
      expect(results(text(equations, size))).toEqual([`NzNat: ${2 * sum(size)}`]);
  });
});

test('states are the same whether rules are written on the multiset or on the whole system', () => {
  const module = (rule) => `
    mod TOKENS is
      protecting NAT .
      sorts Soup Whole .  op t : Nat -> Soup .  op none : -> Soup .  op __ : Soup Soup -> Soup [assoc comm id: none] .
      op {_} : Soup -> Whole .  vars N M : Nat .  var R : Soup .
      ${rule}
    endm
    search {t(6) t(0) t(0)} =>! W:Whole .`;
  const forms = [
    'rl t(s N) t(M) => t(N) t(s M) .',
    'rl t(s N) t(M) R => t(N) t(s M) R .',
    'rl {t(s N) t(M) R} => {t(N) t(s M) R} .',
    'crl {t(s N) t(M) R} => {t(N) t(s M) R} if R =/= none .',
  ];
  // Six has seven partitions into at most three parts.
  for (const rule of forms) expect(searches(module(rule))).toEqual([[0, 7]]);
});
