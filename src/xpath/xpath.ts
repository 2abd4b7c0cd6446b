/** XPath for callers who hold nodes. */

import { hasMethod } from "../tokenizer/input/kinds.ts";
import { nodeObject, released, TreeNode, type XmlNode } from "../tree/node.ts";
import type { Tree } from "../tree/tree.ts";
import type { Expression } from "./ast.ts";
import { compileXPath, type Query } from "./compile.ts";
import type { XPathOptions, XPathValue } from "./options.ts";
import { parseXPath } from "./parser.ts";

/** Caches parsed expressions, since programs tend to evaluate the same few short ones on many nodes. */
const recent = new Map<string, { expression: Expression; plain?: Query }>();
const MOST_RECENT = 256;
const LONGEST_RECENT = 1024;
const ANYTHING = /^/;

/**
 * Evaluates an XPath 1.0 expression with `node` as its context.
 *
 * ```ts
 * import { parseXml, type XmlNode, xpath } from "@xylem/xml";
 *
 * const shed = parseXml(`<shed><tool kg="2">axe</tool><tool kg="5">maul</tool></shed>`);
 * console.log(xpath(shed, "sum(//tool/@kg)")); // 7
 *
 * const heavy = xpath(shed, "//tool[@kg > $most]", { variables: { most: 3 } }) as XmlNode[];
 * console.log(heavy.map((tool) => tool.text)); // [ "maul" ]
 * ```
 *
 * @throws {XPathError} If the expression is wrong, or names a function, prefix or variable that is not there.
 */
export function xpath(node: XmlNode, expression: string, options?: XPathOptions): XPathValue {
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
}

function evaluate(query: Query, tree: Tree, context: number): XPathValue {
  if (query.type === "string") return released(tree, query.string(tree, context));
  if (query.type !== "node-set") return query[query.type](tree, context);
  const home = query.home ?? tree;
  return query.select(tree, context).map((found) => nodeObject(home, found));
}

function queryFor(source: string, options: XPathOptions | undefined): Query {
  let known = recent.get(source);
  if (!known) {
    known = { expression: parseXPath(source) };
    if (recent.size === MOST_RECENT) recent.clear();
    if (source.length <= LONGEST_RECENT) recent.set(source, known);
  }
  if (options?.xpathNamespaces || options?.variables) return compileXPath(known.expression, source, options);
  return known.plain ??= compileXPath(known.expression, source);
}
