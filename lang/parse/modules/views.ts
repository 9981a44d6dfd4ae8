// Turns the text of a view into a map from the sorts and operators of a theory to those of its target. Whatever the
// view does not mention keeps its name. Everything must have a counterpart, but the theory's axioms are not checked.

import { InputError } from '../../../io/diagnostic.js';
import { type Module, type OperatorDeclaration, unite } from '../flat/module.js';
import { type OperatorReference, referenceKey, variablesInTerm } from '../flat/term.js';
import { TermParser } from '../mixfix/term-parser.js';
import { Signature } from '../signature/signature.js';
import { blamingBoundary } from '../syntax/boundaries.js';
import { Cursor, findWords } from '../syntax/cursor.js';
import type { Sentence, Unit } from '../syntax/items.js';
import { type NameMapping, readMappings } from '../syntax/mappings.js';
import { readModuleExpression } from '../syntax/module-expression.js';
import { Declarations } from './declarations.js';
import { evaluateModuleExpression, type ModuleScope, readParameters } from './expressions.js';
import { parameterContents, sortsOfTheory, type TheoryView } from './instantiation.js';
import { mappedName, mapsOperator } from './renaming.js';
import {
  type NameTranslation,
  type OperatorDefinition,
  type OperatorImage,
  translateReference,
  translateSort,
} from './translation.js';

const MAPPING_KEYWORDS = ['sort', 'op', 'class', 'msg', 'attr'];

interface ViewBody {
  readonly mappings: readonly NameMapping[];
  /** The sentences of the form `op f(X, Y) to term ...`. */
  readonly definitions: readonly Sentence[];
  /** The sort in the theory of each variable that those may use. */
  readonly variables: ReadonlyMap<string, string>;
}

export function elaborateView(unit: Unit, scope: ModuleScope): TheoryView {
  const header = new Cursor(unit.header, unit.name);
  const parameters = readParameters(header, scope);
  header.expect('from');
  const source = evaluateModuleExpression(readModuleExpression(header), scope);
  header.expect('to');
  const written = evaluateModuleExpression(readModuleExpression(header), scope, parameters);
  if (!header.atEnd) throw header.expected('`is`');
  const target = { ...written, ...unite([...parameters.map(parameterContents), written]), parameters };
  if (!source.isTheory) throw new InputError(`a view goes from a theory, and ${source.name} is a module`, unit.name);
  return new ViewBuilder(unit, source, target).build();
}

function readBody(unit: Unit): ViewBody {
  const declarations = new Declarations({ inTheory: true, inPrelude: false });
  const mappings: NameMapping[] = [];
  const definitions: Sentence[] = [];
  for (const sentence of unit.sentences) {
    const { keyword, tokens } = sentence;
    if (keyword.text === 'var' || keyword.text === 'vars') {
      declarations.read(sentence);
    } else if (keyword.text === 'op' && findWords(tokens, 'to', 'term') > 0) {
      definitions.push(sentence);
    } else if (MAPPING_KEYWORDS.includes(keyword.text)) {
      mappings.push(...blamingBoundary(sentence, () => readMappings(keyword, tokens)));
    } else {
      throw new InputError(`a view cannot contain \`${keyword.text}\``, keyword);
    }
  }
  const variables = new Map(declarations.variables.map(({ token, sort }) => [token.text, sort]));
  return { mappings, definitions, variables };
}

class ViewBuilder {
  private readonly sourceSignature: Signature;
  private readonly targetSignature: Signature;
  private readonly body: ViewBody;
  /** The sorts and operators that the theory declares. Those of the modules that it imports are not mapped. */
  private readonly theorySorts: readonly string[];
  private readonly theoryOperators: readonly OperatorDeclaration[];
  /** Changes only the names of sorts. */
  private readonly translation: NameTranslation;

  constructor(
    private readonly unit: Unit,
    private readonly source: Module,
    private readonly target: Module,
  ) {
    this.sourceSignature = new Signature(source);
    this.targetSignature = new Signature(target);
    this.body = readBody(unit);
    this.theorySorts = sortsOfTheory(source);
    this.theoryOperators = source.operators.filter((operator) => operator.inTheory);
    this.translation = { sort: (name) => mappedName(this.body.mappings, 'sort', name) };
  }

  build(): TheoryView {
    for (const mapping of this.body.mappings) this.checkMappingApplies(mapping);
    const sorts = new Map(this.theorySorts.map((sort) => [sort, this.imageOfSort(sort)]));
    const operators = new Map<OperatorDeclaration, OperatorImage>();
    for (const sentence of this.body.definitions) {
      const { defined, definition } = this.readDefinition(sentence);
      for (const operator of this.declarationsOf(defined)) operators.set(operator, { name: operator.name, definition });
    }
    for (const operator of this.theoryOperators) {
      if (!operators.has(operator)) operators.set(operator, this.imageOfOperator(operator));
    }
    return { name: this.unit.name.text, source: this.source, target: this.target, sorts, operators };
  }

  private checkMappingApplies(mapping: NameMapping): void {
    const applies =
      mapping.type === 'sort'
        ? this.theorySorts.includes(mapping.from)
        : this.theoryOperators.some((operator) => mapsOperator(mapping, operator, this.sourceSignature.sorts));
    if (applies) return;
    throw new InputError(`${this.source.name} declares no ${mapping.type} \`${mapping.from}\``, mapping.location);
  }

  /** The name of a sort's counterpart, which the target must have. */
  private imageOfSort(sort: string): string {
    const image = this.translation.sort(sort);
    const mapping = this.body.mappings.find(({ from }) => from === sort);
    this.targetSignature.sorts.get(image, mapping?.location ?? this.unit.name);
    return image;
  }

  /** The counterpart of an operator that is not mapped to a term. The target must have it on the mapped sorts. */
  private imageOfOperator(operator: OperatorDeclaration): OperatorImage {
    const mapping = this.body.mappings.find((each) => mapsOperator(each, operator, this.sourceSignature.sorts));
    const image = { ...translateReference(operator, this.translation), name: mapping?.to ?? operator.name };
    if (this.targetSignature.find(image) === undefined) {
      const location = mapping?.location ?? this.unit.name;
      throw new InputError(`${this.target.name} has no operator \`${referenceKey(image)}\``, location);
    }
    return { name: image.name };
  }

  /** Reads `f(X, Y) to term ...`. The left side is in the syntax of the theory, and the right in that of the target. */
  private readDefinition({ keyword, tokens }: Sentence): {
    defined: OperatorReference;
    definition: OperatorDefinition;
  } {
    const middle = findWords(tokens, 'to', 'term');
    const leftTokens = tokens.slice(0, middle);
    const rightTokens = tokens.slice(middle + 2);

    const left = new TermParser(this.sourceSignature, this.body.variables).term(leftTokens, keyword);
    if (left.type !== 'application' || !left.args.every((argument) => argument.type === 'variable')) {
      throw new InputError('expected an operator applied to variables', tokens[0]);
    }
    const variables = left.args.map((variable) => variable.name);

    const { kind } = this.targetSignature.sorts.get(translateSort(left.operator.range, this.translation), keyword);
    const term = new TermParser(this.targetSignature, this.variablesInTarget()).term(rightTokens, keyword, kind);
    const stray = variablesInTerm(term).find(({ name }) => !variables.includes(name));
    if (stray !== undefined) {
      throw new InputError(`the variable \`${stray.name}\` is not on the left of \`to\``, rightTokens[0]);
    }
    return { defined: left.operator, definition: { variables, term } };
  }

  private variablesInTarget(): Map<string, string> {
    return new Map([...this.body.variables].map(([name, sort]) => [name, translateSort(sort, this.translation)]));
  }

  /** All of the theory's declarations of one overloaded operator. */
  private declarationsOf(reference: OperatorReference): OperatorDeclaration[] {
    const operator = this.sourceSignature.resolve(reference);
    return this.theoryOperators.filter((declaration) => this.sourceSignature.find(declaration) === operator);
  }
}
