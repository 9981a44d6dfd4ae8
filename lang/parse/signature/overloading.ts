// An operator may be declared several times on different sorts of the same kinds. This checks that such declarations
// agree, and merges their attributes.

import { InputError } from '../../../io/diagnostic.js';
import type { OperatorDeclaration } from '../flat/module.js';
import { termKey } from '../flat/term.js';
import type { OperatorAttributes } from '../syntax/operator-attributes.js';

/** The attributes of all the declarations together. Where two give the same attribute, the earlier one wins. */
export function mergeAttributes(declarations: readonly OperatorDeclaration[]): OperatorAttributes {
  checkAgreement(declarations);
  const merged: OperatorAttributes = {};
  for (const { attributes } of declarations.toReversed()) Object.assign(merged, attributes);
  return merged;
}

/** Each declaration must have the same equational attributes as the others, or say `ditto` to take theirs. */
function checkAgreement(declarations: readonly OperatorDeclaration[]): void {
  const explicit = declarations.filter(({ attributes }) => !attributes.ditto);
  if (explicit.length === 0) {
    const [{ name, location }] = declarations;
    throw new InputError(`\`ditto\` needs an earlier declaration of \`${name}\` on the same kinds`, location);
  }
  const differing = explicit.find((each) => !haveSameAxioms(each, explicit[0]) || identitiesDiffer(each, explicit[0]));
  if (differing !== undefined) {
    const message = `\`${differing.name}\` is already declared on these kinds with other equational attributes`;
    throw new InputError(message, differing.location, 'Give both the same attributes, or write `[ditto]`.');
  }
}

function haveSameAxioms(first: OperatorDeclaration, second: OperatorDeclaration): boolean {
  const axioms = ['assoc', 'comm', 'idem', 'identitySide'] as const;
  return axioms.every((axiom) => first.attributes[axiom] === second.attributes[axiom]);
}

/** An identity element that has not been parsed yet is absent, and differs from nothing. */
function identitiesDiffer(first: OperatorDeclaration, second: OperatorDeclaration): boolean {
  const firstKey = identityKey(first);
  const secondKey = identityKey(second);
  return firstKey !== undefined && secondKey !== undefined && firstKey !== secondKey;
}

/** An identity's operator may be overloaded too, so only its name is compared. */
function identityKey({ identity }: OperatorDeclaration): string | undefined {
  if (identity === undefined) return undefined;
  return identity.type === 'application' ? identity.operator.name : termKey(identity);
}
