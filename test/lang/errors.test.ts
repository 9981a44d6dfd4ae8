import { expect, test } from 'vitest';
import { check, run } from '../../index.js';
import { errorOf, temporary } from '../support/specifications.js';

const inModule = (body) =>
  `mod M is protecting NAT . sort S . ops a b : -> S . op speed : S -> Nat . vars X Y : S .\n${body}\nendm`;

test.each([
  ['an equation that does not parse', 'eq speed(a, b) = 1 .', 2, 11, /does not fit/, /op speed : S -> Nat/],
  ['a missing full stop', 'eq speed(a) = 1\neq speed(b) = 2 .', 2, 16, /full stop is missing/],
  ['a missing last full stop', 'eq speed(a) = 1', 2, 16, /full stop is missing/],
  ['a missing full stop after a sort', 'sort T\nsort U .', 2, 7, /full stop is missing/],
  ['a missing full stop after an operator', 'op c : -> S\nop d : -> S .', 2, 12, /full stop is missing/],
  ['a full stop with no space', 'eq speed(a) = 1.\neq speed(b) = 2 .', 2, 16, /needs a space before it/],
  ['a last full stop with no space', 'eq a = b.', 2, 9, /needs a space before it/],
  ['a misspelt operator', 'eq sped(a) = 1 .', 2, 4, /`sped` is not a declared/, /`speed`/],
  ['a misspelt keyword', 'eq a = b .\neqq b = a .', 3, 1, /expected a statement/, /`eq`/],
  ['a misspelt sort', 'op c : -> Natt .', 2, 4, /no sort `Natt`/, /`Nat`/],
  ['a misspelt module', 'protecting NATT .', 2, 12, /no module/, /`NAT`/],
  ['a misspelt attribute', 'op _+_ : S S -> S [asoc] .', 2, 20, /not an attribute/, /`assoc`/],
  ['missing spaces', 'eq speed(X) = 1+2 .', 2, 15, /`1\+2`/, /`1 \+ 2`/],
  [
    'a term with two parses',
    'op _#_ : S S -> S . eq a # b # a = a .',
    2,
    24,
    /two ways/,
    /\(a # b\) # a[^]*a # \(b # a\)|a # \(b # a\)[^]*\(a # b\) # a/,
  ],
  ['sides of different kinds', 'eq speed(a) = b .', 2, 13, /left side is of kind \[Nat\].*right side is of kind \[S\]/],
  ['a condition on eq', 'eq a = b if a == b .', 2, 4, /needs `ceq`/],
  ['an unbound variable', 'rl X => Y .', 2, 9, /`Y` is used before/],
  ['an unclosed bracket', 'eq speed(a = 1 .', 2, 9, /never closed/],
  ['an unclosed comment', '***( eq a = b .', 2, 1, /never closed/],
  ['an unclosed string', 'op c : -> S [metadata "x] .', 2, 23, /closing quote/],
  ['a cycle of subsorts', 'sort T . subsort S < T . subsort T < S .', 2, 34, /subsort of itself/],
  ['too few underscores', 'op _+ : S S -> S .', 2, 4, /1 underscores for 2/],
  ['an operator named by a lone backquote', 'op ` : -> S . eq a = b .', 2, 4, /needs a name/],
  ['a class named by a lone backquote', 'including CONFIGURATION . class ` .', 2, 33, /needs a name/],
  ['reflection', 'protecting META-LEVEL .', 2, 12, /reflection/],
  ['external objects', 'protecting SOCKET .', 2, 12, /external objects/],
  ['strategies', 'sort T .\nstrat go @ S .', 3, 1, /strategy language/],
])('%s', (_, body, line, column, message, hint = /(?:)/) => {
  const error = errorOf(() => run({ text: inModule(body), name: 'm.maude' }));
  expect(error).toMatchObject({ file: 'm.maude', line, column, message: expect.stringMatching(message) });
  expect(error.hint ?? '').toMatch(hint);
  expect(error.excerpt.split('\n')[1]).toBe(`${' '.repeat(column - 1)}^`);
});

test.each([
  ['unify X =? Y .', /unification/],
  ['vu-narrow a =>* b .', /narrowing/],
  ['srew a using idle .', /strategy language/],
  ['erew a .', /external objects/],
  ['red a\nred b .', /full stop is missing/],
  ['show modules\nred b .', /full stop is missing/],
  ['set tik def 1 .', /expected a setting/],
  ['search a =>* X such that Y == a .', /`Y` is used before/],
  ['(mc a |=u [] p .)', /needs a timed module/],
  ['load nowhere', /cannot find/],
])('the command %j is refused', (command, message) => {
  expect(errorOf(() => run({ text: `${inModule('')}\n${command}` })).message).toMatch(message);
});

test('an equation that does not parse leaves no verdict, though the property would hold without it', () => {
  const text = `mod M is including MODEL-CHECKER . op a : -> State . op bad : -> Prop .
    eq a |= bad = ture .
    endm red modelCheck(a, [] ~ bad) .`;
  expect(errorOf(() => check({ text }))).toMatchObject({ line: 2, hint: 'Did you mean `true`?' });
});

test('an operator cannot be renamed to a lone backquote', () => {
  const text = `${inModule('')}\nmod N is including M * (op a to \` ) . endm red b .`;
  expect(errorOf(() => run({ text }))).toMatchObject({
    line: expect.any(Number),
    message: expect.stringMatching(/needs a name/),
  });
});

test('files that load each other, and modules that import each other', () => {
  expect(errorOf(() => run(temporary({ 'a.maude': 'load b', 'b.maude': 'load a' }))).message).toMatch(/loads itself/);
  const text = 'fmod A is endfm fmod B is including A . endfm fmod A is including B . endfm';
  expect(errorOf(() => run({ text })).message).toMatch(/imports itself/);
});

test('a line comment that Maude runs on over the next lines gets a warning', () => {
  const warnings = [];
  run({ text: inModule('--- (see below\neq a = b .\n--- )') }, { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringMatching(/:2:1: warning: .*runs on over the next lines/)]);
});
