/** Gathers the values that streamed items look back to, and holds each item back until its values are known. */

import { XmlLimitError } from "../../../syntax/errors.ts";
import { XmlSplitError } from "../../../reading/parts/error.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";
import type { Tree } from "../../../tree/tree.ts";
import { Invalid } from "../../issues.ts";
import { type Ancestor, endsOnTag } from "../../../select/ancestor_paths.ts";
import { ownAttribute } from "../../../xpath/expressions.ts";
import { fromHead, inputFault } from "../input_faults.ts";
import { type List, OPEN } from "../list.ts";
import type { AncestorValues, LookBack } from "../look_back.ts";
import type { TreeReader } from "../tree_reader.ts";
import { OBJECT, type Slots, VALUE } from "./actions.ts";
import type { Binding, RecordPlan } from "./records.ts";

/** Watches for one `Ancestor`: `record` is opened at each element that may turn out to be that ancestor. */
export interface Watch {
  readonly ancestor: Ancestor;
  readonly record: RecordPlan;
  /** The document node may be that ancestor too. */
  readonly atDocument: boolean;
}

/** Where a look-back's value is gathered. */
export interface Source {
  readonly lookBack: LookBack;
  readonly watch: Watch;
  readonly binding: Binding;
  /** For `ancestor::a/b`, the slot whose list tells which `a` has the first `b` in the document. Otherwise -1. */
  readonly orderSlot: number;
}

/** What a look-back that needs a tree leaves in its slot. */
export interface KeptTree {
  readonly tree: Tree;
  readonly node: number;
}

/** The record that was opened at one possible ancestor. */
interface Opened {
  readonly watch: Watch;
  readonly slots: Slots;
  readonly depth: number;
  hasEnded: boolean;
  /**
   * When one part of a file is read: the values that were still unknown at the end of the file's head, which is the
   * text before the first item.
   */
  lacks: ReadonlySet<Source> | undefined;
}

/** An item, or several that share a tree. */
interface Waiter {
  /** The first look-back whose value is not known yet. */
  awaited(): LookBack | undefined;
}

const NONE_OPEN: readonly Opened[] = [];
/** Removing from the front of a long array moves all the rest, so up to this many finished items stay in the queue. */
const MOST_DONE = 1024;

export class Ancestors {
  readonly sources: readonly Source[];
  readonly trees: TreeReader;
  readonly #reader: TapeReader;
  readonly #maxWaiting: number;
  /** For each source, whether its value is known once a start tag has been read, as that of `../@id` is. */
  readonly #isOnTag: readonly boolean[];
  /** Innermost last. */
  readonly #open: Opened[] = [];
  readonly #openByWatch = new Map<RecordPlan, { watch: Watch; open: Opened[] }>();
  #waiting: { readonly ancestorValues: Waiter; readonly finish: () => void }[] = [];
  #done = 0;

  constructor(sources: readonly Source[], reader: TapeReader, trees: TreeReader, maxWaiting: number) {
    this.sources = sources;
    this.trees = trees;
    this.#reader = reader;
    this.#maxWaiting = maxWaiting;
    for (const { watch } of sources) this.#openByWatch.set(watch.record, { watch, open: [] });
    const hasOneRoot = !reader.settings.fragment && !reader.settings.sequence;
    this.#isOnTag = sources.map(({ lookBack: { path }, binding }) =>
      binding.type === VALUE &&
      (endsOnTag(path, 0) || (hasOneRoot && path.ancestor.type === "document" && endsOnTag(path, 1)))
    );
  }

  /** The records that start at the document node. */
  get atDocument(): RecordPlan[] {
    return [...this.#openByWatch.values()].filter(({ watch }) => watch.atDocument).map(({ watch }) => watch.record);
  }

  /** Opens a record at the element at `depth`, unless it has one. */
  enter(record: RecordPlan, depth: number): Slots | undefined {
    const { watch, open } = this.#openByWatch.get(record)!;
    if (open.at(-1)?.depth === depth) return undefined;
    const opened = { watch, slots: record.open(), depth, hasEnded: false, lacks: undefined };
    open.push(opened);
    this.#open.push(opened);
    return opened.slots;
  }

  leave(depth: number): void {
    while (this.#open.length > 0 && this.#open[this.#open.length - 1].depth === depth) {
      const opened = this.#open.pop()!;
      opened.hasEnded = true;
      this.#openByWatch.get(opened.watch.record)!.open.pop();
    }
  }

  /**
   * Called when a part has read the file's head. A value that is still unknown may lie in another part of the file, so
   * an item that needs it fails.
   */
  endHead(): void {
    for (const opened of this.#open) {
      opened.lacks = new Set(this.sources.filter((each) => each.watch === opened.watch && !this.isKnown(each, opened)));
    }
  }

  /** For an item that is matched at `depth`. */
  ofItemAt(depth: number): ItemAncestors {
    return new ItemAncestors(this, this.sources.map((source) => this.#ancestorsFor(source, depth)));
  }

  isKnown(source: Source, opened: Opened): boolean {
    const { binding, lookBack } = source;
    const { slots, hasEnded } = opened;
    if (hasEnded || isSettled(slots[binding.slot]) || this.#isOnTag[lookBack.index]) return true;
    if (binding.type !== OBJECT || !hasNode(binding, slots) || slots[binding.nilSlot] !== undefined) return false;
    return binding.parts.every(({ slot, field }) =>
      isSettled(slots[slot]) || (field.expression && ownAttribute(field.expression))
    );
  }

  /** Whether an item that has ended can be finished now. To keep the items in order, no earlier one may be waiting. */
  isReady(ancestorValues: Waiter): boolean {
    this.release();
    return this.#done === this.#waiting.length && ancestorValues.awaited() === undefined;
  }

  /** `token` is the item's end tag. */
  wait(ancestorValues: Waiter, token: number, finish: () => void): void {
    if (this.#waiting.length - this.#done >= this.#maxWaiting) {
      const { label } = (this.#waiting[this.#done]?.ancestorValues ?? ancestorValues).awaited()!;
      const cause = `More than ${this.#maxWaiting} items are waiting for ${label}, which comes later or not at all`;
      throw inputFault(new XmlLimitError("maxWaitingItems", cause, this.#reader.positionOf(token)));
    }
    this.#waiting.push({ ancestorValues, finish });
  }

  /** Finishes the waiting items, up to the first whose values are still unknown. */
  release(): void {
    while (this.#done < this.#waiting.length && this.#waiting[this.#done].ancestorValues.awaited() === undefined) {
      this.#waiting[this.#done++].finish();
    }
    if (this.#done === 0 || (this.#done < this.#waiting.length && this.#done < MOST_DONE)) return;
    this.#waiting = this.#waiting.slice(this.#done);
    this.#done = 0;
  }

  #ancestorsFor(source: Source, depth: number): readonly Opened[] {
    const { ancestor, record } = source.watch;
    const { open } = this.#openByWatch.get(record)!;
    const deepest = depth - (ancestor.type === "parent" ? ancestor.levels : 1);
    let end = open.length;
    while (end > 0 && open[end - 1].depth > deepest) end--;
    if (end === 0 || (ancestor.type === "parent" && open[end - 1].depth !== deepest)) return NONE_OPEN;
    const found = open.slice(ancestor.type === "every" ? 0 : end - 1, end);
    if (!found.some(({ lacks }) => lacks?.has(source))) return found;
    throw new XmlSplitError(`the value of ${source.lookBack.label} does not come before the first item`);
  }
}

/** The ancestors of one item, for each look-back. */
export class ItemAncestors implements AncestorValues, Waiter {
  readonly #ancestors: Ancestors;
  readonly #opened: readonly (readonly Opened[])[];

  constructor(ancestors: Ancestors, opened: readonly (readonly Opened[])[]) {
    this.#ancestors = ancestors;
    this.#opened = opened;
  }

  awaited(): LookBack | undefined {
    const ancestors = this.#ancestors;
    for (const source of ancestors.sources) {
      const first = this.#firstWithNode(source);
      const deciding = first === undefined ? this.#opened[source.lookBack.index] : [first];
      for (const opened of deciding) if (!ancestors.isKnown(source, opened)) return source.lookBack;
    }
    return undefined;
  }

  resultOf({ index, field }: LookBack): unknown {
    const source = this.#ancestors.sources[index];
    const opened = this.#firstWithNode(source);
    if (opened === undefined) return source.binding.absent(this.#opened[index][0]?.slots ?? []);
    const result = this.#read(source, field, opened.slots);
    return opened.lacks === undefined ? result : fromHead(result);
  }

  #read({ binding }: Source, field: LookBack["field"], slots: Slots): unknown {
    if (binding.type === VALUE) return field.scalar(ownCopy(slots[binding.slot]));
    if (binding.type === OBJECT) return binding.resultOf(slots.map(ownCopy));
    const { tree, node } = slots[binding.slot] as KeptTree;
    return this.#ancestors.trees.readAt(field, tree, node);
  }

  /** The ancestor in which the path has the node that comes first in the document. */
  #firstWithNode({ lookBack, binding, orderSlot }: Source): Opened | undefined {
    const all = this.#opened[lookBack.index];
    if (all.length === 1) return hasNode(binding, all[0].slots) ? all[0] : undefined;
    const placeOf = ({ slots }: Opened) => (slots[orderSlot] as List | undefined)?.firstNode ?? Infinity;
    const first = all.reduce((one, other) => placeOf(other) < placeOf(one) ? other : one, all[0]);
    return first !== undefined && placeOf(first) < Infinity ? first : undefined;
  }
}

function hasNode({ slot }: Binding, slots: Slots): boolean {
  return slot < 0 || slots[slot] !== undefined;
}

function isSettled(found: unknown): boolean {
  return found !== undefined && found !== OPEN;
}

/** Each item gets its own copy, since an issue's path is changed in place, and users may change a `Date`. */
function ownCopy(found: unknown): unknown {
  return found instanceof Invalid ? found.copy() : found instanceof Date ? new Date(found) : found;
}
