/**
 * Finds the nodes that an expression may read, so that a query after a change copies only those. It follows each path
 * as if every predicate were true, and so finds some nodes too many, but never too few. On a long axis it asks XPath
 * about one node at a time, and stops when no further node can matter.
 */

import { type Expression, isCallOf, operandsOf, type Step, typeOf } from "../../xpath/ast.ts";
import type { Query } from "../../xpath/compile.ts";
import { readsOf } from "../../xpath/reads.ts";
import { ATTRIBUTE, DOCTYPE, DOCUMENT } from "../constants.ts";
import { wordsOf } from "../names.ts";
import type { Node } from "../nodes/node.ts";
import { isEarlier } from "../nodes/sibling_order.ts";
import { holderOf, textInside } from "../nodes/walk.ts";
import { copyOf } from "./copy.ts";
import { along, lastPosition, mayPass, type Namespaces, type Need, stopOf, surelyPasses } from "./steps.ts";
import type { View } from "./view.ts";

/** An expression whose prefixes are bound. */
export interface Bound {
  readonly expression: Expression;
  readonly namespaces: Namespaces;
  /** Compiles the expression, or a part of it. */
  queryOf(part: Expression): Query;
}

/** What is read of a value if it is a node-set: which of its nodes, and whether their text. */
export type Use = readonly [need: Need, text: boolean];

export const AS_BOOLEAN: Use = ["any", false];
export const AS_STRING: Use = ["first", true];
export const FIRST_NODE: Use = ["first", false];
export const ALL_NODES: Use = ["all", false];
const ALL_TEXTS: Use = ["all", true];

/** By function or operator. The others convert their operands to strings or numbers. */
const USES: Readonly<Record<string, Use>> = {
  "and": AS_BOOLEAN,
  "or": AS_BOOLEAN,
  "not": AS_BOOLEAN,
  "boolean": AS_BOOLEAN,
  "name": FIRST_NODE,
  "local-name": FIRST_NODE,
  "namespace-uri": FIRST_NODE,
  "count": ALL_NODES,
  "comparison": ALL_TEXTS,
  "sum": ALL_TEXTS,
  "id": ALL_TEXTS,
};

/** What making any copy costs, counted in nodes. */
export const COST_OF_COPY = 8;

/** Ends the search: the whole tree is needed, or is cheaper. */
const TOO_FAR = /* @__PURE__ */ Symbol("too far");

export class Reach {
  /** The number of nodes that were looked at. */
  cost = COST_OF_COPY;
  readonly #budget: number;
  readonly #bound: Bound;
  readonly #context: Node;
  /** The nodes that are reached, each with the children that are. They form one tree. */
  readonly #reached = new Map<Node, Node[]>();
  #top: Node;

  constructor(bound: Bound, context: Node, budget: number) {
    this.#bound = bound;
    this.#context = context;
    this.#budget = budget;
    this.#top = context.nodeType === ATTRIBUTE ? holderOf(context) ?? context : context;
    this.#reached.set(this.#top, []);
  }

  /** Undefined if the copy would cost more than the budget. */
  copyFor(expression: Expression, use: Use): View | undefined {
    try {
      this.#read(expression, [this.#context], use);
    } catch (signal) {
      if (signal === TOO_FAR) return undefined;
      throw signal;
    }
    return copyOf(this.#top, (node) => this.#reached.get(node)!.sort((a, b) => isEarlier(a, b) ? -1 : 1));
  }

  #read(expression: Expression, contexts: Node[], [need, text]: Use): Node[] {
    const nodes = contexts.length === 0 ? [] : this.#trace(expression, contexts, need);
    if (text) this.#addContent(nodes);
    return nodes;
  }

  /** Gives the nodes that the expression may select. */
  #trace(expression: Expression, contexts: Node[], need: Need): Node[] {
    if (expression.type === "union") return expression.operands.flatMap((each) => this.#trace(each, contexts, need));
    if (expression.type === "filter") {
      const { operand, predicates } = expression;
      return this.#filter(
        this.#trace(operand, contexts, lastPosition(predicates[0]) > 1 ? "all" : "first"),
        predicates,
      );
    }
    if (expression.type === "path") {
      const { start, steps } = expression;
      if (start !== "context") {
        contexts = start === "root" ? [this.#climbToRoot()] : this.#trace(start, contexts, "all");
      }
      return steps.reduce((from, _, index) => this.#step(from, steps, index, need), contexts);
    }
    const operands = operandsOf(expression);
    const use = USES[expression.type === "call" ? expression.name : expression.type] ?? AS_STRING;
    const nodes = operands.flatMap((operand) => this.#read(operand, contexts, use));
    // `string()` and its like read the context node.
    if (operands.length === 0 && use[1] && readsOf(expression).node) this.#addContent(contexts);
    if (isCallOf(expression, "lang")) this.#climbToRoot();
    return isCallOf(expression, "id") ? this.#addIds(operands[0], contexts, nodes) : [];
  }

  #filter(nodes: Node[], predicates: readonly Expression[]): Node[] {
    for (const predicate of predicates) this.#read(predicate, nodes, AS_BOOLEAN);
    return nodes;
  }

  #step(contexts: Node[], steps: readonly Step[], index: number, need: Need): Node[] {
    const { axis, test, predicates } = steps[index];
    const { count, conditions, backwards, looksInside } = stopOf(steps, index, need);
    const found = new Set<Node>();
    const take = (node: Node): boolean => {
      this.#spend(1);
      if (node.nodeType === DOCTYPE || !mayPass(node, test)) return false;
      found.add(node);
      this.#add(node, axis);
      return true;
    };
    if (axis === "following" || axis === "preceding") this.#climbToRoot();
    for (const context of contexts) {
      const mayStop = count < Infinity && (conditions.length === 0 || isLong(along(axis, context)));
      if (count === Infinity && axis.startsWith("descendant")) checkPart(context);
      let passed = 0;
      for (const node of along(axis, context, backwards)) {
        if (!take(node) || !mayStop || !surelyPasses(node, test, this.#bound.namespaces)) continue;
        if (!conditions.every((each) => this.#evaluate(each, node, "boolean")) || ++passed < count) continue;
        if (looksInside) { for (const inner of along("descendant", node)) take(inner); }
        break;
      }
    }
    return this.#filter([...found], predicates);
  }

  /** The value of a part of the expression, from a copy of its own. */
  #evaluate(part: Expression, context: Node, type: "boolean" | "string"): boolean | string {
    const reach = new Reach(this.#bound, context, this.#budget - this.cost);
    const copy = reach.copyFor(part, type === "string" ? AS_STRING : AS_BOOLEAN);
    this.#spend(reach.cost);
    if (copy === undefined) throw TOO_FAR;
    return this.#bound.queryOf(part)[type](copy.tree, copy.numberOf(context)!);
  }

  /** `selected` has the nodes of the argument, if it is a node-set. */
  #addIds(argument: Expression, contexts: Node[], selected: Node[]): Node[] {
    const { position, size } = readsOf(argument);
    if (position || size || this.#climbToRoot().nodeType !== DOCUMENT) throw TOO_FAR;
    const lists = typeOf(argument) === "node-set"
      ? selected.map((node) => node.nodeValue ?? textInside(node))
      : contexts.map((context) => this.#evaluate(argument, context, "string") as string);
    const elements = lists.flatMap(wordsOf).flatMap((id) => [...this.#top._document._changes.ids.find(id)]);
    this.#spend(elements.length);
    for (const element of elements) this.#add(element, "descendant");
    return elements;
  }

  #addContent(roots: Node[]): void {
    for (const root of roots) {
      checkPart(root);
      for (const node of along("descendant", root)) {
        this.#spend(1);
        this.#add(node, "descendant");
      }
    }
  }

  /** Adds a node that was found on an axis, and the nodes that join it to the rest. */
  #add(node: Node, axis: Step["axis"]): void {
    if (node.nodeType === ATTRIBUTE || this.#reached.has(node)) return;
    if (axis === "parent" || axis.startsWith("ancestor")) {
      while (this.#top !== node) this.#climb();
      return;
    }
    if (node._parent === this.#top._parent) this.#climb();
    this.#reached.set(node, []);
    for (; !this.#reached.has(node._parent!); node = node._parent!) this.#reached.set(node._parent!, [node]);
    this.#reached.get(node._parent!)!.push(node);
  }

  #climb(): void {
    this.#spend(1);
    this.#reached.set(this.#top._parent!, [this.#top]);
    this.#top = this.#top._parent!;
  }

  #climbToRoot(): Node {
    while (this.#top._parent !== null) this.#climb();
    return this.#top;
  }

  #spend(cost: number): void {
    if ((this.cost += cost) > this.#budget) throw TOO_FAR;
  }
}

/** All that is inside a root is better copied than traced. */
function checkPart(node: Node): void {
  if (node._firstMade !== null && (node._parent?.nodeType ?? DOCUMENT) === DOCUMENT) throw TOO_FAR;
}

/** Whether taking all the nodes costs more than asking about one. */
function isLong(nodes: Iterator<Node>): boolean {
  for (let count = 0; count < COST_OF_COPY; count++) if (nodes.next().done) return false;
  return true;
}
