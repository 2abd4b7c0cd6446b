/** Items as callers see them and give them. */

import { quote } from "../syntax/fault.ts";
import { detach } from "../syntax/text_builder.ts";
import { nodeObject, TreeNode, type XmlNode } from "../tree/node.ts";
import { cast, parseAs } from "./values/cast.ts";
import { fail, unlessItFails, WRONG_TYPE } from "./values/failure.ts";
import { type Atom, isBinary, type Item, NodeItem, Typed, typeOfAtom } from "./values/items.ts";
import { arrayOf, type Sequence } from "./values/sequences.ts";
import { shortestFloat, stringOf } from "./values/strings.ts";
import { isAtomicType } from "./values/types.ts";

/** An item of a sequence. An integer is a `bigint` only if it is too large to be exact as a `number`. */
export type XPath2Item = XmlNode | string | boolean | number | bigint | XmlAtomic;

/** The value of a variable, or what a function returns. */
export type XPath2Value = XPath2Item | readonly XPath2Item[];

const atoms = /* @__PURE__ */ new WeakMap<XmlAtomic, Atom>();

/**
 * A value that JavaScript has no type for: a decimal, a date, a time, a duration, a name or binary data.
 *
 * ```ts
 * import { XmlAtomic, xpath2 } from "@xylem/xml/xpath2";
 *
 * const price = new XmlAtomic("xs:decimal", "1.10");
 * console.log(String(xpath2(undefined, "$price * 3", { variables: { price } })[0])); // 3.3
 * ```
 */
export class XmlAtomic {
  /** The name of its type, such as `"xs:decimal"`. */
  readonly type: string;
  /** The value as XPath writes it. */
  readonly text: string;

  /** Reads `text` as a value of a built-in type. It throws `TypeError` if it is none. */
  constructor(type: string, text: string) {
    const name = type.replace(/^xs:/, "");
    const atom = isAtomicType(name) ? unlessItFails(() => cast(text, name)) : undefined;
    if (atom === undefined) throw new TypeError(`Cannot make an XmlAtomic: ${quote(text)} is not a valid ${type}`);
    this.type = `xs:${name}`;
    this.text = stringOf(atom);
    atoms.set(this, atom);
  }

  /** The same as `text`. */
  toString(): string {
    return this.text;
  }

  /** `JSON.stringify` writes it as its text. */
  toJSON(): string {
    return this.text;
  }
}

export function toHost(sequence: Sequence): XPath2Item[] {
  return arrayOf(sequence).map(itemToHost);
}

/** A string may be a slice of a document, and is copied so that it does not keep that alive. */
function itemToHost(item: Item): XPath2Item {
  if (typeof item === "string") return detach(item);
  if (typeof item === "bigint") return Number.isSafeInteger(Number(item)) ? Number(item) : item;
  if (typeof item !== "object") return item;
  if (item instanceof NodeItem) return nodeObject(item.tree, item.node);
  if (item instanceof Typed && !isBinary(item)) {
    return typeof item.value === "number" ? shortestFloat(item.value) : itemToHost(item.value);
  }
  const atomic = Object.assign(Object.create(XmlAtomic.prototype), {
    type: `xs:${typeOfAtom(item)}`,
    text: stringOf(item),
  });
  atoms.set(atomic, item);
  return atomic;
}

/** `what` names the value in a message. */
export function fromHost(value: unknown, what: string): Item[] {
  return (Array.isArray(value) ? Array.from(value) : [value]).map((each) => itemFromHost(each, what));
}

function itemFromHost(value: unknown, what: string): Item {
  if (typeof value === "number") return Number.isSafeInteger(value) && !Object.is(value, -0) ? BigInt(value) : value;
  if (typeof value === "string" || typeof value === "boolean" || typeof value === "bigint") return value;
  if (value instanceof TreeNode) return new NodeItem(TreeNode.treeOf(value), TreeNode.numberOf(value));
  if (value instanceof XmlAtomic) return atoms.get(value) ?? parseAs(value.text, value.type.slice("xs:".length));
  fail(
    WRONG_TYPE,
    `${what} must be a string, a number, a bigint, a boolean, a node, an XmlAtomic or an array of those`,
  );
}
