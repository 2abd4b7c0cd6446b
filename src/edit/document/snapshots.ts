/** Trees of the edited document, for XPath and for callers. They are copied from the store, never parsed. */

import { isBlank } from "../../syntax/chars.ts";
import * as layout from "../../tree/layout.ts";
import { TextRuns } from "../../tree/strings.ts";
import { Tree } from "../../tree/tree.ts";
import { cannot } from "../error.ts";
import type { LiveDocument } from "./document.ts";
import { type LiveNode, walk } from "./node.ts";
import type { Store } from "./store.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { DOCUMENT_NODE, ELEMENT_NODE, FROM, KIND, STORED, TEXT_NODE, TO, WIDTH } = layout;

/** Live text nodes that touch, which a tree has as one. */
interface Join {
  readonly nodes: LiveNode[];
  readonly value: string;
}

interface Contents {
  readonly nodes: Int32Array;
  /** Each node's id in the store, or the inverse of its index in `joins`. Before any edit, its number is its id. */
  readonly ids: Int32Array | undefined;
  readonly joins: readonly Join[];
}

export interface Snapshot extends Contents {
  readonly tree: Tree;
}

export class Snapshots {
  readonly #document: LiveDocument;
  readonly #kept = new WeakMap<Tree, Snapshot>();
  #latest: Snapshot;

  constructor(document: LiveDocument) {
    this.#document = document;
    this.#latest = snapshotOf(document.store, { nodes: document.store.draft.nodes, ids: undefined, joins: [] });
  }

  /** A tree that is valid until the next edit. */
  current(): Snapshot {
    const document = this.#document;
    const { store, patches } = document;
    if (patches?.length === 0) return this.#latest;
    const spare = this.#kept.has(this.#latest.tree) || this.#latest.ids === undefined ? undefined : this.#latest;
    const contents = spare && patches && patched(store, spare, patches) || new Copier(store, spare).copy(document.top);
    document.patches = [];
    return this.#latest = snapshotOf(store, contents);
  }

  /** A tree whose memory no later one takes over. */
  toKeep(): Snapshot {
    const snapshot = this.current();
    this.#kept.set(snapshot.tree, snapshot);
    return snapshot;
  }

  of(tree: Tree): Snapshot {
    const snapshot = this.#kept.get(tree);
    if (snapshot === undefined) throw cannot("edit a node of another document", "take it from the editor's `document`");
    return snapshot;
  }
}

/** A new `Tree` even over the same arrays, since a tree keeps what XPath has worked out from it. */
function snapshotOf({ draft, names, positions, prolog }: Store, contents: Contents): Snapshot {
  const runsOf = (runs: TextRuns): TextRuns => contents.ids === undefined ? runs : new RenumberedRuns(runs, contents);
  const tree = new Tree({
    nodes: contents.nodes,
    names,
    windows: runsOf(draft.windows),
    stored: runsOf(draft.store.runs),
    inherited: undefined,
    idAttributes: prolog.idAttributes,
    lines: undefined,
    positions: contents.ids === undefined ? positions : undefined,
    copiesValues: false,
  });
  return { nodes: contents.nodes, ids: contents.ids, joins: contents.joins, tree };
}

/** The store's characters, by a snapshot's numbers. */
class RenumberedRuns extends TextRuns {
  readonly #runs: TextRuns;
  readonly #contents: Contents;

  constructor(runs: TextRuns, contents: Contents) {
    super();
    this.#runs = runs;
    this.#contents = contents;
  }

  override textOf(node: number): string {
    const id = this.#contents.ids![node];
    return id < 0 ? this.#contents.joins[~id].value : this.#runs.textOf(id);
  }
}

/** Writes new values over the old ones. Gives undefined if one of them is no node of its own there. */
function patched(store: Store, contents: Contents, patches: readonly [number, number][]): Contents | undefined {
  const ids = contents.ids!.subarray(0, contents.nodes[TO]);
  for (const [from, to] of patches) {
    const node = ids.indexOf(from);
    if (node < 0) return undefined;
    ids[node] = to;
    contents.nodes.set(store.draft.nodes.subarray(to * WIDTH, (to + 1) * WIDTH), node * WIDTH);
  }
  return contents;
}

/** Lays the live nodes out as a tree. What no edit has opened is copied as it lies in the store. */
class Copier {
  readonly #store: Store;
  readonly #nodes: Int32Array;
  readonly #ids: Int32Array;
  readonly #joins: Join[] = [];
  readonly #open: number[] = [];
  #size = 0;

  constructor(store: Store, spare: Contents | undefined) {
    const { size } = store.draft;
    const fits = spare !== undefined && spare.ids!.length >= size;
    this.#store = store;
    this.#ids = fits ? spare.ids! : new Int32Array(size + (size >> 3));
    this.#nodes = fits ? spare.nodes : new Int32Array(this.#ids.length * WIDTH);
  }

  copy(top: LiveNode): Contents {
    walk(top, (node) => this.#enter(node), () => this.#nodes[this.#open.pop()! * WIDTH + TO] = this.#size);
    return { nodes: this.#nodes, ids: this.#ids, joins: this.#joins };
  }

  #enter(node: LiveNode): void {
    const { id, inside } = node;
    if (node.kind === TEXT_NODE) {
      if (node.previous?.kind !== TEXT_NODE) this.#text(node);
    } else if (inside === undefined) this.#copy(id, this.#store.end(id));
    else {
      const number = this.#size;
      this.#open.push(number);
      this.#copy(id, id + 1);
      for (const attribute of inside.attributes) this.#copy(attribute.id, attribute.id + 1);
      this.#nodes[number * WIDTH + FROM] = this.#size;
    }
  }

  /** Adds the text that starts with this node. */
  #text(first: LiveNode): void {
    const store = this.#store;
    const { id } = first;
    const isOuter = first.parent!.kind === DOCUMENT_NODE;
    if (!isOuter && first.next?.kind !== TEXT_NODE) {
      const { nodes } = store.draft;
      if (nodes[id * WIDTH + FROM] < nodes[id * WIDTH + TO]) this.#copy(id, id + 1);
      return;
    }
    const nodes = [];
    let value = "";
    let next: LiveNode | undefined = first;
    for (; next?.kind === TEXT_NODE; next = next.next) {
      if (next.origin === "prolog") continue;
      nodes.push(next);
      value += store.value(next.id);
    }
    if (value === "" || (isOuter && !this.#isOuterText(value, next === undefined))) return;
    const at = this.#size * WIDTH;
    this.#nodes[at] = TEXT_NODE | STORED;
    this.#nodes[at + FROM] = 0;
    this.#nodes[at + TO] = value.length;
    this.#ids[this.#size++] = ~(this.#joins.push({ nodes, value }) - 1);
  }

  /** Only a fragment has text outside its elements, and not the white space before and after all its content. */
  #isOuterText(value: string, isLast: boolean): boolean {
    if (!this.#store.settings.fragment) return false;
    if (!isBlank(value)) return true;
    for (let node = 1; node < this.#size && !isLast; node++) {
      if ((this.#nodes[node * WIDTH] & KIND) <= TEXT_NODE) return true;
    }
    return false;
  }

  #copy(from: number, to: number): void {
    const stored = this.#store.draft.nodes;
    const nodes = this.#nodes;
    const ids = this.#ids;
    const shift = this.#size - from;
    for (let id = from; id < to; id++) {
      const tag = stored[id * WIDTH];
      const at = (id + shift) * WIDTH;
      const moved = (tag & KIND) === ELEMENT_NODE ? shift : 0;
      nodes[at] = tag;
      nodes[at + FROM] = stored[id * WIDTH + FROM] + moved;
      nodes[at + TO] = stored[id * WIDTH + TO] + moved;
      ids[id + shift] = id;
    }
    this.#size += to - from;
  }
}
