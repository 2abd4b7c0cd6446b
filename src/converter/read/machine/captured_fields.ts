/** Reads the fields that need a tree of their element. */

import { Captures, matchesIn } from "../../../select/captures.ts";
import type { Capture } from "../../../select/sieve.ts";
import type { LineAndColumn } from "../../../syntax/errors.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";
import type { Tape } from "../../../tokenizer/tape.ts";
import type { TreeBuilder } from "../../../tree/builder.ts";
import { addTag, addText, keepTag, type KeptTag } from "../../../tree/kept_tags.ts";
import type { MarkedTree } from "../exact/in_tree.ts";
import { NODE, WHOLE } from "../exact/marks.ts";
import type { UnreadFinder } from "../exact/on_tape.ts";
import type { Field } from "../field.ts";
import { listIn } from "../list.ts";
import type { Plan } from "../plan.ts";
import { withoutContinuations } from "../text_runs.ts";
import { laterMatches } from "../tree_matches.ts";
import type { LookedBack, TreeReader } from "../tree_reader.ts";
import type { Action, Slots } from "./actions.ts";
import type { Ancestors, ItemAncestors, KeptTree } from "./ancestors.ts";

/** Where the matches at an element go. */
interface Target {
  readonly action: Action;
  readonly slots: Slots;
  readonly ancestorValues: ItemAncestors | undefined;
}

type OnRepeat = (action: Action, slots: Slots, place: LineAndColumn) => void;

export class CapturedFields extends Captures<Target> {
  readonly #trees: TreeReader;
  readonly #ancestors: Ancestors | undefined;
  readonly #tape: Tape;
  readonly #top: Field;
  readonly #unread: UnreadFinder | undefined;
  readonly #onRepeat: OnRepeat;
  /** The start tags of the open elements, if the plan reads them. Each tree is then built inside them. */
  readonly #tags: KeptTag[] | undefined;
  /** The end tag that is being taken, for the place of an error. */
  #endTag = 0;

  constructor(
    reader: TapeReader,
    { field, keepsAncestors }: Plan,
    trees: TreeReader,
    ancestors: Ancestors | undefined,
    unread: UnreadFinder | undefined,
    onRepeat: OnRepeat,
  ) {
    super(reader, { lines: true }, (capture) => this.#readWhenReady(capture));
    this.#tape = reader.tape;
    this.#tags = keepsAncestors ? [] : undefined;
    this.#ancestors = ancestors;
    this.#trees = trees;
    this.#top = field;
    this.#unread = unread;
    this.#onRepeat = onRepeat;
  }

  /** Handles a match at a start tag. */
  startField(action: Action, slots: Slots, token: number, depth: number): void {
    const seeksRepeat = !action.keepsTree && this.#trees.matches.repeats.areOfInterest(action.field);
    if (action.once && slots[action.slot] !== undefined && !seeksRepeat) return;
    const ancestorValues = action.looksBack ? this.#ancestors!.ofItemAt(depth) : undefined;
    let capture = this.open.findLast(({ reached: [{ note }] }) =>
      note.slots === slots && note.action.slot === action.slot
    );
    if (capture === undefined) {
      // An ancestor's value must not queue behind the items that wait for it.
      const { builder } = capture = this.begin(token, depth, !action.keepsTree);
      this.#tags?.forEach((tag) => addTag(builder, tag));
    }
    this.reach(capture, token, action.tail!, { action, slots, ancestorValues });
  }

  startElement(token: number, depth: number): void {
    this.#tags?.push(keepTag(this.#tape, token));
    this.enter(token, depth);
  }

  /** Takes an end tag, or with the depth 0 the end of the input. */
  endElement(token: number, depth: number): void {
    this.#tags?.pop();
    this.leave(this.#tape.next(this.#endTag = token), depth);
  }

  #readWhenReady(capture: Capture<Target>): void {
    const { reached } = capture;
    if (reached[0].note.ancestorValues === undefined) return this.#read(capture);
    const all = { awaited: () => reached.map(({ note }) => note.ancestorValues!.awaited()).find(Boolean) };
    if (this.#ancestors!.isReady(all)) this.#readLookingBack(capture);
    else this.#ancestors!.wait(all, this.#endTag, () => this.#readLookingBack(capture));
  }

  #read(capture: Capture<Target>): void {
    const { slots, action } = capture.reached[0].note;
    const { field, slot, once, keepsTree } = action;
    const tree = capture.builder.finish();
    const nodes = withoutContinuations(field.item ?? field, tree, matchesIn(tree, capture.reached));
    if (keepsTree && nodes.length > 0) return void (slots[slot] = { tree, node: nodes[0] } satisfies KeptTree);
    const taken = once ? nodes.slice(0, slots[slot] === undefined ? 1 : 0) : nodes;
    const marked = this.#trees.matches.begin(field, tree, taken);
    for (const node of taken) {
      listIn(slots, slot).add(once ? this.#trees.readAt(field, tree, node) : this.#trees.readItem(field, tree, node));
    }
    const others = once ? laterMatches(tree, nodes.slice(taken.length), marked) : [];
    if (others.length > 0 && this.#trees.matches.repeats.areOfInterest(field)) {
      this.#onRepeat(action, slots, tree.tagStart(others[0])!);
    }
    this.#finish(capture, marked, taken);
  }

  /** Tells of what is unread in a tree whose matches have been read, and lets go of it. */
  #finish(capture: Capture<Target>, marked: MarkedTree | undefined, nodes: readonly number[]): void {
    const [{ node, note: { slots, action } }] = capture.reached;
    if (marked !== undefined && action.mark === WHOLE) {
      if (action.field === this.#top && !action.once) marked.blameItems(nodes, listIn(slots, action.slot));
      for (const each of capture.reached) if (each.note.action.passesElement) marked.mark(each.node, NODE);
      const faults = marked.unreadIn(node);
      if (faults !== undefined) this.#unread!.add(faults);
    }
    this.recycle(capture);
  }

  #readLookingBack(capture: Capture<Target>): void {
    const { builder, reached } = capture;
    const { slots, action: { field, slot } } = reached[0].note;
    const lookedBack = reached.map(({ note }) => this.#addOperands(note.ancestorValues!, builder));
    const tree = builder.finish();
    const items = new Map(reached.flatMap((each, i) => matchesIn(tree, [each]).map((node) => [node, i] as const)));
    const nodes = withoutContinuations(field.item!, tree, [...items.keys()].sort((a, b) => a - b));
    const marked = this.#trees.matches.begin(field, tree, nodes);
    for (const node of nodes) {
      listIn(slots, slot).add(this.#trees.readItem(field, tree, node, lookedBack[items.get(node)!]));
    }
    this.#finish(capture, marked, nodes);
  }

  /**
   * Copies the text of each look-back that an expression uses into the tree, for its variable to point to. The copies
   * go after the item, where the item's own paths do not reach.
   */
  #addOperands(ancestorValues: ItemAncestors, builder: TreeBuilder): LookedBack {
    const operands = this.#ancestors!.sources.map(({ lookBack }) => {
      const value = lookBack.isOperand ? ancestorValues.resultOf(lookBack) as string | undefined : undefined;
      return value === undefined ? [] : [addText(builder, value)];
    });
    return { ancestorValues, operands };
  }
}
