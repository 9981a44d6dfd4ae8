// Says how much of a specification a search exercised: how often each rule fired, how often each proposition was true,
// and how many values each attribute took. It also points out the signs that a property holds vacuously.

import type { Coverage } from '../../../checker/core/result.js';
import type { CoverageCounts } from '../../../checker/storage/coverage-counts.js';
import { listed } from '../../../io/text.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { ruleName } from '../../rewrite/interpreter/rules.js';
import type { StateSpace } from '../../search/states/state-space.js';
import { CLASS_ATTRIBUTE, partsOfComponent, sideNames } from '../traces/parts.js';
import type { Model } from './model.js';

const MAX_NAMES_LISTED = 8;

/** A value that an attribute, or an argument of a constructor, has in some state. */
interface NamedValue {
  readonly name: string;
  readonly term: number;
}

/** `propositions` are the numbers of those that the property mentions. */
export function coverageOf(model: Model, counts: CoverageCounts, propositions: readonly number[]): Coverage {
  return {
    rules: firingsByRule(model, counts),
    propositions: propositions.map((index) => ({
      name: model.propositions.all[index].name,
      true: counts.timesTrue[index],
      false: counts.evaluated - counts.timesTrue[index],
    })),
    attributes: distinctValueCounts(model),
  };
}

/** Signs that a property holds for the wrong reason: a proposition that never changes, or a rule that never fires. */
export function vacuityNotes(model: Model, counts: CoverageCounts, propositions: readonly number[]): string[] {
  const sawAllStates = counts.expanded === model.space.table.size;
  const where = sawAllStates ? 'reachable state' : 'state that the check needed';
  const notes: string[] = [];
  for (const index of propositions) {
    const { name } = model.propositions.all[index];
    if (counts.timesTrue[index] === 0) notes.push(`${name} is true in no ${where}`);
    else if (counts.timesTrue[index] === counts.evaluated) notes.push(`${name} is true in every ${where}`);
  }
  if (!sawAllStates) return notes;

  const idle = firingsByRule(model, counts)
    .filter(({ fired }) => fired === 0)
    .map(({ name }) => name);
  if (idle.length === 1) notes.push(`this rule never fires: ${idle[0]}`);
  if (idle.length > 1) notes.push(`these rules never fire: ${listSome(idle)}`);
  return notes;
}

function listSome(names: readonly string[]): string {
  return listed(names, MAX_NAMES_LISTED);
}

/** Lists every rule of the module, even one that is not executable. Rules with the same label count together. */
function firingsByRule({ engine, space }: Model, counts: CoverageCounts): Coverage['rules'] {
  const rules = engine.theory.module.statements.filter(({ type }) => type === 'rule');
  const firings = new Map(rules.map((rule) => [ruleName(rule), 0]));
  for (const [label, fired] of counts.fired.entries()) {
    const name = space.rules.nameOf(label);
    firings.set(name, (firings.get(name) ?? 0) + fired);
  }
  return [...firings].map(([name, fired]) => ({ name, fired }));
}

/** How many values each attribute has over all the states stored so far, the most first. */
function distinctValueCounts({ engine, space }: Model): Coverage['attributes'] {
  const valuesByName = new Map<string, Set<number>>();
  const record = (name: string, term: number): void => {
    const values = valuesByName.get(name) ?? new Set<number>();
    values.add(term);
    valuesByName.set(name, values);
  };
  for (const element of scanStates(space, record)) {
    for (const { name, term } of valuesInComponent(engine, element)) record(name, term);
  }
  return [...valuesByName].map(([name, terms]) => ({ name, values: terms.size })).sort((a, b) => b.values - a.values);
}

/**
 * Reads every stored vector. It passes each side of a frame to `onSide`, and returns the other components, each once.
 */
function scanStates(space: StateSpace, onSide: (name: string, term: number) => void): number[] {
  const { codec, table, components } = space;
  const names = sideNames(space.shape);
  const isSeen = new Uint8Array(components.terms.length);
  for (let state = 0; state < table.size; state++) {
    const length = space.load(state);
    const fitsShape = codec.fitsShape(table.vector, length);
    // The vector of a state that does not fit has a marker before its one component.
    const first = fitsShape ? codec.start : codec.start + 1;
    for (let position = first; position < length; position++) {
      const component = table.vector[position];
      if (fitsShape && position < codec.bodyStart) onSide(names[position - codec.start], components.terms[component]);
      else isSeen[component] = 1;
    }
  }
  return components.terms.filter((_, component) => isSeen[component] === 1);
}

/** An object gives its attributes, a constant gives itself as a value of its sort, and any other term its arguments. */
function valuesInComponent(engine: Evaluator, component: number): NamedValue[] {
  const { store, printer } = engine;
  const [first, ...attributes] = partsOfComponent(engine, component);
  if (first.attribute === CLASS_ATTRIBUTE) {
    const className = printer.print(first.term);
    return attributes.map(({ attribute = 'other', term }) => ({ name: `${className}.${attribute}`, term }));
  }
  const operator = store.operatorOf(component);
  if (store.isLiteral(component) || operator?.arity === 0)
    return [{ name: printer.sortOf(component), term: component }];
  return store.argumentsOf(component).map((term, index) => ({ name: `${operator?.name} argument ${index + 1}`, term }));
}
