// Instantiates parameterised modules and views, as in `LIST{Nat}`.
//
// A parameter `X :: TRIV` brings a copy of its theory into the module, with the sort `Elt` called `X$Elt`. To
// instantiate the module is to drop that copy, to import what the argument brings in its place, and to translate the
// rest: `X$Elt` becomes `Nat`, and `List{X}` becomes `List{Nat}`.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import {
  type Contents,
  filterContents,
  type Module,
  type OperatorDeclaration,
  type Parameter,
  unite,
} from '../flat/module.js';
import type { OperatorReference } from '../flat/term.js';
import { SortOrder } from '../signature/sorts.js';
import { sameKinds } from './renaming.js';
import {
  type NameTranslation,
  type OperatorImage,
  translateContents,
  translateImage,
  translateReference,
} from './translation.js';

/** A view, which shows how a module, or another theory, meets the requirements of a theory. */
export interface TheoryView {
  readonly name: string;
  readonly source: Module;
  /** If the view has parameters, they are the parameters of this module. */
  readonly target: Module;
  /** The counterpart in the target of each sort that the source theory declares. */
  readonly sorts: ReadonlyMap<string, string>;
  /** The counterpart in the target of each operator that the source theory declares. */
  readonly operators: ReadonlyMap<OperatorDeclaration, OperatorImage>;
}

/** What a parameter is instantiated with: a view, or a parameter of the importing module. */
export type ModuleArgument = TheoryView | Parameter;

interface Binding {
  readonly parameter: Parameter;
  readonly argument: ModuleArgument;
}

/** A brace in the name of a sort, or one of the names between braces and commas. */
const BRACE_OR_ARGUMENT = /[{}]|(?<=[{,])[^{},]+(?=[,}])/g;

const SAME_NAMES: NameTranslation = { sort: (name) => name };

function isView(argument: ModuleArgument): argument is TheoryView {
  return 'target' in argument;
}

/** The sorts that a theory declares, without those of the modules that it imports. */
export function sortsOfTheory(theory: Module): string[] {
  return theory.sorts.filter((sort) => sort.inTheory).map((sort) => sort.name);
}

/** What a parameter brings into a module: the copy of its theory. */
export function parameterContents(parameter: Parameter): Contents {
  return translateContents(parameter.theory, intoParameter(parameter));
}

/** The translation from a theory to a parameter's copy of it. */
function intoParameter({ name, theory }: Parameter): NameTranslation {
  const ownSorts = new Set(sortsOfTheory(theory));
  return {
    sort: (sort) => (ownSorts.has(sort) ? `${name}$${sort}` : sort),
    parameter: (declaration) => (declaration.inTheory ? name : undefined),
  };
}

export function instantiate(module: Module, args: readonly ModuleArgument[], location: Location): Module {
  const bindings = bindParameters(module, args, location);
  const brought = bindings.map(contentsBroughtBy);
  const body = filterContents(module, ({ parameter }) => !module.parameters.some(({ name }) => name === parameter));
  const translatedBody = translateContents(body, translationFor(module, bindings));
  return {
    ...module,
    ...unite([...brought, translatedBody]),
    name: `${module.name}{${args.map((argument) => argument.name).join(', ')}}`,
    parameters: bindings.flatMap((binding) => remainingParameter(binding) ?? []),
  };
}

export function instantiateView(view: TheoryView, args: readonly ModuleArgument[], location: Location): TheoryView {
  const translation = translationFor(view.target, bindParameters(view.target, args, location));
  return {
    name: `${view.name}{${args.map((argument) => argument.name).join(',')}}`,
    source: view.source,
    target: instantiate(view.target, args, location),
    sorts: new Map([...view.sorts].map(([from, to]) => [from, translation.sort(to)])),
    operators: new Map([...view.operators].map(([from, to]) => [from, translateImage(to, translation)])),
  };
}

/** Pairs each parameter with its argument, which must be for the same theory. */
function bindParameters({ name, parameters }: Module, args: readonly ModuleArgument[], location: Location): Binding[] {
  if (args.length !== parameters.length) {
    throw new InputError(`${name} has ${parameters.length} parameters, but is given ${args.length}`, location);
  }
  return parameters.map((parameter, index) => {
    const argument = args[index];
    const needed = parameter.theory.name;
    const given = isView(argument) ? argument.source.name : argument.theory.name;
    if (given !== needed) {
      throw new InputError(`${name} needs a view from ${needed}, but \`${argument.name}\` is for ${given}`, location);
    }
    return { parameter, argument };
  });
}

/** A view to another theory leaves the parameter in place, now ranging over that theory. */
function remainingParameter({ parameter, argument }: Binding): Parameter | undefined {
  return isView(argument) && argument.target.isTheory ? { name: parameter.name, theory: argument.target } : undefined;
}

/** What takes the place of the parameter's copy of its theory. */
function contentsBroughtBy(binding: Binding): Contents {
  const { argument } = binding;
  if (!isView(argument)) return parameterContents(argument);
  const remaining = remainingParameter(binding);
  return remaining === undefined ? argument.target : parameterContents(remaining);
}

/** The translation from the argument's own names to the names that they have in `contentsBroughtBy`. */
function intoInstance(binding: Binding): NameTranslation {
  const parameter = isView(binding.argument) ? remainingParameter(binding) : binding.argument;
  return parameter === undefined ? SAME_NAMES : intoParameter(parameter);
}

/** The translation from a parameterised module to its instance. */
function translationFor(module: Module, bindings: readonly Binding[]): NameTranslation {
  const order = new SortOrder(module);
  const sorts = new Map<string, string>();
  const operators: { from: OperatorReference; to: OperatorImage }[] = [];
  for (const binding of bindings) {
    const { parameter, argument } = binding;
    const view = isView(argument) ? argument : undefined;
    const oldNames = intoParameter(parameter);
    const newNames = intoInstance(binding);
    for (const sort of sortsOfTheory(parameter.theory)) {
      sorts.set(oldNames.sort(sort), newNames.sort(view?.sorts.get(sort) ?? sort));
    }
    for (const [operator, image] of view?.operators ?? []) {
      operators.push({ from: translateReference(operator, oldNames), to: translateImage(image, newNames) });
    }
  }
  return {
    sort: (name) => sorts.get(name) ?? instantiateSortName(name, bindings),
    operator: (reference) =>
      operators.find(({ from }) => from.name === reference.name && sameKinds(from, reference, order))?.to,
  };
}

/** Rewrites `List{X}` to `List{Nat}`. With a view V to a theory, X is still a parameter, so it gives `List{V}{X}`. */
function instantiateSortName(name: string, bindings: readonly Binding[]): string {
  // For each brace that is open, the parameters in it that remain.
  const remainingByBrace: string[][] = [];
  return name.replace(BRACE_OR_ARGUMENT, (part) => {
    if (part === '{') {
      remainingByBrace.push([]);
      return part;
    }
    if (part === '}') {
      const remaining = remainingByBrace.pop() ?? [];
      return remaining.length > 0 ? `}{${remaining.join(',')}}` : part;
    }
    const binding = bindings.find(({ parameter }) => parameter.name === part);
    if (binding === undefined) return part;
    if (remainingParameter(binding) !== undefined) remainingByBrace.at(-1)?.push(part);
    return binding.argument.name;
  });
}
