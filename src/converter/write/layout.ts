/** The plan for writing one item, which is the whole data, a member of a list, or a value that may contain itself. */

import { type Invalid, invalid } from "../issues.ts";
import type { Range } from "../values/range.ts";
import type { Collector } from "./collector.ts";
import { PlannedElement } from "./element.ts";
import type { Instruction } from "./program.ts";
import type { StartTag } from "./start_tag.ts";

/** A schema at `element`, whose values have the slots from `from` up to `to`. */
export interface SlotRange {
  readonly element: PlannedElement;
  readonly keys: readonly string[];
  readonly from: number;
  readonly to: number;
}

/** A test for data whose output would be read back as something else. Only an `x.document` runs these. */
export interface Guard {
  /** Called once planning is complete, to drop the guards that can never fail. */
  isNeeded(): boolean;
  fails(slots: readonly unknown[]): boolean;
  issue(): Invalid;
}

/** A recursive schema gives a cycle of layouts. */
export class Layout {
  /** What the item is written into. */
  readonly holder = new PlannedElement();
  /** The keys from the top to the item, for messages. */
  readonly keys: readonly string[];
  size = 0;
  collector!: Collector;
  program!: readonly Instruction[];
  /** Set while the planning is put off, until an item is to be written. */
  complete: (() => void) | undefined = undefined;
  /** How many items the list may have. */
  count: Range | undefined = undefined;
  /** The slots that get a `StartTag` for each item. */
  readonly startTags: [slot: number, newTag: () => StartTag][] = [];
  readonly guards: Guard[] = [];
  readonly strictObjects: SlotRange[] = [];
  /** The fields with a path from the root, each with the element of the object that has it. */
  readonly absoluteFields: SlotRange[] = [];
  /** The dialect's test of the slots, once they are filled. */
  check: ((slots: readonly unknown[]) => Invalid | undefined) | undefined = undefined;
  /** Set by the dialect to refuse two items in a row with a value in this slot, since their texts would merge. */
  textSlot: number | undefined = undefined;

  constructor(keys: readonly string[]) {
    this.keys = keys;
  }

  /** Fills the slots from the data, and gives its issues. */
  collect(data: unknown, slots: unknown[], streamed: boolean): Invalid | undefined {
    const followsText = this.textSlot !== undefined && slots[this.textSlot] !== undefined;
    for (let i = 0; i < slots.length; i++) slots[i] = undefined;
    if (this.startTags.length > 0) {
      for (const [slot, newTag] of this.startTags) slots[slot] = newTag();
    }
    const fault = this.collector.collect(data, slots, streamed);
    if (fault !== undefined) return fault;
    if (followsText && slots[this.textSlot!] !== undefined) {
      return invalid("invalid_value", "Two texts in a row would be read back as one").at(this.collector.xpath);
    }
    return this.check?.(slots);
  }
}
