import { SortOrder } from '../signature/sorts.js';
import type { Warn } from '../syntax/lexer.js';
import type { Arity, NameMapping } from '../syntax/module-expression.js';
import type { Module } from '../flat/module.js';
import type { OperatorReference } from '../flat/term.js';
import { translate } from './translation.js';

export function sameKinds(first: Arity, second: Arity, sorts: SortOrder): boolean {
  const [left, right] = [first, second].map(({ domain, range }) =>
    [...domain, range].map((name) => sorts.find(name)?.kind),
  );
  return left.length === right.length && left.every((kind, i) => kind !== undefined && kind === right[i]);
}

export function mapsOperator(mapping: NameMapping, reference: OperatorReference, sorts: SortOrder): boolean {
  return (
    mapping.type === 'operator' &&
    mapping.from === reference.name &&
    (mapping.arity === undefined || sameKinds(mapping.arity, reference, sorts))
  );
}

export function mappedName(mappings: readonly NameMapping[], type: NameMapping['type'], name: string): string {
  return mappings.find((mapping) => mapping.type === type && mapping.from === name)?.to ?? name;
}

export function rename(module: Module, mappings: readonly NameMapping[], warn: Warn): Module {
  const sorts = new SortOrder(module);
  for (const mapping of mappings) {
    const applies =
      mapping.type === 'sort'
        ? sorts.find(mapping.from) !== undefined
        : mapping.type === 'label'
          ? module.statements.some(({ label }) => label === mapping.from)
          : module.operators.some((operator) => mapsOperator(mapping, operator, sorts));
    if (!applies) warn(`${module.name} has no ${mapping.type} \`${mapping.from}\` to rename`, mapping.location);
  }
  const contents = translate(module, {
    sort: (name) => mappedName(mappings, 'sort', name),
    label: (name) => mappedName(mappings, 'label', name),
    operator(reference) {
      const mapping = mappings.find((each) => mapsOperator(each, reference, sorts));
      return mapping && { name: mapping.to, attributes: mapping.attributes };
    },
  });
  return { ...module, ...contents };
}
