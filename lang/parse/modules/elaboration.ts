// Turns the text of a module or a theory into a flat module. That takes two passes. The first reads the imports and
// the declarations, which give the signature and so the grammar. The second parses the terms: the identity elements of
// operators, and the statements.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { type Module, type OperatorDeclaration, type Parameter, unite } from '../flat/module.js';
import { variablesInTerm } from '../flat/term.js';
import { TermParser } from '../mixfix/term-parser.js';
import { Signature } from '../signature/signature.js';
import { blamingBoundary } from '../syntax/boundaries.js';
import { Cursor } from '../syntax/cursor.js';
import type { Sentence, Unit } from '../syntax/items.js';
import { IMPORT_KEYWORDS } from '../syntax/keywords.js';
import type { Token } from '../syntax/lexer.js';
import { type ModuleExpression, readModuleExpression } from '../syntax/module-expression.js';
import { Declarations, type DeclaredVariable, isDeclaration } from './declarations.js';
import { evaluateModuleExpression, type ModuleScope, readParameters } from './expressions.js';
import { parameterContents } from './instantiation.js';
import { readStatement } from './statements.js';

// The keyword that opens a unit ends in `mod` for a module, or `th` for a theory. Before that, `f` means functional,
// `o` object-oriented and `t` timed.
const THEORY_KEYWORDS = ['fth', 'th', 'oth', 'tth', 'toth'];
const FUNCTIONAL_KEYWORDS = ['fmod', 'fth'];
const OBJECT_KEYWORDS = ['omod', 'oth', 'tomod', 'toth'];
const TIMED_KEYWORDS = ['tmod', 'tth', 'tomod', 'toth'];

/** The sentences of a module, after the first pass. */
interface FirstPass {
  readonly imports: readonly Module[];
  readonly declarations: Declarations;
  /** The sentences that are left for the second pass. */
  readonly statements: readonly Sentence[];
}

/** `automatic` names the modules that every module imports, such as BOOL. */
export function elaborateModule(unit: Unit, scope: ModuleScope, automatic: readonly string[]): Module {
  const keyword = unit.keyword.text;
  const isTheory = THEORY_KEYWORDS.includes(keyword);
  const parameters = readHeader(unit, scope);
  const unwritten = [...automatic, ...impliedImports(keyword)].map((name) => scope.module(name, unit.name));
  const own = readImportsAndDeclarations(unit, scope, parameters);
  const imports = [...unwritten, ...own.imports];
  const objectOriented = isObjectOriented(keyword, imports);

  const inherited = unite([...parameters.map(parameterContents), ...imports]);
  const declared = unite([inherited, own.declarations.contents]);
  const signature = new Signature(declared);
  const variables = sortsOfVariables(own.declarations.variables, signature);

  const parser = lazily(() => new TermParser(signature, variables, { emptyObjects: objectOriented }));
  const operators = declared.operators.map((operator) => {
    const identity = own.declarations.identities.get(operator);
    return identity === undefined ? operator : withIdentity(operator, identity, parser());
  });
  const ownStatements = own.statements.map((sentence) => {
    checkStatementAllowed(sentence, keyword);
    return readStatement(sentence, parser(), { inTheory: isTheory, objectOriented });
  });
  const statements = [...inherited.statements, ...ownStatements];
  return { ...declared, operators, statements, name: unit.name.text, isTheory, objectOriented, parameters, variables };
}

function readHeader(unit: Unit, scope: ModuleScope): Parameter[] {
  const header = new Cursor(unit.header, unit.name);
  const parameters = readParameters(header, scope);
  if (!header.atEnd) throw header.expected('`is`');
  return parameters;
}

/** What an object-oriented or a timed module imports without saying so. */
function impliedImports(keyword: string): string[] {
  const hasObjects = OBJECT_KEYWORDS.includes(keyword);
  if (TIMED_KEYWORDS.includes(keyword)) return [hasObjects ? 'TIMED-OO-PRELUDE' : 'TIMED-PRELUDE'];
  return hasObjects ? ['CONFIGURATION'] : [];
}

/** A timed module is object-oriented also if one of its imports is. */
function isObjectOriented(keyword: string, imports: readonly Module[]): boolean {
  if (OBJECT_KEYWORDS.includes(keyword)) return true;
  return TIMED_KEYWORDS.includes(keyword) && imports.some((module) => module.objectOriented);
}

function readImportsAndDeclarations(unit: Unit, scope: ModuleScope, parameters: readonly Parameter[]): FirstPass {
  const inTheory = THEORY_KEYWORDS.includes(unit.keyword.text);
  const imports: Module[] = [];
  const declarations = new Declarations({ inTheory, inPrelude: scope.inPrelude });
  const statements: Sentence[] = [];
  for (const sentence of unit.sentences) {
    if (IMPORT_KEYWORDS.has(sentence.keyword.text)) {
      const module = evaluateModuleExpression(readImport(sentence), scope, parameters);
      checkImport(module, inTheory, sentence.tokens[0]);
      imports.push(module);
    } else if (isDeclaration(sentence)) {
      declarations.read(sentence);
    } else {
      statements.push(sentence);
    }
  }
  return { imports, declarations, statements };
}

function readImport(sentence: Sentence): ModuleExpression {
  return blamingBoundary(sentence, () => {
    const cursor = new Cursor(sentence.tokens, sentence.keyword);
    const expression = readModuleExpression(cursor);
    cursor.expectEnd();
    return expression;
  });
}

function checkImport({ name, parameters, isTheory }: Module, intoTheory: boolean, location: Location): void {
  if (parameters.length > 0) {
    throw new InputError(`${name} has parameters, so it needs a view for each`, location, `For example: ${name}{Nat}`);
  }
  if (isTheory && !intoTheory) throw new InputError(`a module cannot import the theory ${name}`, location);
}

/** The sort of each variable, which must exist. A variable may be declared again, but only with the same sort. */
function sortsOfVariables(variables: readonly DeclaredVariable[], signature: Signature): Map<string, string> {
  const sorts = new Map<string, string>();
  for (const { token, sort } of variables) {
    signature.sorts.get(sort, token);
    const earlier = sorts.get(token.text);
    if (earlier !== undefined && earlier !== sort) {
      throw new InputError(`\`${token.text}\` is already a variable of sort ${earlier}`, token);
    }
    sorts.set(token.text, sort);
  }
  return sorts;
}

/** Makes a value when it is first asked for. A module that has no terms of its own then never builds a grammar. */
function lazily<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}

/** The declaration with its identity element parsed, in the kind of the argument that the identity stands for. */
function withIdentity(
  operator: OperatorDeclaration,
  tokens: readonly Token[],
  parser: TermParser,
): OperatorDeclaration {
  const { domain, leftIdentity } = parser.signature.resolve(operator);
  const identity = parser.term(tokens, operator.location, domain[leftIdentity ? 0 : 1]);
  if (variablesInTerm(identity).length > 0) throw new InputError('an identity cannot contain a variable', tokens[0]);
  return { ...operator, identity };
}

function checkStatementAllowed({ keyword }: Sentence, unitKeyword: string): void {
  if (keyword.text === 'attr') throw new InputError('`attr` belongs in a view', keyword);
  const isRule = keyword.text === 'rl' || keyword.text === 'crl';
  if (isRule && FUNCTIONAL_KEYWORDS.includes(unitKeyword)) {
    throw new InputError(`\`${unitKeyword}\` cannot contain rules`, keyword, `Use \`${unitKeyword.slice(1)}\`.`);
  }
}
