// The timer and counter instructions of Logix, and RES, which resets either. Their status bits start with the values
// that the prescan gives them. That is a pass which the controller makes over the program before its first scan.

import type { Location } from '../../../io/text.js';
import { and, contact, negation, OFF, ON } from '../../model/expression.js';
import type { Action, Expression } from '../../model/program.js';
import { Blocks, fitsInBits } from '../common/blocks.js';
import type { DraftAction, ProgramBuilder } from '../common/builder.js';
import { parseInteger } from '../common/paths.js';
import type { TagBits } from './bits.js';
import type { Instruction } from './rung-text.js';
import { hasStoredData, memberOf, storedValueOf, type Tag } from './tags.js';

/** Enabled, timing, done, counting up and counting down. */
const STATUS_BITS = ['EN', 'TT', 'DN', 'CU', 'CD'];
/** Logix counts in a DINT. */
const COUNTER_BITS = 32;
const MICROSECONDS_PER_MILLISECOND = 1000;

/** A RES whose actions are not known yet, because the instruction that uses its tag may come later. */
interface PendingReset {
  readonly tag: Tag;
  readonly guard: Expression;
  readonly location: Location;
  readonly putInPlace: (actions: readonly DraftAction[]) => void;
}

export class TimersAndCounters {
  private readonly blocks: Blocks;
  /** What each tag is used as, by its path in lower case. */
  private readonly uses = new Map<string, 'timer' | 'counter'>();
  private readonly resets: PendingReset[] = [];

  constructor(
    private readonly builder: ProgramBuilder,
    private readonly bits: TagBits,
  ) {
    this.blocks = new Blocks(builder);
  }

  addTimer(type: 'TON' | 'TOF' | 'RTO', tag: Tag, power: Expression, instruction: Instruction): void {
    const { location } = instruction;
    const enabled = this.bits.variableOf(memberOf(tag, 'EN'), location);
    const timing = this.bits.variableOf(memberOf(tag, 'TT'), location);
    const done = this.bits.variableOf(memberOf(tag, 'DN'), location);
    enabled.initial = false;
    timing.initial = false;
    if (type !== 'RTO') done.initial = false;
    this.uses.set(tag.path.toLowerCase(), 'timer');
    const milliseconds = presetOf(tag, instruction);
    const isKnown = milliseconds !== undefined && milliseconds >= 0;
    const preset = isKnown ? milliseconds * MICROSECONDS_PER_MILLISECOND : undefined;
    this.blocks.callTimer(type, { name: tag.path, input: enabled, output: done }, power, preset);
    const isTiming =
      type === 'TOF' ? and(contact(done), negation(contact(enabled))) : and(contact(enabled), negation(contact(done)));
    this.builder.addCoil(timing, 'plain', isTiming);
  }

  addCounter(type: 'CTU' | 'CTD', tag: Tag, power: Expression, instruction: Instruction): void {
    const { location, text } = instruction;
    const preset = presetOf(tag, instruction);
    const initial = accumulatorOf(tag, instruction);
    if (!fitsInBits(preset, COUNTER_BITS) || !fitsInBits(initial, COUNTER_BITS)) {
      this.builder.leaveFree([tag.path], text, ON, location);
      return;
    }
    const lastPower = this.bits.variableOf(memberOf(tag, type === 'CTU' ? 'CU' : 'CD'), location);
    // The prescan sets this bit, so that power in the first scan is not counted.
    lastPower.initial = true;
    const pulse = this.blocks.pulse(power, lastPower);
    this.uses.set(tag.path.toLowerCase(), 'counter');
    this.builder.add({
      kind: 'counter',
      counter: this.blocks.counter(tag.path, initial, COUNTER_BITS),
      up: type === 'CTU' ? pulse : OFF,
      down: type === 'CTD' ? pulse : OFF,
      reset: OFF,
      load: OFF,
      preset,
      reached: this.bits.variableOf(memberOf(tag, 'DN'), location),
    });
  }

  addReset(tag: Tag, power: Expression, location: Location): void {
    const { builder } = this;
    const guard = builder.wire(and(builder.guard, power));
    this.resets.push({ tag, guard, location, putInPlace: builder.reservePlace() });
  }

  /** Fills in the resets. Call this after the last rung. */
  finish(): void {
    for (const { tag, guard, location, putInPlace } of this.resets) {
      const { path } = tag;
      const use = this.uses.get(path.toLowerCase());
      if (use === 'timer') {
        putInPlace(this.clearStatusBits(path, guard));
      } else if (use === 'counter') {
        putInPlace([this.clearCount(path, guard), ...this.clearStatusBits(path, guard)]);
      } else {
        putInPlace([{ kind: 'unmodelled', paths: [path], cause: `RES(${path})`, guard: ON }]);
        const message = `nothing that is modelled runs ${path}, so its bits are free`;
        this.builder.report('not-modelled', 'warning', message, location);
      }
    }
  }

  private clearStatusBits(path: string, guard: Expression): Action[] {
    const variables = STATUS_BITS.flatMap((name) => this.builder.find(`${path}.${name}`) ?? []);
    return variables.map((variable) => ({ kind: 'coil', mode: 'plain', variable, power: OFF, isDrawn: false, guard }));
  }

  private clearCount(path: string, guard: Expression): Action {
    const counter = this.blocks.counter(path, 0, COUNTER_BITS);
    return { kind: 'counter', counter, up: OFF, down: OFF, reset: ON, load: OFF, preset: 0, guard };
  }
}

// A rung gives the preset and the accumulator, as in `TON(T1,500,0)`, or leaves them to the tag, as in `TON(T1,?,?)`.

function presetOf(tag: Tag, { operands }: Instruction): number | undefined {
  return parseInteger(operands[1]) ?? (hasStoredData(tag) ? storedValueOf(memberOf(tag, 'PRE')) : undefined);
}

function accumulatorOf(tag: Tag, { operands }: Instruction): number | undefined {
  return parseInteger(operands[2]) ?? storedValueOf(memberOf(tag, 'ACC'));
}
