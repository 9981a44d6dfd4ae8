import { InputError } from '../../../io/diagnostic.js';
import type { Module, OperatorDeclaration } from '../flat/module.js';
import { referenceKey, type TermVariable, variablesInTerm } from '../flat/term.js';
import { TermParser } from '../mixfix/term-parser.js';
import { Signature } from '../signature/signature.js';
import { blamingBoundary } from '../syntax/boundaries.js';
import { findWords } from '../syntax/cursor.js';
import type { Sentence, Unit } from '../syntax/items.js';
import { type NameMapping, readMappings } from '../syntax/module-expression.js';
import { Declarations } from './declarations.js';
import type { View } from './instantiation.js';
import { mappedName, mapsOperator } from './renaming.js';
import { type OperatorImage, translateReference, translateSort, type Translation } from './translation.js';

/** Reads a view's mappings, and checks that everything the theory declares has its counterpart. */
export function buildView(unit: Unit, source: Module, target: Module): View {
  if (!source.isTheory) throw new InputError(`a view goes from a theory, and ${source.name} is a module`, unit.name);
  const [from, to] = [new Signature(source), new Signature(target)];
  const declarations = new Declarations(true, false);
  const mappings: NameMapping[] = [];
  const definitions: Sentence[] = [];
  for (const sentence of unit.sentences) {
    const { keyword, tokens } = sentence;
    if (keyword.text.startsWith('var')) declarations.read(sentence);
    else if (keyword.text === 'op' && findWords(tokens, 'to', 'term') > 0) definitions.push(sentence);
    else if (!['sort', 'op', 'class', 'msg', 'attr'].includes(keyword.text))
      throw new InputError(`a view cannot contain \`${keyword.text}\``, keyword);
    else mappings.push(...blamingBoundary(sentence, () => readMappings(keyword, tokens)));
  }
  const ownSorts = source.sorts.filter((sort) => sort.inTheory).map((sort) => sort.name);
  const ownOperators = source.operators.filter((operator) => operator.inTheory);
  for (const mapping of mappings) {
    const applies =
      mapping.type === 'sort'
        ? ownSorts.includes(mapping.from)
        : ownOperators.some((each) => mapsOperator(mapping, each, from.sorts));
    if (!applies)
      throw new InputError(`${source.name} declares no ${mapping.type} \`${mapping.from}\``, mapping.location);
  }
  const translation: Translation = { sort: (name) => mappedName(mappings, 'sort', name) };
  for (const name of ownSorts)
    to.sorts.get(translation.sort(name), mappings.find((mapping) => mapping.from === name)?.location ?? unit.name);

  const variables = new Map(declarations.variables.map(({ token, sort }) => [token.text, sort]));
  const operators = new Map<OperatorDeclaration, OperatorImage>();
  for (const { keyword, tokens } of definitions) {
    const middle = findWords(tokens, 'to', 'term');
    const left = new TermParser(from, variables).term(tokens.slice(0, middle), keyword);
    if (left.type !== 'application' || left.args.some((argument) => argument.type !== 'variable')) {
      throw new InputError('expected an operator applied to variables', tokens[0]);
    }
    const targetVariables = new Map([...variables].map(([name, sort]) => [name, translateSort(sort, translation)]));
    const kind = to.sorts.get(translateSort(left.operator.range, translation), keyword).kind;
    const term = new TermParser(to, targetVariables).term(tokens.slice(middle + 2), keyword, kind);
    const names = left.args.map((argument) => (argument as TermVariable).name);
    const stray = variablesInTerm(term).find(({ name }) => !names.includes(name));
    if (stray !== undefined)
      throw new InputError(`the variable \`${stray.name}\` is not on the left of \`to\``, tokens[middle + 2]);
    for (const operator of ownOperators.filter((each) => from.find(each) === from.resolve(left.operator))) {
      operators.set(operator, { name: operator.name, definition: { variables: names, term } });
    }
  }
  for (const operator of ownOperators.filter((each) => !operators.has(each))) {
    const mapping = mappings.find((each) => mapsOperator(each, operator, from.sorts));
    const image = { ...translateReference(operator, translation), name: mapping?.to ?? operator.name };
    if (to.find(image) === undefined)
      throw new InputError(`${target.name} has no operator \`${referenceKey(image)}\``, mapping?.location ?? unit.name);
    operators.set(operator, { name: image.name });
  }
  return {
    name: unit.name.text,
    source,
    target,
    sorts: new Map(ownSorts.map((name) => [name, translation.sort(name)])),
    operators,
  };
}
