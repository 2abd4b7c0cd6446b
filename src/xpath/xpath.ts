/** XPath for callers who hold nodes. */

import { namespacesToMatch } from "../syntax/namespace_options.ts";
import { Recent } from "../syntax/recent.ts";
import { detach } from "../syntax/text_builder.ts";
import { hasMethod } from "../tokenizer/input/kinds.ts";
import { nodeObject, TreeNode, type XmlNode } from "../tree/node.ts";
import { NONE, released, type Tree } from "../tree/tree.ts";
import type { Expression } from "./ast.ts";
import { compileXPath, type Query } from "./compile.ts";
import type { XPathOptions, XPathValue } from "./options.ts";
import { parseXPath } from "./parser.ts";
import { variableOperand } from "./variables.ts";

/** Caches parsed expressions, since programs tend to evaluate the same few short ones on many nodes. */
const recent = /* @__PURE__ */ new Recent<{ source: string; expression: Expression; plain?: Query }>(256);
const ANYTHING = /^/;

/** A query whose result has the type `T`. */
export type XPathQuery<T> = (node: XmlNode, expression: string, options?: XPathOptions) => T;

/** The type of {@link xpath}: a query, with a member for each type of result. */
export interface XPathQueries extends XPathQuery<XPathValue> {
  /** The nodes in document order. It throws `XPathError` if the value is no node-set. */
  readonly nodes: XPathQuery<XmlNode[]>;
  /** The first node, if there is one. It throws `XPathError` if the value is no node-set. */
  readonly node: XPathQuery<XmlNode | undefined>;
  /** The value as XPath's `string()` converts it. */
  readonly string: XPathQuery<string>;
  /** The value as XPath's `number()` converts it. */
  readonly number: XPathQuery<number>;
  /** The value as XPath's `boolean()` converts it. */
  readonly boolean: XPathQuery<boolean>;
}

/**
 * Evaluates an XPath 1.0 expression with a node as its context.
 *
 * ```ts
 * import { parseXml, xpath } from "@xylem/xml";
 *
 * const shed = parseXml(`<shed><tool kg="2">axe</tool><tool kg="5">maul</tool></shed>`);
 * console.log(xpath(shed, "sum(//tool/@kg)")); // 7
 *
 * const heavy = xpath.nodes(shed, "//tool[@kg > $most]", { variables: { most: 3 } });
 * console.log(heavy.map((tool) => tool.text)); // [ "maul" ]
 * ```
 *
 * @throws {XPathError} If the expression is wrong, or names a function, prefix or variable that is not there.
 */
export const xpath: XPathQueries = /* @__PURE__ */ Object.assign(/* @__PURE__ */ queryGiving(ownType), {
  nodes: /* @__PURE__ */ queryGiving(allNodes),
  node: /* @__PURE__ */ queryGiving(firstNode),
  string: /* @__PURE__ */ queryGiving(text),
  number: /* @__PURE__ */ queryGiving((query, tree, context) => query.number(tree, context)),
  boolean: /* @__PURE__ */ queryGiving((query, tree, context) => query.boolean(tree, context)),
});

function queryGiving<T>(evaluate: (query: Query, tree: Tree, context: number) => T): XPathQuery<T> {
  return function xpath(node, expression, options) {
    if (!(node instanceof TreeNode)) {
      const advice = hasMethod(node, "then") ? "; it is a promise, so await it first" : "";
      throw new TypeError(
        `Cannot evaluate XPath: the first argument must be one node of a document from parseXml${advice}`,
      );
    }
    const value = evaluate(queryFor(expression, options), TreeNode.treeOf(node), TreeNode.numberOf(node));
    // Engines keep the input of the last regular expression match, which may be a slice that keeps the whole document
    // alive. A match on an empty string releases it.
    ANYTHING.test("");
    return value;
  };
}

function ownType(query: Query, tree: Tree, context: number): XPathValue {
  if (query.type === "node-set") return allNodes(query, tree, context);
  return query.type === "string" ? text(query, tree, context) : query.sequence(tree, context) as XPathValue;
}

function allNodes(query: Query, tree: Tree, context: number): XmlNode[] {
  const home = query.home ?? tree;
  return query.select(tree, context).map((found) => nodeObject(home, found));
}

function firstNode(query: Query, tree: Tree, context: number): XmlNode | undefined {
  const found = query.first(tree, context);
  return found === NONE ? undefined : nodeObject(query.home ?? tree, found);
}

function text(query: Query, tree: Tree, context: number): string {
  return released(tree, query.string(tree, context));
}

function queryFor(source: string, options: XPathOptions | undefined): Query {
  let known = recent.get(source);
  if (!known) {
    // The expression may be a slice of a document, which the cache must not keep alive.
    const copy = typeof source === "string" ? detach(source) : source;
    known = recent.add(copy, { source: copy, expression: parseXPath(copy) });
  }
  if (options && (namespacesToMatch(options) || options.variables)) {
    return compileXPath(known.expression, source, options, variableOperand);
  }
  return known.plain ??= compileXPath(known.expression, known.source);
}
