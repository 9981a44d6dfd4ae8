// The shortcuts of lang/search, each on a specification that is at the edge of its precondition.

import { describe, expect, test } from 'vitest';
import { environmentOf } from '../../../api/inputs/environment.js';
import { newScript, readInputs } from '../../../api/inputs/specification.js';
import { Transitions } from '../../../checker/core/system.js';
import { Interpreter } from '../../../lang/rewrite/interpreter/interpreter.js';
import { Stepper } from '../../../lang/rewrite/interpreter/stepper.js';
import { StateSpace } from '../../../lang/search/states/state-space.js';
import { prepareInitialState } from '../../../lang/verify/checking/initial-state.js';

function spaceOf(text) {
  const environment = environmentOf({});
  const [command] = readInputs(newScript(environment), { text });
  const { engine, term, rules, timing } = prepareInitialState(command, environment);
  return { engine, space: new StateSpace(engine, rules, term, timing) };
}

function movesFrom(space, state) {
  const transitions = new Transitions();
  space.successors(state, transitions);
  return Array.from({ length: transitions.count }, (_, index) => transitions.moveAt(index));
}

/** Checks that every state has the plain interpreter's steps, and that no two are the same term. Returns their count. */
function compareWithInterpreter(text) {
  const { engine, space } = spaceOf(text);
  const interpreter = new Interpreter(engine.theory, engine.environment);
  const stepper = new Stepper(interpreter, space.rules);
  const plainTermOf = (state) => interpreter.store.copyFrom(engine.store, space.termOf(state));
  const terms = new Set();
  for (let state = 0; state < space.table.size; state++) {
    terms.add(plainTermOf(state));
    const expected = new Set();
    stepper.rewrite(plainTermOf(state), (term, label) => {
      expected.add(`${label} ${term}`);
      return false;
    });
    const found = movesFrom(space, state).map(({ label, target }) => `${label} ${plainTermOf(target)}`);
    expect(new Set(found)).toEqual(expected);
  }
  expect(terms.size).toBe(space.table.size);
  return terms.size;
}

const tokens = (statements, initial = '{t(3) t(0) t(0)}', attributes = '') => `
  mod TOKENS is
    protecting NAT .
    sorts Tokens Soup Whole .  subsort Tokens < Soup .
    op t : Nat -> Tokens .  op none : -> Tokens .  op stray : -> Soup .
    op __ : Soup Soup -> Soup [assoc comm id: none] .  op __ : Tokens Tokens -> Tokens [assoc comm id: none] .
    op {_} : Soup -> Whole ${attributes} .  op done : Nat -> Whole .
    vars N M : Nat .  var R : Soup .  var T : Tokens .
    ${statements}
  endm
  rew ${initial} .`;

const PASS = 'rl t(s N) t(M) => t(N) t(s M) .';

describe('a state space has the steps that the plain interpreter finds', () => {
  test.each([
    [
      'when states leave the shape',
      `${PASS} rl {t(2) R} => done(1) . rl done(s N) => done(N) . rl done(0) => {t(1)} .`,
      6,
    ],
    ['when the body becomes one element, and then none', 'rl t(N) t(M) => t(N + M) . rl t(3) => none .', 6],
    ['when a rest cannot take an element', 'rl {t(s N) t(M) T} => {t(N) t(s M) T} . rl t(2) => stray .', 4],
    ['when a rule reads its rest', 'crl {t(s N) R} => {t(N) R} if R == t(0) t(0) . rl t(2) t(0) => t(2) .', 6],
    ['when a rule drops its rest', `${PASS} rl {t(2) R} => {t(9)} .`, 4],
    ['when an equation joins components', `${PASS} eq t(1) t(1) = stray .`, 3],
  ])('%s', (_, statements, states) => {
    expect(compareWithInterpreter(tokens(statements))).toBe(states);
  });

  test('when the frame is frozen', () => {
    expect(compareWithInterpreter(tokens(PASS, undefined, '[frozen]'))).toBe(1);
  });

  test('when new components fall between those that are ranked', () => {
    const scatter = 'rl t(N) => t((N * 5 + 3) rem 32) .';
    // The rule reaches each of the 32 values, so every multiset of two is a state.
    expect(compareWithInterpreter(tokens(scatter, '{t(0) t(1)}'))).toBe((32 * 33) / 2);
  });
});

test('anticipating states changes neither their numbers nor their steps', () => {
  const text = tokens(PASS, '{t(12) t(0) t(0) t(0)}');
  const plain = spaceOf(text).space;
  const { space } = spaceOf(text);
  for (let state = 0; state < plain.table.size; state++) {
    // Every third guess is the wrong way round.
    const guess = [state, state + 1].filter((each) => each < space.table.size);
    if (state % 2 === 0) space.anticipate(Int32Array.from(state % 3 === 0 ? guess.reverse() : guess));
    expect(movesFrom(space, state)).toEqual(movesFrom(plain, state));
  }
  expect(space.table.size).toBe(34);
});

test('a fractional duration is not confused with an earlier one that was collected', () => {
  const { space } = spaceOf(`
    (tmod SLOWING is
      protecting POSRAT-TIME-DOMAIN .
      op at : Nat -> System .  var N : Nat .
      crl {at(N)} => {at(s N)} in time 1 / (N + 2) if N < 4000 .
    endtm)
    (utsearch {at(0)} =>! G:GlobalSystem .)`);
  for (let state = 0; state < 4000; state++) {
    const durations = movesFrom(space, state).map(({ duration }) => String(space.timeOf(duration)));
    expect(durations).toEqual([`1/${state + 2}`]);
  }
});
