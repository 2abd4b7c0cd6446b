/** Which number of a compact tree stands for which node. It holds until the next change. */

import { TextRuns } from "../../tree/strings.ts";
import type { Tree } from "../../tree/tree.ts";
import { countBefore } from "../../xpath/order.ts";
import { DOCTYPE } from "../constants.ts";
import type { Element } from "../nodes/element.ts";
import type { Node } from "../nodes/node.ts";
import { childrenOf, holderOf } from "../nodes/walk.ts";

/** Up to this many places on, stepping is cheaper than searching. */
const NEAR = 8;

/** Where the nodes of a copy came from. It gives the copy each value that it asks for, so none is copied. */
export class Places extends TextRuns {
  readonly #starts: number[] = [];
  readonly #nodes: Node[] = [];
  readonly #inSource: number[] = [];
  #numbers: Map<Node, number> | undefined;
  #lookups = 0;
  /** The place that was last found: nodes are mostly read in order. */
  #current = 0;

  /** `start` is the number of `node`. Or, with `inSource`, it starts a run from that number of the node's source. */
  note(start: number, node: Node, inSource = 0): void {
    this.#starts.push(start);
    this.#nodes.push(node);
    this.#inSource.push(inSource);
  }

  override textOf(number: number): string {
    const at = this.#placeOf(number);
    const [node, inSource] = [this.#nodes[at], this.#inSource[at]];
    return inSource === 0 ? node.nodeValue! : node._source!.tree.text(inSource + number - this.#starts[at]);
  }

  /** Undefined inside a run. */
  nodeAt(number: number): Node | undefined {
    const at = this.#placeOf(number);
    return this.#starts[at] === number && this.#inSource[at] === 0 ? this.#nodes[at] : undefined;
  }

  /** Most copies serve one query, for which a search is cheaper than a table. A node is noted before its runs. */
  numberOf(node: Node): number | undefined {
    if (++this.#lookups < 8) return this.#starts[this.#nodes.indexOf(node)];
    this.#numbers ??= new Map(this.#nodes.map((each, at) => [each, this.#starts[at]] as const).reverse());
    return this.#numbers.get(node);
  }

  #placeOf(number: number): number {
    const starts = this.#starts;
    for (let at = this.#current; at < this.#current + NEAR && starts[at] <= number; at++) {
      if (at + 1 === starts.length || number < starts[at + 1]) return this.#current = at;
    }
    return this.#current = countBefore(starts, number + 1) - 1;
  }
}

export class View {
  readonly tree: Tree;
  readonly #places: Places;
  /** The nodes of runs, as far as they were asked for. */
  #made: (Node | undefined)[] | undefined;

  constructor(tree: Tree, places: Places) {
    this.tree = tree;
    this.#places = places;
  }

  /** Undefined if the node has another root. */
  numberOf(node: Node): number | undefined {
    const { tree } = this;
    // A clone has the number of its original.
    if (node._source?.tree === tree) return this.nodeAt(node._number) === node ? node._number : undefined;
    for (let holder: Node | null = node; holder !== null; holder = holderOf(holder)) {
      const number = this.#places.numberOf(holder);
      if (number === undefined) continue;
      if (holder === node) return number;
      const content = holder._source!.tree.content(holder._number);
      return node._number + (node._number < content ? number - holder._number : tree.content(number) - content);
    }
    return undefined;
  }

  /** Makes the node if need be, and so its ancestors and their children. A lone leaf has no node above it. */
  nodeAt(number: number): Node | undefined {
    const { tree } = this;
    const missing = [];
    for (let each = number; each > 0 && !this.#known(each); each = tree.parent(each)) missing.push(each);
    for (let each; (each = missing.pop()) !== undefined;) {
      const made = this.#made ??= new Array(tree.size);
      const parent = tree.parent(each);
      const [holder, content] = [this.#known(parent) as Element, tree.content(parent)];
      let at = each < content ? parent + 1 : content;
      for (const node of each < content ? holder.attributes : childrenOf(holder)) {
        if (node.nodeType === DOCTYPE) continue;
        made[at] = node;
        at = tree.end(at);
      }
    }
    return this.#known(number);
  }

  #known(number: number): Node | undefined {
    return this.#made?.[number] ?? this.#places.nodeAt(number);
  }
}
