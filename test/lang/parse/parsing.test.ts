// The caches and short cuts of the parser must not change what it makes.

import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sourceText } from '../../../io/text.js';
import { listPrelude } from '../../../lang/parse/modules/prelude.js';
import { Lexer } from '../../../lang/parse/syntax/lexer.js';
import { readItem } from '../../../lang/parse/syntax/reader.js';
import { errorOf, results } from '../../support/specifications.js';

const MODULE = `fmod M is
  protecting INT .
  sort L . subsort Int < L .
  op _;_ : L L -> L [assoc prec 60] .
  op _@_ : L L -> L [assoc prec 62 gather (E e)] .
  op _#_ : L L -> L [prec 64] .
  op _! : Int -> Int [prec 10] .
  op last : L L -> L .
  vars A B : L .
  eq last(A, B) = B .
endfm
`;

const TERMS = ['1 + 2 * 3', '1 ; 2 + 3 ; 4', '1 ; (2 ; 3) ; 4', '1 @ 2 ; 3 @ 4', '3 ! ; 4 # 5', '_;_(1, 2, 3)'];
const reduced = (...terms) => results(MODULE + terms.map((term) => `red ${term} .\n`).join(''));

test('a chain is one list, however it is bracketed and whichever way its operator groups', () => {
  expect(reduced('1 ; 2 ; 3 ; 4', '(1 ; 2) ; (3 ; 4)', '_;_(1, 2, 3, 4)')).toEqual(Array(3).fill('L: 1 ; 2 ; 3 ; 4'));
  expect(reduced('(1 @ 2 @ 3) == (1 @ (2 @ 3))')).toEqual(['Bool: true']);
  expect(errorOf(() => reduced('1 # 2 # 3')).message).toMatch(/two ways/);
});

test('a term parses alike whatever was parsed before it', () => {
  const alone = TERMS.flatMap((term) => reduced(term));
  expect(reduced(...TERMS)).toEqual(alone);
  expect(reduced(...TERMS.toReversed())).toEqual(alone.toReversed());
});

test('a term parses alike within a long input, where only the operators that occur are predicted', () => {
  const inLongInput = (term) => `last(${'0 ; '.repeat(200)} 0, ${term})`;
  expect(reduced(...TERMS.map(inLongInput))).toEqual(reduced(...TERMS));
  expect(errorOf(() => reduced(inLongInput('1 # 2 # 3'))).message).toMatch(/two ways/);
});

test('a module and its renamed copy each keep their equations', () => {
  const text = `fmod A is sort S . ops a b : -> S . eq a = b . endfm
    fmod B is protecting A . endfm
    fmod C is protecting B . protecting A * (op a to c, op b to d) . endfm
    red a . red c .`;
  expect(results(text)).toEqual(['S: b', 'S: d']);
});

test('an imported equation is resolved anew in each module', () => {
  const text = `fmod A is sort S . ops a b : -> S . eq a = b . endfm
    red a .
    fmod B is sort T . op first : -> T . protecting A . sort Small . subsort Small < S . op b : -> Small . endfm
    red a .
    red in A : a .`;
  expect(results(text)).toEqual(['S: b', 'Small: b', 'S: b']);
});

test('the search for the units of the prelude finds all that the reader does', () => {
  const names = [];
  for (const file of readdirSync('lang/prelude')) {
    const lexer = new Lexer(sourceText(file, readFileSync(`lang/prelude/${file}`, 'utf8')));
    for (let item = readItem(lexer); item !== undefined; item = readItem(lexer)) names.push(item.name.text);
  }
  expect(listPrelude().map(({ name }) => name)).toEqual(names);
});
