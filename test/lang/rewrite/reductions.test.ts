import { expect, test } from 'vitest';
import { REDUCTIONS } from '../../support/reductions.js';
import { results } from '../../support/specifications.js';

test.each(REDUCTIONS)('$name', ({ module, cases }) => {
  expect(results([module, ...Object.keys(cases).map((term) => `red ${term} .`)].join('\n'))).toEqual(
    Object.values(cases),
  );
});

test('replacing a module changes the modules that import it', () => {
  const base = (value) => `fmod A is protecting NAT . op n : -> Nat . eq n = ${value} . endfm\n`;
  expect(results(`${base(1)} fmod B is protecting A . endfm red n .\n${base(2)} red in B : n .`)).toEqual([
    'NzNat: 1',
    'NzNat: 2',
  ]);
});

test('objects keep the attributes that a rule leaves out, and subclasses inherit rules', () => {
  const text = `
    (omod SIGNALS is
      protecting NAT .
      class Signal | clear : Bool, cycles : Nat .  class Distant | repeats : Nat .  subclass Distant < Signal .
      op d : -> Oid .  msg pull : Oid -> Msg .  var O : Oid .
      rl pull(O) < O : Signal | > => < O : Signal | clear : true > .
    endom)
    (rew pull(d) < d : Distant | clear : false, cycles : 3, repeats : 7 > .)`;
  expect(results(text)).toEqual(['Object: < d : Distant | clear : true,cycles : 3,repeats : 7 >']);
});
