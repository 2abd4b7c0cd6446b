/** Checks the data of one record and turns it into text, slot by slot. */

import { isBlank } from "../../syntax/chars.ts";
import { attempt, expected, Invalid, invalid, join } from "../issues.ts";
import { rulesOf } from "../kinds/mod.ts";
import type { Codec, Splitter } from "../kinds/rules.ts";
import type { Resolved } from "../schema/definition.ts";
import { type Effect, validate } from "../schema/effects.ts";

/** A field of an object, or the key or the value of an entry. */
export interface CollectedPart {
  readonly key: string | number;
  readonly collector: Collector;
}

export interface CollectedBranch {
  /** Gets the branch's key when it is chosen. */
  readonly slot: number;
  readonly collector: Collector;
}

/** Marks a value that the data leaves out, so that nothing is written for it. */
const ABSENT = Symbol("absent");

/**
 * Collects one value of a record's data. Its slot gets a scalar's text, an object, or an array's items, and stays
 * undefined if the value is absent.
 */
export class Collector {
  readonly slot: number;
  xpath: string;
  /** Both are undefined for a value that is written by a `Layout` of its own. */
  parts: readonly CollectedPart[] | undefined = undefined;
  branches: readonly CollectedBranch[] | undefined = undefined;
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
  readonly #codec: Codec | undefined;
  readonly #splitter: Splitter | undefined;
  readonly #isVerbatim: boolean;
  readonly #isList: boolean;
  /** In the order of the chain. */
  readonly #effects: readonly Effect[];
  readonly #inDocument: boolean;

  constructor(definition: Resolved, xpath: string, slot: number, inDocument: boolean) {
    const rules = rulesOf(definition);
    this.slot = slot;
    this.xpath = xpath;
    this.#codec = rules.shape === "scalar" ? rules.codec(definition) : undefined;
    this.#splitter = rules.shape === "scalar" ? undefined : rules.splitter(definition);
    this.#isVerbatim = this.#codec?.isVerbatim === true && definition.effects.every(({ type }) => type === "fallback");
    this.#isList = rules.shape === "array";
    this.#effects = definition.effects;
    this.#inDocument = inDocument;
    this.isNullable = definition.effects.some(({ type }) => type === "nullable");
    this.isOptional = definition.effects.some(({ type }) => type === "fallback");
  }

  /** Whether an element with this text is read as an absent value. */
  readsAsAbsent(text: string): boolean {
    return this.isOptional && this.#codec !== undefined && (this.#codec.isEmpty ?? isBlank)(text);
  }

  /** With `streamed`, any iterable may stand for an array. */
  collect(value: unknown, slots: unknown[], streamed: boolean): Invalid | undefined {
    const fault = this.#effects.length > 0 || value === undefined
      ? this.#undo(value, this.#effects.length, slots, streamed)
      : this.#store(value, slots, streamed);
    return fault?.at(this.xpath);
  }

  /** Undoes the first `count` effects, last to first, and stores the resulting value. */
  #undo(given: unknown, count: number, slots: unknown[], streamed: boolean): Invalid | undefined {
    let value = given;
    for (let i = count - 1; i >= 0; i--) {
      const effect = this.#effects[i];
      if (effect.type === "nullable" && value === null) return this.#storeNil(slots);
      if (effect.type === "fallback" && (value === undefined || (value === null && !this.isNullable))) {
        if (this.#inDocument) this.#storeDefault(effect.value, i, slots);
        return undefined;
      }
      value = this.#before(effect, i, value);
      if (value === ABSENT) return undefined;
      if (value instanceof Invalid) return value;
    }
    return value === undefined && this.#isList && this.#inDocument ? undefined : this.#store(value, slots, streamed);
  }

  /** The value as it was before an effect. An `x.document` also checks that reading it back would pass that effect. */
  #before(effect: Effect, index: number, value: unknown): unknown {
    if (effect.type === "transform" && effect.encode !== undefined) {
      return value === undefined && this.#isList && this.#inDocument ? ABSENT : attempt(effect.encode, value);
    }
    if (!this.#inDocument || value === undefined) return value;
    if (effect.type === "pipe" && this.#codec !== undefined && this.#canUndo(index)) {
      const result = validate(effect.validator, value);
      return result instanceof Invalid ? result : value;
    }
    if (effect.type !== "fallback" || !this.#isList || !isEmpty(value) || isEmpty(effect.value ?? [])) return value;
    return invalid("invalid_value", "An empty list cannot be written, as it would be read back as the default");
  }

  /** Whether the first `count` effects can be undone: none is a `pipe()`, or a `transform()` with no `encode`. */
  #canUndo(count: number): boolean {
    return this.#effects.slice(0, count).every((each) =>
      each.type !== "pipe" && (each.type !== "transform" || each.encode !== undefined)
    );
  }

  /** Writes a default value. One that cannot be written is left out, and reading then gives the default anyway. */
  #storeDefault(value: unknown, index: number, slots: unknown[]): void {
    if (value === undefined || !this.#canUndo(index) || this.#undo(value, index, [], false) !== undefined) return;
    this.#undo(value, index, slots, false);
  }

  #storeNil(slots: unknown[]): Invalid | undefined {
    if (this.nilSlot === undefined) return expected("invalid_type", "a value, as only an element can be nil", null);
    slots[this.nilSlot] = this.nilSlot === this.slot ? null : "true";
    return undefined;
  }

  #store(value: unknown, slots: unknown[], streamed: boolean): Invalid | undefined {
    if (this.#codec !== undefined) {
      const text = this.#codec.write(value);
      if (typeof text !== "string") return text;
      slots[this.slot] = text;
      const isLost = this.#inDocument && ((this.needsText && text === "") || this.readsAsAbsent(text));
      return isLost
        ? expected("invalid_value", "text that is not empty, as that would be read back as absent", text)
        : undefined;
    }
    const data = this.#splitter!.split(value, streamed);
    if (data instanceof Invalid) return data;
    slots[this.slot] = data;
    if (this.parts !== undefined) return this.#storeParts(this.parts, data as Record<string, unknown>, slots, streamed);
    return this.branches && this.#storeBranch(this.branches, data as { kind: string; value: unknown }, slots, streamed);
  }

  #storeParts(parts: readonly CollectedPart[], data: Record<string, unknown>, slots: unknown[], streamed: boolean) {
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
    const leftover = this.#splitter!.leftover?.(data);
    return leftover === undefined ? faults : join(faults, leftover);
  }

  #storeBranch(
    all: readonly CollectedBranch[],
    data: { kind: string; value: unknown },
    slots: unknown[],
    streamed: boolean,
  ) {
    const { slot, collector } = all[this.#splitter!.branchOf!(data)];
    slots[slot] = data.kind;
    const fault = collector.collect(data.value, slots, streamed);
    return fault && join(undefined, fault, "value");
  }
}

/** An iterable other than an array never counts as empty, since its items may be yet to come. */
function isEmpty(list: unknown): boolean {
  if (typeof list !== "object" || list === null) return false;
  return Array.isArray(list) ? list.length === 0 : !(Symbol.iterator in list || Symbol.asyncIterator in list) &&
    Object.keys(list).length === 0;
}
