// What commands need of the module that they are given in: its signature, its parsers, and its equations and rules.

import type { Module } from '../../parse/flat/module.js';
import { TermParser } from '../../parse/mixfix/term-parser.js';
import { Signature } from '../../parse/signature/signature.js';
import { Theory } from '../../rewrite/interpreter/theory.js';

/** A module never changes, so it has one context, and the costly parts of that are made when they are first needed. */
export class Context {
  private static readonly byModule = new WeakMap<Module, Context>();
  readonly signature: Signature;
  private readonly made: { parser?: TermParser; formulaParser?: TermParser; theory?: Theory } = {};

  private constructor(readonly module: Module) {
    this.signature = new Signature(module);
  }

  static of(module: Module): Context {
    const context = Context.byModule.get(module) ?? new Context(module);
    Context.byModule.set(module, context);
    return context;
  }

  get parser(): TermParser {
    const { variables, objectOriented } = this.module;
    this.made.parser ??= new TermParser(this.signature, variables, { emptyObjects: objectOriented });
    return this.made.parser;
  }

  /**
   * A parser that also reads G, F and X as temporal operators. It is not given the module's variables, which may have
   * those names, and which a formula has no use for.
   */
  get formulaParser(): TermParser {
    this.made.formulaParser ??= new TermParser(this.signature, new Map(), { temporalLetters: true });
    return this.made.formulaParser;
  }

  get theory(): Theory {
    this.made.theory ??= new Theory(this.module, this.signature);
    return this.made.theory;
  }

  get isTimed(): boolean {
    return this.signature.builtin('in-time') !== undefined;
  }

  /** The module of the prelude that gives this one its temporal formulas. */
  get modelCheckerName(): string {
    return this.isTimed ? 'TIMED-MODEL-CHECKER' : 'MODEL-CHECKER';
  }
}
