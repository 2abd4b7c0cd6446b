/** What a document does when any of its nodes changes. */

import type { Node } from "../nodes/node.ts";
import { IdIndex } from "./id_index.ts";
import type { LiveList } from "./live_list.ts";

const MOST_FOLLOWERS = 16;

/** One count for all documents, so that nothing seems current after its node has moved to another. */
let lastVersion = 0;

export class Changes {
  /** It differs after every change. Whatever is worked out from the nodes keeps it, to know when it is out of date. */
  version: number = ++lastVersion;
  /** The number of times that a node was inserted. */
  insertions = 0;
  /** The long lists that were last read, oldest first. They are mended at each change, and others start again. */
  followers: LiveList[] = [];
  readonly ids: IdIndex;

  constructor(document: Node) {
    this.ids = new IdIndex(document);
  }

  follow(list: LiveList): void {
    const { followers } = this;
    if (followers[followers.length - 1] === list) return;
    const at = followers.indexOf(list);
    if (at >= 0 || followers.length === MOST_FOLLOWERS) followers.splice(Math.max(at, 0), 1);
    followers.push(list);
  }

  /** A node has just been inserted (1), or is about to be removed (-1). */
  moved(node: Node, change: 1 | -1): void {
    if (change > 0) {
      this.insertions++;
      this.ids.add(node, true);
    }
    this.#advance((list) => list.mend(node, change));
  }

  /** Nodes are about to come from another document. If they were here before, their lists have missed changes. */
  adopting(document: Node): void {
    this.#advance((list) => list.root._document === document);
  }

  /** A node's data has changed, or the attribute of this name. */
  edited(attribute?: string): void {
    this.#advance((list) => attribute === undefined || list.filter.attribute !== attribute);
  }

  #advance(staysRight: (list: LiveList) => boolean): void {
    const before = this.version;
    this.version = ++lastVersion;
    if (this.followers.length === 0) return;
    this.followers = this.followers.filter((list) => list.version === before && staysRight(list));
    for (const list of this.followers) list.version = this.version;
  }
}
