// Completes the objects in a statement of an object-oriented module. An object in a pattern may leave out attributes,
// and stands for objects of its subclasses too. An object in a result keeps the attributes that it does not mention.
// Completion spells all that out with variables, so that the rest of railcheck sees ordinary terms. For example,
//
//   rl < T : Train | > => < T : Train | speed : 0 > .
//
// becomes, with new variables C, S and Rest,
//
//   rl < T : C:Train | speed : S, Rest > => < T : C:Train | speed : 0, Rest > .

import type { Statement } from '../flat/module.js';
import {
  type Application,
  type Fragment,
  mapFragment,
  type Term,
  termKey,
  type TermVariable,
  transform,
} from '../flat/term.js';
import type { Operator } from '../signature/operator.js';
import type { Signature } from '../signature/signature.js';
import type { Sort } from '../signature/sorts.js';

/** The names of the new variables start with this. No token can, so they never clash with the user's names. */
export const HIDDEN_PREFIX = ' ';

/** An object's set of attributes, taken apart. */
interface AttributeSet {
  /** The attributes that are named, by their operators. */
  readonly named: Map<Operator, Application>;
  /** The other members of the set, which are usually variables. */
  readonly others: readonly Term[];
}

/** An object in a pattern. A result that sets an attribute which the pattern lacks adds it to `named`. */
interface MatchedObject extends AttributeSet {
  readonly writtenClass: Term;
  /** The class in the completed pattern: a new variable if the name of a class was written. */
  readonly matchedClass: Term;
  /** Whether the user wrote `others`. If not, it is one new variable. */
  readonly othersAreWritten: boolean;
}

/** Completes one statement. Its terms must be given in the order of execution, and then `finish` must be called. */
class ObjectCompletion {
  /** The objects of the patterns so far, by the key of the term that identifies each. */
  private readonly matchedObjects = new Map<string, MatchedObject>();
  /** Each of these fills in one object's attributes. They wait, as a later result may add an attribute to a pattern. */
  private readonly unfinished: (() => void)[] = [];
  private variableCount = 0;

  constructor(private readonly signature: Signature) {}

  completePattern(term: Term): Term {
    return this.mapObjects(term, (object) => this.completePatternObject(object));
  }

  completeResult(term: Term): Term {
    return this.mapObjects(term, (object) => this.completeResultObject(object));
  }

  /** The left side of `:=` and the right side of `=>` are patterns. Each is matched after the other side is built. */
  completeFragment(fragment: Fragment): Fragment {
    if (fragment.type === 'match') {
      const right = this.completeResult(fragment.right);
      const left = this.completePattern(fragment.left);
      return { ...fragment, left, right };
    }
    if (fragment.type === 'rewrite') {
      const left = this.completeResult(fragment.left);
      const right = this.completePattern(fragment.right);
      return { ...fragment, left, right };
    }
    return mapFragment(fragment, (term) => this.completeResult(term));
  }

  finish(): void {
    for (const fillIn of this.unfinished) fillIn();
  }

  private completePatternObject(object: Application): Term {
    const [identifier, writtenClass, attributeSet] = object.args;
    const { named, others } = this.splitAttributes(attributeSet);
    const className = classNamedBy(writtenClass);
    const matchedClass = className === undefined ? writtenClass : this.newVariable(className);
    const othersAreWritten = others.length > 0;
    const [, , attributeSetSort] = object.operator.domain;
    const rest = othersAreWritten ? others : [this.newVariable(attributeSetSort)];

    const key = termKey(identifier);
    if (!this.matchedObjects.has(key)) {
      this.matchedObjects.set(key, { named, others: rest, writtenClass, matchedClass, othersAreWritten });
    }
    return this.rebuildObject(object, matchedClass, () => [...named.values(), ...rest]);
  }

  /** An object that no pattern matched, or that moves to an unrelated class, is new and stays as it was written. */
  private completeResultObject(object: Application): Term {
    const [identifier, writtenClass, attributeSet] = object.args;
    const matched = this.matchedObjects.get(termKey(identifier));
    if (matched === undefined) return object;
    const keepsClass = termKey(writtenClass) === termKey(matched.writtenClass);
    if (!keepsClass && !this.areRelatedClasses(writtenClass, matched.writtenClass)) return object;

    const { named, others } = this.splitAttributes(attributeSet);
    // Where both sides have a variable of the user's for the other attributes, the user is passing them on.
    const passesOthersOn = matched.othersAreWritten && others.length > 0;
    if (keepsClass && !passesOthersOn) this.matchOverwrittenAttributes(matched, named);
    const rest = passesOthersOn ? others : [...others, ...matched.others];
    return this.rebuildObject(object, keepsClass ? matched.matchedClass : writtenClass, () => {
      const updated = new Map([...matched.named, ...named]);
      return [...updated.values(), ...rest];
    });
  }

  /** Makes the pattern name each attribute that a result sets. Otherwise the old value would be kept beside the new. */
  private matchOverwrittenAttributes(matched: MatchedObject, overwritten: AttributeSet['named']): void {
    for (const [operator, attribute] of overwritten) {
      if (matched.named.has(operator)) continue;
      const args = operator.domain.map((kind) => this.newVariable(kind.reference));
      matched.named.set(operator, { ...attribute, args });
    }
  }

  /** The object with another class. Its attributes are replaced when `finish` is called. */
  private rebuildObject(object: Application, objectClass: Term, finalAttributes: () => Term[]): Term {
    const [identifier, , writtenAttributes] = object.args;
    const args = [identifier, objectClass, writtenAttributes];
    this.unfinished.push(() => {
      args[2] = this.joinAttributes(finalAttributes());
    });
    return { ...object, args };
  }

  /** Whether one of two classes is a subclass of the other. */
  private areRelatedClasses(firstClass: Term, secondClass: Term): boolean {
    const { sorts } = this.signature;
    const first = this.declaredSortOf(firstClass);
    const second = this.declaredSortOf(secondClass);
    return first !== undefined && second !== undefined && (sorts.leq(first, second) || sorts.leq(second, first));
  }

  private declaredSortOf(term: Term): Sort | undefined {
    if (term.type === 'literal') return undefined;
    return this.signature.sorts.find(term.type === 'variable' ? term.sort : term.operator.range);
  }

  private mapObjects(term: Term, change: (object: Application) => Term): Term {
    return transform(term, (node) => {
      const isObject = node.type === 'application' && this.signature.resolve(node.operator).builtin === 'object';
      return isObject ? change(node) : node;
    });
  }

  private splitAttributes(attributeSet: Term): AttributeSet {
    const named = new Map<Operator, Application>();
    const others: Term[] = [];
    // The loop also visits the members of nested sets, which it adds.
    const members = [attributeSet];
    for (const member of members) {
      if (member.type !== 'application') {
        others.push(member);
        continue;
      }
      const operator = this.signature.resolve(member.operator);
      if (operator.builtin === 'no-attributes') continue;
      if (operator.builtin === 'attributes') members.push(...member.args);
      else if (operator.ranks[0].range.name === 'Attribute' && !named.has(operator)) named.set(operator, member);
      else others.push(member);
    }
    return { named, others };
  }

  private joinAttributes(members: readonly Term[]): Term {
    if (members.length === 0) return this.signature.build('no-attributes');
    return members.length === 1 ? members[0] : this.signature.build('attributes', ...members);
  }

  private newVariable(sort: string): TermVariable {
    const name = `${HIDDEN_PREFIX}${this.variableCount}`;
    this.variableCount++;
    return { type: 'variable', name, sort };
  }
}

/** The name of a class is a constant that has the same name as its sort. Undefined for any other term. */
function classNamedBy(term: Term): string | undefined {
  return term.type === 'application' && term.operator.name === term.operator.range ? term.operator.name : undefined;
}

export function completeStatement(statement: Statement, signature: Signature): Statement {
  const completion = new ObjectCompletion(signature);
  const left = completion.completePattern(statement.left);
  const condition = statement.condition.map((fragment) => completion.completeFragment(fragment));
  const completed =
    statement.type === 'membership'
      ? { ...statement, left, condition }
      : { ...statement, left, condition, right: completion.completeResult(statement.right) };
  completion.finish();
  return completed;
}

/** Completes the pattern and the condition of a command such as `search`. */
export function completePattern(
  pattern: Term,
  condition: readonly Fragment[],
  signature: Signature,
): { pattern: Term; condition: Fragment[] } {
  const completion = new ObjectCompletion(signature);
  const completed = {
    pattern: completion.completePattern(pattern),
    condition: condition.map((fragment) => completion.completeFragment(fragment)),
  };
  completion.finish();
  return completed;
}
