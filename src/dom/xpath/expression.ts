/** `document.evaluate`: the DOM's arguments, results and errors around Xylem's XPath. */

import { quote } from "../../syntax/fault.ts";
import { Recent } from "../../syntax/recent.ts";
import { detach } from "../../syntax/text_builder.ts";
import { NONE } from "../../tree/tree.ts";
import { type Expression, operandsOf, type Step } from "../../xpath/ast.ts";
import { compileXPath, type Query } from "../../xpath/compile.ts";
import { XPathError } from "../../xpath/error.ts";
import { parseXPath } from "../../xpath/parser.ts";
import { DOCTYPE, FRAGMENT } from "../constants.ts";
import { orEmpty } from "../names.ts";
import { asNode } from "../nodes/mutation.ts";
import type { Node } from "../nodes/node.ts";
import { ALL_NODES, AS_BOOLEAN, AS_STRING, type Bound, FIRST_NODE } from "./reach.ts";
import { RESULT_TYPES, XPathResult } from "./result.ts";

/** Gives the namespace of a prefix. Any node is one. */
export type XPathNSResolver =
  | ((prefix: string) => string | null | undefined)
  | { lookupNamespaceURI(prefix: string): string | null | undefined };

interface Parsed {
  readonly source: string;
  readonly expression: Expression;
  readonly prefixes: readonly string[];
  /** It serves again while the prefixes have the same namespaces. */
  last?: Bound;
}

const recent = /* @__PURE__ */ new Recent<Parsed>(256);
/** A resolver may take its URIs from a document. This is the most characters of them that an expression keeps. */
const LONGEST_KEPT_URIS = 4096;

/** The types of value, by the number of their type of result. */
const VALUE_TYPES = ["", "number", "string", "boolean", "node-set"];

/** A compiled XPath 1.0 expression. */
export class XPathExpression {
  readonly #bound: Bound;
  readonly #query: Query;

  /** @internal */
  constructor(source: string, resolver: XPathNSResolver | null | undefined) {
    try {
      const parsed = recent.get(source) ?? recent.add(source = detach(source), parse(source));
      this.#bound = bind(parsed, parsed.prefixes.map((prefix) => resolve(prefix, resolver)));
      this.#query = this.#bound.queryOf(parsed.expression);
    } catch (error) {
      throw error instanceof XPathError ? new DOMException(error.message, "SyntaxError") : error;
    }
  }

  /** Evaluates the expression. `type` is a constant of `XPathResult`. Every call makes a new result. */
  evaluate(contextNode: Node, type = 0, _result?: XPathResult | null): XPathResult {
    checkContext(contextNode);
    const wanted = (type & 0xffff) || VALUE_TYPES.indexOf(this.#query.type);
    if (wanted > RESULT_TYPES.FIRST_ORDERED_NODE_TYPE) throw new TypeError(`Cannot give a result of type ${wanted}`);
    return new XPathResult(wanted, this.#value(contextNode, wanted), contextNode._document._changes);
  }

  #value(context: Node, type: number): number | string | boolean | Node[] {
    const query = this.#query;
    const wantsNodes = type > RESULT_TYPES.BOOLEAN_TYPE;
    if (wantsNodes && query.type !== "node-set") throw new TypeError(`Cannot give nodes: the value is a ${query.type}`);
    const wantsAll = type < RESULT_TYPES.ANY_UNORDERED_NODE_TYPE;
    const asValue = type === RESULT_TYPES.BOOLEAN_TYPE ? AS_BOOLEAN : AS_STRING;
    const use = !wantsNodes ? asValue : wantsAll ? ALL_NODES : FIRST_NODE;
    const [view, number] = context._document._views.for(this.#bound, context, use);
    if (!wantsNodes) return query[VALUE_TYPES[type] as "number" | "string" | "boolean"](view.tree, number);
    const found = wantsAll ? query.select(view.tree, number) : [query.first(view.tree, number)];
    return found.map((each) => each === NONE ? undefined : view.nodeAt(each)).filter((node) => node !== undefined);
  }
}

export function checkContext(node: Node): void {
  if (asNode(node).nodeType !== DOCTYPE && node.nodeType !== FRAGMENT) return;
  throw new DOMException(`The node ${quote(node.nodeName)} cannot be the context of an XPath`, "NotSupportedError");
}

function parse(source: string): Parsed {
  const expression = parseXPath(source);
  const prefixes = new Set<string>();
  for (const step of stepsOf(expression)) {
    const { test } = step;
    if (test.type === "name" && test.prefix === "*") {
      throw new XPathError("XPath 1.0 has no *: before a name", source, test.position);
    }
    if (test.type === "name" && test.prefix !== "" && test.prefix !== "xml") prefixes.add(test.prefix);
    // A DOM has no namespace nodes, so this axis is as empty as `attribute::comment()`.
    if (step.axis === "namespace") Object.assign(step, { axis: "attribute", test: { type: "comment" } });
  }
  return { source, expression, prefixes: [...prefixes] };
}

function stepsOf(expression: Expression): Step[] {
  const steps = expression.type === "path" ? expression.steps : [];
  const predicates = expression.type === "filter" ? expression.predicates : steps.flatMap((step) => step.predicates);
  return [...steps, ...[...operandsOf(expression), ...predicates].flatMap(stepsOf)];
}

function resolve(prefix: string, resolver: XPathNSResolver | null | undefined): string {
  const uri = orEmpty(typeof resolver === "function" ? resolver(prefix) : resolver?.lookupNamespaceURI?.(prefix));
  if (uri !== "") return uri;
  throw new DOMException(`The prefix ${quote(prefix)} is not bound: give a resolver that knows it`, "NamespaceError");
}

function bind(parsed: Parsed, uris: string[]): Bound {
  const { expression, source, prefixes, last } = parsed;
  if (last !== undefined && prefixes.every((prefix, index) => last.namespaces[prefix] === uris[index])) return last;
  const namespaces = Object.fromEntries(prefixes.map((prefix, index) => [prefix, detach(uris[index])]));
  const queries = new Map<Expression, Query>();
  const queryOf = (part: Expression): Query => {
    if (!queries.has(part)) queries.set(part, compileXPath(part, source, { xpathNamespaces: namespaces }));
    return queries.get(part)!;
  };
  const bound = { expression, namespaces, queryOf };
  if (uris.join("").length <= LONGEST_KEPT_URIS) parsed.last = bound;
  return bound;
}
