import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { type Contents, type Module, type Parameter, unite } from '../flat/module.js';
import { variablesInTerm } from '../flat/term.js';
import { TermParser } from '../mixfix/term-parser.js';
import { Signature } from '../signature/signature.js';
import { blamingBoundary } from '../syntax/boundaries.js';
import { Cursor } from '../syntax/cursor.js';
import { IMPORT_KEYWORDS } from '../syntax/keywords.js';
import type { Warn } from '../syntax/lexer.js';
import { type ModuleExpression, readModuleExpression, type ViewExpression } from '../syntax/module-expression.js';
import type { Unit } from '../syntax/items.js';
import { Declarations } from './declarations.js';
import { type Argument, instantiate, instantiateView, parameterContents, type View } from './instantiation.js';
import { rename } from './renaming.js';
import { readStatement } from './statements.js';
import { buildView } from './views.js';

/** Where the names in a module expression are looked up. */
export interface Scope {
  readonly inPrelude: boolean;
  readonly warn: Warn;
  module(name: string, location: Location): Module;
  view(name: string, location: Location): View;
}

/** What each kind of module imports without saying so. */
const IMPLIED_IMPORTS: readonly [RegExp, string][] = [
  [/^o(mod|th)$/, 'CONFIGURATION'],
  [/^t(mod|th)$/, 'TIMED-PRELUDE'],
  [/^to(mod|th)$/, 'TIMED-OO-PRELUDE'],
];

export function evaluateModuleExpression(
  expression: ModuleExpression,
  scope: Scope,
  parameters: readonly Parameter[] = [],
): Module {
  switch (expression.type) {
    case 'name':
      return scope.module(expression.name.text, expression.name);
    case 'renaming':
      return rename(evaluateModuleExpression(expression.base, scope, parameters), expression.mappings, scope.warn);
    case 'instance': {
      const args = expression.views.map((view) => argumentOf(view, scope, parameters));
      return instantiate(evaluateModuleExpression(expression.base, scope, parameters), args, expression.views[0].name);
    }
    case 'sum': {
      const parts = expression.parts.map((part) => evaluateModuleExpression(part, scope, parameters));
      return {
        ...unite(parts),
        name: parts.map((part) => part.name).join(' + '),
        isTheory: parts.some((part) => part.isTheory),
        objectOriented: parts.some((part) => part.objectOriented),
        parameters: parts.flatMap((part) => part.parameters),
        variables: new Map(),
      };
    }
  }
}

function argumentOf({ name, argumentLists }: ViewExpression, scope: Scope, parameters: readonly Parameter[]): Argument {
  const parameter = parameters.find((each) => each.name === name.text);
  if (parameter !== undefined && argumentLists.length === 0) return parameter;
  let view = scope.view(name.text, name);
  for (const list of argumentLists)
    view = instantiateView(
      view,
      list.map((each) => argumentOf(each, scope, parameters)),
      name,
    );
  if (view.target.parameters.length > 0 && argumentLists.length === 0)
    throw new InputError(`the view ${view.name} needs arguments`, name);
  return view;
}

function readParameters(cursor: Cursor, scope: Scope): Parameter[] {
  if (!cursor.accept('{')) return [];
  const parameters = cursor.commaSeparated(() => {
    const name = cursor.word('the name of a parameter').text;
    cursor.expect('::');
    const { location } = cursor;
    const theory = evaluateModuleExpression(readModuleExpression(cursor), scope);
    if (!theory.isTheory)
      throw new InputError(`a parameter ranges over a theory, and ${theory.name} is a module`, location);
    return { name, theory };
  });
  cursor.expect('}');
  return parameters;
}

export function elaborateView(unit: Unit, scope: Scope): View {
  const cursor = new Cursor(unit.header, unit.name);
  const parameters = readParameters(cursor, scope);
  cursor.expect('from');
  const source = evaluateModuleExpression(readModuleExpression(cursor), scope);
  cursor.expect('to');
  const target = evaluateModuleExpression(readModuleExpression(cursor), scope, parameters);
  if (!cursor.atEnd) throw cursor.expected('`is`');
  return buildView(unit, source, { ...target, ...unite([...parameters.map(parameterContents), target]), parameters });
}

/** Turns the text of a module or a theory into its contents. `automatic` names modules that every module imports. */
export function elaborateModule(unit: Unit, scope: Scope, automatic: readonly string[]): Module {
  const keyword = unit.keyword.text;
  const isTheory = keyword.endsWith('th');
  const header = new Cursor(unit.header, unit.name);
  const parameters = readParameters(header, scope);
  if (!header.atEnd) throw header.expected('`is`');
  const implied = IMPLIED_IMPORTS.filter(([pattern]) => pattern.test(keyword)).map(([, name]) => name);
  const imports = [...automatic, ...implied].map((name) => scope.module(name, unit.name));
  const own = new Declarations(isTheory, scope.inPrelude);
  const sentences = unit.sentences.filter((sentence) => {
    if (!IMPORT_KEYWORDS.has(sentence.keyword.text)) return !own.read(sentence);
    const cursor = new Cursor(sentence.tokens, sentence.keyword);
    const expression = blamingBoundary(sentence, () => {
      const written = readModuleExpression(cursor);
      cursor.expectEnd();
      return written;
    });
    imports.push(checkedImport(evaluateModuleExpression(expression, scope, parameters), isTheory, sentence.tokens[0]));
    return false;
  });
  const inherited = unite([...parameters.map(parameterContents), ...imports]);
  const syntax = unite([inherited, { ...own, statements: [] }]);
  const signature = new Signature(syntax);
  const objectOriented =
    /^t?o/.test(keyword) || (/^t/.test(keyword) && keyword !== 'th' && imports.some((each) => each.objectOriented));
  const variables = checkedVariables(own, signature);
  let parser: TermParser | undefined;
  const parserOf = (): TermParser =>
    (parser ??= new TermParser(signature, variables, { emptyObjects: objectOriented }));
  const operators = syntax.operators.map((operator) => {
    const tokens = own.identities.get(operator);
    if (tokens === undefined) return operator;
    const { domain, leftIdentity } = signature.resolve(operator);
    const identity = parserOf().term(tokens, operator.location, domain[leftIdentity ? 0 : 1]);
    if (variablesInTerm(identity).length > 0) throw new InputError('an identity cannot contain a variable', tokens[0]);
    return { ...operator, identity };
  });
  const statements = sentences.map((sentence) => {
    if (sentence.keyword.text === 'attr') throw new InputError('`attr` belongs in a view', sentence.keyword);
    if (keyword.startsWith('f') && sentence.keyword.text.endsWith('rl')) {
      throw new InputError(`\`${keyword}\` cannot contain rules`, sentence.keyword, `Use \`${keyword.slice(1)}\`.`);
    }
    return readStatement(sentence, parserOf(), { inTheory: isTheory, objectOriented });
  });
  const contents: Contents = { ...syntax, operators, statements: [...inherited.statements, ...statements] };
  return { ...contents, name: unit.name.text, isTheory, objectOriented, parameters, variables };
}

function checkedImport(module: Module, intoTheory: boolean, location: Location): Module {
  if (module.parameters.length > 0) {
    throw new InputError(
      `${module.name} has parameters, so it needs a view for each`,
      location,
      `For example: ${module.name}{Nat}`,
    );
  }
  if (module.isTheory && !intoTheory)
    throw new InputError(`a module cannot import the theory ${module.name}`, location);
  return module;
}

function checkedVariables({ variables }: Declarations, signature: Signature): Map<string, string> {
  const sorts = new Map<string, string>();
  for (const { token, sort } of variables) {
    signature.sorts.get(sort, token);
    const earlier = sorts.get(token.text) ?? sort;
    if (earlier !== sort) throw new InputError(`\`${token.text}\` is already a variable of sort ${earlier}`, token);
    sorts.set(token.text, sort);
  }
  return sorts;
}
