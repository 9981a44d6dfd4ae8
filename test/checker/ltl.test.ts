import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Budget } from '../../checker/core/budget.js';
import { Fraction } from '../../checker/core/fraction.js';
import { statesOf, STUTTER } from '../../checker/core/system.js';
import { ExplicitChecker, NO_DEADLOCK } from '../../checker/explicit/decide.js';
import { Formulas } from '../../checker/ltl/formula.js';

// A graph is a list of states, each with its true propositions as bits and its edges as [target, label, duration].
function systemOf(graph) {
  return {
    initialStates: [0],
    labelCount: 3,
    successors(state, out) {
      out.count = 0;
      for (const [target, label, duration] of graph[state].edges) out.add(target, label, duration);
    },
    holds: (state, proposition) => ((graph[state].bits >> proposition) & 1) === 1,
    timeOf: (duration) => new Fraction(BigInt(duration)),
  };
}

const graphs = fc.integer({ min: 1, max: 4 }).chain((size) => {
  const edge = fc.tuple(fc.nat(size - 1), fc.nat(2), fc.nat(2));
  return fc.array(fc.record({ bits: fc.nat(3), edges: fc.array(edge, { maxLength: 2 }) }), {
    minLength: size,
    maxLength: size,
  });
});

function trees(depth, timed) {
  const leaf = fc.oneof(fc.nat(1), fc.nat(1), fc.nat(1), fc.boolean());
  if (depth === 0) return leaf;
  const operand = trees(depth - 1, timed);
  const deadline = timed
    ? fc.option(fc.tuple(fc.nat(3), fc.boolean()), { nil: undefined, freq: 3 })
    : fc.constant(undefined);
  return fc.oneof(
    leaf,
    fc.tuple(fc.constantFrom('not', 'next', 'always', 'eventually'), operand),
    fc.tuple(fc.constantFrom('and', 'or'), operand, operand),
    fc.tuple(fc.constantFrom('until', 'release'), operand, operand, deadline),
  );
}

function build(formulas, tree) {
  if (!Array.isArray(tree)) return typeof tree === 'number' ? formulas.literal(tree) : formulas[String(tree)];
  const [type, left, right, bound] = tree;
  const operands = [left, right].flatMap((each) => (each === undefined ? [] : [build(formulas, each)]));
  return formulas[type](...operands, ...(bound ? [{ limit: new Fraction(BigInt(bound[0])), strict: bound[1] }] : []));
}

/** The textbook semantics on a lasso, sharing nothing with the checker. */
function truth(graph, lasso, tree, position = 0) {
  const { moves, loop } = lasso;
  const at = (subtree, where) => truth(graph, lasso, subtree, where);
  const after = (where) => (where + 1 < moves.length ? where + 1 : loop);
  if (!Array.isArray(tree))
    return typeof tree === 'boolean' ? tree : ((graph[statesOf(lasso)[position]].bits >> tree) & 1) === 1;
  const [type, left, right, bound] = tree;
  if (type === 'not') return !at(left, position);
  if (type === 'next') return at(left, after(position));
  if (type === 'and') return at(left, position) && at(right, position);
  if (type === 'or') return at(left, position) || at(right, position);
  if (type === 'always') return at(['release', false, left], position);
  if (type === 'eventually') return at(['until', true, left], position);
  if (type === 'release') return !at(['until', ['not', left], ['not', right], bound], position);
  for (
    let step = 0, time = 0;
    step <= moves.length;
    step++, time += moves[position].duration, position = after(position)
  ) {
    if (bound && (bound[1] ? time >= bound[0] : time > bound[0])) return false;
    if (at(right, position)) return true;
    if (!at(left, position)) return false;
  }
  return false;
}

function movesFrom(graph, state) {
  const { edges } = graph[state];
  return (edges.length > 0 ? edges : [[state, STUTTER, 0]]).map(([target, label, duration]) => ({
    target,
    label,
    duration,
  }));
}

function* lassos(graph, moves, more) {
  const states = statesOf({ start: 0, moves });
  for (let loop = 0; loop < moves.length; loop++) if (states[loop] === states.at(-1)) yield { start: 0, moves, loop };
  if (more > 0) for (const move of movesFrom(graph, states.at(-1))) yield* lassos(graph, [...moves, move], more - 1);
}

function isFair(graph, { moves, loop }, fairness) {
  const cycle = moves.slice(loop);
  return fairness.every(({ strength, labels: [label] }) => {
    const offers = (move) => graph[move.target].edges.some((edge) => edge[1] === label);
    return (
      cycle.some((move) => move.label === label) || !(strength === 'weak' ? cycle.every(offers) : cycle.some(offers))
    );
  });
}

function decide(graph, tree, strategy = {}, limits = {}) {
  const formulas = new Formulas();
  let outcome;
  const property = tree === NO_DEADLOCK ? tree : build(formulas, tree);
  new ExplicitChecker(systemOf(graph), formulas, new Budget(limits), strategy).decide(
    [property],
    (_, decision) => (outcome = decision),
  );
  return outcome;
}

function expectRight(graph, tree, fairness, { verdict, path }) {
  if (verdict === 'unknown') return;
  if (verdict === 'holds') {
    const violating = [...lassos(graph, [], 7)].find(
      (lasso) => isFair(graph, lasso, fairness) && !truth(graph, lasso, tree),
    );
    expect(violating).toBeUndefined();
    return;
  }
  path.moves.forEach((move, i) => expect(movesFrom(graph, statesOf(path)[i])).toContainEqual(move));
  if (path.loop === undefined)
    return void expect([...lassos(graph, path.moves, 5)].find((lasso) => truth(graph, lasso, tree))).toBeUndefined();
  expect(statesOf(path)[path.loop]).toBe(statesOf(path).at(-1));
  expect([truth(graph, path, tree), isFair(graph, path, fairness)]).toEqual([false, true]);
}

const constraints = fc.array(fc.record({ strength: fc.constantFrom('weak', 'strong'), labels: fc.tuple(fc.nat(2)) }), {
  minLength: 1,
  maxLength: 3,
});

describe('on random graphs, the verdict agrees with direct evaluation on every short lasso', () => {
  test.each([
    ['plain formulas', trees(4, false), fc.constant([])],
    ['formulas with deadlines', trees(3, true), fc.constant([])],
    ['under fairness', trees(2, false).map((tree) => ['always', ['eventually', tree]]), constraints],
  ])('%s', (_, formulas, fairnesses) => {
    const seen = new Set();
    const property = fc.property(graphs, formulas, fairnesses, (graph, tree, fairness) => {
      const decision = decide(graph, tree, { fairness });
      seen.add(decision.verdict);
      expectRight(graph, tree, fairness, decision);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
    expect([...seen].sort()).toEqual(['holds', 'violated']);
  });

  test('a limit gives the right verdict or none', () => {
    const limits = fc.record({ maxStates: fc.integer({ min: 1, max: 4 }), maxDepth: fc.nat(3) }, { requiredKeys: [] });
    const property = fc.property(graphs, trees(3, false), limits, (graph, tree, limit) =>
      expectRight(graph, tree, [], decide(graph, tree, {}, limit)),
    );
    fc.assert(property, { seed: 2, numRuns: 700 });
  });

  test('random walks find real violations, and never a proof', () => {
    const property = fc.property(graphs, trees(3, false), (graph, tree) => {
      const decision = decide(graph, tree, { walks: { count: 2, seed: 3 } }, { maxDepth: 4 });
      expect(decision.verdict).not.toBe('holds');
      expectRight(graph, tree, [], decision);
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  });
});

test('an invariant and a deadlock get their shortest traces', () => {
  const graph = [
    {
      bits: 1,
      edges: [
        [1, 0, 0],
        [3, 1, 0],
      ],
    },
    { bits: 1, edges: [[2, 0, 0]] },
    { bits: 1, edges: [[3, 0, 0]] },
    { bits: 0, edges: [] },
  ];
  expect(statesOf(decide(graph, ['always', 0]).path)).toEqual([0, 3]);
  expect(statesOf(decide(graph, NO_DEADLOCK).path)).toEqual([0, 3]);
});

test('a cycle of a million states needs no stack', () => {
  const size = 1_000_000;
  const graph = new Proxy([], {
    get: (_, state) => ({ bits: Number(state) === size - 1 ? 1 : 0, edges: [[(Number(state) + 1) % size, 0, 0]] }),
  });
  expect(decide(graph, ['always', ['eventually', 0]])).toMatchObject({ verdict: 'holds', states: size });
});

test('an automaton of many states gives the right verdicts', () => {
  const graph = [0, 1, 2].map((state) => ({ bits: state === 0 ? 1 : 0, edges: [[(state + 1) % 3, 0, 0]] }));
  const after = (steps) => (steps === 0 ? 0 : ['next', after(steps - 1)]);
  const recursAfter = (steps) => ['always', ['or', ['not', 0], after(steps)]];
  expect([12, 13].map((steps) => decide(graph, recursAfter(steps)).verdict)).toEqual(['holds', 'violated']);
});

test('a large search announces just the states that it expands next, within one level and the depth limit', () => {
  const depthOf = (state) => Math.floor(Math.log2(state + 1));
  const batches = [];
  const expanded = [];
  const binaryTree = {
    ...systemOf([]),
    successors(state, out) {
      expanded.push(state);
      out.count = 0;
      for (const child of [1, 2]) out.add(2 * state + child, 0, 0);
    },
    anticipate: (states) => batches.push({ at: expanded.length, states: [...states] }),
  };
  new ExplicitChecker(binaryTree, new Formulas(), new Budget({ maxDepth: 16 })).decide([NO_DEADLOCK], () => {});
  expect(batches.length).toBeGreaterThan(100);
  for (const { at, states } of batches) {
    expect(expanded.slice(at, at + states.length)).toEqual(states);
    expect(depthOf(states.at(-1))).toBe(depthOf(states[0]));
    expect(depthOf(states[0])).toBeLessThan(16);
  }
});
