/** Where in a record's slots each field's value is gathered, and how the results are made of them. */

import { Invalid } from "../../issues.ts";
import type { Field } from "../field.ts";
import type { List } from "../list.ts";
import type { AncestorValues } from "../look_back.ts";
import type { NearMiss } from "../near_misses.ts";
import type { NilTag } from "../nil.ts";
import { repeated } from "../repeats.ts";
import * as actionTypes from "./actions.ts";
import type { Paths, Slots } from "./actions.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { COUNT, LOOK_BACK, OBJECT, VALUE } = actionTypes;

export class RecordPlan {
  readonly paths: Paths;
  size = 0;
  binding!: Binding;
  /** The slot for the near misses of all its fields, or -1. */
  nearSlot = -1;
  /** In an exact document, the slot that maps the slot of each repeated field to its issue. Otherwise -1. */
  repeatSlot = -1;
  /** The slot for the item's `AncestorValues`, which gives the values from its ancestors, or -1. */
  ancestorValuesSlot = -1;

  constructor(paths: Paths) {
    this.paths = paths;
  }

  open(): Slots {
    return new Array(this.size);
  }
}

export class Binding {
  readonly field: Field;
  /** The type of the actions that fill the slot. */
  readonly type: number;
  /** -1 for an object that reads its context node, which is always there. */
  readonly slot: number;
  /** A string or a number in the slot is already the field's result, with nothing left to apply. */
  readonly isFinal: boolean;
  parts: readonly Binding[] = [];
  /** The binding of `Field.otherwise`, used if this binding's slot stays empty. */
  otherwise: Binding | undefined = undefined;
  nearSlot = -1;
  repeatSlot = -1;
  /** The slot of `otherwise`, if a value there besides this binding's is a repeat. */
  rivalSlot = -1;
  /** The slot that gets the `NilTag` of an object's element, or -1. */
  nilSlot = -1;

  constructor(field: Field, type: number, slot: number) {
    this.field = field;
    this.type = type;
    this.slot = slot;
    this.isFinal = type === VALUE && !field.transforms;
  }

  resultOf(slots: Slots): unknown {
    const { field, type } = this;
    const found = this.slot < 0 ? true : slots[this.slot];
    if (type === COUNT) return field.computed((found as List | undefined)?.passed ?? 0);
    if (found === undefined) return this.otherwise === undefined ? this.absent(slots) : this.otherwise.resultOf(slots);
    if (this.repeatSlot >= 0) {
      const repeat = (slots[this.repeatSlot] as Map<number, Invalid> | undefined)?.get(this.slot);
      if (repeat !== undefined || this.#hasRival(slots)) return field.refused(repeat ?? repeated(field));
    }
    if (type === VALUE) return field.scalar(found);
    if (type === OBJECT) return this.#object(slots);
    if (type === LOOK_BACK) return (found as AncestorValues).resultOf(field.lookBack!);
    const { items, isFaulty } = found as List;
    return field.shape === "array" ? field.assembled(items, isFaulty) : items[0];
  }

  absent(slots: Slots): unknown {
    const nearMisses = this.nearSlot < 0 ? undefined : slots[this.nearSlot] as Map<number, NearMiss> | undefined;
    return this.field.absent(nearMisses?.get(this.slot));
  }

  #hasRival(slots: Slots): boolean {
    return this.rivalSlot >= 0 && slots[this.rivalSlot] !== undefined;
  }

  #object(slots: Slots): unknown {
    const { field, parts } = this;
    const nil = this.nilSlot < 0 ? undefined : slots[this.nilSlot] as NilTag | undefined;
    if (nil !== undefined && field.takesAsNil(nil)) return field.nil(nil);
    const results = new Array(parts.length);
    const hasRepeats = this.repeatSlot >= 0 && slots[this.repeatSlot] !== undefined;
    let isSound = true;
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      let result = part.isFinal && !hasRepeats && !part.#hasRival(slots) ? slots[part.slot] : undefined;
      if (typeof result !== "string" && typeof result !== "number") {
        if (part.field.isAside && typeof slots[part.slot] !== "object") continue;
        result = part.resultOf(slots);
        if (typeof result === "object" && result instanceof Invalid) isSound = false;
      }
      results[i] = result;
    }
    return isSound ? field.soundObject(results) : field.assembled(results, true);
  }
}
