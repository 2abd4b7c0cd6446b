/** Trees of the edited document, for XPath and for callers. They are copied from the store, never parsed. */

import { TextRuns } from "../../tree/strings.ts";
import { Tree } from "../../tree/tree.ts";
import { cannot } from "../error.ts";
import { type Contents, Copier, roomFor } from "./copier.ts";
import type { Stretch } from "./damage.ts";
import type { LiveDocument } from "./document.ts";
import { splice } from "./splice.ts";
import type { Store } from "./store.ts";

export interface Snapshot {
  readonly tree: Tree;
  /** Undefined before any edit, when the tree is the store itself and a node's number is its id. */
  readonly contents: Contents | undefined;
}

export class Snapshots {
  readonly #document: LiveDocument;
  readonly #kept = new WeakMap<Tree, Snapshot>();
  #latest: Snapshot;
  #scratch: Contents | undefined;

  constructor(document: LiveDocument) {
    this.#document = document;
    this.#latest = snapshotOf(document.store, undefined);
  }

  /** A tree that is valid until the next edit. */
  current(): Snapshot {
    const document = this.#document;
    const { store, damage } = document;
    if (damage === "none") return this.#latest;
    document.damage = "none";
    const last = this.#latest.contents;
    const canMend = damage !== "all" && last !== undefined && last.ids.length >= store.draft.size;
    return this.#latest = snapshotOf(store, canMend ? this.#mended(last, damage) : this.#copied());
  }

  /** A tree that stays valid after later edits, because no later snapshot reuses its arrays. */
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

  #copied(): Contents {
    const { store, top } = this.#document;
    const contents = roomFor(store, this.#kept.has(this.#latest.tree) ? undefined : this.#latest.contents);
    new Copier(store, contents).addTree(top);
    return contents;
  }

  #mended(last: Contents, stretch: Stretch): Contents {
    const { store } = this.#document;
    const isKept = this.#kept.has(this.#latest.tree);
    // Joins are only ever added, so two trees can share them.
    const contents = isKept ? { ...last, nodes: last.nodes.slice(), ids: last.ids.slice() } : last;
    splice(store, contents, stretch, this.#scratch = roomFor(store, this.#scratch));
    return contents;
  }
}

/** Always makes a new `Tree`, even over the same arrays, because a tree caches XPath results that an edit outdates. */
function snapshotOf({ draft, names, positions, prolog }: Store, contents: Contents | undefined): Snapshot {
  const runsOf = (runs: TextRuns): TextRuns => contents === undefined ? runs : new RenumberedRuns(runs, contents);
  const tree = new Tree({
    nodes: (contents ?? draft).nodes,
    names,
    windows: runsOf(draft.windows),
    stored: runsOf(draft.store.runs),
    inherited: undefined,
    idAttributes: prolog.idAttributes,
    lines: undefined,
    positions: contents === undefined ? positions : undefined,
    copiesValues: false,
  });
  return { tree, contents };
}

/** Finds a node's characters in the store, given the node's number in a snapshot. */
class RenumberedRuns extends TextRuns {
  readonly #runs: TextRuns;
  readonly #contents: Contents;

  constructor(runs: TextRuns, contents: Contents) {
    super();
    this.#runs = runs;
    this.#contents = contents;
  }

  override textOf(node: number): string {
    const id = this.#contents.ids[node];
    return id < 0 ? this.#contents.joins[~id].value : this.#runs.textOf(id);
  }
}
