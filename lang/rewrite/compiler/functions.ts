// Writes the JavaScript function that gives the normal forms for a group of operators. It has this outline:
//
//   function f7(which, a0, a1) {         `which` is the operator's id, if the group has several
//     look the call up in the memo, and check the stack and the budget
//     reduce: for (;;) {
//       if (which === 7) {
//         each equation in turn: it sets `result` and breaks, or sets the parameters for a tail call and continues
//         if none applies, the result is the term itself
//       }
//       the same for the group's other operators
//     }
//     collect the garbage if that is due, and store the result in the memo
//     return result;
//   }
//
// A cheap function, which cannot recurse, has only the loop.

import type { Operator } from '../../parse/signature/operator.js';
import type { RewriteClause } from '../interpreter/clause.js';
import { equationsAtStep, remainingStrategy, TRY_EQUATIONS } from '../interpreter/strategy.js';
import { leftArguments } from './call-graph.js';
import { writeClause } from './clauses.js';
import { Code } from './code.js';
import { type EquationSwitch, findSwitch, switchKeySource } from './dispatch.js';
import type { ValueDestination } from './expressions.js';
import type { MatchSubject } from './match-writer.js';
import { memoSource, type MemoSource } from './memo.js';
import { buildRemainder } from './remainder.js';
import { MAX_STACK_WORDS, ROUNDS_BETWEEN_CHECKS } from './runtime.js';
import type { CompilationUnit } from './unit.js';

/** What a stack frame takes besides its local variables. */
const FRAME_OVERHEAD_WORDS = 24;

export class FunctionWriter {
  /** The body of the loop. */
  private readonly code = new Code();
  private readonly parameters: string[];
  /** Whether several operators share the function. */
  private readonly isShared: boolean;
  /** The source for the id of the operator that is being applied. */
  private readonly operatorId: string;

  constructor(
    private readonly unit: CompilationUnit,
    private readonly group: readonly Operator[],
  ) {
    this.parameters = Array.from({ length: unit.graph.groupParameterCount(group) }, (_, i) => `a${i}`);
    this.isShared = group.length > 1;
    this.operatorId = this.isShared ? 'which' : `${group[0].id}`;
  }

  /** The source of the function. */
  write(): string {
    const { unit, group, code } = this;
    for (const operator of group) {
      code.block(this.isShared ? `if (which === ${operator.id})` : '', () => this.writeOperator(operator));
    }
    const loop = `let result, rounds = 0;\nreduce: for (;;) {\n${code}\n}`;
    const body = unit.graph.isCheap(group[0]) ? loop : this.withBookkeeping(loop);
    const keyword = unit.isDeep ? 'function*' : 'function';
    const parameters = this.isShared ? ['which', ...this.parameters] : this.parameters;
    return `${keyword} ${unit.functionName(group[0])}(${parameters.join(', ')}) {\n${body}\nreturn result;\n}`;
  }

  /** Puts the memo, the checks of the limits and the collection of garbage around the loop. */
  private withBookkeeping(loop: string): string {
    const { isDeep } = this.unit;
    const memo = this.memoSource();
    const frameWords = isDeep ? 0 : this.code.localCount + FRAME_OVERHEAD_WORDS;
    const asTask = `engine.continueAsTask(${this.operatorId}, [${this.parameters.join(', ')}])`;
    const checkStack = isDeep ? '' : `if (runtime.stackWords > ${MAX_STACK_WORDS}) return ${asTask};`;
    return `${memo.lookUp}
      ${checkStack}
      if (--runtime.callsUntilPoll < 0) runtime.poll();
      runtime.stackWords += ${frameWords};
      const mark = store.top;
      ${loop}
      runtime.stackWords -= ${frameWords};
      if (store.top > store.trigger) result = runtime.collect(mark, [result])[0];
      ${memo.store}`;
  }

  /** A fold seldom meets a multiset twice, so it uses the memo only for a pinned one, or for a lone element. */
  private memoSource(): MemoSource {
    const { parameters } = this;
    const fold = this.isShared ? undefined : this.unit.graph.foldOf(this.group[0]);
    if (fold === undefined) return memoSource(this.operatorId, parameters);
    const multiset = parameters[fold.position];
    const mask = parameters[parameters.length - 1];
    const mayRecur = `${mask} === 0 && (${multiset} < store.floor || words[${multiset}] !== ${fold.operator.id})`;
    return memoSource(this.operatorId, parameters.slice(0, -1), mayRecur);
  }

  /** Writes the steps of the operator's strategy. Where the function takes the whole term, that is `a0`. */
  private writeOperator(operator: Operator): void {
    const { builtins, theory } = this.unit.evaluator;
    const self = this.unit.object(operator);
    const steps = remainingStrategy(operator);
    for (const [position, step] of steps.entries()) {
      if (step === TRY_EQUATIONS) {
        if (builtins.computes(operator)) this.writeBuiltin(self);
        this.writeEquations(operator, equationsAtStep(theory.equationsOf(operator), steps, position));
      } else {
        this.writeArgumentStep(operator, step);
      }
    }
    this.writeUnreducedResult(operator);
  }

  /** Evaluates a lazy argument. If the term then collapses, it is no longer this function's to reduce. */
  private writeArgumentStep(operator: Operator, step: number): void {
    const { code, unit } = this;
    const self = unit.object(operator);
    const args = code.declare('store.argumentsOf(a0)');
    const normalForm = unit.normalize(`${args}[i]`);
    code.line(`for (const i of ${self}.argumentsAt(${step}, ${args}.length)) ${args}[i] = ${normalForm};`);
    code.line(`a0 = store.make(${self}, ${args});`);
    code.line(`if (!(${unit.hasOperator('a0', operator)})) { result = ${unit.normalize('a0')}; break reduce; }`);
  }

  /** `self` is how generated code names the operator. */
  private writeBuiltin(self: string): void {
    const { code, unit } = this;
    code.line(`result = engine.builtins.evaluate(${self}, store.argumentsOf(a0)) ?? a0;`);
    code.block('if (result !== a0)', () => {
      code.line(`if (!engine.builtins.isFinal(${self}, result)) result = ${unit.normalize('result')};`);
      code.line('break reduce;');
    });
  }

  /** When no equation applies, the term is its own normal form. */
  private writeUnreducedResult(operator: Operator): void {
    const { code, unit } = this;
    if (!unit.graph.takesTerm(operator)) {
      const values = this.subjectsOf(operator).map((subject) =>
        typeof subject === 'string' ? subject : buildRemainder(code, subject),
      );
      code.line('store.begin();');
      for (const value of values) code.line(`store.push(${value});`);
      code.line(`result = store.finish(${operator.id});`);
    } else if (operator.strategy === undefined) {
      code.line('result = a0;');
    } else {
      // The term was built unevaluated. It is built again, so that memberships are tried on it.
      code.line(`result = store.make(${unit.object(operator)}, store.argumentsOf(a0));`);
    }
    code.line('break reduce;');
  }

  /** What the operator's equations are matched against: the whole term, or else each argument. */
  private subjectsOf(operator: Operator): MatchSubject[] {
    const { graph } = this.unit;
    if (graph.takesTerm(operator)) return [this.parameters[0]];
    const subjects: MatchSubject[] = this.parameters.slice(0, operator.arity);
    const fold = graph.foldOf(operator);
    if (fold !== undefined) {
      const term = this.parameters[fold.position];
      subjects[fold.position] = { operator: fold.operator, term, mask: this.parameters[operator.arity] };
    }
    return subjects;
  }

  private writeEquations(operator: Operator, equations: readonly RewriteClause[]): void {
    const takesArguments = !this.unit.graph.takesTerm(operator);
    let next = 0;
    while (next < equations.length) {
      const run = takesArguments ? findSwitch(this.unit.store, equations, next) : undefined;
      if (run === undefined) {
        this.writeEquation(operator, equations[next]);
        next++;
      } else {
        this.writeSwitch(operator, run);
        next = run.end;
      }
    }
  }

  private writeSwitch(operator: Operator, { position, cases }: EquationSwitch): void {
    const { code } = this;
    code.block(`switch (${switchKeySource(this.parameters[position])})`, () => {
      for (const [key, equations] of cases) {
        code.line(`case ${key}:`);
        for (const equation of equations) this.writeEquation(operator, equation);
        code.line('break;');
      }
    });
  }

  private writeEquation(operator: Operator, equation: RewriteClause): void {
    const { code, unit } = this;
    const statement = unit.object(equation.statement);
    if (unit.isDeep) code.line(`runtime.equation = ${statement};`);
    const destination: ValueDestination = {
      deliver: (value) => code.line(`result = ${value}; break reduce;`),
      tryJump: (callee, args) => {
        if (!this.group.includes(callee)) return false;
        this.writeTailCall(callee, args, statement);
        return true;
      },
    };
    const patterns = unit.graph.takesTerm(operator) ? equation.patterns : leftArguments(equation);
    const problem = { patterns, subjects: this.subjectsOf(operator) };
    writeClause(unit, code, equation, problem, (expressions, [result]) => expressions.write(result, destination));
  }

  /** Sets the parameters, and goes round the loop again. `statement` names the equation to blame for a limit. */
  private writeTailCall(callee: Operator, args: readonly string[], statement: string): void {
    const { code, parameters } = this;
    // An argument may be one of the parameters, so all are copied before any parameter changes.
    const values = args.map((argument) => code.declare(argument));
    for (const [i, name] of parameters.entries()) code.line(`${name} = ${values[i] ?? 0};`);
    if (this.isShared) code.line(`which = ${callee.id};`);
    code.block(`if ((++rounds & ${ROUNDS_BETWEEN_CHECKS - 1}) === 0)`, () => {
      const roots = code.freshName();
      code.line(`const ${roots} = runtime.checkLoop(${statement}, rounds, mark, [${parameters.join(', ')}]);`);
      for (const [i, name] of parameters.entries()) code.line(`${name} = ${roots}[${i}];`);
    });
    code.line('continue reduce;');
  }
}
