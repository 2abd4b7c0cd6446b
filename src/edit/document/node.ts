/** The nodes that edits work on: linked objects, each with the stretch of text that spells it. */

import type { InScope } from "../../reading/prefixes.ts";
import { isBlank } from "../../syntax/chars.ts";
import { TEXT_NODE } from "../../tree/layout.ts";

/** The text of the input, or some that an edit brought. */
export interface Source {
  readonly text: {
    readonly length: number;
    slice(from: number, to: number): string;
    charCodeAt(index: number): number;
  };
}

export interface Span {
  source: Source;
  from: number;
  to: number;
}

export function spanOf(text: string): Span {
  return { source: { text }, from: 0, to: text.length };
}

export const NOTHING: Span = /* @__PURE__ */ spanOf("");

export function textOf({ source, from, to }: Span): string {
  return source.text.slice(from, to);
}

/** What holds inside an element. */
export interface Scope {
  readonly prefixes: InScope;
  /** `xml:space` says that white space is content. */
  readonly preservesSpace: boolean;
  /** The document's `scopeChanges` when this was worked out. */
  readonly asOf: number;
}

/**
 * The parts of an element, or of the document, that has been opened for editing. The span of an opened element covers
 * only `<name`.
 */
export class Inside {
  /** Elements may share the empty list, so an attribute is added to a copy. */
  attributes: LiveNode[];
  /** The rest of the start tag, after the attributes. */
  tagEnd: Span;
  /** Empty for `<a/>`. */
  endTag: Span;
  first: LiveNode | undefined = undefined;
  last: LiveNode | undefined = undefined;
  /** Whether some child is text other than white space; undefined until it is first needed. */
  mixed: boolean | undefined = undefined;
  /** The cache of `scopeIn`. */
  scope: Scope | undefined = undefined;

  constructor(tagEnd: Span, endTag: Span, attributes: LiveNode[] = []) {
    this.attributes = attributes;
    this.tagEnd = tagEnd;
    this.endTag = endTag;
  }
}

/**
 * The spans of all live nodes, in order, are the document. So what XPath does not see (the DOCTYPE, white space around
 * the root, an empty CDATA section) is here too, as text with an empty value. Text nodes that meet are not joined.
 */
export class LiveNode implements Span {
  /** The node's index in the store. The store only grows, so a new value gives the node a new id. */
  id: number;
  readonly kind: number;
  source: Source;
  from: number;
  to: number;
  parent: LiveNode | undefined = undefined;
  previous: LiveNode | undefined = undefined;
  next: LiveNode | undefined = undefined;
  inside: Inside | undefined = undefined;
  /**
   * For an attribute, its value and closing quote. The node's own span covers what comes before them, from the leading
   * white space to the opening quote.
   */
  rest: Span | undefined = undefined;
  /**
   * Set only on a node that no edit can change, and tells where the node comes from. `"junk"` is what `lenient` skips
   * after the root.
   */
  origin: "entity" | "default" | "prolog" | "junk" | undefined = undefined;

  constructor(id: number, kind: number, source: Source, from: number, to: number) {
    this.id = id;
    this.kind = kind;
    this.source = source;
    this.from = from;
    this.to = to;
  }
}

/**
 * The live nodes behind one node that XPath selected. There are several only where edits have left text nodes next to
 * each other, which XPath sees as one.
 */
export type Match = readonly LiveNode[];

/** A match, with the value, name or XML that an edit has for it. */
export interface Target<Value> {
  readonly match: Match;
  readonly value: Value;
}

export function isText(node: LiveNode | undefined): node is LiveNode & { kind: typeof TEXT_NODE } {
  return node !== undefined && node.kind === TEXT_NODE && node.origin === undefined;
}

/** Text that is not just layout. */
export function isWords(node: LiveNode): boolean {
  return node.kind === TEXT_NODE && node.origin !== "prolog" && node.origin !== "junk" && !isBlank(textOf(node));
}

export function isInDocument(node: LiveNode): boolean {
  while (node.parent !== undefined) node = node.parent;
  return node.id === 0;
}

export function childrenOf({ first }: Inside): LiveNode[] {
  const children = [];
  for (let child = first; child !== undefined; child = child.next) children.push(child);
  return children;
}

/** The child that follows `previous`, or the first. */
export function childAfter<Node extends LiveNode>(parent: Node, previous?: Node): Node | undefined {
  return (previous === undefined ? parent.inside!.first : previous.next) as Node | undefined;
}

/** Makes `node` the child of `parent` that follows `previous`, or the first. */
export function link(parent: LiveNode, previous: LiveNode | undefined, node: LiveNode): void {
  const inside = parent.inside!;
  node.parent = parent;
  join(inside, node, childAfter(parent, previous));
  join(inside, previous, node);
  if (inside.mixed === false) inside.mixed = isWords(node);
}

export function unlink(node: LiveNode): void {
  const inside = node.parent!.inside!;
  join(inside, node.previous, node.next);
  node.parent = node.previous = node.next = undefined;
  if (inside.mixed && isWords(node)) inside.mixed = undefined;
}

function join(inside: Inside, left: LiveNode | undefined, right: LiveNode | undefined): void {
  if (left === undefined) inside.first = right;
  else left.next = right;
  if (right === undefined) inside.last = left;
  else right.previous = left;
}

/** Visits the nodes in document order, without attributes. `leave` is called only for nodes that have an `inside`. */
export function walk(top: LiveNode, enter: (node: LiveNode) => void, leave: (node: LiveNode) => void): void {
  for (let node = top;;) {
    enter(node);
    if (node.inside?.first !== undefined) {
      node = node.inside.first;
      continue;
    }
    if (node.inside !== undefined) leave(node);
    while (node !== top && node.next === undefined) leave(node = node.parent!);
    if (node === top) return;
    node = node.next!;
  }
}

export function markupBeside(node: LiveNode, side: "previous" | "next"): LiveNode | undefined {
  let neighbour = node[side];
  while (neighbour?.kind === TEXT_NODE) neighbour = neighbour[side];
  return neighbour;
}
