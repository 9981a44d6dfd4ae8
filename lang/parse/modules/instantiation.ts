import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { SortOrder } from '../signature/sorts.js';
import {
  type Contents,
  filterContents,
  type Module,
  type OperatorDeclaration,
  type Parameter,
  unite,
} from '../flat/module.js';
import { sameKinds } from './renaming.js';
import type { OperatorReference } from '../flat/term.js';
import { type OperatorImage, translate, translateImage, translateReference, type Translation } from './translation.js';

export interface View {
  readonly name: string;
  readonly source: Module;
  /** Has the view's own parameters, if it has any. */
  readonly target: Module;
  /** For each sort that the source theory declares. */
  readonly sorts: ReadonlyMap<string, string>;
  /** For each operator that the source theory declares. */
  readonly operators: ReadonlyMap<OperatorDeclaration, OperatorImage>;
}

/** What a parameter is instantiated with: a view, or a parameter of the importing module. */
export type Argument = View | Parameter;

function prefixing({ name, theory }: Parameter): Translation {
  const own = new Set(theory.sorts.filter((sort) => sort.inTheory).map((sort) => sort.name));
  return {
    sort: (sort) => (own.has(sort) ? `${name}$${sort}` : sort),
    parameter: (declaration) => (declaration.inTheory ? name : undefined),
  };
}

/** What `X :: TRIV` brings into a module: the theory, with `Elt` called `X$Elt`. */
export function parameterContents(parameter: Parameter): Contents {
  return translate(parameter.theory, prefixing(parameter));
}

function bind(module: Module, args: readonly Argument[], location: Location): [Parameter, Argument][] {
  if (args.length !== module.parameters.length) {
    throw new InputError(
      `${module.name} has ${module.parameters.length} parameters, but is given ${args.length}`,
      location,
    );
  }
  return module.parameters.map((parameter, i) => {
    const argument = args[i];
    const theory = 'theory' in argument ? argument.theory : argument.source;
    if (theory.name !== parameter.theory.name) {
      throw new InputError(
        `${module.name} needs a view from ${parameter.theory.name}, but \`${argument.name}\` is for ${theory.name}`,
        location,
      );
    }
    return [parameter, argument];
  });
}

/** A view to a theory leaves the parameter in place, now ranging over that theory. */
function remainingParameter([{ name }, argument]: [Parameter, Argument]): Parameter[] {
  return 'target' in argument && argument.target.isTheory ? [{ name, theory: argument.target }] : [];
}

/** Rewrites `List{X}` to `List{Nat}`, or, for a view V to a theory, to `List{V}{X}`. */
function instantiateName(name: string, bindings: readonly [Parameter, Argument][]): string {
  const remaining: string[][] = [];
  return name.replace(/[{}]|(?<=[{,])[^{},]+(?=[,}])/g, (part) => {
    if (part === '{') remaining.push([]);
    const binding = bindings.find(([parameter]) => parameter.name === part);
    if (binding !== undefined) remaining.at(-1)?.push(...remainingParameter(binding).map((each) => each.name));
    const left = part === '}' ? (remaining.pop() ?? []) : [];
    return binding?.[1].name ?? (left.length > 0 ? `}{${left.join(',')}}` : part);
  });
}

function instantiating(module: Module, bindings: readonly [Parameter, Argument][]): Translation {
  const order = new SortOrder(module);
  const sorts = new Map<string, string>();
  const operators: [OperatorReference, OperatorImage][] = [];
  for (const binding of bindings) {
    const [parameter, argument] = binding;
    const before = prefixing(parameter);
    const [remaining] = 'theory' in argument ? [argument] : remainingParameter(binding);
    const after: Translation = remaining === undefined ? { sort: (name) => name } : prefixing(remaining);
    for (const { name } of parameter.theory.sorts.filter((sort) => sort.inTheory)) {
      sorts.set(before.sort(name), after.sort(('sorts' in argument && argument.sorts.get(name)) || name));
    }
    for (const [operator, image] of 'operators' in argument ? argument.operators : []) {
      operators.push([translateReference(operator, before), translateImage(image, after)]);
    }
  }
  return {
    sort: (name) => sorts.get(name) ?? instantiateName(name, bindings),
    operator: (reference) =>
      operators.find(([operator]) => operator.name === reference.name && sameKinds(operator, reference, order))?.[1],
  };
}

export function instantiate(module: Module, args: readonly Argument[], location: Location): Module {
  const bindings = bind(module, args, location);
  const brought = bindings.map((binding) => {
    const argument = binding[1];
    const [parameter] = 'theory' in argument ? [argument] : remainingParameter(binding);
    return parameter === undefined ? (argument as View).target : parameterContents(parameter);
  });
  const body = filterContents(module, ({ parameter }) => !module.parameters.some(({ name }) => name === parameter));
  return {
    ...module,
    ...unite([...brought, translate(body, instantiating(module, bindings))]),
    name: `${module.name}{${args.map((argument) => argument.name).join(', ')}}`,
    parameters: bindings.flatMap(remainingParameter),
  };
}

export function instantiateView(view: View, args: readonly Argument[], location: Location): View {
  const translation = instantiating(view.target, bind(view.target, args, location));
  return {
    name: `${view.name}{${args.map((argument) => argument.name).join(',')}}`,
    source: view.source,
    target: instantiate(view.target, args, location),
    sorts: new Map([...view.sorts].map(([from, to]) => [from, translation.sort(to)])),
    operators: new Map([...view.operators].map(([operator, old]) => [operator, translateImage(old, translation)])),
  };
}
