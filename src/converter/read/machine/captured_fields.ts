/** Reads the fields that need a tree of their element. */

import { Captures, matchesIn } from "../../../select/captures.ts";
import type { Capture } from "../../../select/sieve.ts";
import type { AttributeInfo, StartElementEvent } from "../../../syntax/events.ts";
import { setOwn } from "../../../syntax/records.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";
import type { Tape } from "../../../tokenizer/tape.ts";
import type { TreeBuilder } from "../../../tree/builder.ts";
import { addEvent } from "../../../tree/from_events.ts";
import { listIn } from "../list.ts";
import type { Plan } from "../plan.ts";
import { type LookedBack, TreeReader } from "../tree_reader.ts";
import type { Action, Slots } from "./actions.ts";
import type { Ancestors, ItemAncestors, KeptTree } from "./ancestors.ts";

/** Where the matches at an element go. */
interface Target {
  readonly action: Action;
  readonly slots: Slots;
  readonly ancestorValues: ItemAncestors | undefined;
}

export class CapturedFields extends Captures<Target> {
  readonly #trees: TreeReader;
  readonly #ancestors: Ancestors | undefined;
  readonly #tape: Tape;
  /** The start tags of the open elements, if the plan reads them. Each tree is then built inside them. */
  readonly #tags: StartElementEvent[] | undefined;
  /** The end tag that is being taken, for the place of an error. */
  #endTag = 0;

  constructor(reader: TapeReader, { queries, keepsAncestors }: Plan, ancestors: Ancestors | undefined) {
    super(reader, { lines: true }, (capture) => this.#readWhenReady(capture));
    this.#tape = reader.tape;
    this.#tags = keepsAncestors ? [] : undefined;
    this.#ancestors = ancestors;
    this.#trees = new TreeReader(queries, reader.settings);
  }

  /** Handles a match at a start tag. */
  startField(action: Action, slots: Slots, token: number, depth: number): void {
    if (action.once && slots[action.slot] !== undefined) return;
    const ancestorValues = action.looksBack ? this.#ancestors!.ofItemAt(depth) : undefined;
    let capture = this.open.findLast(({ reached: [{ note }] }) =>
      note.slots === slots && note.action.slot === action.slot
    );
    if (capture === undefined) {
      // An ancestor's value must not queue behind the items that wait for it.
      const { builder } = capture = this.begin(token, depth, !action.keepsTree);
      this.#tags?.forEach((tag) => addEvent(builder, tag));
    }
    this.reach(capture, token, action.tail!, { action, slots, ancestorValues });
  }

  startElement(token: number, depth: number): void {
    this.#tags?.push(startTagAt(this.#tape, token));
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
    const { slots, action: { field, slot, once, keepsTree } } = capture.reached[0].note;
    const tree = capture.builder.finish();
    const nodes = matchesIn(tree, capture.reached);
    if (keepsTree && nodes.length > 0) return void (slots[slot] = { tree, node: nodes[0] } satisfies KeptTree);
    if (!once) {
      for (const node of nodes) listIn(slots, slot).add(this.#trees.readItem(field, tree, node));
    } else if (nodes.length > 0) listIn(slots, slot).add(this.#trees.readAt(field, tree, nodes[0]));
    this.recycle(capture);
  }

  #readLookingBack(capture: Capture<Target>): void {
    const { builder, reached } = capture;
    const { slots, action: { field, slot } } = reached[0].note;
    const lookedBack = reached.map(({ note }) => this.#addOperands(note.ancestorValues!, builder));
    const tree = builder.finish();
    const items = new Map(reached.flatMap((each, i) => matchesIn(tree, [each]).map((node) => [node, i] as const)));
    for (const [node, i] of reached.length === 1 ? items : [...items].sort(([a], [b]) => a - b)) {
      listIn(slots, slot).add(this.#trees.readItem(field, tree, node, lookedBack[i]));
    }
    this.recycle(capture);
  }

  /**
   * Copies the text of each look-back that an expression uses into the tree, for its variable to point to. The copies
   * go after the item, where the item's own paths do not reach.
   */
  #addOperands(ancestorValues: ItemAncestors, builder: TreeBuilder): LookedBack {
    const operands = this.#ancestors!.sources.map(({ lookBack }) => {
      const value = lookBack.isOperand ? ancestorValues.resultOf(lookBack) as string | undefined : undefined;
      if (value === undefined) return [];
      addEvent(builder, { type: "START_ELEMENT", name: "operand", attributes: {} });
      const node = builder.current;
      addEvent(builder, { type: "CHARACTERS", value });
      addEvent(builder, { type: "END_ELEMENT", name: "operand" });
      return [node];
    });
    return { ancestorValues, operands };
  }
}

/** A start tag, in a form that outlives its tape. */
function startTagAt(tape: Tape, tag: number): StartElementEvent {
  const attributes: Record<string, string> = {};
  const attributesWithPrefix: Record<string, AttributeInfo> = {};
  for (const attribute of tape.attributes(tag)) {
    const { qname, localName, prefix } = tape.name(attribute);
    const value = tape.value(attribute);
    setOwn(attributes, qname, value);
    if (prefix !== "") attributesWithPrefix[qname] = { value, localName, prefix, uri: tape.uri(attribute) };
  }
  return { type: "START_ELEMENT", name: tape.name(tag).qname, uri: tape.uri(tag), attributes, attributesWithPrefix };
}
