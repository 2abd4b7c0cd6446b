/** Builds a tree from the tokenizer's tape. */

import type { TapeReader } from "../tokenizer/reader.ts";
import { Draft } from "./draft.ts";
import { addTokens, noteLines } from "./from_tape.ts";
import { TreeNames } from "./tree_names.ts";
import type { Positions } from "./positions.ts";
import type { Inherited } from "./scopes.ts";
import { type IdAttributes, Tree } from "./tree.ts";

export interface BuilderOptions {
  /** The most characters in a text node that is joined from several pieces. */
  maxTokenLength?: number;
  /** Keeps the line and column of each start tag. Only `addTokens` gives lines. */
  lines?: boolean;
  /** Keeps where each node starts. The caller brings the class, so that other programs need not load it. */
  positions?: typeof Positions | false;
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
    if (options.positions) this.positions = new options.positions();
  }

  /** The number of open elements. */
  get depth(): number {
    return this.draft.open.length;
  }

  /** The number that the next node will get. */
  get nextNode(): number {
    return this.draft.size;
  }

  /** Starts another tree in the memory of the last one, which must no longer be used. */
  begin(inherited?: Inherited): void {
    this.draft.clear();
    this.#inherited = inherited;
    this.positions?.clear();
    if (this.names.names.length > MOST_KEPT_NAMES) this.names = new TreeNames();
  }

  /** Adds the tokens from `from` up to `to` of the reader's tape. A start tag must come with all its attributes. */
  addTokens(reader: TapeReader, from: number, to: number): void {
    const first = this.draft.size;
    if (this.positions === undefined) addTokens(this.draft, this.names, reader, from, to);
    else this.positions.addTokens(this.draft, this.names, reader, from, to);
    if (this.draft.lines) noteLines(this.draft, reader, from, to, first);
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
