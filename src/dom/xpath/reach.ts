/**
 * Finds the nodes that an expression may read, so that a query after a change copies only those. It follows each path
 * as if every predicate were true, and so finds some nodes too many, but never too few.
 */

import { type Expression, isCallOf, operandsOf, type Step } from "../../xpath/ast.ts";
import { readsOf } from "../../xpath/reads.ts";
import { ATTRIBUTE, DOCTYPE } from "../constants.ts";
import type { Node } from "../nodes/node.ts";
import { following, holderOf, isElement, rootOf } from "../nodes/walk.ts";
import { Copy } from "./copy.ts";

/** The namespace of each prefix in an expression. */
export type Namespaces = Readonly<Record<string, string>>;

/** Ends the search: the whole tree is needed, or is cheaper. */
const TOO_FAR = /* @__PURE__ */ Symbol("too far");

export class Reach {
  /** The number of nodes that were looked at. */
  cost = 0;
  readonly #budget: number;
  readonly #namespaces: Namespaces;
  /** The nodes that are reached, each with the children that are. They form one tree. */
  readonly #reached = new Map<Node, Node[]>();
  #top: Node;

  constructor(context: Node, namespaces: Namespaces, budget: number) {
    this.#namespaces = namespaces;
    this.#budget = budget;
    this.#top = context.nodeType === ATTRIBUTE ? holderOf(context) ?? context : context;
    this.#reached.set(this.#top, []);
  }

  /** Undefined if the copy would cost more than the budget. */
  copyFor(expression: Expression, context: Node, readsResult: boolean): Copy | undefined {
    try {
      this.#follow(expression, [context], readsResult);
    } catch (signal) {
      if (signal === TOO_FAR) return undefined;
      throw signal;
    }
    return new Copy(this.#top, (node) => this.#inOrder(this.#reached.get(node)!));
  }

  /** `readsResult` tells that the text of the resulting nodes is read. */
  #follow(expression: Expression, contexts: Node[], readsResult: boolean): void {
    if (contexts.length === 0) return;
    if (callsId(expression)) throw TOO_FAR;
    const { paths, language, fromContext } = readsOf(expression);
    if (language) this.#climbToRoot();
    for (const { path: { start, steps }, use } of paths) {
      if (use === "further" || typeof start !== "string") {
        // What follows a bracket, as in `(a | b)[1]/c`, is not traced. All that is inside the context will often do.
        if (fromContext.visited < 0) throw TOO_FAR;
        this.#climbToRoot();
        return this.#addContent(contexts);
      }
      const nodes = steps.reduce(
        (from, step) => this.#step(from, step),
        start === "root" ? [this.#climbToRoot()] : contexts,
      );
      if (use === "result" ? readsResult : use !== "tag") this.#addContent(nodes);
    }
  }

  #step(contexts: Node[], { axis, test, predicates }: Step): Node[] {
    const found = new Set<Node>();
    const limit = predicates[0]?.type === "number" ? predicates[0].value : Infinity;
    for (const context of contexts) {
      let sure = 0;
      for (const node of along(axis, context)) {
        this.#spend();
        if (node.nodeType === DOCTYPE || !mayPass(node, test)) continue;
        found.add(node);
        this.#add(node, axis);
        if (surelyPasses(node, test, this.#namespaces) && ++sure >= limit) break;
      }
    }
    const nodes = [...found];
    for (const predicate of predicates) this.#follow(predicate, nodes, false);
    return nodes;
  }

  #addContent(roots: Node[]): void {
    for (const root of roots) {
      for (const node of along("descendant", root)) {
        this.#spend();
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
    this.#spend();
    this.#reached.set(this.#top._parent!, [this.#top]);
    this.#top = this.#top._parent!;
  }

  #climbToRoot(): Node {
    for (const root = rootOf(this.#top); this.#top !== root;) this.#climb();
    return this.#top;
  }

  #spend(): void {
    if (++this.cost > this.#budget) throw TOO_FAR;
  }

  /** Sorts siblings by looking both ways from one of them, which costs nothing for the siblings further out. */
  #inOrder(siblings: Node[]): Node[] {
    if (siblings.length < 2) return siblings;
    const earlier: Node[] = [];
    const later = [siblings[0]];
    let [back, on] = [siblings[0]._previous, siblings[0]._next];
    for (; earlier.length + later.length < siblings.length; back = back && back._previous, on = on && on._next) {
      if (this.#reached.has(back!)) earlier.push(back!);
      if (this.#reached.has(on!)) later.push(on!);
      this.cost++;
    }
    return earlier.reverse().concat(later);
  }
}

function callsId(expression: Expression): boolean {
  return isCallOf(expression, "id") || operandsOf(expression).some(callsId);
}

function mayPass(node: Node, test: Step["test"]): boolean {
  if (test.type !== "name") return test.type === "node" || !isElement(node);
  return (isElement(node) || node.nodeType === ATTRIBUTE) &&
    (test.localName === "*" || node.nodeName.endsWith(test.localName));
}

/** For a node that may pass. */
function surelyPasses(node: Node, test: Step["test"], namespaces: Namespaces): boolean {
  if (test.type !== "name") return test.type === "node";
  if (!isElement(node)) return false;
  const { uri, localName } = node._name;
  if (test.prefix === "") return test.localName === "*" || (uri === "" && localName === test.localName);
  return uri === namespaces[test.prefix] && (test.localName === "*" || localName === test.localName);
}

function* along(axis: Step["axis"], node: Node): Generator<Node> {
  if (axis.endsWith("self")) yield node;
  let next: (from: Node) => Node | null;
  switch (axis) {
    case "self":
      return;
    case "attribute":
      return yield* isElement(node) ? node.attributes : [];
    case "child":
      next = (from) => from === node ? node.firstChild : from._next;
      break;
    case "parent":
      next = (from) => from === node ? holderOf(node) : null;
      break;
    case "ancestor":
    case "ancestor-or-self":
      next = holderOf;
      break;
    case "descendant":
    case "descendant-or-self":
      next = (from) => following(from, node);
      break;
    case "following-sibling":
      next = (from) => from._next;
      break;
    case "preceding-sibling":
      next = (from) => from._previous;
      break;
    default:
      throw TOO_FAR;
  }
  for (let each = next(node); each !== null; each = next(each)) yield each;
}
