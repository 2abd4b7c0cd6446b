/** The nodes that callers see: objects made on demand over a tree of numbers. */

import type { XmlPosition } from "../syntax/errors.ts";
import { setOwn } from "../syntax/records.ts";
import { TO_XML } from "../tokenizer/input/kinds.ts";
import { inputXml, outerXml, startOfXml } from "./serialize.ts";
import { NONE, released, type Tree } from "./tree.ts";

/**
 * A node of a read-only tree. However a node is reached, it is the same object, so `===` and `Set` work on nodes.
 *
 * ```ts
 * import { parseXml } from "@xylem/xml";
 *
 * const [tool] = parseXml(`<shed xmlns:g="urn:garden"><g:tool kg="2">axe</g:tool></shed>`).root.children;
 * console.log(tool.localName, tool.uri, tool.attributes.kg, tool.text); // tool urn:garden 2 axe
 * console.log(tool.toString()); // <g:tool xmlns:g="urn:garden" kg="2">axe</g:tool>
 * ```
 */
export interface XmlNode {
  /** One of XPath's seven kinds. Only XPath leads to attribute and namespace nodes. */
  readonly kind: "document" | "element" | "attribute" | "text" | "comment" | "processing-instruction" | "namespace";
  /** An element's or attribute's name as written, an instruction's target, a namespace node's prefix; else `""`. */
  readonly name: string;
  /** The name without its prefix. */
  readonly localName: string;
  /** The name's prefix, where it has one. */
  readonly prefix: string | undefined;
  /** The name's namespace, where it has one. */
  readonly uri: string | undefined;
  /** An element's attribute values by name as written, `xmlns` declarations included. Empty for other kinds. */
  readonly attributes: Readonly<Record<string, string>>;
  /** Elements, text, comments and instructions, in order. Text and CDATA that touch are one text node. */
  readonly children: readonly XmlNode[];
  /** The element or document that holds the node. A document has none. */
  readonly parent: XmlNode | undefined;
  /** The string-value: for an element or a document, all the text inside it. */
  readonly text: string;
  /** With the option `positions`, where the node starts in the input. */
  readonly position?: XmlPosition | undefined;
  /** The node as XML. An element carries the namespace declarations that it needs from its ancestors. */
  toString(): string;
  /**
   * What `JSON.stringify` writes: `kind`, and whichever of `name`, `uri`, `attributes`, `children` and `text` apply.
   */
  toJSON(): object;
}

/** The node above the root element. Its children include the comments and instructions around that element. */
export interface XmlDocument extends XmlNode {
  /** Always `"document"`. */
  readonly kind: "document";
  /** The root element; in a fragment, the first of them. */
  readonly root: XmlNode;
}

/** Indexed by the node kinds of `layout.ts`. The entry for `DECLARATION` is a filler: such a node gets no object. */
const KINDS = [
  "document",
  "element",
  "text",
  "comment",
  "processing-instruction",
  "attribute",
  "attribute",
  "namespace",
] as const;

const INSPECT = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");
const SELF = /* @__PURE__ */ Symbol("node");
const SHOWN_LENGTH = 200;

/** An own property that makes two nodes deeply equal just if their content is. */
const COMPARED_CONTENT: PropertyDescriptor = {
  enumerable: true,
  get(this: XmlNode): object {
    return this.toJSON();
  },
};

export class TreeNode implements XmlNode {
  /** If a node is wrapped in a Proxy, `this` is the Proxy and has no private fields. `this[SELF]` is the real node. */
  readonly [SELF]: TreeNode = this;
  readonly #tree: Tree;
  readonly #number: number;
  #attributes: Readonly<Record<string, string>> | undefined;
  #children: readonly XmlNode[] | undefined;

  constructor(tree: Tree, number: number) {
    this.#tree = tree;
    this.#number = number;
  }

  static treeOf(node: TreeNode): Tree {
    return node[SELF].#tree;
  }

  static numberOf(node: TreeNode): number {
    return node[SELF].#number;
  }

  get kind(): XmlNode["kind"] {
    return KINDS[this[SELF].#tree.kind(this[SELF].#number)];
  }

  get name(): string {
    return this[SELF].#tree.name(this[SELF].#number).qname;
  }

  get localName(): string {
    return this[SELF].#tree.name(this[SELF].#number).localName;
  }

  get prefix(): string | undefined {
    return this[SELF].#tree.name(this[SELF].#number).prefix || undefined;
  }

  get uri(): string | undefined {
    return this[SELF].#tree.name(this[SELF].#number).uri || undefined;
  }

  get attributes(): Readonly<Record<string, string>> {
    return this[SELF].#attributes ??= Object.freeze(attributesOf(this[SELF].#tree, this[SELF].#number));
  }

  get children(): readonly XmlNode[] {
    const tree = this[SELF].#tree;
    return this[SELF].#children ??= Object.freeze(
      tree.children(this[SELF].#number).map((child) => nodeObject(tree, child)),
    );
  }

  get parent(): XmlNode | undefined {
    const parent = this[SELF].#tree.parent(this[SELF].#number);
    return parent === NONE ? undefined : nodeObject(this[SELF].#tree, parent);
  }

  get text(): string {
    return released(this[SELF].#tree, this[SELF].#tree.text(this[SELF].#number));
  }

  get position(): XmlPosition | undefined {
    return this[SELF].#tree.position(this[SELF].#number);
  }

  /**
   * Vue wraps the objects that it reaches in a Proxy, but leaves an object with a `Symbol.toStringTag` alone.
   *
   * Tests of deep equality read the tag, and then compare own properties only. So a node gets the property that shows
   * its content here. Doing that in the constructor would make a walk over a tree 40% slower.
   */
  get [Symbol.toStringTag](): string {
    if (SELF in this) Reflect.defineProperty(this[SELF], "[[content]]", COMPARED_CONTENT);
    return "XmlNode";
  }

  toString(): string {
    return outerXml(this[SELF].#tree, this[SELF].#number, Infinity, false);
  }

  [TO_XML](destination?: ReadonlyMap<string, string>): string {
    return inputXml(this[SELF].#tree, this[SELF].#number, destination);
  }

  toJSON(): object {
    const { kind, name, uri } = this;
    const named = { kind, ...(name && { name }), ...(uri && { uri }) };
    if (kind === "document") return { kind, children: this.children };
    if (kind === "element") return { ...named, attributes: this.attributes, children: this.children };
    return { ...named, text: this.text };
  }

  /** Consoles show neither getters nor private fields, and too few levels of `children` to reach any text. */
  [INSPECT](): object {
    const { kind, name } = this;
    if (kind !== "document" && kind !== "element") return this.toJSON();
    const xml = startOfXml(this[SELF].#tree, this[SELF].#number, SHOWN_LENGTH);
    return kind === "document" ? { kind, xml } : { kind, name, xml };
  }
}

class DocumentNode extends TreeNode {
  get root(): XmlNode {
    const tree = TreeNode.treeOf(this);
    return nodeObject(tree, tree.root);
  }
}

function attributesOf(tree: Tree, node: number): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (let attribute = node + 1, end = tree.content(node); attribute < end; attribute++) {
    setOwn(attributes, tree.name(attribute).qname, released(tree, tree.text(attribute)));
  }
  return attributes;
}

/** Pages keep the table of objects small when few nodes are visited, and faster than a `Map` when all are. */
const PAGE_BITS = 6;
const PAGE_SIZE = 1 << PAGE_BITS;

/** The objects that have been made for one tree's nodes. */
interface NodeObjects {
  readonly pages: ((TreeNode | undefined)[] | undefined)[];
  namespaces?: Map<number, TreeNode>;
  adapt?: (object: XmlNode, node: number) => void;
}

function objectsOf(tree: Tree): NodeObjects {
  tree.objects ??= { pages: new Array((tree.size >> PAGE_BITS) + 1), namespaces: undefined, adapt: undefined };
  return tree.objects as NodeObjects;
}

/** Has `adapt` called with each object that is made for a node of the tree, except a namespace. */
export function adaptNodes(tree: Tree, adapt: NodeObjects["adapt"]): void {
  objectsOf(tree).adapt = adapt;
}

/** The one object for a node. */
export function nodeObject(tree: Tree, node: number): XmlNode {
  const objects = objectsOf(tree);
  if ((node | 0) !== node) {
    const namespaces = objects.namespaces ??= new Map();
    if (!namespaces.has(node)) namespaces.set(node, new TreeNode(tree, node));
    return namespaces.get(node)!;
  }
  const page = objects.pages[node >> PAGE_BITS] ??= new Array(PAGE_SIZE);
  let object = page[node & (PAGE_SIZE - 1)];
  if (object === undefined) {
    object = page[node & (PAGE_SIZE - 1)] = node === 0 ? new DocumentNode(tree, 0) : new TreeNode(tree, node);
    objects.adapt?.(object, node);
  }
  return object;
}
