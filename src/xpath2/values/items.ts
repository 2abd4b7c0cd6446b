/** The items of XPath 2.0. The commonest types are JavaScript's own, so they cost nothing to make. */

import { COMMENT_NODE, INSTRUCTION_NODE, NAMESPACE_NODE, type Tree } from "../../tree/tree.ts";
import { Instant, Period } from "./calendar.ts";
import { Decimal } from "./decimal.ts";

/** A `number` is an `xs:double`, and a `bigint` is an `xs:integer`. */
export type Atom = string | boolean | number | bigint | Decimal | Instant | Period | QName | Typed;
export type Item = Atom | NodeItem;

export class NodeItem {
  readonly tree: Tree;
  readonly node: number;

  constructor(tree: Tree, node: number) {
    this.tree = tree;
    this.node = node;
  }
}

/**
 * A value that a JavaScript type holds under another name: untyped text, a URI, a float, a restricted string or
 * integer, or binary data as hexadecimal digits in upper case.
 */
export class Typed {
  readonly type: string;
  readonly value: string | number | bigint;

  constructor(type: string, value: string | number | bigint) {
    this.type = type;
    this.value = value;
  }
}

export class QName {
  readonly type = "QName";
  readonly uri: string;
  readonly prefix: string;
  readonly localName: string;

  constructor(uri: string, written: string) {
    const colon = written.indexOf(":");
    this.uri = uri;
    this.prefix = written.slice(0, Math.max(colon, 0));
    this.localName = written.slice(colon + 1);
  }

  toString(): string {
    return this.prefix === "" ? this.localName : `${this.prefix}:${this.localName}`;
  }
}

export function typeOfAtom(atom: Atom): string {
  if (typeof atom === "object") return atom instanceof Decimal ? "decimal" : atom.type;
  return typeof atom === "number" ? "double" : typeof atom === "bigint" ? "integer" : typeof atom;
}

/** The type as a message names it. */
export function describe(item: Item): string {
  return item instanceof NodeItem ? "a node" : `xs:${typeOfAtom(item)}`;
}

export function untyped(text: string): Typed {
  return new Typed("untypedAtomic", text);
}

export function float(value: number): Typed {
  return new Typed("float", Math.fround(value));
}

export function isUntyped(item: Item): item is Typed & { value: string; type: "untypedAtomic" } {
  return item instanceof Typed && item.type === "untypedAtomic";
}

export function isNumeric(item: Item): boolean {
  if (typeof item !== "object") return typeof item === "number" || typeof item === "bigint";
  return item instanceof Decimal || (item instanceof Typed && typeof item.value !== "string");
}

export function isNotANumber(atom: Atom): boolean {
  return Number.isNaN(atom instanceof Typed ? atom.value : atom);
}

export function isBinary(item: Item): boolean {
  return item instanceof Typed && (item.type === "hexBinary" || item.type === "base64Binary");
}

export function isTemporal(item: Item): item is Instant | Period {
  return item instanceof Instant || item instanceof Period;
}

/** The text of a string of any type, a URI or an untyped value. Undefined for any other item. */
export function textIn(item: Item): string | undefined {
  if (typeof item === "string") return item;
  return item instanceof Typed && typeof item.value === "string" && !isBinary(item) ? item.value : undefined;
}

export function atomize(item: Item): Atom {
  return item instanceof NodeItem ? typedValue(item.tree, item.node) : item;
}

export function typedValue(tree: Tree, node: number): Atom {
  const kind = tree.kind(node);
  const isString = kind === COMMENT_NODE || kind === INSTRUCTION_NODE || kind === NAMESPACE_NODE;
  return isString ? tree.text(node) : untyped(tree.text(node));
}
