import type { Coverage } from '../../../checker/core/result.js';
import type { CoverageCounts } from '../../../checker/storage/coverage-counts.js';
import { ruleName } from '../../rewrite/interpreter/rules.js';
import { CLASS_ATTRIBUTE, partsOfComponent, sideNames } from '../traces/changes.js';
import type { Model } from './model.js';

const MAX_NAMES = 8;

function listed(names: readonly string[]): string {
  return (
    names.slice(0, MAX_NAMES).join(', ') + (names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : '')
  );
}

/** Every rule of the module, with 0 for one that is not executed at all. Rules with one label count together. */
function firings({ engine, space }: Model, census: CoverageCounts): Coverage['rules'] {
  const counts = new Map(
    engine.theory.module.statements.filter(({ type }) => type === 'rule').map((rule) => [ruleName(rule), 0]),
  );
  census.fired.forEach((fired, label) =>
    counts.set(space.rules.nameOf(label), (counts.get(space.rules.nameOf(label)) ?? 0) + fired),
  );
  return [...counts].map(([name, fired]) => ({ name, fired }));
}

/** Signs that a property holds for the wrong reason. */
export function vacuityNotes(model: Model, census: CoverageCounts, propositions: readonly number[]): string[] {
  const { space } = model;
  const complete = census.expanded === space.table.size;
  const where = complete ? 'reachable state' : 'state that the check needed';
  const notes = propositions.flatMap((index) => {
    const { name } = model.propositions.all[index];
    if (census.timesTrue[index] === 0) return [`${name} is true in no ${where}`];
    return census.timesTrue[index] === census.evaluated ? [`${name} is true in every ${where}`] : [];
  });
  const idle = firings(model, census).flatMap(({ name, fired }) => (fired === 0 ? [name] : []));
  if (complete && idle.length > 0)
    notes.push(idle.length === 1 ? `this rule never fires: ${idle[0]}` : `these rules never fire: ${listed(idle)}`);
  return notes;
}

export function coverageOf(model: Model, census: CoverageCounts, propositions: readonly number[]): Coverage {
  return {
    rules: firings(model, census),
    propositions: propositions.map((index) => ({
      name: model.propositions.all[index].name,
      true: census.timesTrue[index],
      false: census.evaluated - census.timesTrue[index],
    })),
    attributes: attributeValues(model),
  };
}

/** Over all the states stored so far. */
function attributeValues({ engine, space }: Model): Coverage['attributes'] {
  const { store, printer } = engine;
  const { codec, table, components } = space;
  const values = new Map<string, Set<number>>();
  const record = (name: string, term: number): void =>
    void values.set(name, (values.get(name) ?? new Set<number>()).add(term));
  const sides = sideNames(space.layout);
  const seen = new Uint8Array(components.terms.length);
  for (let state = 0; state < table.size; state++) {
    const length = space.load(state);
    const fits = codec.fitsLayout(table.vector, length);
    for (let position = codec.start + (fits ? 0 : 1); position < length; position++) {
      const component = table.vector[position];
      if (fits && position < codec.bodyStart) record(sides[position - codec.start], components.terms[component]);
      else seen[component] = 1;
    }
  }
  for (const [component, term] of components.terms.entries()) {
    if (seen[component] === 0) continue;
    const [first, ...attributes] = partsOfComponent(engine, term);
    if (first.attribute === CLASS_ATTRIBUTE) {
      for (const { attribute = 'other', term: value } of attributes)
        record(`${printer.print(first.term)}.${attribute}`, value);
    } else if (store.isLiteral(term) || store.operatorOf(term)?.arity === 0) record(printer.sortOf(term), term);
    else
      store
        .argumentsOf(term)
        .forEach((argument, i) => record(`${store.operatorOf(term)?.name} argument ${i + 1}`, argument));
  }
  return [...values].map(([name, terms]) => ({ name, values: terms.size })).sort((a, b) => b.values - a.values);
}
