// Evaluates a module expression, such as `LIST{Nat} * (sort List{Nat} to Route) + QID`, to a flat module.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { type Module, type Parameter, unite } from '../flat/module.js';
import type { Cursor } from '../syntax/cursor.js';
import type { Warn } from '../syntax/lexer.js';
import { type ModuleExpression, readModuleExpression, type ViewExpression } from '../syntax/module-expression.js';
import { instantiate, instantiateView, type ModuleArgument, type TheoryView } from './instantiation.js';
import { rename } from './renaming.js';

/** Where the names of modules and views are looked up. An unknown name is an error at `location`. */
export interface ModuleScope {
  /** Whether it is the prelude's own modules that are being elaborated. */
  readonly inPrelude: boolean;
  readonly warn: Warn;
  module(name: string, location: Location): Module;
  view(name: string, location: Location): TheoryView;
}

/** `parameters` are those of the module or the view in which the expression stands. */
export function evaluateModuleExpression(
  expression: ModuleExpression,
  scope: ModuleScope,
  parameters: readonly Parameter[] = [],
): Module {
  const evaluate = (part: ModuleExpression): Module => evaluateModuleExpression(part, scope, parameters);
  switch (expression.type) {
    case 'name':
      return scope.module(expression.name.text, expression.name);
    case 'renaming':
      return rename(evaluate(expression.base), expression.mappings, scope.warn);
    case 'instance': {
      const args = expression.views.map((view) => evaluateArgument(view, scope, parameters));
      return instantiate(evaluate(expression.base), args, expression.views[0].name);
    }
    case 'sum':
      return sumOf(expression.parts.map(evaluate));
  }
}

function sumOf(parts: readonly Module[]): Module {
  return {
    ...unite(parts),
    name: parts.map((part) => part.name).join(' + '),
    isTheory: parts.some((part) => part.isTheory),
    objectOriented: parts.some((part) => part.objectOriented),
    parameters: parts.flatMap((part) => part.parameters),
    variables: new Map(),
  };
}

/** A bare name is one of the `parameters` if it can be, and otherwise a view. */
function evaluateArgument(
  { name, argumentLists }: ViewExpression,
  scope: ModuleScope,
  parameters: readonly Parameter[],
): ModuleArgument {
  const isBare = argumentLists.length === 0;
  const parameter = parameters.find((each) => each.name === name.text);
  if (isBare && parameter !== undefined) return parameter;
  let view = scope.view(name.text, name);
  if (isBare && view.target.parameters.length > 0) throw new InputError(`the view ${view.name} needs arguments`, name);
  for (const list of argumentLists) {
    const args = list.map((each) => evaluateArgument(each, scope, parameters));
    view = instantiateView(view, args, name);
  }
  return view;
}

/** Reads the `{X :: TRIV, ...}` after the name of a module or a view, if it is there. */
export function readParameters(cursor: Cursor, scope: ModuleScope): Parameter[] {
  if (!cursor.accept('{')) return [];
  const parameters = cursor.commaSeparated(() => readParameter(cursor, scope));
  cursor.expect('}');
  return parameters;
}

function readParameter(cursor: Cursor, scope: ModuleScope): Parameter {
  const name = cursor.word('the name of a parameter').text;
  cursor.expect('::');
  const { location } = cursor;
  const theory = evaluateModuleExpression(readModuleExpression(cursor), scope);
  if (!theory.isTheory) {
    throw new InputError(`a parameter ranges over a theory, and ${theory.name} is a module`, location);
  }
  return { name, theory };
}
