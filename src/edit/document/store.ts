/**
 * Every node that the editor has read or made, in the layout of a tree, with its place in its text. Nodes are only ever
 * added, so a snapshot can copy stretches of them and share their characters.
 */

import { readAllSync } from "../../reading/read_all.ts";
import { resized } from "../../syntax/resized.ts";
import type { Settings, XmlReadOptions } from "../../tokenizer/options.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import * as token from "../../tokenizer/tape.ts";
import { Draft } from "../../tree/draft.ts";
import { addTokens } from "../../tree/from_tape.ts";
import * as layout from "../../tree/layout.ts";
import { type NodeName, TreeNames } from "../../tree/tree_names.ts";
import { Positions } from "../../tree/positions.ts";
import { charactersOf } from "../../tree/strings.ts";
import type { IdAttributes } from "../../tree/tree.ts";
import { exactReader } from "../written.ts";
import { noteProlog, type Prolog } from "./prolog.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { ELEMENT_NODE, FROM, KIND, NAME_SHIFT, NONE, STORED, TEXT_NODE, TO, WIDTH } = layout;
const { ATTRIBUTE, COMMENT, DECLARATION, END, INSTRUCTION, START } = token;

/**
 * The three integers of a node in `#places`. A text node has only `PARENT`: it spans whatever lies between its
 * neighbours.
 */
const START_AT = 0;
const END_TAG_AT = 1;
const PARENT = 2;

interface PlacedProlog extends Prolog {
  /** Where each XML declaration and DOCTYPE stands. */
  readonly ranges: { readonly from: number; readonly to: number }[];
  idAttributes: IdAttributes | undefined;
}

export class Store {
  readonly draft: Draft;
  readonly names: TreeNames = new TreeNames();
  readonly options: XmlReadOptions;
  readonly settings: Settings;
  readonly prolog: PlacedProlog = {
    declaration: undefined,
    ranges: [],
    text: "",
    rules: undefined,
    idAttributes: undefined,
  };
  /** The line and column of each node of the input, if the option `positions` is set. */
  readonly positions: Positions | undefined;
  #places = new Int32Array(0);

  constructor(text: string, options: XmlReadOptions) {
    const reader = exactReader(text, options);
    this.draft = new Draft(reader.settings.maxTokenLength, false);
    this.options = options;
    this.settings = reader.settings;
    this.positions = reader.settings.positions ? new Positions() : undefined;
    this.#read(reader, text, (at) => this.#noteProlog(reader, at));
    this.draft.finish();
    this.prolog.idAttributes = reader.state.idAttributes;
  }

  /** Parses another document into the store, and gives the id of its first node. */
  read(text: string, reader: TapeReader): number {
    const first = this.draft.size;
    try {
      this.#read(reader, text, () => {});
    } finally {
      this.draft.open.length = 0;
      this.draft.store.flush();
    }
    return first;
  }

  /** Adds a text node or an attribute, and gives its id. */
  add(kind: number, value: string, qname = "", uri = ""): number {
    const { draft } = this;
    const name = qname === "" ? 0 : this.names.intern(qname, uri);
    draft.reserve(1);
    draft.store.runs.add(draft.size, value);
    draft.add(name << NAME_SHIFT | STORED | kind, 0, value.length);
    return draft.size - 1;
  }

  kind(id: number): number {
    return this.draft.nodes[id * WIDTH] & KIND;
  }

  name(id: number): NodeName {
    return this.names.names[this.draft.nodes[id * WIDTH] >> NAME_SHIFT];
  }

  value(id: number): string {
    const { nodes, store, windows } = this.draft;
    return charactersOf(nodes, id, nodes[id * WIDTH] & STORED ? store.runs : windows);
  }

  /** The first node after an element's attributes. */
  content(id: number): number {
    return this.draft.nodes[id * WIDTH + FROM];
  }

  /** The id that follows this node and all the descendants that it had when it was read. */
  end(id: number): number {
    return this.kind(id) <= ELEMENT_NODE ? this.draft.nodes[id * WIDTH + TO] : id + 1;
  }

  /**
   * The node's offset in its text: the `<` of a start tag, or the first character of a value. For a node from an entity
   * it is the `&` of the reference, and if that node is a comment or an instruction, it is given as `~offset`.
   */
  startAt(id: number): number {
    return this.#places[id * WIDTH + START_AT];
  }

  /** Where an element's end tag starts, or the `/` of `<a/>`. */
  endTagAt(id: number): number {
    return this.#places[id * WIDTH + END_TAG_AT];
  }

  /** The parent that a node had when it was read. */
  parent(id: number): number {
    return this.#places[id * WIDTH + PARENT];
  }

  #read(reader: TapeReader, text: string, onProlog: (at: number) => void): void {
    const { draft } = this;
    const { tape } = reader;
    const isInput = draft.size === 1;
    draft.text = NONE;
    let parent = 0;
    const readTape = () => {
      const first = draft.size;
      if (isInput) draft.expect(tape.size, (tape.lastStart + 1) / text.length);
      if (this.positions === undefined) addTokens(draft, this.names, reader, 0, tape.end);
      else this.positions.addTokens(draft, this.names, reader, 0, tape.end);
      if (this.#places.length < draft.nodes.length) this.#places = resized(this.#places, draft.nodes.length);
      parent = this.#notePlaces(tape, first, parent, onProlog);
    };
    readAllSync(reader, () => ({ readTape }));
  }

  /**
   * Records the offsets and parents of the nodes that were just made from a tape. The first of them is `id`, inside the
   * element `parent`. Gives the element that is still open at the end of the tape.
   */
  #notePlaces(tape: token.Tape, id: number, parent: number, onProlog: (at: number) => void): number {
    const { nodes, size } = this.draft;
    const places = this.#places;
    for (let at = 0; at < tape.end; at = tape.next(at)) {
      const kind = tape.kind(at);
      if (kind === END) {
        places[parent * WIDTH + END_TAG_AT] = tape.startOf(at);
        parent = places[parent * WIDTH + PARENT];
      } else if (kind === START || kind === ATTRIBUTE || kind === COMMENT || kind === INSTRUCTION) {
        // An element from an entity is recognised by the `&` at its offset. The text of an ordinary comment may start
        // with `&` too, so a comment or instruction from an entity is marked by inverting its offset.
        const isBorrowed = kind >= COMMENT && tape.isStored(at);
        places[id * WIDTH + START_AT] = isBorrowed ? ~tape.startOf(at) : tape.startOf(at);
        places[id * WIDTH + PARENT] = parent;
        if (kind === START) parent = id;
        id++;
      } else if (kind >= DECLARATION) onProlog(at);
      else if (id < size && (nodes[id * WIDTH] & KIND) === TEXT_NODE && this.#holds(parent, id)) {
        places[id++ * WIDTH + PARENT] = parent;
      }
    }
    return parent;
  }

  /**
   * Whether node `id` lies inside `parent`. An empty CDATA section is a token that makes no node, so the next text node
   * may belong to a later token, beyond the end of `parent`.
   */
  #holds(parent: number, id: number): boolean {
    const end = this.draft.nodes[parent * WIDTH + TO];
    return end === 0 || id < end;
  }

  #noteProlog(reader: TapeReader, at: number): void {
    noteProlog(this.prolog, reader, at);
    this.prolog.ranges.push({ from: reader.tape.startOf(at), to: reader.tape.endOf(at) });
  }
}
