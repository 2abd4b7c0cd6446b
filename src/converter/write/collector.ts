/** Checks the data of one item and turns it into text, slot by slot. */

import { attempt, expected, Invalid, join } from "../issues.ts";
import type { Codec } from "../kinds/scalar.ts";
import type { Effect } from "../schema/effects.ts";

type Data = Record<string, unknown>;

/** Checks a composite value. Gives an `Invalid`, or what holds its parts. With `streamed`, any iterable is an array. */
export type Split = (value: unknown, streamed: boolean) => unknown;
type Schema = { shape: string; effects: readonly Effect[]; codec?: Codec; split?: Split };

/** Marks a value that the data leaves out, so that nothing is written for it. */
export const ABSENT: unique symbol = Symbol("absent");

/**
 * Collects one value of an item's data. Its slot gets a scalar's text, or what a composite kind's `split` gives, and
 * stays undefined if the value is absent.
 */
export class Collector {
  readonly slot: number;
  xpath: string;
  /** The parts that are found by their keys in what `split` gives. */
  parts: readonly { readonly key: string | number; readonly collector: Collector }[] = [];
  /** The kind's own step, which runs after `parts` are collected. */
  collectMore: ((data: Data, slots: unknown[], streamed: boolean) => Invalid | undefined) | undefined = undefined;
  /**
   * The slot that gets `"true"` when the value is `null`. For a value with a `Layout` of its own, this is the same as
   * `slot`, and gets `null`. Undefined if the value has no element that could be nil.
   */
  nilSlot: number | undefined = undefined;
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

  constructor({ shape, effects, codec, split }: Schema, xpath: string, slot: number) {
    this.effects = effects;
    this.slot = slot;
    this.xpath = xpath;
    this.codec = codec;
    this.#split = split;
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
        return void this.storeDefault(effect.value, i, slots);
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

  protected storeDefault(_value: unknown, _index: number, _slots: unknown[]): void {}

  #storeNil(slots: unknown[]): Invalid | undefined {
    if (this.nilSlot === undefined) return expected("invalid_type", "a value, as only an element can be nil", null);
    slots[this.nilSlot] = this.nilSlot === this.slot ? null : "true";
    return undefined;
  }

  protected store(value: unknown, slots: unknown[], streamed: boolean): Invalid | undefined {
    if (this.codec !== undefined) {
      const text = this.codec.write(value);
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
