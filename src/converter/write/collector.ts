/** Checks the data of one item and turns it into text, slot by slot. */

import { attempt, expected, Invalid, join } from "../issues.ts";
import type { Codec } from "../kinds/scalar.ts";
import { type Effect, refusal } from "../schema/effects.ts";
import { checkCount, type Range } from "../values/range.ts";
import type { StartTag } from "./start_tag.ts";

type Data = Record<string, unknown>;

/** Checks a composite value. Gives an `Invalid`, or what holds its parts. With `streamed`, any iterable is an array. */
export type Split = (value: unknown, streamed: boolean) => unknown;
type Schema = { shape: string; effects: readonly Effect[]; codec?: Codec; split?: Split; count?: Range };

/** Marks a value that the data leaves out, so that nothing is written for it. */
export const ABSENT: unique symbol = Symbol("absent");

/**
 * Collects one value of an item's data. Its slot gets a scalar's text, or what a composite kind's `split` gives, and
 * stays undefined if the value is absent.
 */
export class Collector {
  readonly slot: number;
  xpath: string | undefined;
  /** The parts that are found by their keys in what `split` gives. */
  parts: readonly { readonly key: string | number; readonly collector: Collector }[] = [];
  /** The kind's own step, which runs after `parts` are collected. */
  collectMore: ((data: Data, slots: unknown[], streamed: boolean) => Invalid | undefined) | undefined = undefined;
  /**
   * The slot that gets `"true"` when the value is `null`. For a value with a `Layout` of its own, this is the same as
   * `slot`, and gets `null`. Undefined if the value has no element that could be nil.
   */
  nilSlot: number | undefined = undefined;
  /** The slot that holds the `StartTag` of the value's element, if its codec needs that. */
  tagSlot = -1;
  /** The value is a `text()` node, so empty text would leave no node to read back. */
  needsText = false;
  readonly isNullable: boolean;
  /** The schema has `optional()` or `default()`. */
  readonly isOptional: boolean;
  protected readonly codec: Codec | undefined;
  protected readonly isList: boolean;
  protected readonly effects: readonly Effect[];
  readonly #split: Split | undefined;
  readonly #isVerbatim: boolean;
  readonly #count: Range | undefined;

  constructor({ shape, effects, codec, split, count }: Schema, xpath: string | undefined, slot: number) {
    this.effects = effects;
    this.slot = slot;
    this.xpath = xpath;
    this.codec = codec;
    this.#split = split;
    this.#count = count;
    this.#isVerbatim = codec?.isVerbatim === true && effects.every(({ type }) => type === "fallback");
    this.isList = shape === "array";
    this.isNullable = effects.some(({ type }) => type === "nullable");
    this.isOptional = effects.some(({ type }) => type === "fallback");
  }

  /** Whether an element with this text is read as an absent value. */
  readsAsAbsent(text: string): boolean {
    return this.isOptional && this.codec !== undefined && this.codec.isEmpty(text);
  }

  collect(value: unknown, slots: unknown[], streamed: boolean): Invalid | undefined {
    const count = this.effects.length;
    const fault = count > 0 ? this.undo(value, count, slots, streamed) : this.store(value, slots, streamed);
    return fault?.at(this.xpath);
  }

  /** Undoes the first `count` effects, last to first, and stores the resulting value. */
  protected undo(value: unknown, count: number, slots: unknown[], streamed: boolean): Invalid | undefined {
    for (let i = count - 1; i >= 0; i--) {
      const effect = this.effects[i];
      if (effect.type === "nullable" && value === null) return this.#storeNil(slots);
      if (effect.type === "fallback" && (value === undefined || (value === null && !this.isNullable))) {
        if (this.isList && effect.value === undefined && i === 0) return this.checkEmpty();
        return void this.storeDefault(effect.value, i, slots);
      }
      if (effect.type === "refine" && this.canUndo(i)) {
        // The test comes last, so that it is given a value of the right type. So a list must be an array.
        return this.undo(value, i, slots, streamed && !this.isList) ??
          refusal(effect, this.isList && i === 0 && value === undefined ? [] : value);
      }
      value = this.before(effect, i, value);
      if (value === ABSENT) return undefined;
      if (value instanceof Invalid) return value;
    }
    return this.store(value, slots, streamed);
  }

  /** The value as it was before the effect at `index`. */
  protected before(effect: Effect, _index: number, value: unknown): unknown {
    return effect.type === "transform" && effect.encode !== undefined ? attempt(effect.encode, value) : value;
  }

  /** Whether the first `count` effects can be undone: none is a `pipe()`, or a `transform()` with no `encode`. */
  protected canUndo(count: number): boolean {
    return this.effects.every((each, index) =>
      index >= count || (each.type !== "pipe" && (each.type !== "transform" || each.encode !== undefined))
    );
  }

  /** The issue if a list is left out, but must have items. */
  protected checkEmpty(): Invalid | undefined {
    return checkCount(0, this.#count);
  }

  protected storeDefault(_value: unknown, _index: number, _slots: unknown[]): void {}

  #storeNil(slots: unknown[]): Invalid | undefined {
    if (this.nilSlot === undefined) return expected("invalid_type", "a value, as only an element can be nil", null);
    slots[this.nilSlot] = this.nilSlot === this.slot ? null : "true";
    return undefined;
  }

  protected store(value: unknown, slots: unknown[], streamed: boolean): Invalid | undefined {
    if (this.codec !== undefined) {
      const text = this.codec.write(value, this.tagSlot < 0 ? undefined : slots[this.tagSlot] as StartTag);
      if (typeof text !== "string") return text;
      slots[this.slot] = text;
      return undefined;
    }
    const data = this.#split!(value, streamed) as Data;
    if (data instanceof Invalid) return data;
    slots[this.slot] = data;
    const faults = this.#storeParts(data, slots, streamed);
    const more = this.collectMore?.(data, slots, streamed);
    return more === undefined ? faults : join(faults, more);
  }

  #storeParts(data: Data, slots: unknown[], streamed: boolean): Invalid | undefined {
    const { parts } = this;
    let faults: Invalid | undefined;
    for (let i = 0; i < parts.length; i++) {
      const { key, collector } = parts[i];
      let value = data[key];
      if (typeof value === "string" && collector.#isVerbatim && !collector.needsText) {
        slots[collector.slot] = value;
        continue;
      }
      // A field called "constructor" or "__proto__" that the data leaves out is absent, not inherited.
      if (typeof value === "function" || key === "__proto__") value = Object.hasOwn(data, key) ? value : undefined;
      const fault = collector.collect(value, slots, streamed);
      if (fault !== undefined) faults = join(faults, fault, typeof key === "string" ? key : undefined);
    }
    return faults;
  }
}
