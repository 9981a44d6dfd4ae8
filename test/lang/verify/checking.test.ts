import { describe, expect, test, vi } from 'vitest';
import { check, simulate } from '../../../index.js';
import { Engine } from '../../../lang/rewrite/compiler/engine.js';
import { errorOf } from '../../support/specifications.js';

const counter = (more = '') => ({
  text: `
  mod COUNT is
    protecting MAP{Nat, Nat} .  including MODEL-CHECKER .
    op <_,_> : Nat Bool -> State .  op init : -> State .  op limit : -> Nat .
    ops high flag : -> Prop .  op at : Nat -> Prop .  vars N M : Nat .  var B : Bool .
    eq init = < 0, false > .  eq limit = 3 .
    crl [up] : < N, B > => < s N, B > if N < limit .
    rl [wrap] : < s N, B > => < 0, B > .
    rl [raise] : < 2, false > => < 2, true > .
    eq < N, B > |= high = N > 4 .  eq < N, B > |= flag = B .  eq < N, B > |= at(M) = N == M .
    ${more}
  endm`,
});
const verdict = (ltl, options = {}, more = '') => check(counter(more), { ltl, ...options })[0];

describe('a verdict that could mislead says so', () => {
  test('a proposition that is never true, and a rule that never fires', () => {
    expect(
      verdict('[] ~ high', {}, 'rl [idle] : < 9, B > => < 9, B > . rl [off] : < 1, B > => < N, B > [nonexec] .'),
    ).toMatchObject({
      verdict: 'holds',
      states: 8,
      notes: ['high is true in no reachable state', 'these rules never fire: idle, off'],
    });
  });

  test('a proposition that is neither true nor false is no proof', () => {
    const more = 'op odd : -> Prop . op parity : Nat -> Bool . eq parity(0) = false . eq < N, B > |= odd = parity(N) .';
    expect(verdict('[] ~ odd', {}, more)).toMatchObject({
      verdict: 'unknown',
      reason: expect.stringContaining('`parity(1)`'),
    });
  });

  test('nor is an ill-sorted state, which no equation for a proposition matches', () => {
    const more = 'rl < 3, B > => < (1 |-> 9)[2], B > .';
    expect(verdict('[] ~ high', {}, more)).toMatchObject({
      verdict: 'unknown',
      reason: expect.stringContaining('`undefined`'),
    });
  });

  test('deadlocks are counted, and --deadlock finds the way to one', () => {
    const [invariant, deadlock] = check(counter('op end : -> State . rl < 1, true > => end .'), {
      ltl: '[] ~ high',
      deadlock: true,
    });
    expect(invariant).toMatchObject({ verdict: 'holds', deadlocks: 1 });
    expect(deadlock.trace.steps.at(-1).state).toBe('end');
  });

  test('a formula that no equation defines, and a state with a variable, are errors', () => {
    expect(errorOf(() => verdict('vague', {}, 'op vague : -> Formula .')).message).toMatch(/neither a proposition nor/);
    expect(errorOf(() => verdict('[] flag', { init: '< N, true >' })).message).toMatch(/is a variable/);
    expect(errorOf(() => verdict('[] ~ high', { init: '3' })).message).toMatch(/not of sort State/);
    expect(errorOf(() => check(counter())).message).toMatch(/nothing to check/);
  });
});

test.each([
  [{ maxStates: 7 }, 'unknown'],
  [{ maxStates: 8 }, 'holds'],
  [{ maxDepth: 4 }, 'unknown'],
  [{ maxDepth: 5 }, 'holds'],
  [{ walks: 50 }, 'unknown'],
])('with %o, the verdict on eight states at most five steps away is %s', (limits, expected) => {
  for (const ltl of ['[] ~ high', '[] <> at(0)']) expect(verdict(ltl, limits).verdict).toBe(expected);
});

test.each([{ timeout: 0.05 }, { maxMemory: 1 }])('an endless search ends at %o', (limits) => {
  expect(
    verdict(
      '[] ~ at(0) \\/ [] (flag \\/ ~ flag \\/ high) /\\ [] <> (at(0) \\/ high)',
      limits,
      'rl < N, B > => < s N, B > .',
    ).verdict,
  ).toBe('unknown');
});

test('G, F, X, U and R mean what the symbols do', () => {
  const verdicts = check(counter(), {
    ltl: ['G F at(0)', 'X at(1)', 'F flag', 'G(flag -> G flag)', 'at(0) U at(1)', 'at(1) R ~ flag'],
  });
  expect(verdicts.map((each) => each.verdict)).toEqual(['holds', 'holds', 'violated', 'holds', 'holds', 'holds']);
});

test('only strong fairness forces a rule that is enabled now and then', () => {
  const formula = '[] <> at(2) -> <> flag';
  expect(verdict(formula, { weakFairness: ['raise'] }).verdict).toBe('violated');
  expect(verdict(formula, { strongFairness: ['raise'] })).toMatchObject({
    verdict: 'holds',
    assumptions: ['strong fairness of raise'],
  });
  expect(errorOf(() => verdict(formula, { weakFairness: ['rase'] })).hint).toMatch(/raise/);
});

test('a sweep finds the value at which a property breaks', () => {
  const results = check(counter(), { ltl: '[] ~ high', sweep: { name: 'limit', from: 3, to: 6 } });
  expect(results.map((each) => `${each.sweep.value} ${each.verdict}`)).toEqual([
    '3 holds',
    '4 holds',
    '5 violated',
    '6 violated',
  ]);
});

test('coverage counts transitions, truth and values', () => {
  expect(verdict('[] (high -> flag)', { coverage: true }).coverage).toEqual({
    rules: [
      { name: 'up', fired: 6 },
      { name: 'wrap', fired: 6 },
      { name: 'raise', fired: 1 },
    ],
    propositions: expect.arrayContaining([
      { name: 'high', true: 0, false: 8 },
      { name: 'flag', true: 4, false: 4 },
    ]),
    attributes: [
      { name: 'Nat', values: 4 },
      { name: 'Bool', values: 2 },
    ],
  });
});

test('a lasso ends in the state at which its loop starts', () => {
  const { steps, loop } = verdict('<> flag').trace;
  expect(steps.map((step) => step.state)).toEqual(['< 0, false >', '< 1, false >', '< 0, false >']);
  expect([loop, steps[1]]).toMatchObject([0, { rule: 'up', changes: [{ attribute: 'Nat', from: '0', to: '1' }] }]);
});

test('a counterexample that the plain interpreter does not confirm is not shown', () => {
  const { apply } = Engine.prototype;
  const spy = vi.spyOn(Engine.prototype, 'apply').mockImplementation(function (operator, args) {
    return operator.builtin === 'satisfies' ? this.builtins.true : apply.call(this, operator, args);
  });
  try {
    expect(errorOf(() => verdict('[] ~ high')).message).toMatch(/plain interpreter/);
  } finally {
    spy.mockRestore();
  }
});

test('a simulation depends on its seed alone', () => {
  const states = (seed) => simulate(counter(), { seed, steps: 30 }).trace.steps.map((step) => step.state);
  expect(states(1)).toHaveLength(31);
  expect(states(1)).toEqual(states(1));
  expect(states(1)).not.toEqual(states(2));
});
