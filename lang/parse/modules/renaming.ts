// Applies a renaming, such as `* (sort List to Route, op __ to _;_)`, to a flat module.

import type { Module } from '../flat/module.js';
import type { OperatorReference } from '../flat/term.js';
import { SortOrder } from '../signature/sorts.js';
import type { Arity } from '../syntax/arity.js';
import type { Warn } from '../syntax/lexer.js';
import type { NameMapping } from '../syntax/mappings.js';
import { translateContents } from './translation.js';

/** The module with its names changed. A mapping that applies to nothing is only a warning. */
export function rename(module: Module, mappings: readonly NameMapping[], warn: Warn): Module {
  const sorts = new SortOrder(module);
  for (const mapping of mappings) {
    if (appliesTo(mapping, module, sorts)) continue;
    warn(`${module.name} has no ${mapping.type} \`${mapping.from}\` to rename`, mapping.location);
  }
  const contents = translateContents(module, {
    sort: (name) => mappedName(mappings, 'sort', name),
    label: (name) => mappedName(mappings, 'label', name),
    operator(reference) {
      const mapping = mappings.find((each) => mapsOperator(each, reference, sorts));
      return mapping && { name: mapping.to, attributes: mapping.attributes };
    },
  });
  return { ...module, ...contents };
}

function appliesTo(mapping: NameMapping, module: Module, sorts: SortOrder): boolean {
  switch (mapping.type) {
    case 'sort':
      return sorts.find(mapping.from) !== undefined;
    case 'label':
      return module.statements.some(({ label }) => label === mapping.from);
    case 'operator':
      return module.operators.some((operator) => mapsOperator(mapping, operator, sorts));
  }
}

/** The new name of a sort or a label, which is the old one if no mapping mentions it. */
export function mappedName(mappings: readonly NameMapping[], type: 'sort' | 'label', name: string): string {
  return mappings.find((mapping) => mapping.type === type && mapping.from === name)?.to ?? name;
}

/** Whether a mapping is about this operator. One with an arity is about all the declarations on the same kinds. */
export function mapsOperator(mapping: NameMapping, reference: OperatorReference, sorts: SortOrder): boolean {
  if (mapping.type !== 'operator' || mapping.from !== reference.name) return false;
  return mapping.arity === undefined || sameKinds(mapping.arity, reference, sorts);
}

/** Whether two arities have the same kind at each place. A sort that is not known agrees with nothing. */
export function sameKinds(first: Arity, second: Arity, sorts: SortOrder): boolean {
  if (first.domain.length !== second.domain.length) return false;
  const agree = (firstSort: string, secondSort: string): boolean => {
    const kind = sorts.find(firstSort)?.kind;
    return kind !== undefined && kind === sorts.find(secondSort)?.kind;
  };
  return agree(first.range, second.range) && first.domain.every((sort, i) => agree(sort, second.domain[i]));
}
