// What `--coverage` prints: how often each rule fired, how often each proposition was true, and how many values each
// attribute took.

import type { Coverage } from '../../checker/core/result.js';
import { formatCount } from '../terminal/style.js';
import { paragraphs, textTable } from './table.js';

function constancyOf(proposition: Coverage['propositions'][number]): string {
  if (proposition.true === 0) return 'never true';
  if (proposition.false === 0) return 'never false';
  return '';
}

export function coverageText({ rules, propositions, attributes }: Coverage): string[] {
  const ruleRows = rules.map(({ name, fired }) => [name, formatCount(fired), fired === 0 ? 'never fires' : '']);
  const propositionRows = propositions.map((each) => [
    each.name,
    formatCount(each.true),
    formatCount(each.false),
    constancyOf(each),
  ]);
  const attributeRows = attributes.map(({ name, values }) => [name, formatCount(values)]);
  return paragraphs([
    textTable([['rule', 'fired', ''], ...ruleRows], [1]),
    textTable([['proposition', 'true', 'false', ''], ...propositionRows], [1, 2]),
    textTable([['attribute', 'values'], ...attributeRows], [1]),
  ]);
}
