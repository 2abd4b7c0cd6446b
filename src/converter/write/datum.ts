/** Checks the data of one record and turns it into text, slot by slot. */

import type { Resolved } from "../schema/definition.ts";
import type { Effect } from "../schema/effects.ts";
import { describeSelector } from "../schema/resolve.ts";
import { attempt, Invalid, invalid, join, wrongType } from "../issues.ts";
import { rulesOf } from "../kinds/mod.ts";
import type { Codec } from "../kinds/rules.ts";

/** One value in a record's data. Its slot gets a scalar's text, an object, or an array's items; or stays undefined. */
export class Datum {
  readonly key: string | undefined;
  readonly slot: number;
  xpath: string;
  /** Undefined for an object that is a record of its own. */
  fields: readonly Datum[] | undefined = undefined;
  readonly #codec: Codec | undefined;
  readonly #isArray: boolean;
  readonly #knownKeys: ReadonlySet<string> | undefined;
  /** Outermost first. */
  readonly #effects: readonly Effect[];

  constructor(definition: Resolved, key: string | undefined, slot: number) {
    this.key = key;
    this.slot = slot;
    this.xpath = describeSelector(definition, { role: "field", key }, false);
    this.#isArray = definition.kind === "array";
    const rules = rulesOf(definition);
    this.#codec = rules.shape === "scalar" ? rules.codec(definition) : undefined;
    this.#knownKeys = definition.kind === "object" && definition.strict
      ? new Set(definition.fields.map(([name]) => name))
      : undefined;
    this.#effects = definition.effects.toReversed();
  }

  /** With `streamed`, any iterable may stand for an array. */
  gather(value: unknown, slots: unknown[], streamed: boolean): Invalid | undefined {
    const effects = this.#effects;
    for (let i = 0; i < effects.length; i++) {
      const effect = effects[i];
      if (effect.type === "fallback") {
        if (value === undefined || value === null) return undefined;
      } else if (effect.type === "transform" && effect.encode !== undefined) {
        value = attempt(effect.encode, value);
        if (value instanceof Invalid) return value.at(this.xpath);
      }
    }
    if (this.#codec !== undefined) {
      const text = this.#codec.write(value);
      if (typeof text !== "string") return text.at(this.xpath);
      slots[this.slot] = text;
      return undefined;
    }
    if (this.#isArray ? !isList(value, streamed) : !isRecord(value)) {
      return wrongType(this.#isArray ? "an array" : "an object", value).at(this.xpath);
    }
    slots[this.slot] = value;
    return this.fields && this.#gatherFields(this.fields, value as Record<string, unknown>, slots, streamed);
  }

  #gatherFields(fields: readonly Datum[], data: Record<string, unknown>, slots: unknown[], streamed: boolean) {
    let faults: Invalid | undefined;
    for (let i = 0; i < fields.length; i++) {
      const key = fields[i].key!;
      let value = data[key];
      // A field called "constructor" or "__proto__" that the data leaves out is absent, not inherited.
      if (typeof value === "function" || key === "__proto__") value = Object.hasOwn(data, key) ? value : undefined;
      const fault = fields[i].gather(value, slots, streamed);
      if (fault !== undefined) faults = join(faults, fault, key);
    }
    if (this.#knownKeys === undefined) return faults;
    for (const key of Object.keys(data)) {
      if (this.#knownKeys.has(key)) continue;
      faults = join(faults, invalid("unknown_key", `The schema has no field "${key}"`).at(this.xpath), key);
    }
    return faults;
  }
}

function isList(value: unknown, streamed: boolean): boolean {
  if (Array.isArray(value)) return true;
  return streamed && isRecord(value) && (Symbol.iterator in value || Symbol.asyncIterator in value);
}

function isRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
