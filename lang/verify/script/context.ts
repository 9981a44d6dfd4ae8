import { TermParser } from '../../parse/mixfix/term-parser.js';
import type { Module } from '../../parse/flat/module.js';
import { Signature } from '../../parse/signature/signature.js';
import { Theory } from '../../rewrite/interpreter/theory.js';

/** What commands need of a module, made once and only when asked for. */
export class Context {
  private static readonly known = new WeakMap<Module, Context>();
  readonly signature: Signature;
  private readonly made: { parser?: TermParser; formulaParser?: TermParser; theory?: Theory } = {};

  private constructor(readonly module: Module) {
    this.signature = new Signature(module);
  }

  static of(module: Module): Context {
    const context = Context.known.get(module) ?? new Context(module);
    Context.known.set(module, context);
    return context;
  }

  get parser(): TermParser {
    return (this.made.parser ??= new TermParser(this.signature, this.module.variables, {
      emptyObjects: this.module.objectOriented,
    }));
  }

  /** Also reads G, F and X. A formula has no variables, so those of the module cannot get in their way. */
  get formulaParser(): TermParser {
    return (this.made.formulaParser ??= new TermParser(this.signature, new Map(), { temporalLetters: true }));
  }

  get theory(): Theory {
    return (this.made.theory ??= new Theory(this.module, this.signature));
  }

  get isTimed(): boolean {
    return this.signature.builtin('in-time') !== undefined;
  }
}
