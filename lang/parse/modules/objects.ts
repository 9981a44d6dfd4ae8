// In an object module, an object in a pattern may leave out attributes and stands for its subclasses too, and
// an object in a result keeps the attributes that it does not mention. This spells all that out with variables.

import type { Operator } from '../signature/operator.js';
import type { Signature } from '../signature/signature.js';
import type { Statement } from '../flat/module.js';
import {
  type Application,
  type Fragment,
  mapFragment,
  type Term,
  termKey,
  transform,
  type TermVariable,
} from '../flat/term.js';

/** The name of a variable that the user did not write starts with this, which no token can. */
export const HIDDEN_PREFIX = ' ';

interface MatchedObject {
  readonly writtenClass: Term;
  readonly matchedClass: Term;
  /** By the operator of each. Results may add to them: they need a place for every attribute that they set. */
  readonly attributes: Map<Operator, Application>;
  /** Variables for the attributes not named. */
  readonly others: readonly Term[];
  readonly othersAreWritten: boolean;
}

class ObjectCompletion {
  private readonly byIdentifier = new Map<string, MatchedObject>();
  /** Each writes one object's attributes. They wait, since any result can add an attribute to its pattern. */
  private readonly unfinished: (() => void)[] = [];
  private variableCount = 0;

  constructor(private readonly signature: Signature) {}

  pattern(term: Term): Term {
    return this.mapObjects(term, (object, [identifier, writtenClass, attributeSet]) => {
      const { attributes, others } = this.split(attributeSet);
      const isClassName =
        writtenClass.type === 'application' && writtenClass.operator.name === writtenClass.operator.range;
      const matched = {
        writtenClass,
        matchedClass: isClassName ? this.fresh(writtenClass.operator.range) : writtenClass,
        attributes,
        others: others.length > 0 ? others : [this.fresh(object.operator.domain[2])],
        othersAreWritten: others.length > 0,
      };
      if (!this.byIdentifier.has(termKey(identifier))) this.byIdentifier.set(termKey(identifier), matched);
      const args = [identifier, matched.matchedClass, attributeSet];
      this.unfinished.push(() => (args[2] = this.join([...attributes.values(), ...matched.others])));
      return { ...object, args };
    });
  }

  result(term: Term): Term {
    return this.mapObjects(term, (object, [identifier, writtenClass, attributeSet]) => {
      const matched = this.byIdentifier.get(termKey(identifier));
      if (matched === undefined) return object;
      const { attributes, others } = this.split(attributeSet);
      const sameClass = termKey(writtenClass) === termKey(matched.writtenClass);
      if (!sameClass && !this.areRelated(writtenClass, matched.writtenClass)) return object;
      const passesOthersOn = matched.othersAreWritten && others.length > 0;
      for (const [operator, attribute] of attributes) {
        if (matched.attributes.has(operator) || !sameClass || passesOthersOn) continue;
        const args = operator.domain.map((kind) => this.fresh(kind.reference));
        matched.attributes.set(operator, { ...attribute, args });
      }
      const args = [identifier, sameClass ? matched.matchedClass : writtenClass, attributeSet];
      const rest = passesOthersOn ? others : [...others, ...matched.others];
      this.unfinished.push(
        () => (args[2] = this.join([...new Map([...matched.attributes, ...attributes]).values(), ...rest])),
      );
      return { ...object, args };
    });
  }

  finish(): void {
    for (const write of this.unfinished) write();
  }

  fragment(fragment: Fragment): Fragment {
    if (fragment.type === 'match')
      return { ...fragment, right: this.result(fragment.right), left: this.pattern(fragment.left) };
    if (fragment.type === 'rewrite')
      return { ...fragment, left: this.result(fragment.left), right: this.pattern(fragment.right) };
    return mapFragment(fragment, (term) => this.result(term));
  }

  private areRelated(first: Term, second: Term): boolean {
    const [a, b] = [first, second].map((term) =>
      this.signature.sorts.find(
        term.type === 'application' ? term.operator.range : term.type === 'variable' ? term.sort : '',
      ),
    );
    return a !== undefined && b !== undefined && (this.signature.sorts.leq(a, b) || this.signature.sorts.leq(b, a));
  }

  private mapObjects(term: Term, change: (object: Application, args: readonly Term[]) => Term): Term {
    return transform(term, (node) =>
      this.builtinOf(node) === 'object' ? change(node as Application, (node as Application).args) : node,
    );
  }

  private split(attributeSet: Term): { attributes: Map<Operator, Application>; others: Term[] } {
    const [attributes, others] = [new Map<Operator, Application>(), [] as Term[]];
    const parts = [attributeSet];
    for (const part of parts) {
      const operator = part.type === 'application' ? this.signature.resolve(part.operator) : undefined;
      if (operator?.builtin === 'attributes') parts.push(...(part as Application).args);
      else if (operator?.builtin === 'no-attributes') continue;
      else if (operator?.ranks[0].range.name === 'Attribute' && !attributes.has(operator))
        attributes.set(operator, part as Application);
      else others.push(part);
    }
    return { attributes, others };
  }

  private join(parts: readonly Term[]): Term {
    return parts.length > 1
      ? this.signature.build('attributes', ...parts)
      : (parts[0] ?? this.signature.build('no-attributes'));
  }

  private builtinOf(term: Term): string | undefined {
    return term.type === 'application' ? this.signature.resolve(term.operator).builtin : undefined;
  }

  private fresh(sort: string): TermVariable {
    return { type: 'variable', name: `${HIDDEN_PREFIX}${this.variableCount++}`, sort };
  }
}

export function completeStatement(statement: Statement, signature: Signature): Statement {
  const completion = new ObjectCompletion(signature);
  const left = completion.pattern(statement.left);
  const condition = statement.condition.map((fragment) => completion.fragment(fragment));
  const completed =
    statement.type === 'membership'
      ? { ...statement, left, condition }
      : { ...statement, left, condition, right: completion.result(statement.right) };
  completion.finish();
  return completed;
}

export function completePattern(
  pattern: Term,
  condition: readonly Fragment[],
  signature: Signature,
): { pattern: Term; condition: Fragment[] } {
  const completion = new ObjectCompletion(signature);
  const completed = {
    pattern: completion.pattern(pattern),
    condition: condition.map((fragment) => completion.fragment(fragment)),
  };
  completion.finish();
  return completed;
}
