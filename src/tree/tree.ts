/** A read-only tree whose nodes are numbers: a smaller number comes earlier in the document. */

import type { LineAndColumn, XmlPosition } from "../syntax/errors.ts";
import { detach } from "../syntax/text_builder.ts";
import {
  ATTRIBUTE_NODE,
  ELEMENT_NODE,
  FROM,
  KIND,
  NAME_SHIFT,
  NAMESPACE_NODE,
  NONE,
  STORED,
  TEXT_NODE,
  TO,
  WIDTH,
} from "./layout.ts";
import type { NodeName, TreeNames } from "./tree_names.ts";
import type { Undecoded } from "./draft.ts";
import type { Positions } from "./positions.ts";
import { type Inherited, Scopes } from "./scopes.ts";
import { charactersOf, joined, type TextRuns } from "./strings.ts";

export {
  ATTRIBUTE_NODE,
  COMMENT_NODE,
  DOCUMENT_NODE,
  ELEMENT_NODE,
  INSTRUCTION_NODE,
  NAMESPACE_NODE,
  NONE,
  TEXT_NODE,
} from "./layout.ts";

/** The names of the attributes that the DTD declares as IDs, by their element's name. */
export type IdAttributes = ReadonlyMap<string, readonly string[]>;

export interface TreeParts {
  readonly nodes: Int32Array;
  readonly names: TreeNames;
  readonly windows: TextRuns;
  readonly stored: TextRuns;
  readonly inherited: Inherited | undefined;
  readonly undecoded?: Undecoded | undefined;
  readonly idAttributes: IdAttributes | undefined;
  /** The line and the column of each element, at twice its number. */
  readonly lines: Float64Array | undefined;
  readonly positions: Positions | undefined;
  readonly copiesValues: boolean;
}

/** The index of text nodes is built once `#joinText` has visited this many times as many nodes as the tree has. */
const PASSES_BEFORE_INDEX = 16;

export class Tree {
  /** See `layout.ts`. */
  readonly nodes: Int32Array;
  readonly names: TreeNames;
  /** The number of nodes. */
  readonly size: number;
  /** Values that are handed to callers should be copies, not slices of the input. */
  readonly copiesValues: boolean;
  /** The node objects that `nodeObject` in `node.ts` has made for this tree. */
  objects: object | undefined;
  /** What XPath has worked out from this tree, kept here so that it goes when the tree does. */
  cache: WeakMap<object, unknown> | undefined;
  readonly #parts: TreeParts;
  // Built on first use: most queries need none of them, and each would add a third to the nodes' memory.
  #parents: Int32Array | undefined;
  #nextTexts: Int32Array | undefined;
  #scopes: Scopes | undefined;
  #ids: Map<string, number> | undefined;
  #passedNodes = 0;
  #root = NONE;

  constructor(parts: TreeParts) {
    this.nodes = parts.nodes;
    this.names = parts.names;
    this.size = parts.nodes[TO];
    this.copiesValues = parts.copiesValues;
    this.#parts = parts;
  }

  /** The first element. */
  get root(): number {
    if (this.#root !== NONE) return this.#root;
    for (let node = 1; node < this.size; node++) if (this.kind(node) === ELEMENT_NODE) return this.#root = node;
    return NONE;
  }

  /** Undefined if references were decoded. */
  get undecoded(): Undecoded | undefined {
    return this.#parts.undecoded;
  }

  /** The namespaces and the language that hold at each element. */
  get scopes(): Scopes {
    return this.#scopes ??= new Scopes(this, this.#parts.inherited);
  }

  tag(node: number): number {
    return (node | 0) === node ? this.nodes[node * WIDTH] : NAMESPACE_NODE;
  }

  kind(node: number): number {
    return this.tag(node) & KIND;
  }

  name(node: number): NodeName {
    const tag = this.tag(node);
    if (tag !== NAMESPACE_NODE) return this.names.names[tag >> NAME_SHIFT];
    const [prefix] = this.scopes.binding(node);
    return { qname: prefix, prefix: "", localName: prefix, uri: "" };
  }

  /** Where the node's children start, which is after its attributes. With no children, that is `end(node)`. */
  content(node: number): number {
    return this.kind(node) <= ELEMENT_NODE ? this.nodes[node * WIDTH + FROM] : (node | 0) + 1;
  }

  /** The first stored node that comes after this one and all that it holds. */
  end(node: number): number {
    return this.kind(node) <= ELEMENT_NODE ? this.nodes[node * WIDTH + TO] : (node | 0) + 1;
  }

  parent(node: number): number {
    if ((node | 0) !== node) return node | 0;
    return (this.#parents ??= this.#indexParents())[node];
  }

  children(node: number): number[] {
    const children = [];
    for (let child = this.content(node), end = this.end(node); child < end; child = this.end(child)) {
      children.push(child);
    }
    return children;
  }

  /** The attribute nodes, which `xmlns` declarations are not. */
  attributes(node: number): number[] {
    const attributes = [];
    for (let attribute = node + 1, end = this.content(node); attribute < end; attribute++) {
      if (this.kind(attribute) === ATTRIBUTE_NODE) attributes.push(attribute);
    }
    return attributes;
  }

  /** The string-value. It may be a slice that keeps a window of the input alive. */
  text(node: number): string {
    const kind = this.kind(node);
    if (kind === NAMESPACE_NODE) return this.scopes.binding(node)[1];
    if (kind > ELEMENT_NODE) return this.#characters(node);
    const from = this.nodes[node * WIDTH + FROM];
    const to = this.nodes[node * WIDTH + TO];
    return to === from + 1 && this.kind(from) === TEXT_NODE ? this.#characters(from) : this.#joinText(from, to);
  }

  /** Where the start tag of the node begins, or that of the element that holds it, if the builder was asked for lines. */
  tagStart(node: number): LineAndColumn | undefined {
    const element = this.kind(node) <= ELEMENT_NODE ? node : this.parent(node);
    const { lines } = this.#parts;
    return element === 0 ? undefined : lines && { line: lines[2 * element], column: lines[2 * element + 1] };
  }

  /** Where the node starts, if the builder was asked for positions. */
  position(node: number): XmlPosition | undefined {
    return this.#parts.positions?.of(node);
  }

  /** The first element with this value in an attribute that is declared as an ID, or in `xml:id`. */
  elementWithId(id: string): number {
    return (this.#ids ??= this.#indexIds()).get(id) ?? NONE;
  }

  #characters(node: number): string {
    const { nodes } = this;
    return charactersOf(nodes, node, nodes[node * WIDTH] & STORED ? this.#parts.stored : this.#parts.windows);
  }

  #joinText(from: number, to: number): string {
    // Without the index, taking the string-value of every element of a deep document is quadratic.
    if (!this.#nextTexts && (this.#passedNodes += to - from) > this.size * PASSES_BEFORE_INDEX) {
      this.#nextTexts = this.#indexTexts();
    }
    const nextTexts = this.#nextTexts;
    let text = "";
    for (let node = from; node < to; node = nextTexts ? nextTexts[node] : node + 1) {
      if (this.kind(node) === TEXT_NODE) text = joined(text, this.#characters(node));
    }
    return text;
  }

  #indexTexts(): Int32Array {
    const nextTexts = new Int32Array(this.size);
    for (let node = this.size - 1, next = this.size; node >= 0; node--) {
      nextTexts[node] = next;
      if (this.kind(node) === TEXT_NODE) next = node;
    }
    return nextTexts;
  }

  #indexParents(): Int32Array {
    const { nodes, size } = this;
    const parents = new Int32Array(size);
    parents[0] = NONE;
    for (let node = 1, open = 0; node < size; node++) {
      while (nodes[open * WIDTH + TO] <= node) open = parents[open];
      parents[node] = open;
      if ((nodes[node * WIDTH] & KIND) === ELEMENT_NODE) open = node;
    }
    return parents;
  }

  #indexIds(): Map<string, number> {
    const ids = new Map<string, number>();
    let element = NONE;
    let declared: readonly string[] | undefined;
    for (let node = 1; node < this.size; node++) {
      const kind = this.kind(node);
      if (kind === ELEMENT_NODE) {
        element = node;
        declared = this.#parts.idAttributes?.get(this.name(node).qname);
      } else if (kind === ATTRIBUTE_NODE) {
        const { qname } = this.name(node);
        if (qname !== "xml:id" && !declared?.includes(qname)) continue;
        // Only an undeclared xml:id can still have spaces around it.
        const id = this.#characters(node).replace(/^ +|(?<! ) +$/g, "");
        if (!ids.has(id)) ids.set(id, element);
      }
    }
    return ids;
  }
}

/** A value that is handed out may outlive its tree, and then must not keep a window of the input alive. */
export function released(tree: Tree, text: string): string {
  return tree.copiesValues ? detach(text) : text;
}
