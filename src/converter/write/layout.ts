/** The plan for writing one record: the whole data, an item, or a value that may contain itself. */

import { XmlWriteError } from "../../writer/error.ts";
import { type Invalid, invalid, join } from "../issues.ts";
import type { Collector } from "./collector.ts";
import { Place } from "./place.ts";
import { anyFilled, type Instruction } from "./program.ts";

/** Two fields that must not both have values. A field has one if any of its slots does, or always if it has none. */
export interface Overlap {
  readonly one: readonly number[];
  readonly other: readonly number[];
  readonly message: string;
}

/** A schema at `place`, whose values have the slots from `from` up to `to`. */
export interface SlotRange {
  readonly place: Place;
  readonly keys: readonly string[];
  readonly from: number;
  readonly to: number;
}

/** A test for data whose output would be read back as something else. */
export interface Guard {
  /** Called once planning is complete, to drop the guards that can never fail. */
  isNeeded(): boolean;
  fails(slots: readonly unknown[]): boolean;
  readonly keys: readonly string[];
  readonly xpath: string;
  readonly code: string;
  readonly message: string;
}

/** A recursive schema gives a cycle of layouts. */
export class Layout {
  /** What the record is written into. */
  readonly holder = new Place();
  /** The keys from the top to the record, for messages. */
  readonly keys: readonly string[];
  size = 0;
  collector!: Collector;
  program!: readonly Instruction[];
  readonly overlaps: Overlap[] = [];
  guards: Guard[] = [];
  readonly strictObjects: SlotRange[] = [];
  /** The fields with a path from the root, each with the place of the object that has it. */
  readonly absoluteFields: SlotRange[] = [];
  /** In an `x.document`: the slot of an item that is a text node. Two in a row are refused, since they would merge. */
  textSlot: number | undefined = undefined;

  constructor(keys: readonly string[]) {
    this.keys = keys;
  }

  /** Fills the slots from the data, and gives its issues. */
  collect(data: unknown, slots: unknown[], streamed: boolean): Invalid | undefined {
    const followsText = this.textSlot !== undefined && slots[this.textSlot] !== undefined;
    for (let i = 0; i < slots.length; i++) slots[i] = undefined;
    const fault = this.collector.collect(data, slots, streamed);
    if (fault !== undefined) return fault;
    if (followsText && slots[this.textSlot!] !== undefined) {
      return invalid("invalid_value", "Two texts in a row would be read back as one").at(this.collector.xpath);
    }
    if (this.overlaps.length > 0) this.#refuseOverlaps(slots);
    return this.guards.length > 0 ? this.#guard(slots) : undefined;
  }

  #refuseOverlaps(slots: readonly unknown[]): void {
    const values = slots.map((value) => Array.isArray(value) && value.length === 0 ? undefined : value);
    const overlap = this.overlaps.find(({ one, other }) => anyFilled(one, values) && anyFilled(other, values));
    if (overlap !== undefined) throw new XmlWriteError(overlap.message);
  }

  #guard(slots: readonly unknown[]): Invalid | undefined {
    let faults: Invalid | undefined;
    for (const { fails, keys, xpath, code, message } of this.guards) {
      if (!fails(slots)) continue;
      faults = join(
        faults,
        keys.reduceRight((inner, key) => join(undefined, inner, key), invalid(code, message).at(xpath)),
      );
    }
    return faults;
  }
}
