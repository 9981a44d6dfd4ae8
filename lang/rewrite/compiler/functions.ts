import type { Operator } from '../../parse/signature/operator.js';
import type { RewriteClause } from '../interpreter/clause.js';
import type { PatternApplication } from '../matching/pattern.js';
import { writeClause } from './clauses.js';
import { Code } from './code.js';
import type { Subject } from './match-writer.js';
import { memoAccess } from './memo.js';
import { build } from './remainder.js';
import { STACK_WORDS } from './runtime.js';
import type { Target } from './unit.js';

/** Below this many equations in a row, testing each is as fast as a switch. */
const MIN_CASES = 5;
const FRAME_OVERHEAD_WORDS = 24;

/** Writes the function that gives the normal forms for a group of operators. */
export class FunctionWriter {
  private readonly code = new Code();
  private readonly parameters: string[];

  constructor(
    private readonly target: Target,
    private readonly group: readonly Operator[],
  ) {
    const count = Math.max(...group.map((member) => target.graph.parameterCount(member)));
    this.parameters = Array.from({ length: count }, (_, i) => `a${i}`);
  }

  write(): string {
    const { target, group, parameters, code } = this;
    for (const operator of group) {
      code.enclose(() => {
        code.open(group.length > 1 ? `if (which === ${operator.id})` : '');
        this.writeOperator(operator);
      });
    }
    const which = group.length > 1 ? 'which' : `${group[0].id}`;
    const head = `function${target.deep ? '*' : ''} ${target.functionName(group[0])}(${[...(group.length > 1 ? [which] : []), ...parameters].join(', ')})`;
    const loop = `let result, rounds = 0;\nreduce: for (;;) {\n${code}\n}`;
    if (target.graph.isCheap(group[0])) return `${head} {\n${loop}\nreturn result;\n}`;
    // A fold's multiset is seldom met twice, unless it is old.
    const fold = group.length === 1 ? target.graph.foldOf(group[0]) : undefined;
    const folded = `a${fold?.position}`;
    const isWorthIt =
      fold && `${parameters.at(-1)} === 0 && (${folded} < S.floor || H[${folded}] !== ${fold.operator.id})`;
    const memo = memoAccess(which, fold ? parameters.slice(0, -1) : parameters, isWorthIt);
    const frame = target.deep ? 0 : code.locals + FRAME_OVERHEAD_WORDS;
    return `${head} {
      ${memo.lookUp}
      ${target.deep ? '' : `if (R.depth > ${STACK_WORDS}) return E.descend(${which}, [${parameters.join(', ')}]);`}
      if (--R.fuel < 0) R.refuel();
      R.depth += ${frame};
      const mark = S.top;
      ${loop}
      R.depth -= ${frame};
      if (S.top > S.trigger) result = R.collect(mark, [result])[0];
      ${memo.store}
      return result;
    }`;
  }

  private writeOperator(operator: Operator): void {
    const { code, target } = this;
    const { builtins, theory } = target.evaluator;
    const steps = operator.strategy?.slice(operator.strategy.indexOf(0)) ?? [0];
    const self = target.object(operator);
    for (const [position, step] of steps.entries()) {
      if (step !== 0) {
        const args = code.declare('S.argumentsOf(a0)');
        code.line(
          `for (const i of ${self}.argumentsAt(${step}, ${args}.length)) ${args}[i] = ${target.normalize(`${args}[i]`)};`,
        );
        code.line(`a0 = S.make(${self}, ${args});`);
        code.line(
          `if (!(${target.hasOperator('a0', operator)})) { result = ${target.normalize('a0')}; break reduce; }`,
        );
        continue;
      }
      if (builtins.computes(operator)) {
        code.line(`result = E.builtins.evaluate(${self}, S.argumentsOf(a0)) ?? a0;`);
        code.line(
          `if (result !== a0) { if (!E.builtins.isFinal(${self}, result)) result = ${target.normalize('result')}; break reduce; }`,
        );
      }
      this.writeEquations(
        operator,
        theory.equationsOf(operator).filter(({ statement }) => !statement?.owise || position === steps.length - 1),
      );
    }
    if (!target.graph.takesTerm(operator)) {
      const values = this.subjectsOf(operator).map((subject) =>
        typeof subject === 'string' ? subject : build(code, subject),
      );
      code.line(`S.begin(); ${values.map((value) => `S.push(${value});`).join(' ')}`);
      code.line(`result = S.finish(${operator.id});`);
    } else code.line(`result = ${operator.strategy === undefined ? 'a0' : `S.make(${self}, S.argumentsOf(a0))`};`);
    code.line('break reduce;');
  }

  private subjectsOf(operator: Operator): Subject[] {
    const { graph } = this.target;
    const fold = graph.foldOf(operator);
    const terms = this.parameters.slice(0, graph.takesTerm(operator) ? 1 : operator.arity);
    return terms.map((term, i) =>
      i === fold?.position ? { operator: fold.operator, term, mask: this.parameters[operator.arity] } : term,
    );
  }

  /** Keeps the order of the equations. A run that differs in one argument's top becomes a switch. */
  private writeEquations(operator: Operator, equations: readonly RewriteClause[]): void {
    const { code, target } = this;
    const positions = target.graph.takesTerm(operator) ? [] : [...operator.domain.keys()];
    for (let first = 0; first < equations.length;) {
      const runs = positions.map((position) => {
        const cases = new Map<number, RewriteClause[]>();
        let next = first;
        for (let key; next < equations.length && (key = this.keyOf(equations[next], position)) !== undefined; next++) {
          cases.set(key, [...(cases.get(key) ?? []), equations[next]]);
        }
        return { position, cases, next };
      });
      const [best] = runs.sort((a, b) => b.cases.size - a.cases.size);
      if (best === undefined || best.cases.size < MIN_CASES) {
        this.writeEquation(operator, equations[first++]);
        continue;
      }
      code.line(`switch (a${best.position} < 0 ? a${best.position} : H[a${best.position}]) {`);
      for (const [key, clauses] of best.cases) {
        code.line(`case ${key}:`);
        for (const clause of clauses) this.writeEquation(operator, clause);
        code.line('break;');
      }
      code.line('}');
      first = best.next;
    }
  }

  /** The small number, or the top operator, that an equation needs at one argument. */
  private keyOf({ patterns: [left] }: RewriteClause, position: number): number | undefined {
    const argument = (left as PatternApplication).args[position];
    if (argument.type === 'literal' && argument.literal.family === 'integer') {
      const term = this.target.store.literal(argument.literal);
      return term < 0 ? term : undefined;
    }
    const isKey =
      argument.type === 'application' && !argument.operator.collapses && argument.operator.builtin === undefined;
    return isKey ? argument.operator.id : undefined;
  }

  private writeEquation(operator: Operator, equation: RewriteClause): void {
    const { code, target, group, parameters } = this;
    const [left] = equation.patterns;
    const patterns = target.graph.takesTerm(operator) ? [left] : (left as PatternApplication).args;
    const statement = target.object(equation.statement);
    const jump = (callee: Operator, args: readonly string[]): boolean => {
      if (!group.includes(callee)) return false;
      const values = args.map((argument) => code.declare(argument));
      code.line(parameters.map((name, i) => `${name} = ${values[i] ?? 0};`).join(' '));
      if (group.length > 1) code.line(`which = ${callee.id};`);
      const roots = code.name();
      code.line(`if ((++rounds & 255) === 0) {
        const ${roots} = R.iterate(${statement}, rounds, mark, [${parameters.join(', ')}]);
        ${parameters.map((name, i) => `${name} = ${roots}[${i}];`).join(' ')}
      }
      continue reduce;`);
      return true;
    };
    if (target.deep) code.line(`R.equation = ${statement};`);
    writeClause(target, code, equation, [patterns, this.subjectsOf(operator)], (expressions, [result]) => {
      expressions.write(result, {
        deliver: (value) => code.line(`result = ${value}; break reduce;`),
        jump,
      });
    });
  }
}

/** Writes a `CompiledClause` for any clause. */
export function writeSolver(target: Target, clause: RewriteClause): string {
  const code = new Code();
  const subjects = clause.patterns.map((_, i) => code.declare(`subjects[${i}]`));
  writeClause(target, code, clause, [clause.patterns, subjects], (expressions, results) => {
    code.line(`if (emit([${results.map((result) => expressions.value(result)).join(', ')}])) return true;`);
  });
  return `function (subjects, emit) {\n${code}\nreturn false;\n}`;
}
