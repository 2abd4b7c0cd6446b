/** Builds a tree from the tokenizer's tape, or from pull events. */

import type { TapeReader } from "../tokenizer/reader.ts";
import { Draft } from "./draft.ts";
import { addTokens } from "./from_tape.ts";
import { TreeNames } from "./tree_names.ts";
import { Positions } from "./positions.ts";
import type { Inherited } from "./scopes.ts";
import { type IdAttributes, Tree } from "./tree.ts";

export interface BuilderOptions {
  /** The most characters in a text node that is joined from several pieces. */
  maxTokenLength?: number;
  /** Keeps the line and column of each start tag. Only `addTokens` gives lines; `addEvent` does not. */
  lines?: boolean;
  /** Keeps where each node starts. All nodes must then be added with `addTokens`. */
  positions?: boolean;
  /** See `Tree.copiesValues`. */
  copiesValues?: boolean;
}

/** A builder reuses its name table from one tree to the next, until the table has more names than this. */
const MOST_KEPT_NAMES = 8192;

/** One builder may make any number of trees from parts of an input, one at a time. */
export class TreeBuilder {
  readonly draft: Draft;
  readonly #copiesValues: boolean;
  names: TreeNames = new TreeNames();
  #inherited: Inherited | undefined;
  positions: Positions | undefined;

  constructor(options: BuilderOptions = {}) {
    this.draft = new Draft(options.maxTokenLength ?? Infinity, options.lines ?? false);
    this.#copiesValues = options.copiesValues ?? false;
    if (options.positions) this.positions = new Positions();
  }

  /** The number of open elements. */
  get depth(): number {
    return this.draft.open.length;
  }

  /** The innermost open element, or the document node. */
  get current(): number {
    return this.draft.open.at(-1) ?? 0;
  }

  /** The number that the next node will get. */
  get nextNode(): number {
    return this.draft.size;
  }

  /** Starts another tree in the memory of the last one, which must no longer be used. */
  begin(inherited?: Inherited): void {
    this.draft.clear();
    this.#inherited = inherited;
    this.positions &&= new Positions();
    if (this.names.names.length > MOST_KEPT_NAMES) this.names = new TreeNames();
  }

  /** See `Draft.expect`. */
  expect(count: number, share: number): void {
    this.draft.expect(count, share);
  }

  /** Adds the tokens from `from` up to `to` of the reader's tape. A start tag must come with all its attributes. */
  addTokens(reader: TapeReader, from: number, to: number): void {
    if (this.positions === undefined) addTokens(this.draft, this.names, reader, from, to);
    else this.positions.addTokens(this.draft, this.names, reader, from, to);
  }

  /** Gives back the room that was kept for more nodes, before finishing a tree that will live long. */
  trim(): void {
    this.draft.trim();
  }

  /** Gives the tree, with any element that is still open ended. It is valid until `begin` is called. */
  finish(idAttributes?: IdAttributes): Tree {
    const draft = this.draft;
    draft.finish();
    return new Tree({
      nodes: draft.nodes,
      names: this.names,
      windows: draft.windows,
      stored: draft.store.runs,
      inherited: this.#inherited,
      undecoded: draft.undecoded,
      idAttributes,
      lines: draft.lines,
      positions: this.positions,
      copiesValues: this.#copiesValues,
    });
  }
}
