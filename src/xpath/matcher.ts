/** Node tests (XPath 1.0, section 2.3), as comparisons of integers. */

import {
  ATTRIBUTE_NODE,
  COMMENT_NODE,
  DECLARATION,
  DOCUMENT_NODE,
  ELEMENT_NODE,
  INSTRUCTION_NODE,
  KIND,
  NAME_SHIFT,
  NAMESPACE_NODE,
  TEXT_NODE,
} from "../tree/layout.ts";
import { expandedName, type NameKey, type TreeNames } from "../tree/tree_names.ts";
import type { Axis, NameTest, NodeTest } from "./ast.ts";
import { spelling } from "./expressions.ts";

/** The URI that a name test's prefix stands for, or undefined where names match as written. */
export type Resolve = (test: NameTest) => string | undefined;

export class Matcher {
  /** One bit for each kind of node that may match. */
  readonly kinds: number;
  /** Which part of the name must equal `key`, if any. */
  readonly by: NameKey | undefined;
  readonly key: string;
  #names: TreeNames | undefined;
  #nameCount = 0;
  #classOfName: number[] | undefined;
  #wanted = -1;

  constructor(kinds: number, by?: NameKey, key = "") {
    this.kinds = kinds;
    this.by = by;
    this.key = key;
  }

  /** Looks the name up in a tree's table; `matches` then takes that tree's tags. */
  bind(names: TreeNames): void {
    if (this.by === undefined || (names === this.#names && names.names.length === this.#nameCount)) return;
    const { ofName, ofKey } = names.classes(this.by);
    this.#names = names;
    this.#nameCount = ofName.length;
    this.#classOfName = ofName;
    this.#wanted = ofKey.get(this.key) ?? -1;
  }

  matches(tag: number): boolean {
    if ((this.kinds >> (tag & KIND) & 1) === 0) return false;
    const classOfName = this.#classOfName;
    return classOfName === undefined || classOfName[tag >> NAME_SHIFT] === this.#wanted;
  }

  /** Namespace nodes have no names in the table: a name test compares their prefix, and one with a URI fails. */
  matchesNamespace(prefix: string): boolean {
    if ((this.kinds >> NAMESPACE_NODE & 1) === 0) return false;
    return this.by === undefined || (this.by !== "prefix" && this.by !== "uri" && this.key === prefix);
  }
}

/** Matches the nodes that can have children or attributes. */
export function parentMatcher(): Matcher {
  return new Matcher(1 << DOCUMENT_NODE | 1 << ELEMENT_NODE);
}

export function compileTest(axis: Axis, test: NodeTest, resolve: Resolve): Matcher {
  switch (test.type) {
    case "node":
      return new Matcher(0xff & ~(1 << DECLARATION));
    case "text":
      return new Matcher(1 << TEXT_NODE);
    case "comment":
      return new Matcher(1 << COMMENT_NODE);
    case "processing-instruction":
      return new Matcher(1 << INSTRUCTION_NODE, test.target === undefined ? undefined : "qname", test.target);
    case "name":
      return compileNameTest(axis, test, resolve);
  }
}

function compileNameTest(axis: Axis, test: NameTest, resolve: Resolve): Matcher {
  const { prefix, localName } = test;
  const principal = axis === "attribute" ? ATTRIBUTE_NODE : axis === "namespace" ? NAMESPACE_NODE : ELEMENT_NODE;
  const kinds = 1 << principal;
  if (prefix === "*") return new Matcher(kinds, "localName", localName);
  const uri = resolve(test);
  if (localName === "*") {
    if (prefix === "") return new Matcher(kinds);
    return uri === undefined ? new Matcher(kinds, "prefix", prefix) : new Matcher(kinds, "uri", uri);
  }
  if (uri === undefined) return new Matcher(kinds, "qname", spelling(test));
  // The default namespace is for elements only.
  return new Matcher(
    kinds,
    "expanded",
    expandedName(prefix === "" && principal !== ELEMENT_NODE ? "" : uri, localName),
  );
}
