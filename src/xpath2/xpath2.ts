/** XPath 2.0 for callers who hold nodes. */

import { detachedNamespaces, type NamespaceOptions, namespacesToMatch } from "../syntax/namespace_options.ts";
import { Recent } from "../syntax/recent.ts";
import { detach } from "../syntax/text_builder.ts";
import { nodeObject, TreeNode, type XmlNode } from "../tree/node.ts";
import { NONE, type Tree } from "../tree/tree.ts";
import { releaseLastMatch, wrongContext } from "../xpath/callers.ts";
import { own } from "../xpath/options.ts";
import type { Definition } from "./expressions/calls.ts";
import { asCaller, placed, remembered } from "./expressions/construct.ts";
import { isMany, type StaticType } from "./expressions/static_types.ts";
import { Binding } from "./expressions/variables.ts";
import { fromHost, toHost, type XPath2Item, type XPath2Value } from "./host_values.ts";
import { noTree, Query2 } from "./query.ts";
import { numberOf } from "./values/cast.ts";
import { fail, WRONG_TYPE } from "./values/failure.ts";
import { atomize, describe, type Item } from "./values/items.ts";
import { arrayOf, EMPTY, isNode, type Sequence } from "./values/sequences.ts";
import { stringOf } from "./values/strings.ts";

/** What an expression's prefixes, variables and own functions stand for. */
export interface XPath2Options extends NamespaceOptions {
  /** Values by name, without the `$`. An array is a sequence, and a whole number is an integer. */
  variables?: Readonly<Record<string, XPath2Value>>;
  /**
   * Functions by their names as the expression writes them. An argument of one atomic value is given as that value, and
   * any other as an array. Returning `undefined` or `null` gives the empty sequence.
   */
  // deno-lint-ignore no-explicit-any
  functions?: Readonly<Record<string, (...args: any[]) => XPath2Value | undefined | null>>;
  /** The standard's XPath 1.0 compatibility mode, in which values are converted as in 1.0. */
  compatible?: boolean;
}

/** A query whose result has the type `T`. */
export type XPath2Query<T> = (context: XmlNode | undefined, expression: string, options?: XPath2Options) => T;

/** The type of {@link xpath2}: a query, with a member for each type of result. */
export interface XPath2Queries extends XPath2Query<XPath2Item[]> {
  /** The nodes. It throws `XPathError` if an item is no node. */
  readonly nodes: XPath2Query<XmlNode[]>;
  /** The first node, if there is one. It throws `XPathError` if an item is no node. */
  readonly node: XPath2Query<XmlNode | undefined>;
  /** The value as XPath's `string()` converts it. It throws `XPathError` for more than one item. */
  readonly string: XPath2Query<string>;
  /** The value as XPath's `number()` converts it. It throws `XPathError` for more than one item. */
  readonly number: XPath2Query<number>;
  /** The value as XPath's `boolean()` converts it. */
  readonly boolean: XPath2Query<boolean>;
}

/**
 * Evaluates an XPath 2.0 expression, with a node as its context or with none. The result is always an array.
 *
 * ```ts
 * import { parseXml } from "@xylem/xml";
 * import { xpath2 } from "@xylem/xml/xpath2";
 *
 * const shed = parseXml(`<shed><tool kg="1.1">Axe</tool><tool kg="2.2">Maul</tool></shed>`);
 * console.log(xpath2(shed, "//tool/lower-case(.)")); // [ "axe", "maul" ]
 * console.log(xpath2.string(shed, "sum(//tool/xs:decimal(@kg))")); // 3.3
 * ```
 *
 * @throws {XPathError} If the expression is wrong or fails. Its `code` is the W3C's.
 */
export const xpath2: XPath2Queries = /* @__PURE__ */ Object.assign(/* @__PURE__ */ queryGiving(allItems), {
  nodes: /* @__PURE__ */ queryGiving(allNodes),
  node: /* @__PURE__ */ queryGiving(firstNode),
  string: /* @__PURE__ */ queryGiving((query, tree, node) => detach(stringOf(onlyItem(query.items(tree, node)) ?? ""))),
  number: /* @__PURE__ */ queryGiving((query, tree, node) =>
    numberOf(atomize(onlyItem(query.items(tree, node)) ?? NaN))
  ),
  boolean: /* @__PURE__ */ queryGiving((query, tree, node) => query.truth(tree, node)),
});

/** A few characters of source can make a string of any length. This keeps the cache within its bound. */
const KEPT_PER_CHARACTER = 16;

/** A parsed expression with the variables and the functions that it names. */
class Prepared {
  readonly query: Query2;
  /** Everything but the variables and functions that the parsing depended on. */
  readonly settings: string;
  /** Set during an evaluation. */
  options: XPath2Options | undefined;
  readonly #bindings = new Map<string, Binding>();
  /** Whether the caller gave a function, for each name that is called. */
  readonly #isOwnFunction = new Map<string, boolean>();
  /** The characters in the values of its constant parts. */
  #kept = 0;
  readonly #mostKept: number;

  constructor(source: string, lacksContext: boolean, options: XPath2Options, settings: string) {
    const namespaces = namespacesToMatch(options);
    this.settings = settings;
    this.#mostKept = KEPT_PER_CHARACTER * source.length;
    this.options = options;
    this.query = new Query2(source, {
      namespaces: namespaces && detachedNamespaces(namespaces),
      isCompatible: options.compatible,
      lacksContext,
      variable: (name) => this.#binding(String(name)),
      function: (name) => this.#function(String(name)),
    });
    this.options = undefined;
  }

  /** Whether it is free, and parsing with these options would give the same. */
  suits({ variables, functions }: XPath2Options, settings: string): boolean {
    if (this.options !== undefined || settings !== this.settings) return false;
    for (const [name, { type }] of this.#bindings) if (typeOfValue(own(variables, name)) !== type) return false;
    for (const [name, isOwn] of this.#isOwnFunction) if ((own(functions, name) !== undefined) !== isOwn) return false;
    return true;
  }

  with<T>(options: XPath2Options, evaluate: (query: Query2) => T): T {
    this.options = options;
    const before = remembered.characters;
    try {
      for (const [name, binding] of this.#bindings) {
        const items = fromHost(options.variables![name], `The variable $${name}`);
        binding.value = isMany(binding.type) ? items : items[0];
      }
      return evaluate(this.query);
    } finally {
      this.options = undefined;
      for (const binding of this.#bindings.values()) binding.value = undefined;
      if ((this.#kept += remembered.characters - before) > this.#mostKept) {
        this.query.forget();
        this.#kept = 0;
      }
    }
  }

  #binding(name: string): Binding | undefined {
    const type = typeOfValue(own(this.options!.variables, name));
    if (type !== undefined && !this.#bindings.has(name)) this.#bindings.set(name, new Binding(name, type));
    return this.#bindings.get(name);
  }

  #function(name: string): Definition | undefined {
    const isOwn = own(this.options!.functions, name) !== undefined;
    this.#isOwnFunction.set(name, isOwn);
    const run = (...args: Sequence[]) => {
      const given = args.map(argumentToHost);
      return fromHost(asCaller(() => this.options!.functions![name](...given)) ?? EMPTY, `The result of ${name}()`);
    };
    return isOwn ? ["item*...", "item*", run, "anything"] : undefined;
  }
}

/** Caches parsed expressions, since programs tend to evaluate the same few short ones on many nodes. */
const recent = /* @__PURE__ */ new Recent<Prepared>(256);

function queryGiving<T>(evaluate: (query: Query2, tree: Tree, node: number) => T): XPath2Query<T> {
  return function xpath2(context, source, options = {}) {
    if (context !== undefined && !(context instanceof TreeNode)) {
      throw wrongContext(context, "one node from parseXml, or undefined");
    }
    if (typeof source !== "string") throw new TypeError(`Cannot parse XPath: expected a string, got ${typeof source}`);
    const [tree, node] = context ? [TreeNode.treeOf(context), TreeNode.numberOf(context)] : [noTree(), 0];
    try {
      return prepare(source, context === undefined, options).with(options, (query) => evaluate(query, tree, node));
    } catch (error) {
      throw placed({ source, position: 0, isCompatible: false }, error);
    } finally {
      releaseLastMatch();
    }
  };
}

function prepare(source: string, lacksContext: boolean, options: XPath2Options): Prepared {
  const namespaces = namespacesToMatch(options);
  const settings = (lacksContext ? "-" : "") + (options.compatible ? "1" : "") +
    (namespaces ? JSON.stringify(namespaces) : "");
  const known = recent.get(source);
  if (known?.suits(options, settings)) return known;
  // The expression may be a slice of a document, which the cache must not keep alive.
  const copy = detach(source);
  return recent.add(copy, new Prepared(copy, lacksContext, options, settings), copy.length + settings.length);
}

function typeOfValue(value: unknown): StaticType | undefined {
  if (value === undefined) return undefined;
  if (typeof value === "string" || typeof value === "boolean") return typeof value;
  if (typeof value === "number" || typeof value === "bigint") return "numeric";
  if (Array.isArray(value)) return value.every((each) => each instanceof TreeNode) ? "node*" : "item*";
  return value instanceof TreeNode ? "node" : "item";
}

function argumentToHost(sequence: Sequence): XPath2Value {
  const items = toHost(sequence);
  return items.length === 1 && !(items[0] instanceof TreeNode) ? items[0] : items;
}

function allItems(query: Query2, tree: Tree, node: number): XPath2Item[] {
  return query.isNodeSet ? allNodes(query, tree, node) : toHost(query.items(tree, node));
}

function allNodes(query: Query2, tree: Tree, node: number): XmlNode[] {
  if (query.isNodeSet) return query.nodes(tree, node).map((found) => nodeObject(tree, found));
  return arrayOf(query.items(tree, node)).map((item) =>
    isNode(item) ? nodeObject(item.tree, item.node) : fail(WRONG_TYPE, `Expected nodes, not ${describe(item)}`)
  );
}

function firstNode(query: Query2, tree: Tree, node: number): XmlNode | undefined {
  if (!query.isNodeSet) return allNodes(query, tree, node)[0];
  const found = query.first(tree, node);
  return found === NONE ? undefined : nodeObject(tree, found);
}

function onlyItem(items: Sequence): Item | undefined {
  return items.length > 1 ? fail(WRONG_TYPE, `Expected at most one item, found ${items.length}`) : items.at(0);
}
