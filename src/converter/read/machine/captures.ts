/** Builds trees of single elements as their tokens pass, and reads fields from them. */

import type { AttributeInfo, StartElementEvent } from "../../../syntax/events.ts";
import { setOwn } from "../../../syntax/records.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";
import type { Tape } from "../../../tokenizer/tape.ts";
import { TreeBuilder } from "../../../tree/builder.ts";
import type { Tree } from "../../../tree/tree.ts";
import { Prefixes } from "../../../reading/prefixes.ts";
import { listIn } from "../list.ts";
import type { Plan } from "../plan.ts";
import type { Queries } from "../queries.ts";
import { type LookedBack, TreeReader } from "../tree_reader.ts";
import type { Action, Slots } from "./actions.ts";
import type { Ancestors, ItemOutlook, KeptTree } from "./ancestors.ts";

export function builderFor({ settings, tape }: TapeReader): TreeBuilder {
  return new TreeBuilder({ maxTokenLength: settings.maxTokenLength, lines: true, copiesValues: tape.copies });
}

interface Capture {
  readonly slots: Slots;
  readonly builder: TreeBuilder;
  /** The first token of the current tape that has not been added to the builder. */
  from: number;
  /** The elements at which a path of the field has ended: the root, and any inside it. */
  readonly matches: Match[];
}

interface Match {
  readonly node: number;
  readonly action: Action;
  readonly outlook: ItemOutlook | undefined;
}

const NO_TAGS: readonly StartElementEvent[] = [];

export class Captures {
  readonly #reader: TapeReader;
  readonly #queries: Queries;
  readonly #trees: TreeReader;
  readonly #open: Capture[] = [];
  readonly #idle: TreeBuilder[] = [];
  readonly #prefixes = new Prefixes();
  /** The start tags of the open elements, if the plan reads them. */
  readonly #tags: StartElementEvent[] | undefined;
  readonly #ancestors: Ancestors | undefined;

  constructor(reader: TapeReader, { queries, keepsAncestors }: Plan, ancestors: Ancestors | undefined) {
    this.#reader = reader;
    this.#queries = queries;
    this.#tags = keepsAncestors ? [] : undefined;
    this.#ancestors = ancestors;
    this.#trees = new TreeReader(queries, reader.settings);
  }

  /** Handles a match at a start tag. Gives true if it starts a new tree; then call `end` at the element's end tag. */
  start(action: Action, slots: Slots, token: number, depth: number): boolean {
    if (action.once && slots[action.slot] !== undefined) return false;
    const outlook = action.looksBack ? this.#ancestors!.outlookAt(depth) : undefined;
    const outer = this.#open.findLast((open) => open.slots === slots && open.matches[0].action.slot === action.slot);
    if (outer !== undefined) {
      this.#feed(outer, token + 4 + 4 * this.#reader.tape.data[token + 3]);
      outer.matches.push({ node: outer.builder.current, action, outlook });
      return false;
    }
    const builder = this.#idle.pop() ?? builderFor(this.#reader);
    builder.begin(this.#prefixes.inScope);
    let node = 1;
    for (const tag of this.#tags ?? NO_TAGS) {
      builder.addEvent(tag);
      node += 1 + Object.keys(tag.attributes).length;
    }
    this.#open.push({ slots, builder, from: token, matches: [{ node, action, outlook }] });
    return true;
  }

  end(token: number): void {
    const capture = this.#open.pop()!;
    this.#feed(capture, token + 4);
    const { matches } = capture;
    if (matches[0].outlook === undefined) return this.#read(capture);
    const all = { awaited: () => matches.map(({ outlook }) => outlook!.awaited()).find(Boolean) };
    if (this.#ancestors!.isReady(all)) this.#readLookingBack(capture);
    else this.#ancestors!.wait(all, token, () => this.#readLookingBack(capture));
  }

  #read({ slots, builder, matches }: Capture): void {
    const { field, slot, once, keepsTree } = matches[0].action;
    const tree = builder.finish();
    const nodes = this.#nodesOf(matches, tree);
    if (keepsTree && nodes.length > 0) return void (slots[slot] = { tree, node: nodes[0] } satisfies KeptTree);
    if (!once) {
      for (const node of nodes) listIn(slots, slot).add(this.#trees.readItem(field, tree, node));
    } else if (nodes.length > 0) listIn(slots, slot).add(this.#trees.readAt(field, tree, nodes[0]));
    this.#idle.push(builder);
  }

  #readLookingBack({ slots, builder, matches }: Capture): void {
    const { field, slot } = matches[0].action;
    const lookedBack = matches.map(({ outlook }) => this.#addOperands(outlook!, builder));
    const tree = builder.finish();
    const items = new Map(
      matches.flatMap((match, i) => this.#nodesOf([match], tree).map((node) => [node, i] as const)),
    );
    for (const [node, i] of matches.length === 1 ? items : [...items].sort(([a], [b]) => a - b)) {
      listIn(slots, slot).add(this.#trees.readItem(field, tree, node, lookedBack[i]));
    }
    this.#idle.push(builder);
  }

  /**
   * Copies the text of each look-back that an expression uses into the tree, for its variable to point to. The copies
   * go after the item, where the item's own paths do not reach.
   */
  #addOperands(outlook: ItemOutlook, builder: TreeBuilder): LookedBack {
    const operands = this.#ancestors!.sources.map(({ lookBack }) => {
      const value = lookBack.isOperand ? outlook.resultOf(lookBack) as string | undefined : undefined;
      if (value === undefined) return [];
      builder.addEvent({ type: "START_ELEMENT", name: "operand", attributes: {} });
      const node = builder.current;
      builder.addEvent({ type: "CHARACTERS", value });
      builder.addEvent({ type: "END_ELEMENT", name: "operand" });
      return [node];
    });
    return { outlook, operands };
  }

  /** Adds the rest of the tape to the open trees, since the tape is about to be cleared. */
  leaveTape(end: number): void {
    for (const capture of this.#open) {
      this.#feed(capture, end);
      capture.from = 0;
    }
  }

  /** Notes what a start tag declares for the elements inside it. */
  enter(token: number, depth: number): void {
    const { tape } = this.#reader;
    this.#tags?.push(startTagAt(tape, token));
    this.#prefixes.enter(tape, token, depth);
  }

  leave(depth: number): void {
    this.#tags?.pop();
    this.#prefixes.leave(depth);
  }

  #feed(capture: Capture, to: number): void {
    if (to > capture.from) capture.builder.addTokens(this.#reader, capture.from, to);
    capture.from = to;
  }

  #nodesOf(matches: readonly Match[], tree: Tree): readonly number[] {
    const select = ({ node, action: { tail, field } }: Match) =>
      tail === undefined ? [node] : this.#queries.get(tail, field.xpath).select(tree, node);
    return matches.length === 1 ? select(matches[0]) : [...new Set(matches.flatMap(select))].sort((a, b) => a - b);
  }
}

/** A start tag, in a form that outlives its tape. */
function startTagAt(tape: Tape, token: number): StartElementEvent {
  const attributes: Record<string, string> = {};
  const attributesWithPrefix: Record<string, AttributeInfo> = {};
  for (let attribute = token + 4, left = tape.data[token + 3]; left > 0; attribute += 4, left--) {
    const { qname, localName, prefix } = tape.name(attribute);
    const value = tape.value(attribute);
    setOwn(attributes, qname, value);
    if (prefix !== "") attributesWithPrefix[qname] = { value, localName, prefix, uri: tape.uri(attribute) };
  }
  return {
    type: "START_ELEMENT",
    name: tape.name(token).qname,
    uri: tape.uri(token),
    attributes,
    attributesWithPrefix,
  };
}
