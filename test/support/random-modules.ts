// Small modules whose answers do not depend on the order in which an engine tries matches: predicates with an
// `owise`, sums over elements, and searches, which take every match.

import { Random } from '../../checker/core/random.js';

const AXIOMS = [
  'assoc comm id:',
  'assoc comm id:',
  'assoc comm id:',
  'assoc comm',
  'assoc id:',
  'assoc id:',
  'assoc',
  'comm',
  'comm id:',
  'id:',
  'left id:',
  'right id:',
  'comm idem',
  '',
];

export function randomModule(seed) {
  const random = new Random(seed);
  const pick = (items) => items[random.below(items.length)];
  const chance = (percent) => random.below(100) < percent;
  const several = (least, most, make) =>
    Array.from({ length: least + random.below(most - least + 1) }, (_, i) => make(i));

  const level = (name, join, unit) => {
    const axioms = pick(AXIOMS);
    return {
      name,
      join,
      unit,
      axioms,
      assoc: axioms.includes('assoc'),
      comm: axioms.includes('comm'),
      hasUnit: axioms.includes('id:'),
    };
  };
  const inner = level('Inner', 'g', 'e');
  const outer = level('Outer', 'f', 'z');
  const nest = ({ join }, parts) => parts.reduce((left, right) => `${join}(${left}, ${right})`);

  // Each term maker takes a source of variables; with none it makes a ground term.
  const atom = (variable) => variable?.(pick(['Atom', 'Atom', 'Low'])) ?? pick(['a', 'b', 'c']);
  const number = (variable) => variable?.('Nat') ?? String(random.below(3));
  const innerTerm = (variable) =>
    nest(
      inner,
      several(1, 3, () => (chance(35) && variable?.('Inner')) || atom(variable)),
    );
  const item = (variable) =>
    pick([
      () => variable?.('Item') ?? 'k',
      () => `p(${atom(variable)}, ${number(variable)})`,
      () => `p(${atom(variable)}, ${number(variable)})`,
      () => `w(${innerTerm(variable)})`,
      () => `w(${innerTerm(variable)})`,
    ])();
  const outerTerm = (variable, least = 1, most = 3) =>
    nest(
      outer,
      several(least, most, () => (chance(25) && variable?.('Outer')) || item(variable)),
    );

  const scope = () => {
    const bound = new Set();
    const fresh = (sort) => {
      if (chance(30) && sort !== 'Outer') return undefined;
      const name = `${pick(['X', 'Y', 'Z'])}${sort[0]}${sort.length}:${sort}`;
      bound.add(name);
      return name;
    };
    const known = (sort) => {
      const names = [...bound].filter((name) => name.endsWith(`:${sort}`));
      return names.length > 0 ? pick(names) : undefined;
    };
    const condition = () =>
      pick([
        () => `${number(known)} ${pick(['<', '<=', '=/=', '=='])} ${number(known)} + ${random.below(2)}`,
        () => `${atom(known)} =/= ${atom(known)} ${pick(['and', 'or', 'xor', 'implies'])} ${number(known)} > 0`,
        () => `${atom(known)} : Low`,
        () => `not(${innerTerm(known)} :: Atom)`,
        () => {
          const value = innerTerm(known);
          return `${innerTerm(fresh)} := ${value}`;
        },
      ])();
    const statement = (keyword, left, right, attributes = '') => {
      const test = chance(45) ? ` if ${several(1, 2, condition).join(' /\\ ')}` : '';
      return `${test ? 'c' : ''}${keyword} ${left} ${keyword === 'rl' ? '=>' : '='} ${right(known)}${test} ${attributes} .`;
    };
    return { fresh, statement };
  };

  const predicate = several(1, 3, () => {
    const { fresh, statement } = scope();
    return statement('eq', `test(${outerTerm(fresh)})`, () => 'true');
  });
  const rule = () => {
    const { fresh, statement } = scope();
    const shape = random.below(10);
    if (shape < 2) return statement('rl', `g(${atom(fresh)}, ${atom(fresh)})`, (known) => atom(known));
    if (shape < 4)
      return statement(
        'rl',
        `p(${atom(fresh)}, ${number(fresh)})`,
        (known) => `p(${atom(known)}, (${number(known)} + 1) rem 3)`,
      );
    if (shape < 7) return statement('rl', `f(${item(fresh)}, ${item(fresh)})`, (known) => outerTerm(known, 1, 2));
    if (shape < 9)
      return statement('rl', `top(f(${item(fresh)}, R:Outer))`, (known) => `top(f(${item(known)}, R:Outer))`);
    return statement('rl', `top(${outerTerm(fresh)})`, (known) => `top(${outerTerm(known, 1, 2)})`);
  };
  const sum =
    outer.assoc && outer.comm && outer.hasUnit
      ? [
          'ceq weight(f(p(A:Atom, N:Nat), R:Outer)) = s N:Nat + weight(R:Outer) if A:Atom =/= b .',
          'eq weight(R:Outer) = 0 [owise] .',
        ]
      : ['eq weight(p(A:Atom, N:Nat)) = s N:Nat .', 'eq weight(I:Item) = 7 [owise] .'];
  const declare = ({ name, join, unit, axioms, hasUnit }) =>
    `op ${unit} : -> ${name} . op ${join} : ${name} ${name} -> ${name} [ctor ${axioms} ${hasUnit ? unit : ''}] .`;
  const goal = () => outerTerm(scope().fresh);
  const subject = () => outerTerm(undefined, 1, 5);
  return `
mod RANDOM-${seed} is
  protecting NAT .
  sorts Low Atom Inner Item Outer Top .
  subsorts Low < Atom < Inner .  subsort Item < Outer .
  op a : -> Low .  ops b c : -> Atom .  op k : -> Item .
  ${declare(inner)}
  ${declare(outer)}
  op p : Atom Nat -> Item .  op w : Inner -> Item ${chance(20) ? '[frozen]' : ''} .  op top : Outer -> Top .
  op test : Outer -> Bool .  op weight : Outer -> Nat .
  ${chance(20) ? 'mb b : Low .' : ''}
  ${inner.assoc && inner.comm && chance(40) ? 'eq g(A:Atom, A:Atom) = A:Atom .' : ''}
  ${outer.assoc && chance(20) ? 'eq f(k, k) = k .' : ''}
  ${[...predicate, 'eq test(R:Outer) = false [owise] .', ...sum, ...several(1, 3, rule)].join('\n  ')}
endm
${several(4, 4, () => `red test(${subject()}) .`).join('\n')}
red weight(${subject()}) .
red ${subject()} .
search [, 2] top(${subject()}) =>* top(${goal()}) .
search [, 3] top(${outerTerm(undefined, 2, 3)}) =>+ top(R:Outer) such that test(R:Outer) .
search ${subject()} =>1 R:Outer .
`;
}
