/** XPath for callers who hold nodes. */

import { namespacesToMatch } from "../syntax/namespace_options.ts";
import { Recent } from "../syntax/recent.ts";
import { detach } from "../syntax/text_builder.ts";
import { nodeObject, TreeNode, type XmlNode } from "../tree/node.ts";
import { NONE, released, type Tree } from "../tree/tree.ts";
import type { Expression, Variable } from "./ast.ts";
import { releaseLastMatch, wrongContext } from "./callers.ts";
import { compileXPath, type Query } from "./compile.ts";
import { XPathError } from "./error.ts";
import { path } from "./expressions.ts";
import type { XPathOptions, XPathValue } from "./options.ts";
import { ownCall, settleCalls } from "./own_functions.ts";
import { parseXPath } from "./parser.ts";
import { isFunctionName } from "./signatures.ts";
import { variableOperand } from "./variables.ts";
import { isFunctionOfVersion2 } from "./version2_names.ts";

interface Parsed {
  readonly source: string;
  readonly expression: Expression;
  readonly readsCurrent: boolean;
  plain?: Query;
}

/** Holds the node of `current()`. No expression can write this name. */
const CURRENT: Variable = { type: "variable", name: "current()", position: 0 };

/** Caches parsed expressions, since programs tend to evaluate the same few short ones on many nodes. */
const recent = /* @__PURE__ */ new Recent<Parsed>(256);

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
    if (!(node instanceof TreeNode)) throw wrongContext(node, "one node of a document from parseXml");
    const value = evaluate(queryFor(node, expression, options), TreeNode.treeOf(node), TreeNode.numberOf(node));
    releaseLastMatch();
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

function queryFor(node: TreeNode, source: string, options: XPathOptions | undefined): Query {
  const known = options?.functions ? parse(source, options.functions) : recent.get(source) ?? parseAndKeep(source);
  const { expression, readsCurrent } = known;
  if (!readsCurrent && !(options && (namespacesToMatch(options) || options.variables || options.functions))) {
    return known.plain ??= compileXPath(expression, known.source);
  }
  const scope = readsCurrent ? { ...options, variables: { ...options?.variables, [CURRENT.name]: node } } : options;
  const query = compileXPath(expression, source, scope, variableOperand);
  if (query.type !== "sequence") return query;
  // The whole expression is a call of the caller's function, whose result tells the type.
  const result = query.sequence(TreeNode.treeOf(node), TreeNode.numberOf(node)) as XPathValue;
  return compileXPath(CURRENT, source, { variables: { [CURRENT.name]: result } }, variableOperand);
}

function parseAndKeep(source: string): Parsed {
  // The expression may be a slice of a document, which the cache must not keep alive.
  const copy = typeof source === "string" ? detach(source) : source;
  return recent.add(copy, parse(copy));
}

function parse(source: string, functions?: XPathOptions["functions"]): Parsed {
  let readsCurrent = false;
  const expression = parseXPath(source, (name, args, position) => {
    if (functions && Object.hasOwn(functions, name)) return ownCall(name, functions[name], args, position);
    if (!isFunctionName(name) && isFunctionOfVersion2(name)) {
      const reason = `Unknown function ${name}(): it is not part of XPath 1.0; xpath2 from @xylem/xml/xpath2 has it`;
      throw new XPathError(reason, source, position, "unknown_function");
    }
    if (name !== "current" || args.length > 0) return undefined;
    readsCurrent = true;
    return { ...path(CURRENT), position };
  });
  return { source, expression: functions ? settleCalls(expression, source) : expression, readsCurrent };
}
