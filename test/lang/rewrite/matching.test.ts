import fc from 'fast-check';
import { expect, test } from 'vitest';
import { run } from '../../../index.js';

const NAMES = ['E:Elt', 'F:Elt', 'N:Filled', 'S:Soup', 'T:Soup'];
const elements = fc.constantFrom('a', 'b', 'c', 'h(a)', 'h(b)');
const patterns = fc.array(fc.constantFrom(...NAMES, 'a', 'h(E:Elt)', 'h(F:Elt)'), { minLength: 2, maxLength: 4 });

/** Tries every assignment of a selection of the subject's elements to each variable. */
function bruteForce(pattern, subject, { comm, identity }) {
  const canonical = (items) => (comm ? items.toSorted() : items).join(' ');
  const selections = Array.from({ length: 2 ** subject.length }, (_, mask) =>
    subject.filter((_, i) => (mask >> i) & 1),
  );
  const values = [...new Map([...selections, ['a'], ['b']].map((each) => [canonical(each), each])).values()];
  const variables = NAMES.filter((name) => pattern.some((item) => item.includes(name)));
  const fits = (name, { length }) =>
    name.endsWith('Elt') ? length === 1 : length > 0 || (identity && name.endsWith('Soup'));
  let assignments = [{}];
  for (const name of variables)
    assignments = assignments.flatMap((each) =>
      values.filter((value) => fits(name, value)).map((value) => ({ ...each, [name]: value })),
    );
  const instance = (assignment) =>
    pattern.flatMap((item) => assignment[item] ?? item.replace(/\w:Elt/, (name) => assignment[name][0]));
  const solutions = assignments.filter((assignment) => canonical(instance(assignment)) === canonical(subject));
  return solutions
    .map((assignment) => variables.map((name) => `${name} ${canonical(assignment[name])}`).join('; '))
    .sort();
}

function solutionsIn(block, { comm }) {
  const binding = (line) => {
    const [name, value] = line.split(' --> ');
    const items = value.split(' ').filter((item) => item !== 'none');
    return `${name} ${(comm ? items.sort() : items).join(' ')}`;
  };
  const solutions = block.split(/^(?:Matcher|Solution) .*\n/m).slice(1);
  return solutions.map((each) => (each.match(/^.* --> .*/gm) ?? []).map(binding).sort().join('; ')).sort();
}

test.each([
  { comm: true, identity: true },
  { comm: true, identity: false },
  { comm: false, identity: true },
  { comm: false, identity: false },
])('the complete and the compiled matcher find what brute force finds, with %o', (theory) => {
  let solved = 0;
  const property = fc.property(patterns, fc.array(elements, { minLength: 1, maxLength: 4 }), (pattern, subject) => {
    const text = `
      mod SOUP is
        sorts Elt Filled Soup .  subsorts Elt < Filled < Soup .
        ops a b c : -> Elt .  op h : Elt -> Elt .  op none : -> Soup .
        op __ : Soup Soup -> Soup [assoc ${theory.comm ? 'comm' : ''} ${theory.identity ? 'id: none' : ''}] .
        op __ : Filled Soup -> Filled [ditto] .
      endm
      match ${pattern.join(' ')} <=? ${subject.join(' ')} .
      search ${subject.join(' ')} =>* ${pattern.join(' ')} .`;
    const expected = bruteForce(pattern, subject, theory);
    solved += Number(expected.length > 0);
    const blocks = run({ text }).lines.join('\n').split(/^=+\n/m).slice(1);
    expect(blocks.map((block) => solutionsIn(block, theory))).toEqual([expected, expected]);
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
  expect(solved).toBeGreaterThan(20);
});
