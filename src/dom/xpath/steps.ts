/** The nodes that a step passes in the DOM, and how soon it may stop. */

import { type Axis, type Expression, isCallOf, isSearch, type Step } from "../../xpath/ast.ts";
import { greatestPosition } from "../../xpath/predicates.ts";
import { isPositional, readsOf } from "../../xpath/reads.ts";
import { relativePath } from "../../xpath/rewrites.ts";
import { ATTRIBUTE, COMMENT, INSTRUCTION } from "../constants.ts";
import type { Node } from "../nodes/node.ts";
import { after, following, holderOf, isElement, isText, preceding, rootOf } from "../nodes/walk.ts";

/** The namespace of each prefix in an expression. */
export type Namespaces = Readonly<Record<string, string>>;

/** Which nodes of a node-set decide the value: any one, the first in the document, or all. */
export type Need = "any" | "first" | "all";

/** A step may stop once `count` nodes have passed its test and all the `conditions`. */
export interface Stop {
  readonly count: number;
  readonly conditions: readonly Expression[];
  /** The children are taken from the last. */
  readonly backwards?: boolean;
  /** The descendants of the node at which it stops may lead to an earlier result. */
  readonly looksInside?: boolean;
}

const NEVER: Stop = { count: Infinity, conditions: [] };
/** The most further steps that are made into a condition, which is compiled and kept. */
const LONGEST_REST = 8;
const rests = /* @__PURE__ */ new WeakMap<Step, Expression>();

export function stopOf(steps: readonly Step[], index: number, need: Need): Stop {
  const step = steps[index];
  const { axis, predicates } = step;
  const at = predicates.findIndex(isPositional);
  if (at >= 0) {
    const backwards = axis === "child" && isCallOf(predicates[at], "last");
    const count = backwards ? 1 : lastPosition(predicates[at]);
    return count === Infinity ? NEVER : { count, conditions: predicates.slice(0, at), backwards };
  }
  if (need === "all" || (need === "first" && /^(?:ancestor|preceding)/.test(axis))) return NEVER;
  if (index === steps.length - 1) return { count: 1, conditions: predicates };
  if (isSearch(step) || steps.length - index > LONGEST_REST) return NEVER;
  if (!rests.has(step)) rests.set(step, relativePath(steps.slice(index + 1)));
  const rest = rests.get(step)!;
  if (need === "first" && readsOf(rest).fromContext.visited < 0) return NEVER;
  const looksInside = need === "first" && (axis === "following" || axis.startsWith("descendant"));
  return { count: 1, conditions: [...predicates, rest], looksInside };
}

/** No later position can pass the predicate or affect it. */
export function lastPosition(predicate: Expression): number {
  const constantOf = (part: Expression) => part.type === "number" ? part.value : undefined;
  return readsOf(predicate).size
    ? Infinity
    : constantOf(predicate) ?? greatestPosition(predicate, constantOf) ?? Infinity;
}

export function mayPass(node: Node, test: Step["test"]): boolean {
  if (test.type === "name") {
    return (isElement(node) || node.nodeType === ATTRIBUTE) &&
      (test.localName === "*" || node.nodeName.endsWith(test.localName));
  }
  if (test.type === "processing-instruction") {
    return node.nodeType === INSTRUCTION && (test.target ?? node.nodeName) === node.nodeName;
  }
  return test.type === "node" || (test.type === "text" ? isText(node) : node.nodeType === COMMENT);
}

/** For a node that may pass. */
export function surelyPasses(node: Node, test: Step["test"], namespaces: Namespaces): boolean {
  if (test.type !== "name") return node.nodeType !== ATTRIBUTE;
  if (!isElement(node)) return false;
  const { uri, localName } = node._name;
  if (test.prefix === "") return test.localName === "*" || (uri === "" && localName === test.localName);
  return uri === namespaces[test.prefix] && (test.localName === "*" || localName === test.localName);
}

/** The nodes of an axis, nearest first. */
export function* along(axis: Axis, node: Node, backwards = false): Generator<Node> {
  if (axis.endsWith("self")) yield node;
  if (axis === "attribute" && isElement(node)) yield* node.attributes;
  const next = stepper(axis, node, backwards);
  for (let each = next(node); each !== null; each = next(each)) yield each;
}

function stepper(axis: Axis, start: Node, backwards: boolean): (from: Node) => Node | null {
  const element = start.nodeType === ATTRIBUTE ? holderOf(start) : null;
  switch (axis) {
    case "child":
      if (backwards) return (from) => from === start ? start.lastChild : from._previous;
      return (from) => from === start ? start.firstChild : from._next;
    case "parent":
      return (from) => from === start ? holderOf(start) : null;
    case "ancestor":
    case "ancestor-or-self":
      return holderOf;
    case "descendant":
    case "descendant-or-self":
      return (from) => following(from, start);
    case "following-sibling":
      return (from) => from._next;
    case "preceding-sibling":
      return (from) => from._previous;
    case "following": {
      const root = rootOf(start);
      return (from) => from !== start ? following(from, root) : element ? following(element, root) : after(start, root);
    }
    case "preceding": {
      let ancestor = element ?? start;
      return (from) => {
        if (from === start) from = ancestor;
        while (from._previous === null && from._parent === ancestor._parent) {
          if (from._parent === null) return null;
          from = ancestor = from._parent;
        }
        return preceding(from);
      };
    }
    default:
      return () => null;
  }
}
